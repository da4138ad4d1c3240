import type { Fact } from "../facts/fact.ts";
import { isQuantity, type Term } from "../statements/token.ts";
import type { Candidate, Objection } from "./candidate.ts";
import { isClaim } from "./candidate.ts";
import { COMPARISONS } from "./comparisons/all.ts";
import { type Accounts, accountsFor, factsOf } from "./figures/account.ts";
import { objectionTo } from "./figures/objections.ts";
import { type CheckedQuotation, checkQuotation } from "./quotations.ts";
import { type ClaimReader, contradicted, type Detail, leftOpen, type Settlement, supported } from "./settlement.ts";
import { supportOf } from "./support/support.ts";
import { verbatimFact } from "./support/verbatim.ts";

/** More than any real sentence has. It keeps the work on a sentence in proportion to its length. */
const MAX_FIGURES = 24;

/** A sentence that no fact gives word for word, and what has been found out about it so far. */
interface Inquiry {
  candidate: Candidate;
  quoted: CheckedQuotation | undefined;
  accounts: Accounts;
  hasTooManyFigures: boolean;
  objections: Objection[];
}

/**
 * Looks for a fact that says otherwise, then for what is an error without a source, then for facts that say all of it.
 * Every sentence takes one step before any takes the next, which keeps that step's code in the processor's cache.
 */
export const settleByRules: ClaimReader = (candidates) => {
  const settlements = new Map<Candidate, Settlement | undefined>();
  const claims = candidates.filter(isClaim);
  for (const candidate of claims) settlements.set(candidate, settleVerbatim(candidate));
  const inquiries = claims.filter((candidate) => !settlements.get(candidate)).map(inquiryInto);
  for (const compare of COMPARISONS) {
    for (const { candidate, objections } of inquiries) objections.push(...compare(candidate));
  }
  for (const { candidate, accounts, objections } of inquiries) {
    for (const { binding, account } of accounts.values()) objections.push(...objectionTo(binding, account, candidate));
  }
  for (const inquiry of inquiries) settlements.set(inquiry.candidate, concluded(inquiry));
  return candidates.map((candidate) => settlements.get(candidate));
};

function settleVerbatim(candidate: Candidate): Settlement | undefined {
  const fact = verbatimFact(candidate);
  if (!fact) return undefined;
  const figures = candidate.statement.terms.filter((term) => term.figure && !term.place);
  const details = figures.map((term) => detailOf(term, fact));
  return supported([fact], orWhole(details, fact, candidate));
}

function inquiryInto(candidate: Candidate): Inquiry {
  const { statement, asserted } = candidate;
  const { quotation } = statement.setting;
  const quoted = quotation && checkQuotation(quotation, candidate);
  const bindings = statement.bindings.filter(
    ({ part, token }) => asserted.includes(part) && !statement.isQuoted(token),
  );
  return {
    candidate,
    quoted,
    accounts: accountsFor(bindings.slice(0, MAX_FIGURES), candidate),
    hasTooManyFigures: bindings.length > MAX_FIGURES,
    objections: quoted?.objection ? [quoted.objection] : [],
  };
}

function concluded({
  candidate,
  quoted,
  accounts,
  hasTooManyFigures,
  objections: all,
}: Inquiry): Settlement | undefined {
  const objections = all.length > 1 ? distinct(all) : all;
  const against = objections.flatMap(({ fact }) => fact ?? []);
  if (against.length > 0) return contradicted([...new Set(against)], objections);
  if (objections.length > 0 || candidate.statement.isCutShort || hasTooManyFigures)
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
