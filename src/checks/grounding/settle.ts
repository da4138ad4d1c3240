import { overlapTest, type Span } from "../../formats/spans.ts";
import type { Fact } from "../facts/fact.ts";
import { MAX_TOKENS } from "../statements/statement.ts";
import { isQuantity, isSpecific, type Term } from "../statements/token.ts";
import type { Claim, SupportedClaim } from "../types.ts";
import type { Candidate, Objection } from "./candidate.ts";
import { COMPARISONS } from "./comparisons/all.ts";
import { type Account, type Accounts, accountsFor } from "./figures/account.ts";
import { objectionTo } from "./figures/objections.ts";
import { checkQuotation } from "./quotations.ts";
import { supportOf } from "./support/support.ts";
import { verbatimFact } from "./support/verbatim.ts";
import { includesTerm } from "./terms.ts";

/** What a reader makes of one sentence. */
export interface Settlement {
  status: Claim["status"];
  /** The facts that support or contradict it, or else the nearest. */
  facts: Fact[];
  objections: Objection[];
  /** The sums behind its derived figures. */
  workings: string[];
  /** Its figures that only a source sent with the draft gives. */
  onAuthor: Span[];
  /** The terms that no fact accounts for. */
  missing: Term[];
  /** Its figures and quotations, each with its fact, if it is supported. */
  details: (Span & { kind: SupportedClaim["kind"]; fact: Fact })[];
}

/** Settles what it can of a sentence. It returns nothing for one that asserts nothing. The rules are one; a model can be the next. */
export type ClaimReader = (candidate: Candidate) => Settlement | undefined;

const MAX_NEAREST = 3;
/** More than any real sentence has. It keeps the work on a sentence in proportion to its length. */
const MAX_FIGURES = 24;

export function settlement(status: Claim["status"], facts: Fact[], rest: Partial<Settlement> = {}): Settlement {
  return { status, facts, objections: [], workings: [], onAuthor: [], missing: [], details: [], ...rest };
}

export const settleByRules: ClaimReader = (candidate) => {
  const { statement, asserted } = candidate;
  const { quotation } = statement.setting;
  const verbatim = verbatimFact(candidate);
  if (verbatim) {
    const figures = statement.terms.filter((term) => term.figure && !term.place);
    const details = figures.map((term) => detailOf(term, verbatim));
    return asserted.length > 0 || quotation ? settlement("supported", [verbatim], { details }) : undefined;
  }
  const quoted = quotation && checkQuotation(quotation, candidate);
  const bindings = statement.bindings.filter(
    ({ part, token }) => asserted.includes(part) && !statement.isQuoted(token),
  );
  const accounts = accountsFor(bindings.slice(0, MAX_FIGURES), candidate);
  const objections = distinct([
    ...(quoted?.objection ? [quoted.objection] : []),
    ...COMPARISONS.flatMap((compare) => compare(candidate)),
    ...[...accounts.values()].flatMap(({ binding, account }) => objectionTo(binding, account, candidate)),
  ]);
  const onAuthor = [...accounts].filter(([, { account }]) => restsOnAuthor(account)).map(([term]) => term);
  const against = objections.flatMap(({ fact }) => fact ?? []);
  if (against.length > 0) return settlement("contradicted", [...new Set(against)], { objections, onAuthor });
  if (objections.length > 0) return settlement("unverified", nearestOf(candidate), { objections, onAuthor });
  if (asserted.length === 0 && !quoted) return undefined;
  const support = supportOf(candidate, accounts);
  const isWhole = statement.sentence.words.length <= MAX_TOKENS && bindings.length <= MAX_FIGURES;
  if (support.missing.length > 0 || !isWhole)
    return settlement("unverified", nearestOf(candidate), { onAuthor, missing: support.missing });
  const facts = [...new Set([...(quoted?.facts ?? []), ...support.facts])];
  if (facts.length === 0) return undefined;
  const workings = [...accounts.values()].flatMap(({ account }) =>
    account.kind === "derived" ? [account.derivation.working] : [],
  );
  return settlement("supported", facts, { workings, details: detailsOf(candidate, accounts, facts, quoted?.facts[0]) });
};

function restsOnAuthor(account: Account): boolean {
  if (account.kind === "derived") return account.derivation.facts.some(({ origin }) => origin.kind === "inline");
  return account.kind === "given" && account.givenBy.every(({ origin }) => origin.kind === "inline");
}

/** One fault gets one finding: the 2 of "SOC 2" belongs to its claim. */
function distinct(objections: readonly Objection[]): Objection[] {
  const kept: Objection[] = [];
  for (const objection of objections) {
    const others = kept.filter(
      (other) => other.rule === objection.rule || objection.rule === "claim" || (other.fact && !objection.fact),
    );
    if (!overlapTest(others)(objection)) kept.push(objection);
  }
  return kept;
}

/** The nearest facts that share something in particular with the sentence. */
export function nearestOf({ near, statement }: Candidate): Fact[] {
  const telling = statement.terms.filter((term) => isSpecific(term) || term.figure);
  return near
    .filter(
      (fact) => fact.setting.kind !== "heading" && telling.some((term) => includesTerm(fact.statement.terms, term)),
    )
    .slice(0, MAX_NEAREST);
}

function detailOf(term: Term, fact: Fact): Settlement["details"][number] {
  return { start: term.start, end: term.end, kind: isQuantity(term) ? "number" : "date", fact };
}

function detailsOf(
  { statement }: Candidate,
  accounts: Accounts,
  facts: readonly Fact[],
  quoted: Fact | undefined,
): Settlement["details"] {
  const { quotation } = statement.setting;
  const { start, end } = statement.sentence;
  const figures = [...accounts].flatMap(([term, { account }]) => {
    const holders =
      account.kind === "given"
        ? account.fits.map(({ fact }) => fact)
        : account.kind === "derived"
          ? account.derivation.facts
          : [];
    const fact = holders.find((holder) => facts.includes(holder));
    return fact && !term.place ? [detailOf(term, fact)] : [];
  });
  if (!quotation || !quoted) return figures;
  return [
    ...figures,
    {
      start: Math.max(start, start + quotation.start),
      end: Math.min(end, start + quotation.end),
      kind: "quote",
      fact: quoted,
    },
  ];
}
