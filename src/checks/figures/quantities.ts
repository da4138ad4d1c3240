import type { Span } from "../../formats/spans.ts";
import type { Cursor } from "./cursor.ts";
import type { Quantity } from "./figure.ts";
import { type Numeral, readNumeral } from "./numerals.ts";
import { isCurrency, type Unit, unitOf } from "./units.ts";

export interface ReadQuantity extends Span {
  quantity: Quantity;
  /** The index of its last word. */
  last: number;
  /** Letters joined to the digits that are no known unit: the "kWp" of "6kWp". */
  suffix: string;
}

const MAX_JOINED_LENGTH = 24;
const ORDINAL_OR_CODE = /^(?:st|nd|rd|th|s|d|fa|e|er|re|eme|o|[a-c])$/;

/** Reads the quantity that starts at a word, in any spelling. What it counts is left to the caller. */
export function readQuantity(cursor: Cursor, index: number): ReadQuantity | undefined {
  const numeral = readNumeral(cursor, index);
  if (!numeral) return readLoose(cursor, index) ?? readJoinedUnit(cursor, index);
  // "Under-16s" are those under 16.
  if (numeral.suffix === "s" && cursor.gap(index) === "-") numeral.suffix = "";
  if (ORDINAL_OR_CODE.test(numeral.suffix) || !/^[a-z]{0,3}2?$/.test(numeral.suffix.replace("²", "2")))
    return undefined;
  return readShare(cursor, index, numeral) ?? withUnit(cursor, index, numeral, numeral.spelledOut ? "words" : "digits");
}

function withUnit(cursor: Cursor, index: number, numeral: Numeral, spelling: Quantity["spelling"]): ReadQuantity {
  let { last } = numeral;
  const symbolBefore = /([$€£¥₹])\s?$/.exec(cursor.gap(index).slice(-2));
  const symbolAfter = /^\+?\s?([%×€¢°])|^\s?([$£])(?=\W|$)(?!$)|^\+/.exec(cursor.gap(last + 1).slice(0, 3));
  const codeBefore = cursor.gap(index) === " " ? unitOf(cursor.form(index - 1)) : undefined;
  let unit = unitOf(symbolBefore?.[1] ?? symbolAfter?.[1] ?? symbolAfter?.[2] ?? "");
  unit ??= cursor.language.units.get(numeral.suffix.replace("²", "2"));
  if (!unit && isCurrency(codeBefore?.dimension) && cursor.form(index - 1).length === 3) unit = codeBefore;
  let end = (cursor.words[last]?.end ?? 0) + (symbolAfter?.[0].length ?? 0);
  const named = unitAfter(cursor, last + 1);
  if (named && (!unit || named.unit.dimension === unit.dimension)) {
    unit = named.unit;
    last += named.length;
    end = cursor.words[last]?.end ?? end;
  }
  const fraction = unit?.dimension === "duration" ? fractionAfter(cursor, last + 1) : undefined;
  if (fraction) {
    last += fraction.length;
    end = cursor.words[last]?.end ?? end;
  }
  const isPlus =
    symbolAfter?.[0].startsWith("+") || (cursor.runsOn(last + 1) && cursor.roleLength(last + 1, "plus") > 1);
  const size = unit?.size ?? 1;
  return {
    start: (cursor.words[index]?.start ?? 0) - (symbolBefore?.[0].length ?? 0),
    end,
    last,
    suffix: unit ? "" : numeral.suffix,
    quantity: {
      kind: "quantity",
      value: (numeral.value + (fraction?.value ?? 0)) * size,
      precision: numeral.precision * size,
      dimension: unit?.dimension,
      unitSize: size,
      per: undefined,
      bound: isPlus ? "over" : undefined,
      spelling,
    },
  };
}

/** The end of "an hour and a half", or of "un an et demi". */
function fractionAfter(cursor: Cursor, index: number): { value: number; length: number } | undefined {
  if (!cursor.hasRole(index, "and")) return undefined;
  const length = cursor.hasRole(index + 1, "indefinite") ? 3 : 2;
  const parts = cursor.following(cursor.language.fractions, index + length - 1)?.value;
  return parts && (length === 3 || parts === 2) ? { value: 1 / parts, length } : undefined;
}

function unitAfter(cursor: Cursor, index: number): { unit: Unit; length: number } | undefined {
  // The stop of an abbreviated scale comes between, in "28,5 Mio. kWh".
  if (!/^(?:\+?[^\S\n\r]?|[-‐‑]|\. )$/.test(cursor.gap(index))) return undefined;
  const found = cursor.match(cursor.language.units, index);
  if (!found) return undefined;
  // In "one second-hand van", the unit is the start of another word.
  const opensCompound = cursor.gap(index) !== "-" && cursor.gap(index + found.length) === "-";
  const isElided = cursor.words[index + 1]?.start === cursor.words[index]?.start && found.length === 1;
  // In bulk, "pounds" are a weight, which is then compared as a thing counted.
  const isWeight =
    cursor.form(index) === "pounds" &&
    (cursor.form(index + 1) === "of" || /\d{3}|million|thousand/.test(cursor.form(index - 1)));
  const isWeighed =
    /^pounds?$/.test(cursor.form(index)) && cursor.entries.some(({ meaning }) => meaning?.concept === ":weigh");
  const pound = isWeighed ? unitOf("lb") : undefined;
  if (pound) return { unit: pound, length: 1 };
  const isSmallWord = cursor.language.roles.get(cursor.form(index)) && cursor.form(index) === "ha";
  return opensCompound || isElided || isSmallWord || isWeight ? undefined : { unit: found.value, length: found.length };
}

/** Where words run together, so do a number and its unit: "achtwöchig". */
function readJoinedUnit(cursor: Cursor, index: number): ReadQuantity | undefined {
  const { data, numbers, units } = cursor.language;
  const form = cursor.form(index);
  if (!data.nounEndings || form.length > MAX_JOINED_LENGTH) return undefined;
  for (let cut = 3; cut < form.length - 4; cut++) {
    const value = numbers.get(form.slice(0, cut));
    const unit = units.get(form.slice(cut));
    if (!value || !unit) continue;
    const numeral = { value, precision: 1, last: index, suffix: form.slice(cut), spelledOut: true };
    return withUnit(cursor, index, numeral, "words");
  }
  return undefined;
}

function percentage(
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

/** "Two thirds", "nine out of ten" and "neuf clients sur dix". */
function readShare(cursor: Cursor, index: number, numeral: Numeral): ReadQuantity | undefined {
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

/** Quantities with no numeral: "doubled", "half a million", "a decade", "thousands of". */
function readLoose(cursor: Cursor, index: number): ReadQuantity | undefined {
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

/** Past the "of a" of "a quarter of a million", or the "an" of "half an hour". */
function afterLinkingWords(cursor: Cursor, fraction: number): number {
  if (cursor.hasRole(fraction + 1, "of") && cursor.hasRole(fraction + 2, "indefinite")) return fraction + 3;
  return fraction + (cursor.hasRole(fraction + 1, "indefinite") ? 2 : 1);
}

function isChange(cursor: Cursor, index: number): boolean {
  const [term] = cursor.language.termsOf(cursor.form(index));
  return term === ":rise" || term === ":fall" || term === ":save" || term === ":price";
}
