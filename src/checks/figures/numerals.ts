import { type Word, wordsOf } from "../text/words.ts";

export interface Numeral {
  value: number;
  /** The place value of the last digit given: 100,000 for "2.5 million". */
  precision: number;
  /** The index of the last word that is part of the number. */
  last: number;
  /** Letters joined to the digits that are no scale: the "kg" of "5kg". */
  suffix: string;
  spelledOut: boolean;
  /** "Thousands of": at least twice the value. */
  vague: boolean;
}

const SMALL = new Map([
  ..."zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
    .split(" ")
    .map((word, value) => [word, value] as const),
  ..."twenty thirty forty fifty sixty seventy eighty ninety"
    .split(" ")
    .map((word, index) => [word, (index + 2) * 10] as const),
]);
const SCALES = new Map(
  Object.entries({
    dozen: 12,
    hundred: 100,
    thousand: 1e3,
    grand: 1e3,
    lakh: 1e5,
    million: 1e6,
    crore: 1e7,
    billion: 1e9,
    trillion: 1e12,
  }),
);
const SHORT_SCALES = new Map(Object.entries({ k: 1e3, m: 1e6, mm: 1e6, mn: 1e6, mil: 1e6, b: 1e9, bn: 1e9 }));

export function mayStartNumeral({ form, kind }: Word): boolean {
  if (kind === "address") return false;
  const code = form.charCodeAt(0);
  return (
    (code >= 48 && code <= 57) ||
    SMALL.has(form) ||
    SCALES.has(form) ||
    form === "half" ||
    SCALES.has(form.slice(0, -1))
  );
}

/** Reads the number that starts at a word, in digits or in words. `written` gives the text of a span of the words. */
export function readNumeral(
  words: readonly Word[],
  index: number,
  written: (start: number, end: number) => string,
): Numeral | undefined {
  const word = words[index] as Word;
  const gapAfter = (at: number): string =>
    words[at + 1] ? written(words[at]?.end ?? 0, words[at + 1]?.start ?? 0) : "\n";
  const formAfter = (at: number): string => (/^[^\S\n]$|^-$/.test(gapAfter(at)) ? (words[at + 1]?.form ?? "") : "");
  if (!/^\d/.test(word.form)) return readSpelledOut(words, index, formAfter);
  const [, digits = "", letters = ""] = /^([\d.,]*\d)(\D.*)?$/.exec(word.form) ?? [];
  let [last, text] = [index, digits];
  // Spaces and apostrophes group thousands in much of Europe.
  while (
    !letters &&
    /^\d{1,3}(?:,\d{3})*$/.test(text) &&
    /^[ \u00A0\u202F\u2009'’]$/.test(gapAfter(last)) &&
    /^\d{3}(?:[.,]\d\d?)?$/.test(words[last + 1]?.form ?? "") &&
    last < index + 4
  ) {
    text += `,${words[++last]?.form.replace(",", ".")}`;
  }
  const plain = plainDigits(text);
  if (plain === undefined) return undefined;
  const isMoney = /[$€£¥₹] ?$/.test(written(Math.max(0, word.start - 2), word.start));
  // Without a currency, a small "m" is metres or minutes.
  const isScale = (short: string): boolean =>
    isMoney || /^(?:k|bn|mn)$/.test(short) || /[MB]$/.test(written(word.start, word.end));
  let scale = (isScale(letters) && SHORT_SCALES.get(letters)) || 1;
  const suffix = scale > 1 ? "" : letters;
  const nextScale = letters
    ? undefined
    : (SCALES.get(formAfter(last)) ?? (isScale(formAfter(last)) ? SHORT_SCALES.get(formAfter(last)) : undefined));
  if (nextScale) [scale, last] = [nextScale, last + 1];
  const precision = scale / 10 ** (plain.split(".")[1]?.length ?? 0);
  return {
    value: Number((Number(plain) * scale).toPrecision(15)),
    precision,
    last,
    suffix,
    spelledOut: false,
    vague: false,
  };
}

function plainDigits(text: string): string | undefined {
  if (text.length > 24) return undefined;
  if (/^\d+(?:\.\d+)?$/.test(text)) return text;
  if (/^\d{1,3}(?:,\d{2,3})*,\d{3}(?:\.\d+)?$/.test(text)) return text.replaceAll(",", "");
  if (/^\d{1,3}(?:\.\d{3})+(?:,\d+)?$|^\d+,\d{1,2}$/.test(text)) return text.replaceAll(".", "").replace(",", ".");
  return undefined;
}

function readSpelledOut(words: readonly Word[], index: number, formAfter: (at: number) => string): Numeral | undefined {
  const form = words[index]?.form ?? "";
  const base = { precision: 1, suffix: "", spelledOut: true, vague: false };
  const plural = form.endsWith("s") ? SCALES.get(form.slice(0, -1)) : undefined;
  if (plural) {
    const larger = formAfter(index) === "of" ? SCALES.get(formAfter(index + 1).slice(0, -1)) : undefined;
    return formAfter(index) === "of"
      ? { ...base, value: plural * (larger ?? 1), last: index + (larger ? 2 : 0), vague: true }
      : undefined;
  }
  if (form === "half") {
    const scale = formAfter(index) === "a" ? SCALES.get(formAfter(index + 1)) : undefined;
    return scale ? { ...base, value: scale / 2, precision: scale / 10, last: index + 2 } : undefined;
  }
  if (!SMALL.has(form) && (!SCALES.has(form) || form === "grand")) return undefined;
  let [total, group, last, precision] = [0, 0, index - 1, 1];
  for (let next = form; last < index + 12; next = formAfter(last)) {
    const [small, scale] = [SMALL.get(next), SCALES.get(next)];
    const fits =
      small !== undefined &&
      (last < index ||
        (group % 100 === 0 && group + total > 0) ||
        (group % 10 === 0 && group % 100 >= 20 && small < 10));
    if (fits) [group, precision] = [group + small, 1];
    else if (scale && scale < 1000) [group, precision] = [(group || 1) * scale, scale];
    else if (scale) [total, group, precision] = [total + (group || 1) * scale, 0, scale];
    else if (next === "point" && (SMALL.get(formAfter(last + 1)) ?? 10) < 10)
      [group, last] = [group + (SMALL.get(formAfter(last + 1)) ?? 0) / 10, last + 1];
    else if (next === "and" && formAfter(last + 1) === "a" && formAfter(last + 2) === "half")
      [group, last] = [group + 0.5, last + 2];
    else if (!(next === "and" && precision >= 100 && SMALL.has(formAfter(last + 1)))) break;
    last++;
  }
  return { ...base, value: total + group, precision: total % precision === 0 ? precision : precision / 10, last };
}

/** The largest number in a short value, such as "20", "twenty words" or "15 to 20". */
export function numberIn(text: string): number | undefined {
  const words = wordsOf(text.replace(/\(.*\)|#.*/, ""));
  const values = words.flatMap((word, index) =>
    mayStartNumeral(word) ? (readNumeral(words, index, (start, end) => text.slice(start, end))?.value ?? []) : [],
  );
  return values.length > 0 ? Math.max(...values) : undefined;
}
