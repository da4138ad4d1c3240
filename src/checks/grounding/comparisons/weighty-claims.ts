import type { Span } from "../../../formats/spans.ts";
import type { Fact } from "../../facts/fact.ts";
import type { WeightyPattern } from "../../language/language-data.ts";
import { namesOf } from "../../statements/names.ts";
import { type Standing, standingOf } from "../../statements/standing.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, isSpecific, isTerm, spanOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Comparison, Objection } from "../candidate.ts";
import { isCommand, isPossessive, isSupposed } from "../moods.ts";

/** Terms that must all be in one fact. Each entry lists those that would do. */
type Needs = readonly (readonly string[])[];

/** Being shortlisted is not winning. */
const NEAR_MISS = /shortlist|nominat|finalist|runner.up/i;
const NO_NEAR_MISS = new RegExp(String.raw`^(?!.*(?:${NEAR_MISS.source}))|\b(?:won|winner)\b`, "i");
const MAX_SEARCHED = 40;

/** An award, rank, certification, customer, press mention or guarantee needs evidence, or it is an error. */
export const weightyClaims: Comparison = (candidate) => {
  const { statement } = candidate;
  const { text, start } = statement.sentence;
  if (statement.language.data.mayBeWeighty?.test(text) === false) return [];
  const objections: Objection[] = [];
  const taken = new Set<Token>();
  for (const kind of statement.language.data.weighty) {
    if (kind.onlyAboutUs && !hasTag(statement.tokens, "we", "our")) continue;
    if (text.search(kind.pattern) < 0) continue;
    for (const { 0: written, index } of text
      .slice(0, (statement.tokens.at(-1)?.end ?? 0) - start + 40)
      .matchAll(kind.pattern)) {
      const span = { start: start + index, end: start + index + written.length };
      const matched = statement.tokens.filter(
        (token) => !token.place && token.start < span.end && span.start < token.end,
      );
      const at = statement.tokens.indexOf(matched[0] as Token);
      const isRepeat =
        kind.about?.endsWith("noun") &&
        statement.tokens.slice(Math.max(0, at - 3), at + 3).some((token) => taken.has(token));
      if (
        matched.length === 0 ||
        isRepeat ||
        matched.some((token) => taken.has(token)) ||
        !isAsserted(matched, candidate)
      )
        continue;
      for (const token of matched) taken.add(token);
      const wording = kind.what === "an award" && !NEAR_MISS.test(written) ? NO_NEAR_MISS : kind.evidenceMatches;
      for (const requirement of requirementsOf(kind, matched, span, statement))
        objections.push(...objectionTo(kind, requirement, wording, matched, candidate));
    }
  }
  return objections;
};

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
    hasTag(statement.tokens, "we", "our") ||
    (!isCommand(clause) && !hasTag(before, "you") && !before.some(({ term }) => term === ":need"))
  );
}

interface Requirement {
  /** Any one of these is enough. */
  options: Needs[];
  span: Span;
}

function requirementsOf(
  kind: WeightyPattern,
  matched: readonly Token[],
  span: Span,
  statement: Statement,
): Requirement[] {
  const each = (tokens: readonly Token[]): Needs => tokens.filter(isTerm).map(({ term }) => [term]);
  const trigger = kind.evidenceHas ? [statement.language.termsOf(kind.evidenceHas)] : each(matched);
  const names = namesOf(statement.tokens).filter(
    ([first]) => first?.polarity === "affirmed" && !first.place && !statement.isQuoted(first),
  );
  if (kind.about === "noun" || kind.about === "part of noun") {
    const noun = nounOf(matched, statement.tokens);
    const anyOf = kind.about === "part of noun" && noun.length > 0 ? [noun.map(({ term }) => term)] : each(noun);
    return [{ options: [[...trigger, ...anyOf]], span: spanOf([span, ...noun]) }];
  }
  if (kind.about && kind.evidenceHas) {
    const named = names.find(
      (name) => (name[0]?.start ?? 0) >= span.start || name.some(({ form }) => /^(?:award|prize)s?$/.test(form)),
    );
    return [{ options: [[...trigger, ...each(named ?? [])]], span }];
  }
  if (kind.about) {
    const listed = kind.about === "names" ? names : namesListedAfter(matched.at(-1) as Token, names, statement.tokens);
    return listed.map((name) => ({ options: [each(name)], span: spanOf(name) }));
  }
  // "SOC 2" is also written "SOC2", and "bestselling" "best-selling".
  const joined = matched
    .slice(0, 2)
    .map(({ form }) => form)
    .join("");
  const spellings = [joined, joined.replace(/(?<=\D)(?=\d)|(?<=^best)/, " ")].map((text) =>
    statement.language.termsOf(text).map((term) => [term]),
  );
  return [{ options: kind.evidenceHas ? [trigger] : [trigger, ...spellings], span }];
}

/** The thing that is certified, licensed or guaranteed: the words after the match, or else those before. */
function nounOf(matched: readonly Token[], tokens: readonly Token[]): Term[] {
  const first = tokens.indexOf(matched[0] as Token);
  const runOf = (side: readonly Token[], gapOf: (token: Token) => string): Term[] => {
    const stop = side.findIndex(
      (token, index) => !/^[ \r-]$/.test(gapOf(token)) || !token.term || (index > 0 && /ed$/.test(token.form)),
    );
    return side.slice(0, stop < 0 ? 3 : Math.min(stop, 3)).filter(isSpecific);
  };
  const before = runOf(
    tokens.slice(Math.max(0, first - 3), first).reverse(),
    (token) => tokens[tokens.indexOf(token) + 1]?.gap ?? "",
  ).reverse();
  const isModified =
    matched[0]?.gap === "-" ||
    (before.length > 0 && /^(?:licen[sc]e|guarantee|warranty)$/.test(matched[0]?.form ?? ""));
  const following = tokens.slice(first + matched.length, first + matched.length + 5);
  const opening = following.findIndex(({ form }) => !/^(?:as|by|an?|the|that|you|your)$/.test(form));
  const after = isModified ? [] : runOf(following.slice(Math.max(0, opening)), ({ gap }) => gap);
  const head = after.findIndex(({ form }) => /(?:[^s]s|er|ist|or|ant)$/.test(form));
  return after.length > 0 ? after.slice(0, head < 0 ? 3 : head + 1) : before.slice(-2);
}

/** The names in "trusted by Acme, Bolt and the Cargo Group". A name further off, as in "by 40 shops in Leeds", is not one. */
function namesListedAfter(last: Token, names: readonly Term[][], tokens: readonly Token[]): Term[][] {
  let position = tokens.indexOf(last) + 1;
  return names.filter((name) => {
    const start = tokens.indexOf(name[0] as Term);
    const between = tokens
      .slice(position, start)
      .map(({ form }) => form)
      .join(" ");
    if (start < position || !/^(?:(?:and|the|both|teams at|(?:\w+ )?(?:like|such|including)) ?)*$/.test(between))
      return false;
    position = start + name.length;
    return true;
  });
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
  { grounds }: Candidate,
): { fact: Fact; manner: Standing | "denied" }[] {
  const lists = needs
    .map((terms) => terms.flatMap((term) => grounds.library.having(term)))
    .filter((facts) => facts.length > 0);
  const rarest = lists
    .sort((a, b) => a.length - b.length)
    .slice(0, 2)
    .flat()
    .slice(0, MAX_SEARCHED);
  return [...new Set(rarest)].flatMap((fact) => {
    const { statement } = fact;
    if (statement.isQuestion || (wording && !wording.test(fact.text))) return [];
    const found = needs.map((terms) => statement.terms.filter(({ term }) => terms.includes(term)));
    if (needs.some((terms, index) => found[index]?.length === 0 && !terms.some((term) => statement.context.has(term))))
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
