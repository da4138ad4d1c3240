import type { Fact } from "../../facts/fact.ts";
import type { Binding } from "../../statements/bindings.ts";
import { is, isDate, isSpecific, isSpecificOrFigure, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isAround, isOwnName, namesSubject, subjectOf } from "../subjects.ts";
import { entails, isRelated, isSameTerm } from "../terms.ts";

/** A figure in a fact, and how well what it is about fits a figure of the claim. */
export interface Fit {
  fact: Fact;
  binding: Binding;
  /** The claim's terms that this figure is also about. */
  shared: Term[];
  /** Those of them that pick it out from its neighbours: names, dates, days, its row, and what it counts. */
  telling: Term[];
  /** Whether the sentences before the claim name its subject. */
  isTopic: boolean;
  score: number;
}

function isLabel(term: Term): boolean {
  return term.isName || isDate(term) || is(term, "weekday") || term.place === "subject";
}

/** The claim's terms that say what a figure is of. Those of another clause do only if the figure's own has none. */
export function termsAround(claim: Binding): Term[] {
  const inClause = claim.about.filter((term) => claim.part.clause.tokens.includes(term));
  const isSelfContained = inClause.some((term) => isSpecific(term) && !claim.counts.includes(term));
  return isSelfContained ? inClause : claim.about;
}

export function fitOf(claim: Binding, fact: Fact, binding: Binding, candidate: Candidate): Fit {
  const { statement, grounds } = candidate;
  const fit: Fit = { fact, binding, shared: [], telling: [], isTopic: false, score: 0 };
  for (const term of termsAround(claim)) {
    const found = binding.about.find(
      (other) =>
        isSameTerm(term, other) ||
        isRelated(term, other, statement) ||
        entails(other, term) ||
        (term.term === ":found" && other.term === ":open"),
    );
    if ((!found && !isAround(fact.statement, term)) || fit.shared.some((other) => other.term === term.term)) continue;
    const isTelling = isLabel(term) || claim.counts.includes(term) || (!!found && isLabel(found));
    fit.shared.push(term);
    if (isTelling) fit.telling.push(term);
    const weight = isTelling ? 2 : isSpecificOrFigure(term) ? 1 : 0.3;
    const inClaim = claim.part.terms.includes(term) ? 1 : 0.4;
    const inFact = !found ? 0.6 : binding.part.terms.includes(found) ? 1 : 0.9;
    fit.score += weight * inClaim * inFact;
  }
  const subject = subjectOf(fact.statement, grounds);
  const topicAt = candidate.topics.findIndex((topic) => namesSubject(subject, (term) => topic.includes(term), grounds));
  fit.isTopic = topicAt >= 0;
  if (fit.isTopic) fit.score += 0.6 / (topicAt + 1);
  // "1,050 in the United States" fits a claim that names no country less well than the total does.
  const isNarrower = binding.part.terms.some(
    (term) => term.isName && !isOwnName(term, grounds) && !fit.shared.some((other) => other.term === term.term),
  );
  if (isNarrower && !fit.isTopic) fit.score -= 0.25;
  if (claim.end && binding.end) fit.score += claim.end === binding.end ? 1 : -1;
  if (rateOf(claim) && rateOf(claim) === rateOf(binding)) fit.score += 0.5;
  return fit;
}

function rateOf({ figure }: Binding): number | undefined {
  return figure.kind === "quantity" ? figure.per : undefined;
}

export function bestOf(fits: readonly Fit[]): Fit | undefined {
  return fits.reduce<Fit | undefined>((best, fit) => (!best || fit.score > best.score ? fit : best), undefined);
}

export function countsAgree(claim: Binding, stated: Binding, { statement }: Candidate): boolean {
  return claim.counts.some((term) =>
    stated.counts.some((other) => isSameTerm(term, other) || isRelated(term, other, statement)),
  );
}
