import type { Binding } from "../../statements/bindings.ts";
import { boundOf } from "../../statements/bindings.ts";
import { hasTag, hasTerm, spanOf } from "../../statements/token.ts";
import { isAbout } from "../subjects.ts";
import { heavyTerms } from "../terms.ts";
import { ofEachClause } from "./plainly.ts";

const MIN_SHARED = 2;
const NEAREST_TRIED = 3;

function isLimit(binding: Binding): boolean {
  return boundOf(binding) === "over" || boundOf(binding) === "under";
}

/** The claim has a fact's figure and words, but "at least" for its "up to", or "under" for its "over". */
export const otherBound = ofEachClause(({ clause, terms }, { statement, near }) => {
  if (!hasTag(clause.tokens, "over", "under") || hasTag(statement.tokens, "not", "without")) return undefined;
  const matter = heavyTerms(terms);
  const claims = statement.bindings.filter((binding) => binding.part.clause === clause && isLimit(binding));
  const facts = near.slice(0, NEAREST_TRIED);
  for (const claim of claims) {
    const alike = facts.flatMap((fact) =>
      fact.statement.bindings
        .filter(({ token }) => token.term === claim.token.term)
        .map((binding) => ({ fact, binding })),
    );
    const [first] = alike;
    if (!first || alike.some(({ binding }) => !isLimit(binding) || boundOf(binding) === boundOf(claim))) continue;
    const stated = first.fact.statement;
    // "Under £30 you pay for delivery" agrees with "delivery is free over £30".
    const isOtherSide = hasTerm(stated.terms, ":free") !== hasTerm(terms, ":free");
    const shared = matter.filter((term) => isAbout(stated, term));
    if (isOtherSide || hasTag(stated.tokens, "not") || shared.length < Math.max(MIN_SHARED, matter.length)) continue;
    return {
      ...spanOf([claim.token]),
      rule: "number",
      fact: first.fact,
      problem: "is a limit the other way round in the facts",
    };
  }
  return undefined;
});
