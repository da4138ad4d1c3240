import type { Fact } from "../../facts/fact.ts";
import {
  hasTag,
  hasVerb,
  is,
  isQuantity,
  isSpecific,
  isTerm,
  spanOf,
  type Term,
  type Token,
} from "../../statements/token.ts";
import type { Candidate, Objection, Said } from "../candidate.ts";
import { focusOfOnly, isShare, universalIn } from "../extents.ts";
import { isAround, isOwnName, isSubject, mentions } from "../subjects.ts";
import { includesTerm, isLight, isRelated } from "../terms.ts";
import { clausesOfFact, isCrisp, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 5;

/** The claim says of all what a fact says of some, or says of one thing what a fact says only of another. */
export const extent = ofEachClause((said, candidate) => {
  const isLimitedItself =
    hasTag(said.clause.tokens, "not", "without", "only", "about", "courtesy") ||
    hasTag(candidate.statement.tokens, "some");
  if (isLimitedItself) return undefined;
  const exclusive = exclusiveClauses(candidate);
  if (exclusive.length === 0 && !wordForAll(said.clause.tokens)) return undefined;
  const nearest = nearestClauses(said, candidate);
  const isOfAll = nearest.some(({ clause }) => hasTag(clause.tokens, "all") && !hasTag(clause.tokens, "only", "some"));
  if (isOfAll) return undefined;
  const objections = [
    ...exclusive.map((stated) => beyondOnly(said, stated, candidate)),
    ...nearest.map((stated) => someAsAll(said, stated)),
  ];
  return objections.find((objection) => objection !== undefined);
});

/** "All four ships have a lift" says it of all, though a fact need only give the four to support "all four ships". */
function wordForAll(tokens: readonly Token[]): Token | undefined {
  const [first, second] = tokens;
  const opensWithAll = is(first, "all") && !is(first, "per") && isQuantity(second) && hasVerb(tokens);
  return opensWithAll ? first : universalIn(tokens);
}

/** The nearest facts' clauses that say "only". */
function exclusiveClauses({ near }: Candidate): Omit<Stated, "shared">[] {
  const facts = near.slice(0, NEAREST_TRIED).filter(({ statement }) => hasTag(statement.tokens, "only"));
  return facts.flatMap((fact) =>
    clausesOfFact(fact)
      .filter(
        ({ clause }) =>
          hasTag(clause.tokens, "only") && !hasTag(clause.tokens, "not", "maybe") && isCrisp(fact, clause),
      )
      .map((stated) => ({ ...stated, fact })),
  );
}

interface Stated extends Said {
  fact: Fact;
  /** The claim's terms that it has. */
  shared: Term[];
}

function heavyTerms(terms: readonly Term[]): Term[] {
  return terms.filter((term) => isSpecific(term) && !isLight(term) && !is(term, "slight"));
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

function beyondOnly(
  { clause, terms }: Said,
  stated: Omit<Stated, "shared">,
  candidate: Candidate,
): Objection | undefined {
  const focus = focusOfOnly(stated.clause.tokens);
  // What follows a comma only adds detail: "Only Leeds has ropes, with 14-metre walls".
  const main =
    stated.clause.parts.find(({ tokens }) => hasTag(tokens, "only") && hasVerb(tokens))?.terms ?? stated.terms;
  const matter = heavyTerms(main).filter((term) => !focus.includes(term) && !isOwnName(term, candidate.grounds));
  if (focus.length === 0 || matter.length === 0) return undefined;
  const shared = matter.filter((term) => includesTerm(terms, term));
  const isSameMatter =
    shared.includes(matter[0] as Term) && shared.length >= Math.max(Math.min(2, matter.length), matter.length / 2);
  const isDayList = focus.some((term) => is(term, "weekday"));
  const { grounds } = candidate;
  // A plan stands in for another plan, and a country for another country.
  const isLikeName = (term: Term): boolean =>
    term.isName &&
    focus.some((own) => own.isName && isSubject(own.term, grounds) === isSubject(term.term, grounds)) &&
    (isSubject(term.term, grounds) || isPlace(term, clause.tokens)) &&
    (shared.length > 1 ||
      clause.parts.some((part) => part.terms.includes(term) && includesTerm(part.terms, shared[0] ?? term)));
  const other = terms
    .filter((term) => (isDayList ? is(term, "weekday") : isLikeName(term)))
    .find((term) => !includesTerm(stated.terms, term) && grounds.library.knows(term.term));
  const isWider = isDayList ? other : !namesFocus(focus, candidate) && (other ?? wordForAll(clause.tokens));
  return isSameMatter && isWider
    ? { ...spanOf(terms), rule: "claim", fact: stated.fact, problem: "is wider than the facts allow" }
    : undefined;
}

/** "Both checking accounts" does not name "Harbor Checking". */
function namesFocus(focus: readonly Term[], candidate: Candidate): boolean {
  const isCommonNoun = (word: Term): boolean =>
    word.isName && candidate.statement.terms.some(({ term, isCapitalised }) => term === word.term && !isCapitalised);
  return mentions(
    candidate,
    focus.filter((word) => focus.length === 1 || !isCommonNoun(word)),
  );
}

/** A name after "in", "to" or "at", or in a list that follows one. */
function isPlace(name: Term, tokens: readonly Token[]): boolean {
  const before = tokens.slice(0, tokens.indexOf(name));
  const lead = before.findLast((token) => !token.isName && !is(token, "definite", "our", "and", "or"));
  return !!lead && !lead.term;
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
  const isLimited =
    isOfSame ||
    (limits.length > 0 &&
      !terms.some((term) => isQuantity(term) && term !== clause.tokens[clause.tokens.indexOf(all) + 1]));
  const problem = "is said of all, but the facts say it only of some";
  return isLimited ? { ...spanOf([all, ...terms]), rule: "claim", fact: stated.fact, problem } : undefined;
}
