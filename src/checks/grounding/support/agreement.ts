import type { Fact } from "../../facts/fact.ts";
import type { Clause, Part } from "../../statements/clauses.ts";
import { isTerm, type Term, type Token } from "../../statements/token.ts";
import { isHeavy } from "../terms.ts";

/** How much of one part of a claim a fact says. */
export interface Agreement {
  fact: Fact;
  part: Part;
  /** The fact's clause that says most of it. */
  clause: Clause;
  /** Each of the part's terms that the fact has, and the fact's own. One that it only implies has none. */
  covered: Map<Term, Term | undefined>;
}

/** Each term of the claim with the fact's own. */
export function pairsOf({ covered }: Agreement): { claimed: Term; stated: Term }[] {
  const pairs: { claimed: Term; stated: Term }[] = [];
  covered.forEach((stated, claimed) => {
    if (stated) pairs.push({ claimed, stated });
  });
  return pairs;
}

/** The tokens of the fact's parts that have the covered terms. */
export function usedTokens({ covered, clause }: Agreement): Token[] {
  const used = new Set<Token | undefined>(covered.values());
  return clause.parts.filter(({ terms }) => terms.some((term) => used.has(term))).flatMap(({ tokens }) => tokens);
}

export function usedTerms(agreement: Agreement): Term[] {
  return usedTokens(agreement).filter(isTerm);
}

/** The words that the fact has beside those of the claim. */
export function unsaidBy(main: Agreement): Term[] {
  const stated = new Set(main.covered.values());
  return usedTerms(main).filter((term) => isHeavy(term) && !stated.has(term) && !term.isName && !term.place);
}

/** "Designed 1,500 jackets", where the fact has "repaired 1,500 jackets". */
export function standsInForAnother(term: Term, main: Agreement): boolean {
  const { part, clause, covered } = main;
  const unsaid = unsaidBy(main);
  const stated = clause.tokens.filter(isTerm);
  return [-1, 1].some((side) => {
    const beside = covered.get(part.terms[part.terms.indexOf(term) + side] as Term);
    return !!beside && unsaid.includes(stated[stated.indexOf(beside) - side] as Term);
  });
}
