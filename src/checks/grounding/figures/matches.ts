import { amountHolds, isSameValue, momentHolds, type Quantity } from "../../figures/figure.ts";
import { isCurrency, YEAR } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import { isPast } from "../../statements/standing.ts";
import { hasTag, hasTerm, isSpecific, isTerm } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { countsAgree, type Fit, termsAround } from "./affinity.ts";

/** Whether two figures are of one kind, so that they must agree or differ. */
export function isComparable(claim: Binding, fact: Binding): boolean {
  const { figure: claimed, token } = claim;
  const { figure: stated, token: given, part } = fact;
  if (claimed.kind !== "quantity" || stated.kind !== "quantity") return claimed.kind === stated.kind;
  // "We have not reached 500 shops" does not give 500.
  if (given.polarity === "denied" && token.polarity !== "denied" && !stated.dimension && hasTag(part.tokens, "not"))
    return false;
  if (claimed.dimension === stated.dimension) return true;
  // "price: 99" and "aged 12" leave their unit unsaid, and 82 cents in the dollar is 82%.
  const isUnsaid = ({ figure, counts, token }: Binding): boolean =>
    figure.kind === "quantity" && !figure.dimension && counts.every(({ start }) => start <= token.start);
  const isBare = isUnsaid(claim) || isUnsaid(fact) || [claimed, stated].some(({ unitSize }) => unitSize === 0.01);
  return isBare && isSameValue(claimed.value / claimed.unitSize, stated.value / stated.unitSize);
}

/** Whether a fact's value makes the claim's true. */
export function valueHolds(claim: Binding, fact: Binding): boolean {
  const claimed = claim.figure;
  const stated = fact.figure;
  if (claimed.kind === "quantity" && stated.kind === "quantity") {
    if (claimed.dimension !== stated.dimension) return true;
    return isThreshold(claim) && isThreshold(fact)
      ? isSameValue(claimed.value, stated.value)
      : amountHolds(claimed, stated);
  }
  if (claimed.kind === "quantity" || stated.kind === "quantity") return false;
  // A fact that gives no year does not rule one out.
  return momentHolds(claimed, stated) || (/^-\d+-/.test(stated.readings[0] ?? "") && momentHolds(stated, claimed));
}

/** What must be reached to get something: "free over £30". Unlike "saved over £30", it cannot be rounded down. */
export function isThreshold({ figure, part, token }: Binding): boolean {
  if (figure.kind !== "quantity" || figure.bound !== "over") return false;
  const terms = part.clause.tokens.filter(isTerm);
  const hasDiscount =
    hasTerm(terms, ":save") &&
    terms.some((term) => term !== token && term.figure?.kind === "quantity" && term.figure.dimension === "percent");
  return (
    figure.dimension !== "percent" &&
    ((!!figure.dimension && hasTerm(terms, ":free", ":need")) || hasDiscount) &&
    !isPast(part.clause.tokens)
  );
}

/** The same number may be chance. It is the same figure only if nothing says that it measures something else. */
export function isPlausible(claim: Binding, fit: Fit, candidate: Candidate): boolean {
  const { binding, shared, fact } = fit;
  const around = termsAround(claim);
  const isTranslated = fact.language !== candidate.statement.language;
  if (claim.figure.kind !== "quantity" || binding.figure.kind !== "quantity")
    return (
      !hasTerm(around, ":found") ||
      shared.some(({ isName }) => !isName) ||
      isTranslated ||
      hasTerm(binding.about, ":start", ":open")
    );
  const isExact = claim.token.term === binding.token.term;
  const isClose = isExact || Math.abs(claim.figure.value - binding.figure.value) <= binding.figure.value * 0.25;
  if (isTranslated) return isClose;
  if (claim.figure.dimension !== binding.figure.dimension) return shared.length > 0;
  if (!claim.figure.dimension) return isPlausibleCount(claim, claim.figure, fit, isExact, isClose, candidate);
  // Money that was raised is not revenue.
  const isOtherMoney =
    hasTerm(around, ":revenue") && !hasTerm(binding.about, ":revenue") && hasTerm(binding.about, ":fund", ":price");
  return !isOtherMoney && (isClose || shared.length > 0);
}

function isPlausibleCount(
  claim: Binding,
  { value }: Quantity,
  fit: Fit,
  isExact: boolean,
  isClose: boolean,
  candidate: Candidate,
): boolean {
  const { binding, shared, isTopic } = fit;
  if (countsAgree(claim, binding, candidate)) return true;
  const isOfStaff = hasTerm(binding.about, ":staff") || binding.counts.some((term) => !isSpecific(term));
  if (!isClose || (hasTerm(claim.part.terms, ":staff") && !isOfStaff)) return false;
  const counted = claim.counts.filter(isSpecific);
  if (counted.length === 0 || hasTerm(counted, ":customer", ":staff"))
    return isExact || shared.length > 0 || value > 100;
  if (shared.length > 0) return true;
  // A number of some size is seldom shared by chance, but "we have 40 depots" is not "stock: 40".
  const isSaidOfUs =
    hasTag(claim.part.clause.tokens, "we", "brand") &&
    (value <= 100 || counted.some(({ term }) => candidate.grounds.library.knows(term)));
  return isExact && (isTopic || (value > 12 && !isSaidOfUs));
}

/** "£15 a year" against "£15 a month", or "60 tonnes a month" against "60 tonnes in 2025". */
export function hasOtherRate({ figure: claimed }: Binding, { binding }: Fit): boolean {
  if (claimed.kind !== "quantity" || binding.figure.kind !== "quantity" || !claimed.per) return false;
  const per = binding.figure.per ?? (isForOneYear(binding) && !isCurrency(claimed.dimension) ? YEAR : undefined);
  return per !== undefined && per !== claimed.per;
}

export function isForOneYear({ about, part }: Binding): boolean {
  return about.some(({ term }) => /^@\d{4}$/.test(term)) && !hasTag(part.clause.tokens, "since");
}
