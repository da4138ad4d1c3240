import type { Cursor } from "./cursor.ts";
import { readLoose } from "./loose.ts";
import { type ReadQuantity, withUnit } from "./measures.ts";
import { readNumeral } from "./numerals.ts";
import { readShare } from "./shares.ts";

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
