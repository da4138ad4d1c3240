import type { Span } from "../../formats/spans.ts";
import { momentsIn } from "./calendar.ts";

/** Times of day that a sentence gives for some days of the week, where 0 is Monday. */
export interface Hours extends Span {
  days: number[];
  /** The readings of each time. */
  times: string[][];
}

const NAMES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const DAY = String.raw`(?:(?:mon|tues|wednes|thurs|fri|satur|sun)days?|mon|tues?|wed|thu(?:rs)?|fri|sat|sun)\b`;
const DAYS = new RegExp(
  String.raw`\b(?:(${DAY})(?:(?: ?[-–] ?| (?:to|through|thru|until) )(${DAY}))?|(weekdays?)|(weekends?)|daily|every ?day|(?:seven|7) days a week)`,
  "gi",
);

export function hoursIn(text: string): Hours[] {
  if (!/\d(?::\d| ?[ap]\.?m)/i.test(text)) return [];
  const dayNumber = (name: string): number => NAMES.indexOf(name.slice(0, 3).toLowerCase());
  const dayMarks = [...text.matchAll(DAYS)].map(
    ({ 0: whole, 1: from, 2: to = from, 3: weekdays, 4: weekend, index }) => {
      const [first, last] = from && to ? [dayNumber(from), dayNumber(to)] : weekend ? [5, 6] : [0, weekdays ? 4 : 6];
      return {
        start: index,
        end: index + whole.length,
        days: Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, n) => (first + n) % 7),
        times: [],
      };
    },
  );
  if (dayMarks.length === 0) return [];
  const timeMarks = momentsIn(text)
    .filter(({ kind }) => kind === "time")
    .map(({ start, end, readings }) => ({ start, end, days: [], times: [readings] }));
  const groups: Hours[] = [];
  let wasDays: boolean | undefined;
  // Days and times alternate, in either order: "Monday 9 am to 5 pm" or "9 am to 5 pm on Monday".
  for (const mark of [...dayMarks, ...timeMarks].sort((a, b) => a.start - b.start)) {
    const [open, isDays] = [groups.at(-1), mark.days.length > 0];
    const isComplete = open && open.days.length > 0 && open.times.length > 0;
    if (!open || (isComplete && isDays !== wasDays))
      groups.push({ start: mark.start, end: mark.end, days: [], times: [] });
    const group = groups.at(-1) as Hours;
    group.days.push(...mark.days.filter((day) => !group.days.includes(day)));
    group.times.push(...mark.times);
    [group.end, wasDays] = [mark.end, isDays];
  }
  return groups.filter(({ days, times }) => days.length > 0 && times.length >= 2);
}
