import { namesOf } from "../../statements/names.ts";
import { tokensOfContext } from "../../statements/surroundings.ts";
import { hasTag, is, isQuantity, isSpecific, type Term, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isOperator, isPerson } from "../people.ts";
import { isOwnName, isSubject, mentions, mentionsSubject, subjectOf } from "../subjects.ts";
import { type Agreement, pairsOf } from "./agreement.ts";

/** What is said of or by someone else is not said of "us", and what is said of one plan is not said of all. */
export function sameSubject(agreement: Agreement, candidate: Candidate): boolean {
  const { fact, clause, part } = agreement;
  const stated = fact.statement;
  const { statement, grounds } = candidate;
  if (pairsOf(agreement).some((pair) => stated.isQuoted(pair.stated))) {
    const speaker = namesOf(tokensOfContext(fact.setting.quotation?.attribution ?? "", fact.language))[0] ?? [];
    if (!isOperator(speaker, candidate) && !mentions(candidate, speaker)) return false;
  }
  const speaksAsOperator = hasTag(statement.tokens, "me");
  const unnamed = namesOf(clause.tokens).filter(
    (name) => !name.some((word) => isOwnName(word, grounds)) && !mentions(candidate, name),
  );
  const people = unnamed.filter((name) => isPerson(name, stated));
  if (speaksAsOperator && hasTag(part.clause.tokens, "we") && people.some((name) => !isOperator(name, candidate)))
    return false;
  const subject = subjectOf(stated, grounds);
  if (subject.length === 0 || mentionsSubject(candidate, subject) || isOfOneInAList(agreement)) return true;
  const isOurs = hasTag(part.clause.tokens, "we", "brand");
  if (isOperator(stated.subject, candidate))
    return speaksAsOperator || (!isOurs && !statement.terms.some(({ isName }) => isName));
  // A figure that was picked out from its rivals has shown which row it means: "Plans start at $59".
  const namesAnother = statement.antecedent.subject.some(({ term }) => isSubject(term, grounds));
  if (
    part.terms.some(isQuantity) &&
    !namesAnother &&
    !part.terms.some((term) => term.isName && !agreement.covered.has(term))
  )
    return fact.setting.kind === "cell" || stated.subject.length === 0;
  return stated.subject.length === 0
    ? !isOurs || part.terms.filter(isSpecific).length > 2
    : people.length > 0 && !isOurs;
}

/** In "Ida Brandt (sales), Tom Reyes (research)", what stands beside a later name is said of that person. */
function isOfOneInAList(agreement: Agreement): boolean {
  const { clause, fact } = agreement;
  const used = pairsOf(agreement).map(({ stated }) => stated);
  const at = clause.parts.findIndex(({ terms }) => terms.some((term) => used.includes(term)));
  const [name, beside] = clause.parts.slice(at);
  if (!name || !beside?.tokens[0]?.gap.includes("(") || !isPerson(name.terms, fact.statement)) return false;
  return used.every((term) => name.terms.includes(term) || beside.terms.includes(term));
}

/** "Acme bought Bolt" is not "Bolt bought Acme". */
export function sameOrder(agreement: Agreement): boolean {
  const { part, clause } = agreement;
  const pairs = pairsOf(agreement).sort((a, b) => a.claimed.start - b.claimed.start);
  if (
    pairs.some(
      ({ claimed, stated }) => isAgent(stated, clause.tokens) && isActedOn(claimed, part.tokens, clause.tokens),
    )
  )
    return false;
  const named = pairs.filter(({ claimed, stated }) => claimed.isName && !stated.place);
  const first = named[0];
  const last = named.at(-1);
  if (!first || !last || first.stated.start <= last.stated.start) return true;
  const isSwappedAround = pairs.some(
    ({ claimed, stated }) =>
      !claimed.isName &&
      isSpecific(claimed) &&
      claimed.start > first.claimed.start &&
      claimed.start < last.claimed.start &&
      stated.start > last.stated.start &&
      stated.start < first.stated.start,
  );
  return !isSwappedAround || hasTag(part.tokens, "by") !== hasTag(clause.tokens, "by");
}

/** The adult of "supervised by an adult". */
function isAgent(term: Term, tokens: readonly Token[]): boolean {
  const before = tokens.slice(0, tokens.indexOf(term)).filter((token) => !is(token, "indefinite", "definite", "our"));
  return is(before.at(-1), "by") && !!before.at(-2)?.isPastForm;
}

/** The adults of "adults must be supervised". */
function isActedOn(term: Term, tokens: readonly Token[], stated: readonly Token[]): boolean {
  const following = tokens.slice(tokens.indexOf(term) + 1, tokens.indexOf(term) + 4);
  const isPassive = (token: Token, index: number): boolean =>
    token.isPastForm &&
    (is(following[index - 1], "is") || /^(?:be|was|were|been)$/.test(following[index - 1]?.form ?? "")) &&
    stated.some((other) => other.term === token.term);
  return following.some(isPassive);
}
