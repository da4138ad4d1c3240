import type { Binding } from "../../statements/bindings.ts";
import { boundOf } from "../../statements/bindings.ts";
import { isUnderItsSubject } from "../../statements/passages.ts";
import {
  hasTag,
  is,
  isDate,
  isQuantity,
  isSpecific,
  isSpecificOrFigure,
  isTerm,
  type Term,
  type Token,
} from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isOwnName, mentionsSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { countsAgree, type Fit } from "./affinity.ts";
import { isSameMatter } from "./same-matter.ts";
import { areOfOneRange, areSiblings, type Contest, picksOutSibling } from "./siblings.ts";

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
  if (takesRivalsLimit(claim, match, rival)) return true;
  if (rival.score <= match.score || isReckonedFromAnotherTime(claim)) return false;
  if (isUnnamedRow(rival, match, candidate) || namesWholeOfMatch(claim, match) || namesNeither(rival, match, candidate))
    return false;
  const contest = contestOf(claim, match, rival);
  const { forMatch, forRival } = contest;
  const isInPart = (term: Term): boolean => claim.part.terms.includes(term);
  if (claim.figure.kind === "date") {
    if (!isOfSameEvent(claim, rival)) return false;
    // The year of "60 tonnes in 2024" goes with the amount.
    if (claim.part.terms.some(isQuantity))
      return forRival.some((term) => isQuantity(term) && isInPart(term)) && !forMatch.some(isQuantity);
    if (forMatch.some((term) => isInPart(term) && isSpecific(term) && !isLight(term))) return false;
    const namesEvent = forRival.some((term) => isInPart(term) && (!term.isName || areOfOneRange(rival, match)));
    if (match.shared.length > 0 && !namesEvent) return false;
  }
  if (restsOnAnotherClause(contest) || picksOutMatch(contest, candidate) || isWordedLikeMatch(contest)) return false;
  if (areSiblings(rival, match)) return picksOutSibling(contest, rivals, candidate);
  const describesMatch = forMatch.some((term) => isSpecific(term) && isInPart(term) && !claim.counts.includes(term));
  return rival.score >= match.score + CLEAR_LEAD && !describesMatch && isSameMatter(claim, rival, candidate);
}

function contestOf(claim: Binding, match: Fit, rival: Fit): Contest {
  const forMatch = onlyIn(match, rival);
  const isOneFact = rival.fact === match.fact;
  const lightWordsDecide = isOneFact && forMatch.length === 0;
  // In "it had 150 members, and now has 210", the 210 are members too.
  const isImplied = (term: Term): boolean =>
    isOneFact && match.binding.counts.length === 0 && includesTerm(rival.binding.counts, term);
  const forRival = onlyIn(rival, match).filter((term) => (lightWordsDecide || !isLight(term)) && !isImplied(term));
  return { claim, match, rival, forMatch, forRival };
}

/** "Capped at 12", where classes "average 12 and are capped at 16". */
function takesRivalsLimit(claim: Binding, match: Fit, rival: Fit): boolean {
  const areLimits = boundOf(claim) === "under" && boundOf(rival.binding) === "under";
  return areLimits && match.fact === rival.fact && hasTag(match.binding.part.tokens, "average");
}

/** The year beside "two years earlier" or "the year before" is not the figure's own. */
function isReckonedFromAnotherTime({ part }: Binding): boolean {
  const hasLength = part.terms.some(({ figure }) => figure?.kind === "quantity" && figure.dimension === "duration");
  const isPhrase = ({ start, end, form }: Token): boolean => end - start > form.length;
  return part.tokens.some((token) => is(token, "ago") && (hasLength || isPhrase(token)));
}

/** "Over 1,200 clinics in the US and Canada", where the fact gives the total and then each country's part of it. */
function namesWholeOfMatch({ part }: Binding, { fact, binding }: Fit): boolean {
  const amountOf = ({ figure }: Binding): number => (figure.kind === "quantity" ? figure.value : 0);
  const named = part.clause.tokens.filter(isTerm).filter(({ isName }) => isName);
  const parts = fact.statement.bindings.filter(
    (other) => other.part !== binding.part && named.some((name) => includesTerm(other.part.terms, name)),
  );
  return parts.length > 1 && parts.reduce((sum, other) => sum + amountOf(other), 0) === amountOf(binding);
}

/** "Aero lasts 4 months, Brio 3 weeks": a claim that names neither may mean either. */
function namesNeither(rival: Fit, match: Fit, candidate: Candidate): boolean {
  const isUnnamed = ({ binding }: Fit): boolean => {
    const names = binding.part.terms.filter((term) => term.isName && !isOwnName(term, candidate.grounds));
    return names.length > 0 && !names.some((name) => includesTerm(candidate.statement.terms, name));
  };
  return rival.fact === match.fact && rival.binding.part !== match.binding.part && isUnnamed(rival) && isUnnamed(match);
}

/** "It is £260, so shipping is free" gives no price for shipping, and "£195, and like the Snug it sleeps two" none for the Snug. */
function restsOnAnotherClause({ claim: { token, part }, forRival }: Contest): boolean {
  const { parts, tokens } = part.clause;
  const isElsewhere = (term: Term): boolean => {
    if (!tokens.includes(term))
      return term.start > token.start || (!term.isName && !term.figure && part.terms.some(isSpecific));
    const own = parts.find(({ terms }) => terms.includes(term));
    return own !== part && term.start > token.start && is(own?.tokens[0], "and") && !!own?.terms.some(isQuantity);
  };
  return forRival.length > 0 && forRival.every(isElsewhere);
}

function onlyIn(fit: Fit, other: Fit): Term[] {
  return fit.shared.filter((term) => !other.shared.includes(term) && isSpecificOrFigure(term));
}

/** Another row is a rival only if the claim names it. Within the figure's own row, naming the column is enough. */
function isUnnamedRow({ fact }: Fit, match: Fit, candidate: Candidate): boolean {
  const isRow = fact.setting.kind === "cell" || isUnderItsSubject(fact.setting);
  if (!isRow || fact.record === match.fact.record) return false;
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

/** The claim leads up to its figure as the match does, and the rival does not: "we make six", "free over £30". */
function isWordedLikeMatch({ claim, match, rival }: Contest): boolean {
  const leadOf = ({ part, token }: Binding): string => part.tokens[part.tokens.indexOf(token) - 1]?.form ?? "";
  const isLimit = (binding: Binding): boolean => boundOf(binding) === "starting" || boundOf(binding) === "over";
  if (isLimit(claim) && isLimit(match.binding) && !boundOf(rival.binding) && match.fact === rival.fact) return true;
  return (
    leadOf(claim).length > 3 &&
    leadOf(claim) === leadOf(match.binding) &&
    leadOf(claim) !== leadOf(rival.binding) &&
    match.fact === rival.fact &&
    !claim.part.terms.some((term) => term.isName || isDate(term))
  );
}
