import type { Cursor } from "./cursor.ts";
import type { Quantity } from "./figure.ts";
import { type ReadQuantity, unitAfter, withUnit } from "./measures.ts";
import { type Numeral, readNumeral } from "./numerals.ts";

/** "Two thirds", "nine out of ten" and "neuf clients sur dix". */
export function readShare(cursor: Cursor, index: number, numeral: Numeral): ReadQuantity | undefined {
  if (numeral.value >= 100 || numeral.suffix || /[$€£]/.test(cursor.gap(index))) return undefined;
  const fraction = cursor.following(cursor.language.fractions, numeral.last + 1);
  if (fraction && fraction.value > numeral.value && cursor.gap(numeral.last + 2) !== "-") {
    const value = numeral.value / fraction.value;
    const next = afterLinkingWords(cursor, numeral.last + 1);
    const isOfAUnit = next > numeral.last + 2 && unitAfter(cursor, next)?.unit.dimension === "duration";
    if (isOfAUnit)
      return withUnit(cursor, index, { ...numeral, value, precision: value / 10, last: next - 1 }, "words");
    return percentage(cursor, index, numeral.last + 1, 100 * value, "words");
  }
  const link = [numeral.last + 1, numeral.last + 2].find(
    (at) => cursor.runsOn(at) && cursor.roleLength(at, "outOf") > 0,
  );
  if (link === undefined) return undefined;
  const whole = readNumeral(cursor, link + cursor.roleLength(link, "outOf"));
  if (
    !whole ||
    (whole.value > 10 && whole.value !== 100) ||
    whole.value < numeral.value ||
    unitAfter(cursor, whole.last + 1)?.unit.dimension === "duration"
  )
    return undefined;
  // "4.8 out of 5" is a rating, and the top of its scale is no figure.
  if (!numeral.spelledOut && (whole.value === 5 || !Number.isInteger(numeral.value)))
    return { ...withUnit(cursor, index, numeral, "digits"), last: whole.last };
  const isPlainList = link > numeral.last + 1 && cursor.language.hasRole(cursor.form(link), "in");
  if (isPlainList || (link > numeral.last + 1 && whole.value !== 10 && whole.value !== 100)) return undefined;
  const read = percentage(cursor, index, whole.last, (100 * numeral.value) / whole.value, "words");
  // "Four in ten" is said of 38%.
  return { ...read, quantity: { ...read.quantity, bound: whole.value === 100 ? undefined : "about" } };
}

export function percentage(
  cursor: Cursor,
  first: number,
  last: number,
  value: number,
  spelling: Quantity["spelling"],
): ReadQuantity {
  return {
    start: cursor.words[first]?.start ?? 0,
    end: cursor.words[last]?.end ?? 0,
    last,
    suffix: "",
    quantity: {
      kind: "quantity",
      value,
      precision: 5,
      dimension: "percent",
      unitSize: 1,
      per: undefined,
      bound: undefined,
      spelling,
    },
  };
}

/** Past the "of a" of "a quarter of a million", or the "an" of "half an hour". */
export function afterLinkingWords(cursor: Cursor, fraction: number): number {
  if (cursor.hasRole(fraction + 1, "of") && cursor.hasRole(fraction + 2, "indefinite")) return fraction + 3;
  return fraction + (cursor.hasRole(fraction + 1, "indefinite") ? 2 : 1);
}
