import type { Language } from "../language/language.ts";
import { english } from "../language/languages.ts";
import { sentenceOf } from "../text/sentences.ts";
import { Cursor } from "./cursor.ts";

export interface Numeral {
  value: number;
  /** The place value of the last digit given: 100,000 for "2.5 million". */
  precision: number;
  /** The index of the last word that is part of the number. */
  last: number;
  /** Letters joined to the digits that are no scale: the "kg" of "5kg". */
  suffix: string;
  spelledOut: boolean;
}

const SHORT_SCALES = new Map(Object.entries({ k: 1e3, m: 1e6, mm: 1e6, mn: 1e6, mil: 1e6, b: 1e9, bn: 1e9 }));
const MAX_NUMBER_WORDS = 12;

/** Reads the number that starts at a word, in digits or in words. */
export function readNumeral(cursor: Cursor, index: number): Numeral | undefined {
  if (cursor.words[index]?.kind === "address") return undefined;
  return /^\d/.test(cursor.form(index)) ? readDigits(cursor, index) : readSpelledOut(cursor, index);
}

function readDigits(cursor: Cursor, index: number): Numeral | undefined {
  const [, digits = "", letters = ""] = /^([\d.,]*\d)(\D.*)?$/.exec(cursor.form(index)) ?? [];
  let last = index;
  let plain = plainDigits(digits, cursor.language);
  if (plain === undefined) return undefined;
  // Spaces and apostrophes group thousands in much of Europe.
  const isGroup = (at: number): boolean =>
    /^[ \u00A0\u202F\u2009'’]$/.test(cursor.gap(at)) && /^\d{3}(?:[.,]\d\d?)?$/.test(cursor.form(at));
  while (!letters && digits.length <= 3 && /^\d{1,12}$/.test(plain) && isGroup(last + 1)) {
    last++;
    plain += cursor.form(last).replace(",", ".");
  }
  const isMoney = /[$€£¥₹]\s?$/.test(cursor.gap(index)) || /^\s?€/.test(cursor.gap(last + (letters ? 1 : 2)));
  // Without a currency, a small "m" is metres or minutes.
  const shortScale = (short: string, written: string): number | undefined =>
    isMoney || /^(?:k|bn|mn)$/.test(short) || /\d[MB]$/.test(written) ? SHORT_SCALES.get(short) : undefined;
  let scale = shortScale(letters, cursor.written(index)) ?? 1;
  const suffix = scale > 1 ? "" : letters;
  if (!letters && (cursor.runsOn(last + 1) || cursor.gap(last + 1) === "+ ")) {
    const named = cursor.match(cursor.language.scales, last + 1)?.value ?? shortScale(cursor.form(last + 1), "");
    scale = named ?? 1;
    last += named ? 1 : 0;
  }
  const precision = scale / 10 ** (plain.split(".")[1]?.length ?? 0);
  return { value: Number((Number(plain) * scale).toPrecision(15)), precision, last, suffix, spelledOut: false };
}

/** Only "3.180" depends on the language: each other way to write a number has one sensible reading. */
function plainDigits(text: string, { data }: Language): string | undefined {
  if (text.length > 24) return undefined;
  if (/^\d+$/.test(text)) return text;
  const isGroupedByStops = /^[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/.test(text);
  if (/^\d+(?:\.\d+)?$/.test(text) && !(isGroupedByStops && data.decimalMark === ",")) return text;
  if (/^[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d+)?$/.test(text)) return text.replaceAll(",", "");
  if (isGroupedByStops || /^\d+,\d{1,3}$/.test(text)) return text.replaceAll(".", "").replace(",", ".");
  return undefined;
}

/** A running total of number words. */
class Tally {
  total = 0;
  group = 0;
  precision = 1;

  add(small: number): void {
    this.group += small;
    this.precision = 1;
  }

  multiply(scale: number): void {
    const scaled = (this.group || 1) * scale;
    this.total += scale >= 1000 ? scaled : 0;
    this.group = scale >= 1000 ? 0 : scaled;
    this.precision = scale;
  }

  get value(): number {
    return this.total + this.group;
  }
}

function readSpelledOut(cursor: Cursor, index: number): Numeral | undefined {
  const { numbers, scales, data } = cursor.language;
  if (!numbers.startsWith(cursor.form(index)) && !scales.startsWith(cursor.form(index)) && !data.nounEndings)
    return undefined;
  const tally = new Tally();
  let next = index;
  while (next < index + MAX_NUMBER_WORDS && (next === index || cursor.runsOn(next))) {
    const isJoined = next > index && cursor.language.hasRole(cursor.form(next), "and");
    const at = next + (isJoined ? 1 : 0);
    if (
      isJoined &&
      cursor.language.hasRole(cursor.form(at), "indefinite") &&
      cursor.match(cursor.language.fractions, at + 1)?.value === 2
    ) {
      tally.add(0.5);
      next = at + 2;
      continue;
    }
    const small = cursor.match(numbers, at);
    const scale = isJoined ? undefined : cursor.match(scales, at);
    if (small && (next === index || continues(tally, small.value, cursor.gap(at) === "-"))) tally.add(small.value);
    else if (scale) tally.multiply(scale.value);
    else break;
    next = at + ((small ?? scale)?.length ?? 1);
  }
  if (next === index && !(data.nounEndings && tallyCompound(cursor.form(index), cursor.language, tally)))
    return undefined;
  const { value, precision } = tally;
  const last = Math.max(index, next - 1);
  return { value, precision: value % precision === 0 ? precision : 1, last, suffix: "", spelledOut: true };
}

/** "Twenty five" and "soixante-dix" are one number each. "Two three-day courses" and "two and three" are not. */
function continues(tally: Tally, small: number, isHyphenated: boolean): boolean {
  if (tally.group % 100 === 0) return tally.value > small;
  return tally.group % 10 === 0 && (isHyphenated ? small < 20 : tally.group % 100 >= 20 && small < 10);
}

/** "Zweiundfünfzig" and "fünftausend" are number words run together. */
function tallyCompound(form: string, language: Language, tally: Tally): boolean {
  if (form.length < 8 || !/zehn|zig|ssig|hundert|tausend/.test(form)) return false;
  let rest = form;
  while (rest !== "") {
    let length = Math.min(rest.length, 12);
    for (; length > 2; length--) {
      const piece = rest.slice(0, length);
      const small =
        language.numbers.get(piece) ?? (length === 3 && language.hasRole(piece, "indefinite") ? 1 : undefined);
      const scale = language.scales.get(piece);
      if (small !== undefined) tally.add(small);
      else if (scale) tally.multiply(scale);
      else if (!language.hasRole(piece, "and")) continue;
      break;
    }
    if (length <= 2) return false;
    rest = rest.slice(length);
  }
  return true;
}

/** The largest number in a short value, such as "20", "twenty words" or "15 to 20". */
export function numberIn(text: string): number | undefined {
  const cursor = new Cursor(sentenceOf(text.replace(/\(.*\)|#.*/, "")), english());
  const values = cursor.words.flatMap((_, index) => readNumeral(cursor, index)?.value ?? []);
  return values.length > 0 ? Math.max(...values) : undefined;
}
