import { type Clause, type Part, partsOf } from "../statements/clauses.ts";
import { holdsToday, standingOf } from "../statements/standing.ts";
import type { Statement } from "../statements/statement.ts";
import { hasTag, hasVerb, is, isSpecific, isTerm, type Term, type Token } from "../statements/token.ts";
import type { Grounds, Said } from "./candidate.ts";
import { isDateStamp } from "./date-stamps.ts";
import { isFigureOfSpeech } from "./figures/needs-source.ts";
import { isCommand, isPossessive, isSupposed } from "./moods.ts";
import { isLight } from "./terms.ts";

/** What the sentence before is, if it is in the same paragraph. */
export type Follows = "claim" | "question" | undefined;

/** The parts of a sentence that assert something about the brand, its people or its offer. In doubt, they do. */
export function assertedParts(statement: Statement, grounds: Grounds, follows: Follows): Part[] {
  const { tokens, clauses, terms } = statement;
  if (terms.length === 0 || isDateStamp(statement, grounds.today) || isGreeting(tokens)) return [];
  if (follows === "question" && isOfferedAsAnswer(statement)) return statement.parts;
  const asserting = clauses.filter((clause) => isAsserting(clause, statement, grounds));
  const isOurs = asserting.some((clause) => isAboutBrand(clause, statement, grounds, follows === "claim"));
  return isOurs ? partsOf(asserting) : [];
}

/** The clauses that state something as true today, with no hedge. Only these can be held against a fact. */
export function outrightClauses(asserted: readonly Part[], statement: Statement, today: number): Said[] {
  if (statement.isQuestion) return [];
  return statement.clauses
    .filter((clause) => asserted.some((part) => part.clause === clause))
    .filter((clause) => !hasTag(clause.tokens, "maybe", "contrast", "if", "opinion"))
    .filter((clause) => holdsToday(standingOf(clause, statement, today)))
    .map((clause) => saidIn(clause, statement));
}

export function saidIn(clause: Clause, statement: Statement): Said {
  return { clause, terms: clause.tokens.filter((token): token is Term => isTerm(token) && !statement.isQuoted(token)) };
}

/** "Stuck at home? Watch the show online." */
function isOfferedAsAnswer({ clauses: [first], tokens, isQuestion }: Statement): boolean {
  if (!first || isQuestion || !isCommand(first) || hasTag(tokens, "courtesy", "us")) return false;
  return tokens.filter(isSpecific).length > 2;
}

function isGreeting(tokens: readonly Token[]): boolean {
  return (
    hasTag(tokens.slice(0, 2), "greeting") &&
    tokens.length <= 8 &&
    !hasVerb(tokens) &&
    !hasTag(tokens, "job") &&
    !tokens.some(({ figure }) => figure)
  );
}

/** Thanks, opinions and advice assert nothing, unless they bring in a detail: "Try our new Android app". */
function isAsserting(clause: Clause, statement: Statement, grounds: Grounds): boolean {
  const { tokens } = clause;
  if (isSupposed(clause, statement)) return false;
  const polite = tokens.findIndex(
    (token, index) => is(token, "courtesy", "greeting") || (index < 2 && is(token, "opinion")),
  );
  if (polite < 0 && !isCommand(clause)) return tokens.some(({ term }) => term);
  const rest = tokens.slice(Math.max(polite, 0) + 1);
  const namesOurs = rest.some(
    (token, index) => isPossessive(token) && !is(token, "me") && rest.slice(index + 1, index + 3).some(isSpecific),
  );
  const namesOffer = rest.some((token) => is(token, "offer") && isSpecific(token) && !is(token, "command"));
  // "Import your files, starting today" and "Say hello to our manager" announce something.
  const announces = hasTag(rest, "now", "job") && rest.filter(isSpecific).length > 1;
  // "Apply today and get a decision in an hour."
  const promises =
    rest.some((token, index) => is(token, "gets") && is(rest[index - 1], "and") && !is(rest[index + 1], "definite")) &&
    polite < 0;
  if (namesOurs || namesOffer || announces || promises || hasHardDetail(clause, statement)) return true;
  return rest.filter(isSpecific).some((term) => isOnlyDenied(term, grounds));
}

const MAX_MENTIONS = 2;

/** "Watch the recording" offers one, if the facts speak of a recording only to say that there is none. */
function isOnlyDenied(word: Term, { library, today }: Grounds): boolean {
  const facts = library.having(word.term, MAX_MENTIONS + 1);
  if (isLight(word) || facts.length === 0 || facts.length > MAX_MENTIONS) return false;
  return facts.every(({ statement }) =>
    statement.parts.some(({ terms, clause }) => {
      const stated = terms.find((each) => each.term === word.term);
      return stated && (stated.polarity === "denied" || !holdsToday(standingOf(clause, statement, today)));
    }),
  );
}

/** A name, a date or a figure that is meant literally. */
function hasHardDetail({ parts, tokens }: Clause, statement: Statement): boolean {
  if (tokens.some(({ isName }) => isName)) return true;
  return statement.bindings.some((binding) => parts.includes(binding.part) && !isFigureOfSpeech(binding, statement));
}

function isAboutBrand(clause: Clause, statement: Statement, grounds: Grounds, followsClaim: boolean): boolean {
  const { tokens } = clause;
  const { kind } = statement.setting;
  const specific = tokens.filter(isSpecific);
  if (hasHardDetail(clause, statement)) return true;
  if (specific.length === 0) return false;
  if (hasTag(tokens, "we", "our", "offer", "job") || kind === "cell" || kind === "item") return true;
  const known = specific.filter(({ term }) => grounds.library.knows(term));
  if (known.length > 1 && known.some((term) => isOnlyDenied(term, grounds))) return true;
  if (kind === "heading" || (!hasVerb(tokens) && specific.length <= 2)) return known.length >= 3;
  // "It" and "you get" after a claim carry on about the same thing.
  const promises = tokens.some(
    (token, index) => is(token, "you") && tokens.slice(index + 1, index + 3).some((next) => is(next, "gets")),
  );
  const carriesOn =
    followsClaim &&
    (specific.length > 1 || hasTag(tokens, "not", "all")) &&
    tokens.some((token, index) => is(token, "pronoun", "all") && (index === 0 || !is(token, "definite")));
  // "Everything is made in a nut-free kitchen."
  const speaksOfEverything = is(tokens[0], "all") && is(tokens[1], "is") && specific.length > 1;
  if (promises || carriesOn || speaksOfEverything) return true;
  const isSweeping = hasTag(tokens, "you", "all", "pronoun") && hasTag(tokens, "verb", "will");
  return known.length >= (isSweeping || followsClaim ? 1 : 2) || known[0] === specific[0];
}
