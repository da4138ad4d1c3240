import type { Fact } from "../facts/fact.ts";
import type { Statement } from "../statements/statement.ts";
import { distinctTerms, isSpecific, isSpecificOrFigure } from "../statements/token.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { includesTerm } from "./terms.ts";

const MIN_SHARED = 2;
const NEAREST_TRIED = 3;

/** A quick first look: whether the hidden facts, all together, have enough of a sentence's words. */
export function resemblesHidden({ terms }: Statement, { hidden }: Grounds): boolean {
  if (hidden.stores.length === 0) return false;
  return terms.filter((term) => term.figure || (isSpecific(term) && hidden.knows(term.term))).length >= MIN_SHARED;
}

/** Whether a sentence has more in common with something that its reader may not see than with any fact that they may. */
export function isNearerToHidden({ statement, grounds, near }: Candidate, supporting: readonly Fact[]): boolean {
  if (!resemblesHidden(statement, grounds)) return false;
  const terms = distinctTerms(statement.terms.filter(isSpecificOrFigure));
  const sharedWith = (facts: readonly Fact[]): number =>
    terms.filter((term) => facts.some((fact) => includesTerm(fact.statement.terms, term))).length;
  const mostOf = (facts: readonly Fact[]): number => Math.max(0, ...facts.map((fact) => sharedWith([fact])));
  const toBeat = Math.max(MIN_SHARED - 1, sharedWith(supporting), mostOf(near.slice(0, NEAREST_TRIED)));
  // No hidden fact need be read if it could not have more.
  return toBeat < terms.length && mostOf(grounds.hidden.nearest(terms, statement, NEAREST_TRIED)) > toBeat;
}
