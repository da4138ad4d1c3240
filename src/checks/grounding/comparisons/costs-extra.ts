import { hasTag, hasTerm, spanOf, type Term } from "../../statements/token.ts";
import { includesTerm, isHeavy } from "../terms.ts";
import { affirming, clausesOfFact, isCrisp, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 5;

const isMatter = (term: Term): boolean => isHeavy(term) && term.term !== ":extra";

/** The claim says that something is included, and a fact says that it costs extra. */
export const costsExtra = ofEachClause(({ clause, terms }, candidate) => {
  const word = terms.find(({ term }) => term === ":include");
  if (!word || hasTag(clause.tokens, "not", "without") || hasTerm(terms, ":extra")) return undefined;
  for (const fact of candidate.near.slice(0, NEAREST_TRIED)) {
    for (const stated of clausesOfFact(fact)) {
      const at = stated.terms.findIndex(({ term, polarity }) => term === ":extra" && polarity === "affirmed");
      // "An extra bed is £20" puts no price on beds.
      const isPredicate = at > 0 && !stated.terms.slice(at + 1).some(isMatter);
      if (!isPredicate || !isCrisp(fact, stated.clause) || includesTerm(stated.terms, word)) continue;
      const extra = stated.clause.parts[0]?.terms.filter(isMatter).slice(0, 2) ?? [];
      const found = terms.filter((term) => includesTerm(extra, term));
      if (extra.length === 0 || found.length < extra.length || affirming([word, ...found], candidate)) continue;
      return { ...spanOf(found), rule: "claim", fact, problem: "is not included, by the facts, but costs extra" };
    }
  }
  return undefined;
});
