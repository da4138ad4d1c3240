import type { Binding } from "../../statements/bindings.ts";
import { isDate, isQuantity, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { mentionsSubject, namesSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { countsAgree, type Fit } from "./affinity.ts";
import { isSameMatter } from "./same-matter.ts";

/** A figure of the claim, a fact that has that very figure, and a fact with another that fits the claim's words better. */
interface Contest {
  claim: Binding;
  match: Fit;
  rival: Fit;
  /** The claim's words that only the one has, and only the other. */
  forMatch: Term[];
  forRival: Term[];
}

/** By how much a figure from an unrelated fact must fit better. */
const CLEAR_LEAD = 1.5;

/** Whether a true figure was put on the wrong thing: the claim's words point to the rival, and none to the figure that it gives. */
export function outweighs(
  rival: Fit,
  match: Fit,
  rivals: readonly Fit[],
  claim: Binding,
  candidate: Candidate,
): boolean {
  if (rival.score <= match.score || isUnnamedRow(rival, candidate)) return false;
  const forMatch = onlyIn(match, rival);
  const lightWordsDecide = rival.fact === match.fact && forMatch.length === 0;
  const forRival = onlyIn(rival, match).filter((term) => lightWordsDecide || !isLight(term));
  const contest = { claim, match, rival, forMatch, forRival };
  const isInPart = (term: Term): boolean => claim.part.terms.includes(term);
  if (claim.figure.kind === "date") {
    if (!isOfSameEvent(claim, rival)) return false;
    // The year of "60 tonnes in 2024" goes with the amount.
    if (claim.part.terms.some(isQuantity))
      return forRival.some((term) => isQuantity(term) && isInPart(term)) && !forMatch.some(isQuantity);
    if (match.shared.length > 0 && !forRival.some((term) => isInPart(term) && !term.isName)) return false;
  }
  if (picksOutMatch(contest, candidate)) return false;
  if (areSiblings(rival, match)) return picksOutSibling(contest, rivals, candidate);
  const describesMatch = forMatch.some((term) => isSpecific(term) && isInPart(term) && !claim.counts.includes(term));
  return rival.score >= match.score + CLEAR_LEAD && !describesMatch && isSameMatter(claim, rival, candidate);
}

function onlyIn(fit: Fit, other: Fit): Term[] {
  return fit.shared.filter((term) => !other.shared.includes(term) && (isSpecific(term) || !!term.figure));
}

function isUnnamedRow({ fact }: Fit, candidate: Candidate): boolean {
  if (fact.setting.kind !== "cell") return false;
  const subject = subjectOf(fact.statement, candidate.grounds);
  return subject.length > 0 && !mentionsSubject(candidate, subject);
}

/** A sentence may give several dates. The claim must speak of what happened on this one. */
function isOfSameEvent({ about }: Binding, { binding }: Fit): boolean {
  const event = binding.part.terms.filter(
    (term) => (isSpecific(term) || isQuantity(term)) && !term.place && binding.about.includes(term),
  );
  const mentioned = event.filter((term) => about.some((own) => own.term === term.term));
  return mentioned.length * 2 >= Math.min(event.length, 4);
}

/** A name or a date that only the match has shows that the claim means it, unless the claim counts what the rival does. */
function picksOutMatch({ claim, match, rival, forMatch }: Contest, candidate: Candidate): boolean {
  const countsRivals =
    claim.counts.some(isSpecific) &&
    countsAgree(claim, rival.binding, candidate) &&
    !countsAgree(claim, match.binding, candidate);
  return forMatch.some((term) =>
    isDate(term) ? !countsRivals : match.telling.includes(term) && !claim.counts.includes(term),
  );
}

/** Two figures of one sentence, row, column or paragraph, which are easy to swap. */
function areSiblings({ fact }: Fit, { fact: other }: Fit): boolean {
  const isSameColumn = fact.setting.column !== "" && fact.setting.column === other.setting.column;
  if (fact.record === other.record || isSameColumn) return true;
  const isSameBlock = fact.origin === other.origin && fact.setting.block === other.setting.block;
  return (
    isSameBlock && fact.statement.terms.some((term) => isSpecific(term) && includesTerm(other.statement.terms, term))
  );
}

function picksOutSibling(contest: Contest, rivals: readonly Fit[], candidate: Candidate): boolean {
  const { claim, match, rival, forMatch, forRival } = contest;
  // "From 60 to 48", where the fact has "from 48 to 60".
  if (claim.end && rival.binding.end === claim.end && match.binding.end) return true;
  if (forRival.length === 0)
    return rival.isTopic && !match.isTopic && forMatch.length === 0 && isAboutAntecedent(claim, rival, candidate);
  const { part, token } = claim;
  const comesAfterward = forRival.every((term) => !part.terms.includes(term) && term.start > token.start);
  if ((comesAfterward && match.telling.length > 0) || namesEveryPart(contest, rivals)) return false;
  const describesFigure = (term: Term): boolean =>
    part.terms.includes(term) ||
    !part.terms.some(isSpecific) ||
    (rival.telling.includes(term) && term.start < token.start);
  return (
    forRival.some(describesFigure) && (forMatch.length === 0 || forRival.some((term) => rival.telling.includes(term)))
  );
}

/** "14 farms in Colombia, Ethiopia and Peru" names each part of a whole, and so means none of them. */
function namesEveryPart({ match, rival }: Contest, rivals: readonly Fit[]): boolean {
  const isAnotherName = (term: Term): boolean =>
    term.isName && !rival.shared.includes(term) && !match.shared.includes(term);
  return rivals.some(
    (other) =>
      other.binding.token.term !== rival.binding.token.term &&
      other.telling.some(isAnotherName) &&
      areSiblings(other, match),
  );
}

/** "The Group plan is for chains. It costs $149." */
function isAboutAntecedent({ figure }: Binding, { fact }: Fit, { statement, grounds }: Candidate): boolean {
  const named = statement.antecedent.subject.map(({ term }) => term);
  const isLowest = figure.kind === "quantity" && figure.bound === "starting";
  return !isLowest && namesSubject(subjectOf(fact.statement, grounds), (term) => named.includes(term), grounds);
}
