import { momentHolds, periodOf } from "../../figures/figure.ts";
import { isCurrency } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import { isConditional } from "../../statements/clauses.ts";
import { standingOf } from "../../statements/standing.ts";
import { hasTag, isDate, isQuantity, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isOwnName, mentions, mentionsSubject, namesSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { countsAgree, type Fit, termsAround } from "./affinity.ts";

/** Whether a different figure could be the right one for the claim. */
export function canRival(claim: Binding, { binding, fact, shared, isTopic }: Fit, candidate: Candidate): boolean {
  const claimed = claim.figure;
  const stated = binding.figure;
  if (fact.statement.isQuoted(binding.token) || (shared.length === 0 && !isTopic)) return false;
  if (claimed.kind === "time") return !hasTag(claim.about, "weekday") && (claim.end === binding.end || !claim.end);
  // "In 2025" is no rival of "3 March 2025", which only says more.
  if (claimed.kind !== "quantity")
    return stated.kind === "date" && !momentHolds(stated, claimed) && sharesAField(claimed.readings, stated.readings);
  if (stated.kind !== "quantity" || stated.spelling === "loose" || isConditional(binding.part.clause)) return false;
  if (claimed.per && claimed.per !== stated.per && (stated.per || claimed.dimension === "duration")) return false;
  // "Over 300" does not rule out 340.
  if (stated.bound === "over" && claimed.value > stated.value && claimed.value < stated.value * 1.5) return false;
  if (claimed.dimension)
    return (
      claimed.dimension === "percent" ||
      isCurrency(claimed.dimension) ||
      Math.max(claimed.value / stated.value, stated.value / claimed.value) <= 24
    );
  return claim.counts.length === 0 ? shared.some(isSpecific) : countsAgree(claim, binding, candidate);
}

/** A year cannot contradict a month. */
function sharesAField([claimed = ""]: readonly string[], [stated = ""]: readonly string[]): boolean {
  return (/^\d/.test(claimed) && /^\d/.test(stated)) || (claimed.includes("-") && stated.includes("-"));
}

function areSiblings({ fact }: Fit, other: Fit): boolean {
  const isSameColumn = fact.setting.column !== "" && fact.setting.column === other.fact.setting.column;
  const isSameBlock =
    fact.setting.block === other.fact.setting.block &&
    fact.origin === other.fact.origin &&
    fact.statement.terms.some((term) => isSpecific(term) && includesTerm(other.fact.statement.terms, term));
  return fact.record === other.fact.record || isSameColumn || isSameBlock;
}

/** The claim's own words point to the other figure, and none point to the one that it gives. */
export function outweighs(
  rival: Fit,
  match: Fit,
  rivals: readonly Fit[],
  claim: Binding,
  candidate: Candidate,
): boolean {
  if (rival.score <= match.score) return false;
  const onlyOf = (fit: Fit, other: Fit): Term[] =>
    fit.shared.filter((term) => !other.shared.includes(term) && (isSpecific(term) || !!term.figure));
  const subject = subjectOf(rival.fact.statement, candidate.grounds);
  if (rival.fact.setting.kind === "cell" && subject.length > 0 && !mentionsSubject(candidate, subject)) return false;
  if (claim.figure.kind === "date" && !isOfSameEvent(claim, rival)) return false;
  const forMatch = onlyOf(match, rival);
  const forRival = onlyOf(rival, match).filter(
    (term) => !isLight(term) || (rival.fact === match.fact && forMatch.length === 0),
  );
  if (claim.figure.kind === "date" && claim.part.terms.some(isQuantity))
    return forRival.some((term) => isQuantity(term) && claim.part.terms.includes(term)) && !forMatch.some(isQuantity);
  const isNamed = (term: Term): boolean =>
    match.telling.includes(term) && !claim.counts.includes(term) && !isDate(term);
  const isSwap =
    countsAgree(claim, rival.binding, candidate) &&
    !countsAgree(claim, match.binding, candidate) &&
    claim.counts.some(isSpecific);
  if (forMatch.some((term) => isNamed(term) || (isDate(term) && !isSwap))) return false;
  if (
    claim.figure.kind === "date" &&
    !forRival.some((term) => claim.part.terms.includes(term) && !term.isName) &&
    match.shared.length > 0
  )
    return false;
  if (!areSiblings(rival, match))
    return (
      rival.score >= match.score + 1.5 &&
      !forMatch.some((term) => isSpecific(term) && claim.part.terms.includes(term) && !claim.counts.includes(term)) &&
      isSameMatter(claim, rival, candidate)
    );
  if (claim.end && rival.binding.end === claim.end && match.binding.end) return true;
  if (forRival.length === 0)
    return rival.isTopic && !match.isTopic && forMatch.length === 0 && isAboutAntecedent(claim, rival, candidate);
  // "14 farms in Colombia, Ethiopia and Peru" names every part of the whole.
  const namesOthers = rivals.some(
    (other) =>
      other !== rival &&
      areSiblings(other, match) &&
      other.binding.token.term !== rival.binding.token.term &&
      other.telling.some((term) => term.isName && !rival.shared.includes(term) && !match.shared.includes(term)),
  );
  const isAfterward = (term: Term): boolean => !claim.part.terms.includes(term) && term.start > claim.token.start;
  if (forRival.every(isAfterward) && match.telling.length > 0) return false;
  const isOwn = (term: Term): boolean =>
    claim.part.terms.includes(term) ||
    !claim.part.terms.some(isSpecific) ||
    (rival.telling.includes(term) && term.start < claim.token.start);
  return (
    !namesOthers &&
    forRival.some(isOwn) &&
    (forMatch.length === 0 || forRival.some((term) => rival.telling.includes(term)))
  );
}

/** A sentence may give several dates. The claim must speak of what happened on this one. */
function isOfSameEvent({ about }: Binding, { binding }: Fit): boolean {
  const event = binding.part.terms.filter(
    (term) => (isSpecific(term) || isQuantity(term)) && !term.place && binding.about.includes(term),
  );
  return (
    event.length === 0 ||
    event.filter((term) => about.some((own) => own.term === term.term)).length * 2 >= Math.min(event.length, 4)
  );
}

/** "The Group plan is for chains. It costs $149." */
function isAboutAntecedent({ figure }: Binding, { fact }: Fit, { statement, grounds }: Candidate): boolean {
  const named = statement.antecedent.subject.map(({ term }) => term);
  const isLowest = figure.kind === "quantity" && figure.bound === "starting";
  return !isLowest && namesSubject(subjectOf(fact.statement, grounds), (term) => named.includes(term), grounds);
}

/** Whether a fact's figure is of the very thing that the claim gives a figure for. */
export function isSameMatter(claim: Binding, { shared, binding, fact }: Fit, candidate: Candidate): boolean {
  const { statement, grounds } = candidate;
  const isMeant = (term: Term): boolean => isSpecific(term) || isDate(term);
  const missing = termsAround(claim).filter(
    (term) => isMeant(term) && claim.part.terms.includes(term) && !shared.some((other) => other.term === term.term),
  );
  if (missing.some((term) => isDate(term) || term.isName)) return false;
  const subject = subjectOf(fact.statement, grounds);
  if (subject.length > 0 && !mentionsSubject(candidate, subject) && (fact.setting.kind === "cell" || shared.length < 2))
    return false;
  const isDated = claim.figure.kind === "quantity" && binding.about.some(isDate);
  if (isDated && claim.about.some(isDate) && !shared.some(isDate)) return false;
  const isOver = standingOf(binding.part.clause, fact.statement, grounds.today) === "lapsed";
  const claimed = standingOf(claim.part.clause, statement, grounds.today);
  // What is so now says nothing against what is to come, and what is over says nothing of now.
  if (
    isOver
      ? claimed !== "lapsed"
      : claimed !== "current" &&
        claim.figure.kind === "quantity" &&
        standingOf(binding.part.clause, fact.statement, grounds.today) === "current" &&
        !hasTag(claim.part.clause.tokens, "you")
  )
    return false;
  if (
    fact.setting.kind === "heading" ||
    (claim.figure.kind === "date" && /^-\d+$/.test(claim.figure.readings[0] ?? "") && missing.length > 0)
  )
    return false;
  const agreed = shared.filter(isMeant);
  const unexplained = missing.filter((term) => !isLight(term) && !term.tags.has("slight"));
  const firm = agreed.filter((term) => (!isLight(term) && !term.tags.has("slight")) || claim.counts.includes(term));
  // The fact may be of something narrower or else: "hired 3 engineers" is not "has 24 staff".
  const unmentioned = binding.part.terms.filter(
    (term) =>
      binding.about.includes(term) &&
      isSpecific(term) &&
      !isLight(term) &&
      !isOwnName(term, grounds) &&
      !mentions(candidate, [term]),
  );
  if (
    (firm.length === 0 && !agreed.some(({ term }) => term === ":found" || term === ":price")) ||
    unmentioned.length > firm.length + 1
  )
    return false;
  if (claim.figure.kind === "quantity")
    return (
      agreed.length > 2 * unexplained.length ||
      (firm.length > unexplained.length && hasTag(statement.tokens, "we", "our") && statement.terms.length <= 6)
    );
  return unexplained.length === 0
    ? agreed.length > 1 || agreed[0]?.term === ":found"
    : agreed.length > 2 * unexplained.length;
}

/** Whether a rival that fits as well is still no reason for doubt. "Plans start at $59" means the lowest of several. */
export function givesWay(rival: Fit, match: Fit, { figure, end }: Binding): boolean {
  const other = rival.binding.figure;
  const own = match.binding.figure;
  if (figure.kind !== "quantity" || other.kind !== "quantity" || own.kind !== "quantity")
    return match.fact === rival.fact || rival.score === match.score;
  if (figure.bound === "starting" || end === "from") return other.value > own.value || match.binding.end === "from";
  if (end === "to") return other.value < own.value || match.binding.end === "to";
  return rival.score <= match.score + 0.3 && latestDateOf(rival) > 0 && latestDateOf(match) > latestDateOf(rival);
}

function latestDateOf({ binding }: Fit): number {
  return Math.max(
    0,
    ...binding.about.map(({ figure }) => (figure?.kind === "date" ? (periodOf(figure)?.end ?? 0) : 0)),
  );
}

/** A figure for an earlier year does not support a claim that gives no year. */
export function isStale(match: Fit, rivals: readonly Fit[], claim: Binding): boolean {
  const date = latestDateOf(match);
  if (
    date === 0 ||
    claim.figure.kind !== "quantity" ||
    claim.about.some(isDate) ||
    hasTag(match.binding.part.tokens, "since")
  )
    return false;
  return rivals.some((rival) => latestDateOf(rival) > date && rival.score >= match.score - 0.3);
}
