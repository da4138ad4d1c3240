import { spanAt } from "../../../formats/spans.ts";
import type { Cursor } from "../../figures/cursor.ts";
import type { Moment } from "../../figures/figure.ts";
import { type FoundMoment, momentOf } from "../../figures/moments.ts";
import type { Unit } from "../../figures/units.ts";
import type { Match } from "../../language/phrase-table.ts";
import { is, isQuantity, type Tag, type Token, WEEKDAYS } from "../token.ts";
import type { Reading } from "./reading.ts";

const WEEKDAY: readonly Tag[] = ["weekday"];
const RATE: readonly Tag[] = ["rate"];

export function momentReading(figure: Moment, length: number): Reading {
  return { length, figure, term: `@${figure.readings[0] ?? figure.yearsFromNow}` };
}

/** A date or a time of day that was found in the sentence's text. */
export function readMoment(cursor: Cursor, index: number, moments: readonly FoundMoment[]): Reading[] | undefined {
  const word = cursor.words[index];
  const found = word && (spanAt(moments, word.start) ?? spanAt(moments, word.end - 1));
  return found && [momentReading(found.moment, cursor.wordsUntil(index, found.end))];
}

/** "Last year", days of the week, a month alone, and rates such as "a month". `before` is the tokens so far. */
export function readTimeWords(
  cursor: Cursor,
  index: number,
  before: readonly Token[],
  moments: readonly FoundMoment[],
): Reading[] | undefined {
  const years = cursor.match(cursor.language.relativeYears, index);
  if (years)
    return [momentReading({ kind: "date", readings: [], implies: [], yearsFromNow: years.value }, years.length)];
  return readDays(cursor, index, moments) ?? readMonth(cursor, index, before.at(-1)) ?? readRate(cursor, index, before);
}

/** A short form needs its capital, or "sat" and "sun" would be days. */
function dayAt(cursor: Cursor, index: number): Match<number[]> | undefined {
  return cursor.form(index).length > 3 || cursor.isCapitalised(index)
    ? cursor.match(cursor.language.days, index)
    : undefined;
}

function readDays(cursor: Cursor, index: number, moments: readonly FoundMoment[]): Reading[] | undefined {
  const first = dayAt(cursor, index);
  if (!first) return undefined;
  const [from = 0] = first.value;
  // The day of "Monday, 4 May" is part of its date.
  const [date] = (/^,? $/.test(cursor.gap(index + 1)) && readMoment(cursor, index + 1, moments)) || [];
  if (date?.figure?.kind === "date") return [{ ...date, length: date.length + 1 }];
  const isDashed = /^\.? ?[-–] ?$/.test(cursor.gap(index + 1));
  const lastAt = index + (isDashed ? 1 : 2);
  const to = isDashed || cursor.hasRole(index + 1, "to") ? dayAt(cursor, lastAt)?.value[0] : undefined;
  const days =
    to === undefined ? first.value : Array.from({ length: ((to - from + 7) % 7) + 1 }, (_, n) => (from + n) % 7);
  const length = to === undefined ? first.length : lastAt - index + 1;
  return days.map((day) => ({ length, term: WEEKDAYS[day], tags: WEEKDAY }));
}

/** A month alone is one only after a small word: "in May", but not "May we help?", "we may" or "by Jan". */
function readMonth(cursor: Cursor, index: number, previous: Token | undefined): Reading[] | undefined {
  const written = cursor.written(index);
  const isWhole = written.length > 3 || /^ma[iy]$/i.test(written);
  if (!previous || previous.term || !isWhole || /^(?:may|march)$/.test(written)) return undefined;
  const month = cursor.language.months.get(written.toLowerCase());
  const moment = month === undefined ? undefined : momentOf([{ month }]);
  return moment && [momentReading(moment, 1)];
}

function readRate(cursor: Cursor, index: number, before: readonly Token[]): Reading[] | undefined {
  const rate = ({ size }: Unit, length: number): Reading[] => [{ length, term: `/${size}`, tags: RATE }];
  const word = cursor.match(cursor.language.rates, index);
  if (word) return rate(word.value, word.length);
  const isSlashed = cursor.gap(index).trim() === "/";
  const lead = isSlashed ? 0 : cursor.roleLength(index, "per");
  const unit = isSlashed || lead > 0 ? periodAt(cursor, index + lead) : undefined;
  if (!unit) return undefined;
  const length = lead + unit.length;
  // "Im Jahr 2024" only leads up to its date.
  if (/^\d{4}$/.test(cursor.form(index + length)) && cursor.runsOn(index + length)) return [{ length }];
  // "A year" is a rate after a figure, and otherwise a length of time.
  const isArticle =
    lead === 1 && (["indefinite", "definite", "in"] as const).some((role) => cursor.hasRole(index, role));
  const followsFigure = before.slice(-4).some(isQuantity) && !/[,;:]/.test(cursor.gap(index));
  const isLength = is(before.at(-1), "in", "under") || cursor.gap(index + length) === "-";
  return !isArticle || (followsFigure && !isLength) ? rate(unit.value, length) : undefined;
}

/** A unit of time, or a compound that ends in one: a "Steuerjahr" is a year. */
function periodAt(cursor: Cursor, index: number): Match<Unit> | undefined {
  const { data, units } = cursor.language;
  const form = cursor.form(index);
  const ending =
    data.nounEndings && form.length > 7 ? (units.get(form.slice(-4)) ?? units.get(form.slice(-5))) : undefined;
  const found = cursor.match(units, index) ?? (ending && { value: ending, length: 1 });
  return found?.value.dimension === "duration" ? found : undefined;
}
