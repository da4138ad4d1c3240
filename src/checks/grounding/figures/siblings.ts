import { type Fact, isSameOrigin } from "../../facts/fact.ts";
import type { Binding } from "../../statements/bindings.ts";
import { isUnderItsSubject } from "../../statements/passages.ts";
import { isDate, isMoney, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { namesSubject, subjectOf } from "../subjects.ts";
import { includesTerm } from "../terms.ts";
import type { Fit } from "./affinity.ts";

/** A figure of the claim, a fact that has that very figure, and a fact with another that fits the claim's words better. */
export interface Contest {
  claim: Binding;
  match: Fit;
  rival: Fit;
  /** The claim's words that only the one has, and only the other. */
  forMatch: Term[];
  forRival: Term[];
}

/** The same thing, said under two of a range of headings. */
export function areOfOneRange({ fact }: Fit, { fact: other }: Fit): boolean {
  const areUnderSubjects = isUnderItsSubject(fact.setting) && isUnderItsSubject(other.setting);
  return areUnderSubjects && isSameOrigin(fact.origin, other.origin) && fact.setting.subject !== other.setting.subject;
}

/** Two figures of one sentence, row, column, list, paragraph or range, which are easy to swap. */
export function areSiblings(fit: Fit, otherFit: Fit): boolean {
  const { fact } = fit;
  const other = otherFit.fact;
  const isSameColumn = fact.setting.column !== "" && fact.setting.column === other.setting.column;
  if (fact.record === other.record || isSameColumn || areOfOneRange(fit, otherFit)) return true;
  const isSameList =
    fact.setting.kind === "item" &&
    other.setting.kind === "item" &&
    fact.setting.headings.join() === other.setting.headings.join();
  const isSameBlock =
    isSameOrigin(fact.origin, other.origin) && (isSameList || fact.setting.block === other.setting.block);
  if (isSameBlock && isSameList && isPriceLine(fact) && isPriceLine(other)) return true;
  return (
    isSameBlock && fact.statement.terms.some((term) => isSpecific(term) && includesTerm(other.statement.terms, term))
  );
}

/** A line of a menu or a price list: "Chowder: $8.50". */
function isPriceLine({ statement: { tokens, bindings } }: Fact): boolean {
  const price = tokens.findIndex(isMoney);
  return bindings.length === 1 && price > 0 && /[:–—-]/.test(tokens[price]?.gap ?? "");
}

export function picksOutSibling(contest: Contest, rivals: readonly Fit[], candidate: Candidate): boolean {
  const { claim, match, rival, forMatch, forRival } = contest;
  // "From 60 to 48", where the fact has "from 48 to 60".
  if (claim.end && rival.binding.end === claim.end && match.binding.end) return true;
  if (forRival.length === 0)
    return rival.isTopic && !match.isTopic && forMatch.length === 0 && isAboutAntecedent(claim, rival, candidate);
  const { part, token } = claim;
  const comesAfterward = forRival.every((term) => !part.terms.includes(term) && term.start > token.start);
  if ((comesAfterward && (match.telling.length > 0 || part.terms.some(isSpecific))) || namesEveryPart(contest, rivals))
    return false;
  const describesFigure = (term: Term): boolean =>
    part.terms.includes(term) ||
    !part.terms.some(isSpecific) ||
    (rival.telling.includes(term) && term.start < token.start);
  // In "210 varieties of roses", one word is the rival's and the other the match's.
  const isCounted = (term: Term): boolean =>
    claim.counts.length > 0 && includesTerm(match.binding.counts, term) && !term.isName;
  const isDivided = forMatch.some(isCounted) && forRival.every((term) => !term.isName && !isDate(term));
  const isDecided = forMatch.length === 0 || (!isDivided && forRival.some((term) => rival.telling.includes(term)));
  return isDecided && forRival.some(describesFigure);
}

/** "14 farms in Colombia, Ethiopia and Peru" names each part of a whole, and so means none of them. */
function namesEveryPart({ match, rival }: Contest, rivals: readonly Fit[]): boolean {
  const isAnother = (term: Term): boolean =>
    isSpecific(term) && !rival.shared.includes(term) && !match.shared.includes(term);
  return rivals
    .filter((other) => other.binding.token.term !== rival.binding.token.term && areSiblings(other, match))
    .some((other) => other.shared.some((term) => isAnother(term) && (term.isName || other.fact === match.fact)));
}

/** "The Group plan is for chains. It costs $149." */
function isAboutAntecedent({ figure }: Binding, { fact }: Fit, { statement, grounds }: Candidate): boolean {
  const named = statement.antecedent.subject.map(({ term }) => term);
  const isLowest = figure.kind === "quantity" && figure.bound === "starting";
  return !isLowest && namesSubject(subjectOf(fact.statement, grounds), (term) => named.includes(term), grounds);
}
