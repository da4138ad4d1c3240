import type { Fact } from "../../facts/fact.ts";
import { DAY, WEEK, YEAR } from "../../figures/units.ts";
import { hasTag, is, isDate, type Term, WEEKDAYS } from "../../statements/token.ts";
import { NEAREST_USED, type Sum, type Wanted } from "./operands.ts";

/** Years since a date, the time between two times of day, and the days in a week's opening hours. */
export function* sumsOfTime({ quantity, binding, candidate, needsCue }: Wanted): Generator<Sum> {
  const { near, grounds, statement, earlier } = candidate;
  const isDays = quantity.per === WEEK && (quantity.unitSize === DAY || quantity.dimension !== "duration");
  if (quantity.dimension !== "duration" && !isDays) return;
  const dates = [statement, ...earlier].flatMap(({ terms }) => terms.filter(isDate));
  const facts = new Set([
    ...near.slice(0, NEAREST_USED),
    ...(isDays ? WEEKDAYS.flatMap((day) => grounds.library.having(day).slice(0, 3)) : []),
    ...dates.flatMap(({ term }) => grounds.library.having(term).slice(0, 2)),
    ...grounds.library.having(":found").slice(0, 4),
  ]);
  // "Eight years later" counts from a year that the draft has given.
  const given = hasTag(binding.part.tokens, "ago") ? yearsIn(dates) : [];
  const isSince = quantity.unitSize >= YEAR && (!needsCue || hasTag(binding.part.tokens, "ago"));
  // Opening hours may be one field for each day.
  const fields = isDays
    ? WEEKDAYS.flatMap((day) =>
        grounds.library
          .having(day)
          .filter(
            ({ setting, statement }) =>
              setting.kind !== "prose" && statement.terms.some(({ figure }) => figure?.kind === "time"),
          )
          .slice(0, 1),
      )
    : [];
  if (fields.length > 0)
    yield {
      value: fields.length * (quantity.dimension ? DAY : 1),
      working: "the days listed",
      from: fields.map((fact) => ({ fact })),
    };
  for (const fact of facts) {
    if (isSince) yield* yearsSince(fact, new Date(grounds.today).getUTCFullYear(), given);
    if (isDays) yield* daysListed(fact, quantity.dimension === "duration" ? DAY : 1);
    else if (quantity.unitSize < DAY) yield* lengthOfEvent(fact);
  }
}

function yearsIn(terms: readonly Term[]): number[] {
  return terms.flatMap(({ term }) => /^@(\d{4})/.exec(term)?.[1] ?? []).map(Number);
}

function yearsSince(fact: Fact, year: number, given: readonly number[]): Sum[] {
  const years = yearsIn(fact.statement.terms);
  const between = (from: number, to: number): Sum => ({
    value: (to - from) * YEAR,
    working: `${to} − ${from}`,
    explains: [":age"],
    from: [{ fact }],
  });
  const [first = 0, second] = years;
  return [
    ...years.map((since) => between(since, year)),
    ...given.flatMap((from) => years.map((to) => between(from, to))),
    ...(second ? [between(first, second)] : []),
  ];
}

function daysListed(fact: Fact, size: number): Sum[] {
  const days = new Set(
    fact.statement.terms.filter((term) => is(term, "weekday") && term.polarity === "affirmed").map(({ term }) => term),
  );
  return days.size > 0 ? [{ value: days.size * size, working: "the days listed", from: [{ fact }] }] : [];
}

function lengthOfEvent(fact: Fact): Sum[] {
  const times = fact.statement.terms.filter(({ figure }) => figure?.kind === "time").slice(0, 2);
  const [start, end] = times.map(({ term }) => term.slice(1));
  if (!start || !end) return [];
  return [{ value: secondsOf(end) - secondsOf(start), working: "from its start to its end", from: [{ fact }] }];
}

function secondsOf(time: string): number {
  const [hour = 0, minute = 0] = time.split(":").map(Number);
  return hour * 3600 + minute * 60;
}
