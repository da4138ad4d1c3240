export const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);

export type DateReading = { iso: string } | { problem: string };

/** 1 to 12 for a month's English name or its usual abbreviation, otherwise 0. */
export function monthNumber(word: string): number {
  const name = word.toLowerCase().replace(/\.$/, "");
  return name.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

/** Reads a date in any spelling that has one meaning. */
export function readDate(written: string): DateReading {
  const parts = written
    .trim()
    .replace(/[T ]\d{1,2}:\d{2}(?::\d{2}(?:\.\d+)?)? ?(?:[ap]m)? ?(?:Z|UTC|[+-]\d{2}:?\d{2})?$/i, "")
    .replace(/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /i, "")
    .replace(/(?<=\d)(?:st|nd|rd|th)(?: of)?\b/i, "")
    .replace(/^(\d{4})(\d{2})(\d{2})$/, "$1-$2-$3")
    .split(/[\s,./\p{Pd}]+/u);
  const [a = "", b = "", c = ""] = parts;
  const isYear = (part: string): boolean => /^\d{4}$/.test(part);
  if (parts.length !== 3 || !(isYear(a) || isYear(c))) return { problem: "is not a date with a four-digit year" };
  if (isYear(a)) return dateOf(a, monthNumber(b) || Number(b), Number(c));
  if (monthNumber(a)) return dateOf(c, monthNumber(a), Number(b));
  if (monthNumber(b)) return dateOf(c, monthNumber(b), Number(a));
  const first = Number(a);
  const second = Number(b);
  if (first <= 12 && second <= 12 && first !== second) return { problem: "is ambiguous: day first, or month first" };
  return first > 12 ? dateOf(c, second, first) : dateOf(c, first, second);
}

function dateOf(year: string, month: number, day: number): DateReading {
  const date = new Date(Date.UTC(Number(year), month - 1, day));
  const exists = date.getUTCMonth() === month - 1 && date.getUTCDate() === day && Number(year) >= 1000;
  return exists ? { iso: date.toISOString().slice(0, 10) } : { problem: "names no such date" };
}
