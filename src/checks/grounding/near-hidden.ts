import type { Fact } from "../facts/fact.ts";
import { distinctTerms, isSpecific, type Term } from "../statements/token.ts";
import type { Candidate } from "./candidate.ts";
import { includesTerm } from "./terms.ts";

const MIN_SHARED = 2;

/** Whether a sentence has more in common with something that its reader may not see than with any fact that they may. */
export function isNearerToHidden(candidate: Candidate, supporting: readonly Fact[]): boolean {
  const { statement, grounds } = candidate;
  const terms = distinctTerms(statement.terms.filter((term) => isSpecific(term) || term.figure));
  if (terms.filter((term) => term.figure || grounds.hidden.knows(term.term)).length < MIN_SHARED) return false;
  const sharedWith = (facts: readonly Fact[]): Term[] =>
    terms.filter((term) => facts.some((fact) => includesTerm(fact.statement.terms, term)));
  const hidden = Math.max(0, ...grounds.hidden.nearest(terms, statement, 3).map((fact) => sharedWith([fact]).length));
  if (hidden < MIN_SHARED) return false;
  const visible = [supporting, ...candidate.near.slice(0, 3).map((fact) => [fact])];
  return hidden > Math.max(...visible.map((facts) => sharedWith(facts).length));
}
