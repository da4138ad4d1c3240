import type { Fact } from "../../facts/fact.ts";
import { DAY, WEEK, YEAR } from "../../figures/units.ts";
import { hasTag, is, isDate, isTime, type Term, WEEKDAYS } from "../../statements/token.ts";
import { NEAREST_USED, type Sum, type Wanted } from "./operands.ts";

/** Years since a date, the time between two times of day, and the days in a week's opening hours. */
export function sumsOfTime(wanted: Wanted): Sum[] {
  const { per, unitSize, dimension } = wanted.quantity;
  if (per === WEEK && (unitSize === DAY || dimension !== "duration")) return daysInAWeek(wanted);
  if (dimension !== "duration") return [];
  if (unitSize >= YEAR) return yearsSince(wanted);
  return unitSize < DAY ? datedFacts(wanted).flatMap(lengthOfEvent) : [];
}

function datesInDraft({ candidate: { statement, earlier } }: Wanted): Term[] {
  return [statement, ...earlier].flatMap(({ terms }) => terms.filter(isDate));
}

function datedFacts(wanted: Wanted): Fact[] {
  const { near, grounds } = wanted.candidate;
  const withSameDate = datesInDraft(wanted).flatMap(({ term }) => grounds.library.having(term, 2));
  const foundings = grounds.library.having(":found", 4);
  return [...new Set([...near.slice(0, NEAREST_USED), ...withSameDate, ...foundings])];
}

function yearsIn(terms: readonly Term[]): number[] {
  return terms.flatMap(({ term }) => /^@(\d{4})/.exec(term)?.[1] ?? []).map(Number);
}

function yearsSince(wanted: Wanted): Sum[] {
  const isRelative = hasTag(wanted.binding.part.tokens, "ago");
  if (wanted.needsCue && !isRelative) return [];
  const thisYear = new Date(wanted.candidate.grounds.today).getUTCFullYear();
  // "Eight years later" counts from a year that the draft has given.
  const given = isRelative ? yearsIn(datesInDraft(wanted)) : [];
  return datedFacts(wanted).flatMap((fact) => {
    const years = yearsIn(fact.statement.terms);
    const [first = 0, second] = years;
    return [
      ...years.map((since) => yearsBetween(since, thisYear, fact)),
      ...given.flatMap((from) => years.map((to) => yearsBetween(from, to, fact))),
      ...(second ? [yearsBetween(first, second, fact)] : []),
    ];
  });
}

function yearsBetween(from: number, to: number, fact: Fact): Sum {
  return { value: (to - from) * YEAR, working: `${to} − ${from}`, explains: [":age"], from: [{ fact }] };
}

function daysInAWeek({ quantity, candidate: { near, grounds, statement } }: Wanted): Sum[] {
  const sumOf = (count: number, facts: readonly Fact[]): Sum => ({
    value: count * (quantity.dimension ? DAY : 1),
    working: "the days listed",
    from: facts.map((fact) => ({ fact })),
    // Days with different hours do not add up to "until 9pm, seven days a week".
    isFigureOnly:
      statement.terms.some(isTime) && facts.flatMap((fact) => fact.statement.terms.filter(isTime)).length > 2,
  });
  const byDay = WEEKDAYS.map((day) => grounds.library.having(day));
  // Opening hours may be one field for each day.
  const fields = byDay.flatMap((facts) => facts.find(isFieldWithHours) ?? []);
  const sentences = new Set([...near.slice(0, NEAREST_USED), ...byDay.flatMap((facts) => facts.slice(0, 3))]);
  return [sumOf(fields.length, fields), ...[...sentences].map((fact) => sumOf(daysIn(fact), [fact]))];
}

function isFieldWithHours({ setting, statement }: Fact): boolean {
  return setting.kind !== "prose" && statement.terms.some(isTime);
}

function daysIn({ statement }: Fact): number {
  const days = statement.terms.filter((term) => is(term, "weekday") && term.polarity === "affirmed");
  return new Set(days.map(({ term }) => term)).size;
}

function lengthOfEvent(fact: Fact): Sum[] {
  const [start, end] = fact.statement.terms.filter(isTime).map(({ term }) => term.slice(1));
  if (!start || !end) return [];
  return [{ value: secondsOf(end) - secondsOf(start), working: "from its start to its end", from: [{ fact }] }];
}

function secondsOf(time: string): number {
  const [hour = 0, minute = 0] = time.split(":").map(Number);
  return hour * 3600 + minute * 60;
}
