import type { Fact } from "../facts/fact.ts";
import { isQuantity, type Term } from "../statements/token.ts";
import type { Candidate, Objection } from "./candidate.ts";
import { COMPARISONS } from "./comparisons/all.ts";
import { type Accounts, accountsFor, factsOf } from "./figures/account.ts";
import { objectionTo } from "./figures/objections.ts";
import { checkQuotation } from "./quotations.ts";
import { type ClaimReader, contradicted, type Detail, leftOpen, supported } from "./settlement.ts";
import { supportOf } from "./support/support.ts";
import { verbatimFact } from "./support/verbatim.ts";

/** More than any real sentence has. It keeps the work on a sentence in proportion to its length. */
const MAX_FIGURES = 24;

/** Looks for a fact that says otherwise, then for what is an error without a source, then for facts that say all of it. */
export const settleByRules: ClaimReader = (candidate) => {
  const { statement, asserted } = candidate;
  const { quotation } = statement.setting;
  if (asserted.length === 0 && !quotation && !statement.isCutShort) return undefined;
  const verbatim = verbatimFact(candidate);
  if (verbatim) {
    const figures = statement.terms.filter((term) => term.figure && !term.place);
    const details = figures.map((term) => detailOf(term, verbatim));
    return supported([verbatim], orWhole(details, verbatim, candidate));
  }
  const quoted = quotation && checkQuotation(quotation, candidate);
  const bindings = statement.bindings.filter(
    ({ part, token }) => asserted.includes(part) && !statement.isQuoted(token),
  );
  const accounts = accountsFor(bindings.slice(0, MAX_FIGURES), candidate);
  const objections = objectionsTo(candidate, accounts, quoted?.objection);
  const against = objections.flatMap(({ fact }) => fact ?? []);
  if (against.length > 0) return contradicted([...new Set(against)], objections);
  if (objections.length > 0 || statement.isCutShort || bindings.length > MAX_FIGURES)
    return leftOpen(candidate, objections);
  const support = supportOf(candidate, accounts);
  if (support.missing.length > 0) return leftOpen(candidate, [], support.missing);
  const facts = [...new Set([...(quoted?.facts ?? []), ...support.facts])];
  if (!facts[0]) return undefined;
  const workings = [...accounts.values()].flatMap(({ account }) =>
    account.kind === "derived" ? [account.derivation.working] : [],
  );
  const details = [...figureDetails(accounts, facts), ...(quoted?.details ?? [])];
  return supported(facts, orWhole(details, facts[0], candidate), workings);
};

function objectionsTo(candidate: Candidate, accounts: Accounts, toQuotation: Objection | undefined): Objection[] {
  const objections = toQuotation ? [toQuotation] : [];
  for (const compare of COMPARISONS) objections.push(...compare(candidate));
  for (const { binding, account } of accounts.values()) objections.push(...objectionTo(binding, account, candidate));
  return distinct(objections);
}

/** One fault gets one finding: the 2 of "SOC 2" belongs to its claim. */
function distinct(objections: readonly Objection[]): Objection[] {
  const kept: Objection[] = [];
  // An objection that can show its fact says more than one that only misses a source.
  for (const objection of objections.toSorted((a, b) => Number(!a.fact) - Number(!b.fact))) {
    const isCovered = kept.some((other) => {
      const saysAsMuch = other.rule === objection.rule || objection.rule === "claim" || (other.fact && !objection.fact);
      return saysAsMuch && other.start < objection.end && objection.start < other.end;
    });
    if (!isCovered) kept.push(objection);
  }
  return kept;
}

function detailOf(term: Term, fact: Fact): Detail {
  return { start: term.start, end: term.end, kind: isQuantity(term) ? "number" : "date", fact };
}

function figureDetails(accounts: Accounts, used: readonly Fact[]): Detail[] {
  return [...accounts].flatMap(([term, { account }]) => {
    const fact = factsOf(account).find((holder) => used.includes(holder));
    return fact && !term.place ? [detailOf(term, fact)] : [];
  });
}

function orWhole(details: Detail[], fact: Fact, { statement }: Candidate): Detail[] {
  const { start, end } = statement.sentence;
  return details.length > 0 ? details : [{ start, end, kind: "claim", fact }];
}
