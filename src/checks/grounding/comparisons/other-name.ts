import type { Fact } from "../../facts/fact.ts";
import type { Part } from "../../statements/clauses.ts";
import { namesOf } from "../../statements/names.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, is, isSpecificOrFigure, spanOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Objection } from "../candidate.ts";
import { isAbout, isOwnName } from "../subjects.ts";
import { includesTerm, isLight, saysLittle } from "../terms.ts";
import { affirming, firstObjection, isCrisp, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 3;
/** With fewer words in common, both could be true: a shop may sell in Leeds and in York. */
const MIN_SHARED = 3;

/** The claim repeats a fact, but with a name from another fact in the place of its own. */
export const otherName = ofEachClause(({ clause, terms }, candidate) => {
  if (!terms.some(({ isName }) => isName) || hasTag(clause.tokens, "not", "without")) return undefined;
  const facts = candidate.near.slice(0, NEAREST_TRIED);
  return firstObjection(clause, facts, (part, fact) => objectionTo(part, fact, candidate));
});

function objectionTo(part: Part, fact: Fact, candidate: Candidate): Objection | undefined {
  const { statement, grounds } = candidate;
  const said = part.terms.filter((term) => isSpecificOrFigure(term) && !statement.isQuoted(term));
  const strangers = namesOf(part.tokens).filter((name) => !name.some((word) => isAbout(fact.statement, word)));
  const [name] = strangers;
  if (!name || strangers.length > 1) return undefined;
  const isKnown = name.every(({ term }) => grounds.library.knows(term));
  // A name that the facts lack may be another way to write theirs, unless both are initials: "FDIC" for "NCUA".
  if (!isKnown && !isInitials(name, statement)) return undefined;
  const rest = said.filter((term) => !name.includes(term));
  const stated = fact.statement.parts.find((each) => repeats(rest, each));
  if (!stated || !isCrisp(fact, stated.clause) || hasTag(stated.clause.tokens, "not", "some", "maybe"))
    return undefined;
  const displaced = namesOf(stated.tokens).filter(
    (other) => !other.some((word) => includesTerm(statement.terms, word) || isOwnName(word, grounds)),
  );
  const isInSamePlace = displaced.some((other) =>
    isKnown ? standsLike(name, part.tokens, other, stated.tokens) : isInitials(other, fact.statement),
  );
  const shared = rest.filter((term) => includesTerm(stated.terms, term) && !isLight(term));
  const words = shared.filter(({ figure }) => !figure);
  const saidOfItToo = words.filter((term) => affirming([name[0] as Term, term], candidate));
  if (!isInSamePlace || (saidOfItToo.length > 0 && saidOfItToo.length * 2 >= words.length)) return undefined;
  return { ...spanOf(name), rule: "claim", fact, problem: "is not the name that the facts give for this" };
}

function isInitials(name: readonly Term[], statement: Statement): boolean {
  return /^\p{Lu}{3,5}$/u.test(statement.written(spanOf(name)));
}

/** Whether a fact's part has all of some words, bar a slight one, and a figure that pins them to one occasion. */
function repeats(terms: readonly Term[], { terms: stated }: Part): boolean {
  const shared = terms.filter((term) => includesTerm(stated, term));
  const others = terms.filter((term) => !shared.includes(term));
  const isPinned = shared.some(({ figure }) => figure) || shared.length > MIN_SHARED;
  return shared.length >= MIN_SHARED && isPinned && others.every(saysLittle);
}

/** Both come after the same word, or both open what is said. */
function standsLike(
  name: readonly Term[],
  tokens: readonly Token[],
  other: readonly Term[],
  stated: readonly Token[],
): boolean {
  const before = (words: readonly Term[], within: readonly Token[]): string | undefined =>
    within.slice(0, within.indexOf(words[0] as Term)).findLast((token) => !is(token, "definite", "our"))?.form;
  return before(name, tokens) === before(other, stated);
}
