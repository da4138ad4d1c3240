import type { Cursor } from "./cursor.ts";
import { type ReadQuantity, unitAfter, withUnit } from "./measures.ts";
import type { Numeral } from "./numerals.ts";
import { afterLinkingWords, percentage } from "./shares.ts";
import { DAY, unitOf } from "./units.ts";

/** Quantities with no numeral: "doubled", "half a million", "a decade", "thousands of". */
export function readLoose(cursor: Cursor, index: number): ReadQuantity | undefined {
  const { language } = cursor;
  const numeral = (value: number, last: number): Numeral => ({
    value,
    precision: value / 10,
    last,
    suffix: "",
    spelledOut: true,
  });
  const isArticle = (at: number): boolean => language.hasRole(cursor.form(at), "indefinite");
  if (isArticle(index)) {
    const unit = unitAfter(cursor, index + 1)?.unit;
    // "A USD account" is no amount.
    if (!unit || unit.dimension === "times" || unitOf(cursor.form(index + 1))?.size === 1) return undefined;
    // "A day pass" is a kind of pass.
    const namesAKind =
      unit.size === DAY &&
      cursor.gap(index + 2) === " " &&
      !cursor.entries[index + 2]?.roles &&
      !!cursor.words[index + 2];
    if (namesAKind) return undefined;
    const isPlain = unit.dimension === "duration" ? unit.size !== 1 : unit.size === 1;
    return isPlain ? withUnit(cursor, index, numeral(1, index), "loose") : undefined;
  }
  const vague = cursor.match(language.vagueScales, index)?.value;
  if (vague) {
    const larger = cursor.following(language.vagueScales, index + 2)?.value;
    const read = withUnit(cursor, index, numeral(2 * vague * (larger ?? 1), index + (larger ? 2 : 0)), "loose");
    return { ...read, quantity: { ...read.quantity, bound: "over" } };
  }
  if (cursor.gap(index + 1) === "-" && !unitAfter(cursor, index + 1)) return undefined;
  const multiple = cursor.match(language.multiples, index)?.value;
  if (multiple) {
    const read = withUnit(cursor, index, numeral(multiple, index), "loose");
    return { ...read, quantity: { ...read.quantity, dimension: "times" } };
  }
  const parts = cursor.match(language.fractions, index)?.value;
  if (!parts) return undefined;
  const next = afterLinkingWords(cursor, index);
  const scale = cursor.following(language.scales, next)?.value;
  if (scale) return withUnit(cursor, index, numeral(scale / parts, next), "words");
  if (unitAfter(cursor, next) && (parts === 2 || next > index + 1))
    return withUnit(cursor, index, numeral(1 / parts, next - 1), "loose");
  // "The second half of the year" is a time.
  if (cursor.entries[index - 1]?.meaning?.concept?.match(/^:(?:first|second|last)$/)) return undefined;
  // "A third of" is a share, and "a third shop" is not.
  const standsAlone =
    !cursor.runsOn(index + 1) || !!cursor.match(language.roles, index + 1) || isChange(cursor, index + 1);
  return standsAlone && (parts === 2 || isArticle(index - 1))
    ? percentage(cursor, index, index, 100 / parts, "loose")
    : undefined;
}

function isChange(cursor: Cursor, index: number): boolean {
  const [term] = cursor.language.termsOf(cursor.form(index));
  return term === ":rise" || term === ":fall" || term === ":save" || term === ":price";
}
