import type { Fact } from "../../facts/fact.ts";
import type { Binding } from "../../statements/bindings.ts";
import { hasTag, is, isSpecific, spanOf, type Term, WEEKDAYS } from "../../statements/token.ts";
import type { Candidate, Comparison, Objection } from "../candidate.ts";
import { isSubject } from "../subjects.ts";
import { includesTerm } from "../terms.ts";

const EVERY_DAY = "/86400";

function daysOf({ about, part, token }: Binding): string[] {
  const named = (terms: readonly Term[]): string[] =>
    terms.flatMap(({ term, tags, polarity }) =>
      polarity === "denied" ? [] : tags.has("weekday") ? [term] : term === EVERY_DAY ? WEEKDAYS : [],
    );
  const own = named(part.terms);
  const isAfterward =
    !part.terms.some((term) => is(term, "weekday") && term.start < token.start) &&
    about.some((term) => is(term, "weekday") && term.start < token.start && part.clause.tokens.includes(term));
  return own.length > 0 && !(isAfterward && part.terms.filter(({ figure }) => figure).length === 1)
    ? own
    : named(
        about.filter(
          (term) =>
            part.clause.tokens.includes(term) &&
            (term.start < token.start || !about.some((other) => is(other, "weekday") && other.start < token.start)),
        ),
      );
}

/** A time that is right for one day is wrong for another. */
export const openingHours: Comparison = (candidate) => {
  const { statement, asserted } = candidate;
  const times = statement.bindings.filter(({ figure, part }) => figure.kind === "time" && asserted.includes(part));
  // "Daily, except Sunday" qualifies itself.
  if (hasTag(statement.tokens, "without", "some", "or")) return [];
  for (const [index, time] of times.entries()) {
    const later = times
      .slice(index + 1)
      .filter(({ part }) => part !== time.part)
      .flatMap(daysOf);
    for (const day of daysOf(time).filter((each) => !later.includes(each))) {
      const given = timesOn(day, candidate);
      if (given.some(({ binding }) => includesTerm([binding.token], time.token))) continue;
      const fact = given.find((each) => isAboutTheSame(each.fact, candidate))?.fact ?? onOtherDays(time, candidate);
      if (!fact) continue;
      const span = spanOf(time.part.terms.filter((term) => term.tags.has("weekday") || term.figure?.kind === "time"));
      return [
        {
          ...span,
          rule: "number",
          fact,
          problem: "is not the time that the facts give for that day",
        } satisfies Objection,
      ];
    }
  }
  return [];
};

/** A class at seven says nothing against when the doors open. */
function isAboutTheSame({ statement: stated }: Fact, { statement }: Candidate): boolean {
  const said = stated.terms.filter((term) => isSpecific(term) && !is(term, "weekday"));
  const speaksOfHours = statement.terms.some(({ term }) => /^(?::open|:run|hour)$/.test(term));
  return (
    said.some((term) => includesTerm(statement.terms, term)) || (speaksOfHours && said.every((term) => term.isName))
  );
}

/** The nearest fact, if it gives this time for the same thing on other days only. */
function onOtherDays(time: Binding, { near, statement }: Candidate): Fact | undefined {
  const [fact] = near;
  const isSameThing = statement.terms.some(
    (term) => isSpecific(term) && !is(term, "weekday") && includesTerm(fact?.statement.terms ?? [], term),
  );
  const hasTime = fact?.statement.bindings.some(
    (binding) => includesTerm([binding.token], time.token) && daysOf(binding).length > 0,
  );
  return isSameThing && hasTime ? fact : undefined;
}

/** The times that the facts give for a day. If some are for a place that the claim names, only those. */
function timesOn(day: string, { grounds, statement }: Candidate): { fact: Fact; binding: Binding }[] {
  const facts = [...grounds.library.having(day), ...grounds.library.having(EVERY_DAY)].slice(0, 30);
  const given = facts.flatMap((fact) =>
    fact.statement.bindings
      .filter((binding) => binding.figure.kind === "time" && daysOf(binding).includes(day))
      .map((binding) => ({ fact, binding })),
  );
  const names = statement.terms.filter((term) => term.isName);
  const here = given.filter(({ fact }) => names.some((name) => includesTerm(fact.statement.terms, name)));
  const isElsewhere = names.some(({ term }) => isSubject(term, grounds));
  return here.length > 0 || isElsewhere ? here : given;
}
