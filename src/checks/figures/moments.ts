import type { Span } from "../../formats/spans.ts";
import type { Language } from "../language/language.ts";
import { matchesOf } from "../text/matches.ts";
import type { Sentence } from "../text/sentences.ts";
import { fold, wordsOf } from "../text/words.ts";
import type { Moment } from "./figure.ts";

export interface FoundMoment extends Span {
  moment: Moment;
}

const DAY = String.raw`(?:[12]\d|3[01]|0?[1-9])(?:st|nd|rd|th|er|º)?(?![\p{L}\d%]|[.,:]\d)`;
const YEAR = String.raw`(?:1[5-9]|20)\d\d(?![\d%]|[.,]\d)`;

const FIRST_DAY = /(?<![\d.,:$€£])(\d\d?(?:st|nd|rd|th|er|\.)?)(?: ?[-–] ?| (\p{L}{1,7}) )$/u;
const LAST_DAY = /^ (\p{L}{2,7}) (\d\d?(?:st|nd|rd|th)?)(?=[,.;)](?!\d)|$| (?:and|at|in|only)\b)/u;
const RANGE_REACH = 16;

const patterns = new WeakMap<Language, RegExp>();

function patternOf(language: Language): RegExp {
  const known = patterns.get(language);
  if (known) return known;
  const { clock, numericDate, quarter } = language.data.patterns;
  const month = String.raw`(?:${[...language.months.keys()].join("|")})(?!\p{L})`;
  const year = String.raw`\.?,?\s(?:of |del? )?${YEAR}`;
  const monthFirst = String.raw`${month}\.? (?:the )?${DAY}(?: ?[-–] ?${DAY})?(?:${year})?`;
  const dayFirst = String.raw`${DAY}\.?(?: of| de)?\s${month}(?:${year})?`;
  const alternatives = [
    String.raw`(?<iso>${YEAR}[-/]\d\d?[-/]\d\d?)(?!\d)`,
    `(?<numeric>${numericDate})`,
    `(?<named>${dayFirst}|${language.data.hasMonthFirstDates ? `${monthFirst}|` : ""}${month}${year})`,
    `(?<quarter>(?:[QT][1-4],? (?:of )?|${quarter})${YEAR})`,
    String.raw`(?<time>${clock}|(?:[01]?\d|2[0-4]):[0-5]?\d(?::\d\d)?(?!\d)(?: ?[ap]\.?m\b)?)`,
  ];
  const pattern = new RegExp(String.raw`(?<![\p{L}\d]|\d[.:,])(?:${alternatives.join("|")})`, "giu");
  patterns.set(language, pattern);
  return pattern;
}

/** The dates and times of day in a sentence. A year or a month alone is left to the caller, who sees the words around it. */
export function momentsIn({ text, start }: Sentence, language: Language): FoundMoment[] {
  const found: FoundMoment[] = [];
  if (!/\d/.test(text) && !language.data.patterns.clockInWords.test(text)) return found;
  for (const { 0: written, index, groups = {} } of matchesOf(patternOf(language), text)) {
    const moment = groups.time
      ? timeOf(written, language)
      : groups.quarter
        ? quarterOf(written, language)
        : dateOf(written, groups, language);
    if (!moment) continue;
    const first = groups.named
      ? firstDayBefore(text.slice(Math.max(0, index - RANGE_REACH), index), written, language)
      : undefined;
    const from = start + index - (first?.distance ?? 0);
    if (first && from >= (found.at(-1)?.end ?? 0))
      found.push({ start: from, end: from + first.length, moment: first.moment });
    const end = index + written.length;
    found.push({ start: start + index, end: start + end, moment });
    const last = groups.named ? lastDayAfter(text.slice(end, end + RANGE_REACH), written, language) : undefined;
    if (last) found.push({ start: start + end + last.start, end: start + end + last.end, moment: last.moment });
  }
  return found;
}

/** The 5 of "5 to 27 February" and of "5 and 6 May" is a day of the same month. */
function firstDayBefore(
  before: string,
  date: string,
  language: Language,
): { distance: number; length: number; moment: Moment } | undefined {
  const [lead, day = "", link] = FIRST_DAY.exec(before) ?? [];
  const lastDay = /^\d+/.exec(date)?.[0];
  const isLinked = !link || language.hasRole(fold(link), "to") || language.hasRole(fold(link), "and");
  if (!lead || !lastDay || !isLinked || Number.parseInt(day, 10) >= Number(lastDay)) return undefined;
  const moment = dateOf(date.replace(lastDay, String(Number.parseInt(day, 10))), {}, language);
  return moment && { distance: lead.length, length: day.length, moment };
}

/** The 31 of "December 1 to 31" is a day of the same month. */
function lastDayAfter(after: string, date: string, language: Language): FoundMoment | undefined {
  const [whole, link = "", day = ""] = LAST_DAY.exec(after) ?? [];
  const firstDay = /(?<=^\p{L}+\.? )\d\d?(?=\p{L}{0,2}$)/u.exec(date)?.[0];
  if (!whole || !firstDay || !language.hasRole(link, "to") || Number.parseInt(day, 10) <= Number(firstDay))
    return undefined;
  const moment = dateOf(date.replace(firstDay, String(Number.parseInt(day, 10))), {}, language);
  return moment && { start: whole.length - day.length, end: whole.length, moment };
}

function numbersIn(text: string): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}

function timeOf(written: string, { numbers }: Language): Moment | undefined {
  const spelled = wordsOf(written).flatMap(({ form }) => numbers.get(form) ?? []);
  // A time with no number is noon.
  const [hour = 12, minute = /^half/i.test(written) ? 30 : 0] = [...numbersIn(written), ...spelled];
  if (hour > 24 || /^\d:1$/.test(written)) return undefined;
  const half = /\d ?([ap])\.?m/i.exec(written)?.[1]?.toLowerCase();
  const isEitherHalf = hour >= 1 && hour < 12 && !/^0|\d\s?(?:h|uhr)/i.test(written);
  const hours = half ? [(hour % 12) + (half === "p" ? 12 : 0)] : isEitherHalf ? [hour, hour + 12] : [hour % 24];
  return { kind: "time", readings: hours.map((each) => `${each}:${minute}`), implies: [] };
}

function quarterOf(written: string, { data }: Language): Moment {
  const year = written.slice(-4);
  const inWords = new RegExp(data.patterns.quarter, "iu").exec(written)?.slice(1).findIndex(Boolean);
  return { kind: "date", readings: [`${year}-Q${inWords === undefined ? written[1] : inWords + 1}`], implies: [year] };
}

function dateOf(written: string, groups: Record<string, string | undefined>, language: Language): Moment | undefined {
  const numbers = numbersIn(written);
  const [first = 0, second = 0, third] = numbers;
  if (groups.iso) return momentOf([{ year: first, month: second, day: third }]);
  if (groups.numeric) {
    const dayFirst = { year: third, month: second, day: first };
    return momentOf(
      language.data.hasMonthFirstDates ? [{ year: third, month: first, day: second }, dayFirst] : [dayFirst],
    );
  }
  // In lower case, "may" and "march" are verbs.
  if (/\b(?:may|march|mar)\b/.test(written)) return undefined;
  const month =
    (written.match(/\p{L}+/gu) ?? []).map((word) => language.months.get(word.toLowerCase())).find(Boolean) ?? 0;
  return momentOf([{ year: numbers.find((n) => n > 31), month, day: numbers.find((n) => n <= 31) }]);
}

export function momentOf(
  dates: readonly { year?: number | undefined; month: number; day?: number | undefined }[],
): Moment | undefined {
  const real = dates.filter(({ month, day = 1 }) => month >= 1 && month <= 12 && day <= 31);
  if (real.length === 0) return undefined;
  return {
    kind: "date",
    readings: real.map(({ year, month, day }) => `${year ?? ""}-${month}${day ? `-${day}` : ""}`),
    implies: real.flatMap(({ year, month, day }) => [
      ...(year ? [`${year}`, `${year}-${month}`, `${year}-Q${Math.ceil(month / 3)}`] : []),
      ...(day ? [`-${month}-${day}`] : []),
      `-${month}`,
    ]),
  };
}
