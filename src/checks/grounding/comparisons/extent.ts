import type { Fact } from "../../facts/fact.ts";
import { hasTag, is, isQuantity, isTerm, spanOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Objection, Said } from "../candidate.ts";
import { isShare, wordForAll } from "../extents.ts";
import { isAround } from "../subjects.ts";
import { heavyTerms, includesTerm, isRelated } from "../terms.ts";
import { beyondOnly } from "./beyond-only.ts";
import { clausesOfFact, isCrisp, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 5;

/** The claim says of all what a fact says of some, or says of one thing what a fact says only of another. */
export const extent = ofEachClause((said, candidate) => {
  const isLimitedItself =
    hasTag(said.clause.tokens, "not", "without", "only", "about", "courtesy") ||
    hasTag(candidate.statement.tokens, "some");
  if (isLimitedItself) return undefined;
  const exclusive = candidate.near.slice(0, NEAREST_TRIED).filter(({ statement }) => hasTag(statement.tokens, "only"));
  if (exclusive.length === 0 && !wordForAll(said.clause.tokens)) return undefined;
  const nearest = nearestClauses(said, candidate);
  const isOfAll = nearest.some(({ clause }) => hasTag(clause.tokens, "all") && !hasTag(clause.tokens, "only", "some"));
  if (isOfAll) return undefined;
  const objections = [
    ...exclusive.flatMap((fact) => beyondOnly(said, fact, candidate)),
    ...nearest.map((stated) => someAsAll(said, stated)),
  ];
  return objections.find((objection) => objection !== undefined);
});

interface Stated extends Said {
  fact: Fact;
  /** The claim's terms that it has. */
  shared: Term[];
}

/** The facts' clauses that have most of the claim's, if that is at least half. */
function nearestClauses({ terms }: Said, { near, statement }: Candidate): Stated[] {
  const said = heavyTerms(terms);
  const clauses = near.slice(0, NEAREST_TRIED).flatMap((fact) =>
    clausesOfFact(fact).map((stated) => {
      const has = (term: Term): boolean =>
        stated.terms.some((other) => other.term === term.term || isRelated(term, other, statement));
      const shared = said.filter(
        (term) =>
          has(term) ||
          (isAround(fact.statement, term) && said.some(has) && !fact.statement.context.includes(term.term)),
      );
      return { ...stated, fact, shared };
    }),
  );
  const most = Math.max(1, Math.ceil(said.length / 2), ...clauses.map(({ shared }) => shared.length));
  return clauses.filter(
    ({ shared, clause, fact }) =>
      shared.length === most && isCrisp(fact, clause) && !hasTag(clause.tokens, "not", "maybe", "if"),
  );
}

function someAsAll({ clause, terms }: Said, stated: Stated): Objection | undefined {
  const all = wordForAll(clause.tokens);
  const { tokens } = stated.clause;
  const isCounted = stated.fact.statement.bindings.some(
    ({ part, counts }) => part.clause === stated.clause && counts.some((term) => includesTerm(terms, term)),
  );
  if (!all || (stated.shared.length + Number(isCounted) < 2 && heavyTerms(terms).length > 1)) return undefined;
  const limits = tokens.filter(
    ({ figure }, index) => isShare(tokens, index) || (figure?.kind === "quantity" && figure.bound === "over"),
  );
  // The "all" and the "some" must be of one thing: "all our coffees" and "some of its coffees".
  const nounsAfter = (within: readonly Token[], word: Token | undefined): Term[] =>
    within
      .slice(within.indexOf(word as Token))
      .filter(isTerm)
      .filter((term) => !term.figure)
      .slice(0, 2);
  const some = tokens.find((token) => is(token, "some"));
  const isOfSame =
    !!some &&
    (nounsAfter(tokens, some).some((term) => includesTerm(nounsAfter(clause.tokens, all), term)) ||
      (stated.shared.length === heavyTerms(terms).length && stated.shared.length > 1) ||
      (stated.shared.length > 2 && some === tokens[0] && all === clause.tokens[0]));
  // "Two cabins are step-free" leaves the others out.
  const countsAFew = isCounted && isQuantity(tokens[0]) && hasTag(tokens, "is") && !hasTag(tokens, "all");
  if (countsAFew) limits.push(tokens[0] as Token);
  const isLimited =
    isOfSame ||
    (limits.length > 0 &&
      !terms.some((term) => isQuantity(term) && term !== clause.tokens[clause.tokens.indexOf(all) + 1]));
  const problem = "is said of all, but the facts say it only of some";
  return isLimited ? { ...spanOf([all, ...terms]), rule: "claim", fact: stated.fact, problem } : undefined;
}
