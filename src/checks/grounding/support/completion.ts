import type { Fact } from "../../facts/fact.ts";
import { hasTag, is, isQuantity, isSpecific, type Term, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isOwnName } from "../subjects.ts";
import { isLight } from "../terms.ts";
import { type Agreement, usedTerms } from "./agreement.ts";

export interface Cover {
  facts: Fact[];
  /** The terms that those facts do not account for. */
  missing: Term[];
}

/** Adds the facts that say more of the same thing: another cell of its row, or who a named person is. */
export function completed(
  main: Agreement,
  agreements: readonly Agreement[],
  needs: readonly Term[],
  candidate: Candidate,
): Cover {
  const facts = [main.fact];
  const covered = new Set(main.covered.keys());
  for (const other of agreements) {
    const added = needs.filter((term) => !covered.has(term) && other.covered.has(term));
    if (other.fact.record !== main.fact.record || added.length === 0) continue;
    facts.push(other.fact);
    for (const term of other.covered.keys()) covered.add(term);
  }
  for (const run of uncoveredRuns(needs, covered)) {
    const describing = agreements.find((other) => describes(other, run, main, needs));
    if (!describing) continue;
    facts.push(describing.fact);
    for (const term of run) covered.add(term);
  }
  const firm = needs.filter((term) => covered.has(term) && !isLight(term));
  const isFirm = firm.some(isQuantity) || firm.length >= 2;
  const missing = needs.filter((term) => !covered.has(term));
  const isSlight = (term: Term): boolean =>
    !term.isName &&
    term.polarity !== "denied" &&
    !isTakenByAnother(term, main) &&
    (is(term, "slight") || term.term === ":count" || isBackground(term, main, candidate));
  // Slight words must not stand in for the fact's own: "support answers in 18 minutes" is not "a slot is refilled in 18".
  const stated = new Set(main.covered.values());
  const unsaid = usedTerms(main).filter(
    (term) =>
      isSpecific(term) && !stated.has(term) && !isLight(term) && !term.isName && !term.place && !is(term, "slight"),
  );
  const room =
    unsaid.length > 1 ? Number(missing[0] !== needs[0] || hasTag(main.part.clause.tokens, "we", "brand")) : 2;
  return { facts, missing: isFirm && missing.length <= room ? missing.filter((term) => !isSlight(term)) : missing };
}

/** The fact has this very noun, but says it of something else. */
function isTakenByAnother(term: Term, { clause }: Agreement): boolean {
  return !isLight(term) && !term.isPastForm && clause.tokens.some((token) => token.term === term.term && !token.place);
}

const MIN_BACKGROUND_FACTS = 3;

/** A roaster's facts need not each say "coffee". The fact's own subject must be there, or this could be another. */
function isBackground(term: Term, { clause, covered, fact }: Agreement, { grounds }: Candidate): boolean {
  if (term.figure || term.term.startsWith(":") || is(term, "weekday", "rate", "job")) return false;
  const stated = new Set(covered.values());
  const subject = clause.tokens.find((token) => isSpecific(token) && !isOwnName(token, grounds) && !isLight(token));
  const counted = fact.statement.bindings
    .filter(({ token }) => stated.has(token))
    .flatMap(({ counts }) => counts.slice(-1));
  const isKept = (token: Token | undefined): boolean => !token || stated.has(token as Term) || !isSpecific(token);
  if (!isKept(subject) || !counted.every(isKept)) return false;
  const uses = grounds.library.having(term.term);
  const isInOpening = uses.some(({ origin, setting }) => origin.kind === "section" && setting.kind === "prose");
  return (
    grounds.identity.nameWords.has(term.form) ||
    (uses.length >= MIN_BACKGROUND_FACTS &&
      isInOpening &&
      !uses.some(({ statement }) => statement.subject.some((own) => own.term === term.term)))
  );
}

function uncoveredRuns(needs: readonly Term[], covered: ReadonlySet<Term>): Term[][] {
  const runs: Term[][] = [];
  needs.forEach((term, index) => {
    if (covered.has(term) || is(term, "slight")) return;
    const run = runs.at(-1);
    if (run && run.at(-1) === needs[index - 1]) run.push(term);
    else runs.push([term]);
  });
  return runs;
}

function isJustBefore(a: Term | undefined, b: Term | undefined, tokens: readonly Token[]): boolean {
  return !!a && !!b && tokens.includes(a) && tokens[tokens.indexOf(a) + 1] === b;
}

/** Whether another fact puts these words beside the same name or noun, as "head roaster" or "veterinary" clinics. */
function describes(other: Agreement, run: readonly Term[], main: Agreement, needs: readonly Term[]): boolean {
  if (!run.every((term) => other.covered.has(term) && !term.figure)) return false;
  const last = run.at(-1) as Term;
  const before = needs[needs.indexOf(run[0] as Term) - 1];
  const after = needs[needs.indexOf(last) + 1];
  if (before?.isName && other.covered.get(before) && hasTag(run, "job")) return true;
  const noun = after && other.covered.get(after);
  if (!after || !noun || !isJustBefore(last, after, main.part.tokens)) return false;
  if (after.isName) return true;
  const own = main.covered.get(after);
  const ownModifier = own && main.clause.tokens[main.clause.tokens.indexOf(own) - 1];
  const isOtherKind = !!ownModifier && isSpecific(ownModifier) && ![...main.covered.values()].includes(ownModifier);
  const isCounted = other.fact.statement.bindings.some(({ counts }) => counts.includes(noun));
  return (
    isJustBefore(other.covered.get(last), noun, other.clause.tokens) &&
    !isOtherKind &&
    !isCounted &&
    !run.some(({ isName }) => isName)
  );
}
