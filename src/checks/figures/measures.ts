import type { Span } from "../../formats/spans.ts";
import type { Cursor } from "./cursor.ts";
import type { Quantity } from "./figure.ts";
import type { Numeral } from "./numerals.ts";
import { isCurrency, type Unit, unitOf } from "./units.ts";

export interface ReadQuantity extends Span {
  quantity: Quantity;
  /** The index of its last word. */
  last: number;
  /** Letters joined to the digits that are no known unit: the "kWp" of "6kWp". */
  suffix: string;
}

/** A numeral with the unit that is written before or after it. */
export function withUnit(
  cursor: Cursor,
  index: number,
  numeral: Numeral,
  spelling: Quantity["spelling"],
): ReadQuantity {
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

export function unitAfter(cursor: Cursor, index: number): { unit: Unit; length: number } | undefined {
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
