import type { Fact } from "../../facts/fact.ts";
import type { Part } from "../../statements/clauses.ts";
import { hasTag, is, isDate, isSpecific, spanOf, type Term } from "../../statements/token.ts";
import type { Candidate, Objection } from "../candidate.ts";
import { isAbout, isOwnName } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, firstObjection, isCrisp, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 2;
const MIN_SHARED = 2;

/** Days, rates, and concepts named `kind.member`, such as `medal.gold`, rule each other out. */
function kindOf(term: Term): string | undefined {
  if (term.term[0] === ":") return term.term.includes(".") ? term.term.split(".")[0] : undefined;
  return term.tags.find((tag) => tag === "weekday" || tag === "rate");
}

/** The claim repeats a fact, but with gold for its silver, Pacific for its Eastern, or Monday for its Friday. */
export const otherOfAKind = ofEachClause(({ clause, terms }, candidate) => {
  if (!terms.some(kindOf) || hasTag(clause.tokens, "not", "without", "some", "or", "opposite")) return undefined;
  const facts = candidate.near.slice(0, NEAREST_TRIED);
  return firstObjection(clause, facts, (part, fact) => objectionTo(part, terms, fact, candidate));
});

function objectionTo(part: Part, said: readonly Term[], fact: Fact, candidate: Candidate): Objection | undefined {
  const { statement } = fact;
  const word = part.terms.find((term) => kindOf(term) && said.includes(term) && !isAbout(statement, term));
  if (!word) return undefined;
  const stated = statement.parts.find((each) => othersOfKind(word, each).length > 0);
  if (!stated || !isCrisp(fact, stated.clause) || hasTag(stated.clause.tokens, "not", "some", "maybe", "opposite"))
    return undefined;
  // A price by the month is also one by the year, and the figures' own comparison knows it.
  if (is(word, "rate") && is(word, "generic")) return undefined;
  if (othersOfKind(word, stated).some((other) => includesTerm(candidate.statement.terms, other))) return undefined;
  const matter = part.terms.filter((term) => isMatter(term, candidate));
  const shared = matter.filter((term) => isAbout(statement, term));
  const isAllShared =
    shared.length === matter.length &&
    shared.length > 0 &&
    part.terms.every((term) => term === word || isAbout(statement, term));
  const isSameMatter =
    (isAllShared && part.terms.length > MIN_SHARED) ||
    (shared.length >= MIN_SHARED && shared.length >= matter.length - 1);
  if (!isSameMatter || matter.some((term) => (term.isName || isDate(term)) && !shared.includes(term))) return undefined;
  if (shared.some((term) => affirming([word, term], candidate))) return undefined;
  return { ...spanOf([word]), rule: "claim", fact, problem: "is not what the facts give for this" };
}

/** "Every four weeks" is a rate too, and so is "monthly", near enough. */
function othersOfKind(word: Term, { tokens, terms }: Part): Term[] {
  const isOtherInterval = (term: Term): boolean =>
    term.figure?.kind === "quantity" &&
    term.figure.dimension === "duration" &&
    is(tokens[tokens.indexOf(term) - 1], "all") &&
    Math.abs(term.figure.value / Number(word.term.slice(1)) - 1) > 0.1;
  return terms.filter((term) => kindOf(term) === kindOf(word) || (is(word, "rate") && isOtherInterval(term)));
}

function isMatter(term: Term, { grounds }: Candidate): boolean {
  if (kindOf(term) || isOwnName(term, grounds)) return false;
  return !!term.figure || (isSpecific(term) && !isLight(term));
}
