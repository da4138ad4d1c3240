import type { Binding } from "../../statements/bindings.ts";
import { isUnderItsSubject } from "../../statements/passages.ts";
import { standingOf } from "../../statements/standing.ts";
import { hasTag, hasTerm, isDate, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isOwnName, mentions, mentionsSubject, subjectOf } from "../subjects.ts";
import { isLight, saysLittle } from "../terms.ts";
import { type Fit, termsAround } from "./affinity.ts";

/** A sentence this short about the brand has room for only one matter. */
const SHORT_CLAIM_TERMS = 6;

const isMeant = (term: Term): boolean => isSpecific(term) || isDate(term);
const isFirm = (term: Term): boolean => !saysLittle(term);

/** Whether a fact's figure is of the very thing that the claim gives a figure for. Only then does a difference contradict. */
export function isSameMatter(claim: Binding, fit: Fit, candidate: Candidate): boolean {
  const missing = termsAround(claim).filter(
    (term) => isMeant(term) && claim.part.terms.includes(term) && !fit.shared.some((other) => other.term === term.term),
  );
  if (fit.fact.setting.kind === "heading" || missing.some((term) => isDate(term) || term.isName)) return false;
  const isMonthAlone = claim.figure.kind === "date" && /^-\d+$/.test(claim.figure.readings[0] ?? "");
  if (isMonthAlone && missing.length > 0) return false;
  return (
    isOfSameSubject(fit, missing, candidate) &&
    isOfSameTime(claim, fit, candidate) &&
    (isSameButForFigure(claim, fit) || sharesEnough(claim, fit, missing, candidate))
  );
}

/** "Plans start at $89 a month" has no telling word, yet it has every word of "Plans start at $79 a month", and no other. */
function isSameButForFigure(claim: Binding, { binding }: Fit): boolean {
  const wordsOf = ({ part, token }: Binding): string[] =>
    part.terms.filter((term) => term !== token).map(({ term }) => term);
  const said = wordsOf(claim);
  const stated = wordsOf(binding);
  const manner = ({ figure }: Binding): string =>
    figure.kind === "quantity" ? `${figure.dimension} ${figure.bound} ${figure.per}` : figure.kind;
  const isAlike = said.every((term) => stated.includes(term)) && stated.every((term) => said.includes(term));
  return (
    isAlike &&
    (said.length >= 2 || (claim.figure.kind === "date" && claim.part.terms.some(isSpecific))) &&
    manner(claim) === manner(binding) &&
    !claim.part.clause.tokens.some(({ isName }) => isName)
  );
}

function isOfSameSubject({ fact, shared }: Fit, missing: readonly Term[], candidate: Candidate): boolean {
  const subject = subjectOf(fact.statement, candidate.grounds);
  // An "adult membership" is not the row "Student membership".
  const { terms } = candidate.statement;
  const isOtherKind = missing.some(
    (term) => isFirm(term) && subject.slice(1).includes(terms[terms.indexOf(term) + 1]?.term ?? ""),
  );
  if (isOtherKind && !mentions(candidate, subject.slice(0, 1))) return false;
  if (subject.length === 0 || mentionsSubject(candidate, subject)) return true;
  return fact.setting.kind !== "cell" && !isUnderItsSubject(fact.setting) && shared.length >= 2;
}

/** What is so now says nothing against what is to come, and what is over says nothing of now. */
function isOfSameTime(claim: Binding, { binding, fact, shared }: Fit, { statement, grounds }: Candidate): boolean {
  const isAmount = claim.figure.kind === "quantity";
  if (isAmount && binding.about.some(isDate) && claim.about.some(isDate) && !shared.some(isDate)) return false;
  const claimed = standingOf(claim.part.clause, statement, grounds.today);
  const stated = standingOf(binding.part.clause, fact.statement, grounds.today);
  if (stated === "lapsed") return claimed === "lapsed";
  // "You will pay £5" gives today's price.
  return !isAmount || stated !== "current" || claimed === "current" || hasTag(claim.part.clause.tokens, "you");
}

/** Most of the claim's words must be the fact's, and the fact must not have many more. */
function sharesEnough(
  claim: Binding,
  { binding, shared }: Fit,
  missing: readonly Term[],
  candidate: Candidate,
): boolean {
  const { statement, grounds } = candidate;
  const agreed = shared.filter(isMeant);
  const firm = agreed.filter((term) => isFirm(term) || claim.counts.includes(term));
  if (firm.length === 0 && !hasTerm(agreed, ":found", ":price")) return false;
  // The fact may be of something narrower or else: "hired 3 engineers" is not "has 24 staff".
  const unmentioned = binding.part.terms
    .filter((term) => binding.about.includes(term) && isSpecific(term) && !isLight(term))
    .filter((term) => !isOwnName(term, grounds) && !mentions(candidate, [term]));
  if (unmentioned.length > firm.length + 1) return false;
  const unexplained = missing.filter(isFirm).length;
  if (claim.figure.kind !== "quantity" && unexplained === 0) return agreed.length > 1 || agreed[0]?.term === ":found";
  if (agreed.length > 2 * unexplained) return true;
  const isShortAndOurs = hasTag(statement.tokens, "we", "our") && statement.terms.length <= SHORT_CLAIM_TERMS;
  return claim.figure.kind === "quantity" && isShortAndOurs && firm.length > unexplained;
}
