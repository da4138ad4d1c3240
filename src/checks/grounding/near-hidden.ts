import type { Fact } from "../facts/fact.ts";
import { isSpecific, type Term } from "../statements/token.ts";
import type { Candidate } from "./candidate.ts";
import { includesTerm } from "./terms.ts";

/** Whether a sentence has more in common with something that its reader may not see than with any fact that they may. */
export function isNearerToHidden(candidate: Candidate, supporting: readonly Fact[]): boolean {
  const { statement, grounds } = candidate;
  if (grounds.hidden.stores.length === 0) return false;
  const terms = [
    ...new Map(
      statement.terms.filter((term) => isSpecific(term) || term.figure).map((term) => [term.term, term]),
    ).values(),
  ];
  const sharedWith = (facts: readonly Fact[]): Term[] =>
    terms.filter((term) => facts.some((fact) => includesTerm(fact.statement.terms, term)));
  const hidden = Math.max(0, ...grounds.hidden.nearest(terms, statement, 3).map((fact) => sharedWith([fact]).length));
  if (hidden < 2) return false;
  const visible = [supporting, ...candidate.near.slice(0, 3).map((fact) => [fact])];
  return hidden > Math.max(...visible.map((facts) => sharedWith(facts).length));
}
