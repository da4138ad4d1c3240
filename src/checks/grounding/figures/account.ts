import type { Fact } from "../../facts/fact.ts";
import { magnitudeKey } from "../../facts/keys.ts";
import { type Binding, dimensionOf } from "../../statements/bindings.ts";
import { wholeAfter } from "../../statements/figure-phrases.ts";
import { hasTerm, is, isDate, isQuantity, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { includesTerm } from "../terms.ts";
import { bestOf, countsAgree, type Fit, fitOf } from "./affinity.ts";
import { type Derivation, derive } from "./arithmetic.ts";
import { hasOtherRate, isComparable, isPlausible, valueHolds } from "./matches.ts";
import { outweighs } from "./mix-ups.ts";
import { canRival, countsTwoKinds, givesWay, isStale } from "./rivals.ts";
import { isSameMatter } from "./same-matter.ts";

/** What the facts make of one figure in a claim. */
export type Account =
  /** Some facts give it. `fits` are those that no other figure fits as well, which alone can support the claim. */
  | { kind: "given"; givenAs: Binding[]; fits: Fit[] }
  | { kind: "derived"; derivation: Derivation }
  | { kind: "contradicted"; fit: Fit; isOnlyValue: boolean; isMixedUp: boolean; isGivenToo: boolean }
  | { kind: "unsourced" };

const MAX_HOLDERS = 8;
/** No error, and no support either. */
const KNOWN_ONLY: Account = { kind: "given", givenAs: [], fits: [] };

export function accountsFor(claims: readonly Binding[], candidate: Candidate): Accounts {
  const accounts = new Map(
    claims.map((binding) => [binding.token, { binding, account: accountFor(binding, candidate) }]),
  );
  const used = [...accounts.values()].flatMap(({ binding, account }) =>
    account.kind === "given" ? account.givenAs.filter((given) => !dropsAName(binding, given)) : [],
  );
  const factors = [...accounts.values()].map(({ account }) => account.kind === "derived" && account.derivation.factor);
  const unsourced = claims.filter(
    ({ token }) => isQuantity(token) && accounts.get(token)?.account.kind === "unsourced",
  );
  for (const entry of accounts.values()) {
    const { figure } = entry.binding;
    // The four hours of "four hours cost £60" are the writer's example.
    const isFactor = figure.kind === "quantity" && factors.includes(figure.value / figure.unitSize);
    const isUnknown =
      entry.account.kind === "unsourced" ||
      (entry.account.kind === "contradicted" && !entry.account.isMixedUp && !!dimensionOf(entry.binding));
    if (isFactor && isUnknown) entry.account = KNOWN_ONLY;
    // "700 roofs in 2025" is news, and not "650 roofs in 2024" with the wrong year.
    const isOtherYear =
      entry.account.kind === "contradicted" &&
      isDate(entry.binding.token) &&
      entry.account.fit.binding.part.terms.some(isQuantity);
    if (isOtherYear && unsourced.some(({ part }) => part === entry.binding.part)) entry.account = KNOWN_ONLY;
    // In "$54,000 of the $90,000", the first figure has its fact already, and so cannot be what the second should be.
    if (entry.account.kind !== "contradicted" || !used.includes(entry.account.fit.binding)) continue;
    const isKnown = entry.account.isMixedUp || entry.account.isGivenToo;
    entry.account = isKnown ? KNOWN_ONLY : { kind: "unsourced" };
  }
  return accounts;
}

/** A bare "£7" has no claim on "£7 for Friends", if the sentence gives the Friends another price. */
function dropsAName(claim: Binding, given: Binding): boolean {
  return given.part.terms.some(
    (term) => term.isName && !includesTerm(claim.about, term) && includesTerm(claim.foreign, term),
  );
}

function accountFor(claim: Binding, candidate: Candidate): Account {
  const fits = fitsFor(claim, candidate);
  const holding = fitsWithValue(claim, fits, candidate);
  const matches = holding.filter((fit) => !hasOtherRate(claim, fit));
  const rivals = fits.filter((fit) => !valueHolds(claim, fit.binding) && canRival(claim, fit, candidate));
  const match = bestOf(matches);
  const rival = bestOf(match ? rivals.filter((other) => outweighs(other, match, rivals, claim, candidate)) : rivals);
  if (match && !rival) {
    const clear = matches.filter((fit) => isClear(fit, rivals, claim));
    // The 25 of "up 25%" may be in some fact by chance, and still be a sum.
    const derivation = clear.length === 0 ? derive(claim, candidate, true) : undefined;
    return derivation ? { kind: "derived", derivation } : { kind: "given", givenAs: [match.binding], fits: clear };
  }
  const sameNumber = fits.filter(({ binding }) => binding.token.term === claim.token.term);
  const otherRate = match ? undefined : bestOf(holding.filter(({ shared }) => shared.length > 0));
  // The rival's fact has this very number, beside the right one.
  const isSwap = !!rival && headsAgree(claim, rival.binding) && sameNumber.some(({ fact }) => fact === rival.fact);
  const isAgainst = !!rival && (!!match || isSwap || isSameMatter(claim, rival, candidate));
  const against = otherRate ?? (isAgainst ? rival : undefined);
  const derivation = derive(claim, candidate, against !== undefined);
  if (derivation) return { kind: "derived", derivation };
  if (!against) return { kind: "unsourced" };
  const isAlone = rivals.every(
    ({ score, binding }) => score < against.score || binding.token.term === against.binding.token.term,
  );
  const isMixedUp = sameNumber.some(({ shared, fact }) => shared.length > 0 || fact === against.fact);
  return { kind: "contradicted", fit: against, isOnlyValue: isAlone && !otherRate, isMixedUp, isGivenToo: !!match };
}

/** The facts whose figure has the claim's value, and could be of the same thing. */
function fitsWithValue(claim: Binding, fits: readonly Fit[], candidate: Candidate): Fit[] {
  const holding = fits.filter((fit) => valueHolds(claim, fit.binding) && isPlausible(claim, fit, candidate));
  // With 860 volunteers and 74 schools in the facts, "860 schools" is neither.
  const isCountedElsewhere =
    !dimensionOf(claim) &&
    fits.some(
      ({ binding, fact }) =>
        binding.counts.some(isSpecific) && headsAgree(claim, binding) && !countsTwoKinds(claim, fact),
    );
  if (!isCountedElsewhere) return holding;
  // "Eight of our eleven staff are partners" counts partners too.
  const isShare = !!wholeAfter(claim.part.tokens, claim.part.tokens.indexOf(claim.token));
  const isNamed = ({ counts }: Binding): boolean =>
    isShare && counts.some((term) => includesTerm(claim.part.terms, term));
  return holding.filter(
    ({ binding }) => !binding.counts.some(isSpecific) || countsAgree(claim, binding, candidate) || isNamed(binding),
  );
}

/** Whether a fact is plainly the one that the claim's figure comes from. */
function isClear(fit: Fit, rivals: readonly Fit[], claim: Binding): boolean {
  const isRelated = fit.shared.length > 0 || fit.isTopic || claim.figure.kind !== "quantity";
  const beatsRivals = rivals.every((other) => other.score < fit.score || givesWay(other, fit, claim));
  return isRelated && beatsRivals && !isStale(fit, rivals, claim) && !mayCountTheOther(claim, fit);
}

/** With "5,200 customers, who pay 78,000 workers", the vague "78,000 businesses" more likely means the customers. */
function mayCountTheOther({ counts }: Binding, { fact, binding }: Fit): boolean {
  const countsCustomers = (other: Binding): boolean => hasTerm(other.counts, ":customer");
  const isVague = !!counts[0] && is(counts[0], "generic");
  return (
    isVague &&
    !countsCustomers(binding) &&
    binding.counts.some(isSpecific) &&
    fact.statement.bindings.some(countsCustomers)
  );
}

function headsAgree(claim: Binding, stated: Binding): boolean {
  const head = claim.counts.at(-1);
  return !!head && isSpecific(head) && head.term !== ":customer" && head.term === stated.counts.at(-1)?.term;
}

function fitsFor(claim: Binding, candidate: Candidate): Fit[] {
  const { figure, token } = claim;
  const { library } = candidate.grounds;
  const keys =
    figure.kind === "quantity"
      ? [token.term]
      : [...figure.readings, ...figure.implies.filter((date) => /^-\d+-/.test(date))].map((reading) => `@${reading}`);
  const holders = keys.flatMap((key) => library.having(key, MAX_HOLDERS));
  // A rounded count may share no word with its fact: "over 3,400 businesses" and "3,460 customers".
  const isRounded = figure.kind === "quantity" && figure.bound !== undefined;
  const alike = isRounded ? library.having(magnitudeKey(figure.value), MAX_HOLDERS) : [];
  return [...new Set<Fact>([...candidate.near, ...holders, ...alike])].flatMap((fact) =>
    fact.statement.bindings
      .filter((binding) => isComparable(claim, binding))
      .map((binding) => fitOf(claim, fact, binding, candidate)),
  );
}

/** Each figure of a claim, and what the facts make of it. */
export type Accounts = ReadonlyMap<Term, { binding: Binding; account: Account }>;

/** The facts that could support a figure. */
export function factsOf(account: Account | undefined): Fact[] {
  if (account?.kind === "given") return account.fits.map(({ fact }) => fact);
  return account?.kind === "derived" ? account.derivation.facts : [];
}
