import type { Fact } from "../../facts/fact.ts";
import { isBlankField } from "../../statements/blanks.ts";
import type { Clause } from "../../statements/clauses.ts";
import { holdsToday, standingOf } from "../../statements/standing.ts";
import { hasTag, isSpecific, isTerm, type Term, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { includesTerm } from "../terms.ts";

/** A clause with its terms, less any that someone else said. */
export interface Said {
  clause: Clause;
  terms: Term[];
}

/** The clauses that a claim states outright as true today: not hedged, planned, over, or set against something else. */
export function plainClauses({ asserted, statement, grounds }: Candidate): Said[] {
  return [...new Set(asserted.map(({ clause }) => clause))]
    .filter((clause) => !hasTag(clause.tokens, "maybe", "contrast", "if", "opinion"))
    .filter((clause) => holdsToday(standingOf(clause, statement, grounds.today)))
    .map((clause) => ({ clause, terms: clause.tokens.filter(isTerm).filter((term) => !statement.isQuoted(term)) }));
}

export function clausesOfFact({ statement }: Fact): Said[] {
  if (statement.isQuestion) return [];
  return statement.clauses.map((clause) => ({
    clause,
    terms: clause.tokens.filter(isTerm).filter((term) => !statement.isQuoted(term)),
  }));
}

const MAX_SEARCHED = 30;

/** A fact that has all of these terms, as true today. */
export function affirming(terms: readonly Term[], { grounds, near }: Candidate): Fact | undefined {
  const rarest = terms.map(({ term }) => grounds.library.having(term)).sort((a, b) => a.length - b.length)[0] ?? [];
  return [...near, ...rarest.slice(0, MAX_SEARCHED)].find(({ statement }) => {
    const affirmed = statement.clauses
      .filter((clause) => holdsToday(standingOf(clause, statement, grounds.today)))
      .flatMap(({ parts }) => parts.flatMap((part) => part.terms))
      .filter(({ polarity }) => polarity === "affirmed" || (polarity === "unclear" && !isBlankField(statement)));
    const isAround = ({ term }: Term): boolean =>
      statement.context.has(term) || statement.antecedent.terms.includes(term);
    return (
      terms.some((term) => includesTerm(affirmed, term)) &&
      terms.every((term) => includesTerm(affirmed, term) || (isAround(term) && !includesTerm(statement.terms, term)))
    );
  });
}

const MAX_CRISP_CLAUSE = 10;
const MAX_CRISP_SENTENCE = 20;

/** Only a short, plain statement can be held against a claim. In a long one, the rules cannot tell what a "not" or an "only" governs. */
export function isCrisp({ statement, setting }: Fact, clause: Clause): boolean {
  const sizeOf = (tokens: readonly Token[]): number => tokens.filter(isSpecific).length;
  return (
    setting.kind !== "heading" &&
    sizeOf(clause.tokens) <= MAX_CRISP_CLAUSE &&
    sizeOf(statement.tokens) <= MAX_CRISP_SENTENCE
  );
}
