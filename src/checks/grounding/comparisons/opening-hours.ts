import type { Fact } from "../../facts/fact.ts";
import { DAY } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import { hasTag, is, isSpecific, isTime, spanOf, type Term, WEEKDAYS } from "../../statements/token.ts";
import type { Candidate, Comparison } from "../candidate.ts";
import { isAbout, isSubject } from "../subjects.ts";
import { includesTerm, isSameTerm } from "../terms.ts";

const EVERY_DAY = `/${DAY}`;
const MAX_SEARCHED = 30;
const MAX_TIMES = 14;

/** A time that is right for one day is wrong for another. */
export const openingHours: Comparison = (candidate) => {
  const { statement, asserted } = candidate;
  if (!statement.terms.some(isTime)) return [];
  // "Daily, except Sunday" qualifies itself.
  if (hasTag(statement.tokens, "without", "some", "or")) return [];
  const times = statement.bindings
    .filter(({ figure, part }) => figure.kind === "time" && asserted.includes(part))
    .slice(0, MAX_TIMES);
  for (const [index, time] of times.entries()) {
    // In "daily from 9, Sundays from 11", the later part takes Sunday from the earlier.
    const later = times.slice(index + 1).filter(({ part }) => part !== time.part);
    const taken = later.flatMap(daysOf);
    for (const day of daysOf(time).filter((each) => !taken.includes(each))) {
      const fact = factAgainst(time, day, candidate);
      if (!fact) continue;
      const span = spanOf(time.part.terms.filter((term) => is(term, "weekday") || isTime(term)));
      return [{ ...span, rule: "number", fact, problem: "is not the time that the facts give for that day" }];
    }
  }
  return [];
};

function factAgainst(time: Binding, day: string, candidate: Candidate): Fact | undefined {
  const given = timesOn(day, candidate);
  if (given.some(({ binding }) => isSameTerm(time.token, binding.token))) return undefined;
  return given.find(({ fact }) => isAboutTheSame(fact, candidate))?.fact ?? onOtherDays(time, day, candidate);
}

/** The days that a time is given for: those in its own part, or else those before it in its clause, or else those after. */
function daysOf({ about, part, token }: Binding): string[] {
  const isEarlierDay = (term: Term): boolean => is(term, "weekday") && term.start < token.start;
  const inClause = about.filter((term) => part.clause.tokens.includes(term));
  const own = daysAmong(part.terms);
  // In "Mondays, from 9 and Tuesdays", the day after a lone time is not its own.
  const isLoneTime = part.terms.filter(({ figure }) => figure).length === 1;
  const isOfEarlierDay = isLoneTime && !part.terms.some(isEarlierDay) && inClause.some(isEarlierDay);
  if (own.length > 0 && !isOfEarlierDay) return own;
  return daysAmong(about.some(isEarlierDay) ? inClause.filter(({ start }) => start < token.start) : inClause);
}

function daysAmong(terms: readonly Term[]): string[] {
  return terms.flatMap((term) => {
    if (term.polarity === "denied") return [];
    if (is(term, "weekday")) return [term.term];
    return term.term === EVERY_DAY ? WEEKDAYS : [];
  });
}

/** A class at seven says nothing against when the doors open. */
function isAboutTheSame({ statement: stated }: Fact, { statement }: Candidate): boolean {
  const said = stated.terms.filter((term) => isSpecific(term) && !is(term, "weekday"));
  if (said.some((term) => includesTerm(statement.terms, term))) return true;
  const speaksOfHours = statement.terms.some(({ term }) => /^(?::open|:run|hour)$/.test(term));
  return speaksOfHours && said.every(({ isName }) => isName);
}

/** The nearest fact, if it gives this time for the same thing on other days only. */
function onOtherDays(time: Binding, day: string, { near: [fact], statement }: Candidate): Fact | undefined {
  if (!fact) return undefined;
  const { terms, bindings } = fact.statement;
  const isSameThing = statement.terms.some(
    (term) => isSpecific(term) && !is(term, "weekday") && includesTerm(terms, term),
  );
  const days = bindings.filter(({ token }) => isSameTerm(time.token, token)).flatMap(daysOf);
  return isSameThing && days.length > 0 && !days.includes(day) ? fact : undefined;
}

/** The times that the facts give for a day. If some are for a place that the claim names, only those. */
function timesOn(day: string, { grounds, statement }: Candidate): { fact: Fact; binding: Binding }[] {
  const facts = [...grounds.library.having(day), ...grounds.library.having(EVERY_DAY)].slice(0, MAX_SEARCHED);
  const given = facts.flatMap((fact) =>
    fact.statement.bindings
      .filter((binding) => binding.figure.kind === "time" && daysOf(binding).includes(day))
      .map((binding) => ({ fact, binding })),
  );
  const names = statement.terms.filter((term) => term.isName);
  const here = given.filter(({ fact }) => names.some((name) => isAbout(fact.statement, name)));
  const isElsewhere = names.some(({ term }) => isSubject(term, grounds));
  return here.length > 0 || isElsewhere ? here : given;
}
