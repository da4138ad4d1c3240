import type { Span } from "../../../formats/spans.ts";
import type { Fact } from "../../facts/fact.ts";
import type { WeightyPattern } from "../../language/language-data.ts";
import { type Standing, standingOf } from "../../statements/standing.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, hasTerm, type Term, type Token } from "../../statements/token.ts";
import { matchesOf } from "../../text/matches.ts";
import type { Candidate, Comparison, Objection } from "../candidate.ts";
import { isCommand, isPossessive, isSupposed } from "../moods.ts";
import { type Needs, type Requirement, requirementsOf } from "./weighty-requirements.ts";

/** Being shortlisted is not winning. */
const NEAR_MISS = /shortlist|nominat|finalist|runner.up/i;
const NO_NEAR_MISS = new RegExp(String.raw`^(?!.*(?:${NEAR_MISS.source}))|\b(?:won|winner)\b`, "i");
const MAX_SEARCHED = 40;
/** A pattern may look this many characters past the last token that is compared. */
const LOOK_AHEAD = 40;

/** An award, rank, certification, customer, press mention or guarantee needs evidence, or it is an error. */
export const weightyClaims: Comparison = (candidate) => {
  const { statement } = candidate;
  const objections: Objection[] = [];
  const taken = new Set<Token>();
  for (const kind of statement.language.weightyKindsIn(statement.sentence.words)) {
    if (kind.onlyAboutUs && !hasTag(statement.tokens, "we", "our")) continue;
    for (const { span, matched } of claimsOfKind(kind, statement)) {
      if (isAlreadyTaken(kind, matched, taken, statement) || !isAsserted(matched, candidate)) continue;
      for (const token of matched) taken.add(token);
      const isWin = kind.what === "an award" && !NEAR_MISS.test(statement.written(span));
      const wording = isWin ? NO_NEAR_MISS : kind.evidenceMatches;
      for (const requirement of requirementsOf(kind, matched, span, statement))
        objections.push(...objectionTo(kind, requirement, wording, matched, candidate));
    }
  }
  return objections;
};

function* claimsOfKind(
  { pattern }: WeightyPattern,
  { sentence, tokens }: Statement,
): Generator<{ span: Span; matched: Token[] }> {
  const compared = sentence.text.slice(0, (tokens.at(-1)?.end ?? 0) - sentence.start + LOOK_AHEAD);
  for (const { 0: written, index } of matchesOf(pattern, compared)) {
    const span = { start: sentence.start + index, end: sentence.start + index + written.length };
    const matched = tokens.filter((token) => !token.place && token.start < span.end && span.start < token.end);
    if (matched.length > 0) yield { span, matched };
  }
}

/** The "certified" of "SOC 2 certified" makes no second claim. */
function isAlreadyTaken(
  kind: WeightyPattern,
  matched: readonly Token[],
  taken: ReadonlySet<Token>,
  { tokens }: Statement,
): boolean {
  const at = tokens.indexOf(matched[0] as Token);
  const beside = kind.about?.endsWith("noun") ? tokens.slice(Math.max(0, at - 3), at + 3) : [];
  return [...matched, ...beside].some((token) => taken.has(token));
}

/** "Hire a licensed broker", "Is your vendor certified?" and "We are not certified" claim nothing. */
function isAsserted(matched: readonly Token[], { statement, grounds }: Candidate): boolean {
  const first = matched[0] as Token;
  const clause = statement.clauses.find(({ tokens }) => tokens.includes(first));
  if (!clause || statement.isQuoted(first)) return false;
  const before = clause.tokens.slice(0, clause.tokens.indexOf(first));
  const isDenied =
    matched.some(({ term, polarity }) => term && polarity !== "affirmed") || hasTag(before.slice(-4), "not", "without");
  if (isDenied && !matched.some(({ form }) => form === "no")) return false;
  if (/planned|lapsed/.test(standingOf(clause, statement, grounds.today))) return false;
  if (before.slice(-3).some(isPossessive)) return true;
  if (isSupposed(clause, statement) || hasTag(before, "opinion", "maybe")) return false;
  return (
    hasTag(statement.tokens, "we", "our") || (!isCommand(clause) && !hasTag(before, "you") && !hasTerm(before, ":need"))
  );
}

function objectionTo(
  kind: WeightyPattern,
  { options, span }: Requirement,
  wording: RegExp | undefined,
  matched: readonly Token[],
  candidate: Candidate,
): Objection[] {
  const { statement, grounds } = candidate;
  const before = statement.tokens.slice(0, statement.tokens.indexOf(matched[0] as Token));
  const accepted = hasTag(before.slice(-6), "past") ? ["current", "expected", "lapsed"] : ["current", "expected"];
  const mentions = options.flatMap((needs) => mentionsOf(needs, wording, candidate));
  if (mentions.some(({ manner }) => accepted.includes(manner))) return [];
  // A fact in another language has other words for it.
  if (mentions.length === 0 && grounds.library.stores.every(({ language }) => language !== statement.language.data))
    return [];
  const [against] = mentions;
  const problem = against
    ? `claims ${kind.what} that the facts deny, only plan, or mark as lapsed`
    : `claims ${kind.what} that the brief and its sources do not support. Remove the claim, or add it to the brief if it is true`;
  return [{ ...span, rule: "claim", fact: against?.fact, problem }];
}

function mentionsOf(
  needs: Needs,
  wording: RegExp | undefined,
  { grounds, near }: Candidate,
): { fact: Fact; manner: Standing | "denied" }[] {
  const lists = needs
    .map((terms) => terms.flatMap((term) => grounds.library.having(term, MAX_SEARCHED)))
    .filter((facts) => facts.length > 0);
  const rarest = lists
    .sort((a, b) => a.length - b.length)
    .slice(0, 2)
    .flat()
    .slice(0, MAX_SEARCHED);
  // Among many facts, the one that says it may not be among the first.
  return [...new Set([...rarest, ...near])].flatMap((fact) => {
    const { statement } = fact;
    if (statement.isQuestion || (wording && !wording.test(fact.text))) return [];
    const found = needs.map((terms) => statement.terms.filter(({ term }) => terms.includes(term)));
    if (
      needs.some(
        (terms, index) => found[index]?.length === 0 && !terms.some((term) => statement.context.includes(term)),
      )
    )
      return [];
    const mannerOf = (term: Term): Standing | "denied" => {
      const clause = statement.clauses.find(({ tokens }) => tokens.includes(term));
      const standing = clause ? standingOf(clause, statement, grounds.today) : "current";
      return term.polarity === "denied" && standing !== "lapsed" ? "denied" : standing;
    };
    const manners = found
      .filter((terms) => terms.length > 0)
      .map((terms) => (terms.map(mannerOf).includes("current") ? "current" : mannerOf(terms[0] as Term)));
    return [{ fact, manner: manners.find((manner) => manner !== "current") ?? "current" }];
  });
}
