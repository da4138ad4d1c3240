import { overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import { matchesOf } from "../text/matches.ts";
import type { Claim, Report, SupportedClaim } from "../types.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { batchesOf } from "./candidates.ts";
import { Faults } from "./faults.ts";
import { isNearerToHidden } from "./near-hidden.ts";
import { settleByRules } from "./settle.ts";
import { type ClaimReader, leftOpen, type Settlement } from "./settlement.ts";
import { settleUnreadable } from "./unreadable.ts";
import { type Doubt, doubtsAbout, worstOf } from "./warnings.ts";
import { evidenceOf, reasonOf, reportOf, shortened, unknownLinkMessage } from "./wording.ts";

/** Every sentence of a draft, accounted for. Spans are in the draft as it was sent. */
export interface Ledger {
  claims: Claim[];
  supported: SupportedClaim[];
  reports: Report[];
  /** Some of it is in a language that the checker lacks. */
  hasUnreadable: boolean;
}

const MAX_EVIDENCE = 6;
const STRUCK_OUT = /~~[^~\n]{1,300}~~|<(?:s|del|strike)(?:\s[^<>]{0,200})?>[^<]{1,300}/gi;

export function checkGrounding(draft: Draft, grounds: Grounds, reader: ClaimReader = settleByRules): Ledger {
  const ledger: Ledger = { claims: [], supported: [], reports: [], hasUnreadable: false };
  const hasUnknownLink = overlapTest(enterLinks(draft, grounds, ledger));
  const isStruckOut = overlapTest(struckOutIn(draft.source));
  const isInDoubt = (sentence: Span): boolean => {
    const span = draft.plain.sourceSpan(sentence);
    return hasUnknownLink(span) || isStruckOut(span);
  };
  const faults = new Faults(draft.plain.text);
  const doubts: Doubt[] = [];
  for (const batch of batchesOf(draft, grounds)) {
    const settlements = settleAll(batch, reader);
    const open: Candidate[] = [];
    for (const [index, candidate] of batch.entries()) {
      ledger.hasUnreadable ||= candidate.isUnreadable;
      const settled = guarded(settlements[index], candidate, isInDoubt);
      if (!settled) continue;
      enterClaim(settled, candidate, draft, ledger);
      for (const objection of settled.objections) faults.add(objection, candidate.statement.setting);
      const isOnlyOpen = settled.status === "unverified" && settled.objections.length === 0;
      if (isOnlyOpen && !candidate.isUnreadable) open.push(candidate);
    }
    doubts.push(...open.flatMap(doubtsAbout));
  }
  for (const objection of faults.all) ledger.reports.push(reportOf(objection, draft));
  for (const { rule, message, ...doubt } of worstOf(doubts, draft.prose.words.length))
    ledger.reports.push({ ...draft.plain.sourceSpan(doubt), rule, severity: "warning", message });
  return ledger;
}

function settleAll(batch: readonly Candidate[], reader: ClaimReader): (Settlement | undefined)[] {
  const read = reader(batch.filter(({ isUnreadable }) => !isUnreadable)).values();
  return batch.map((candidate) => (candidate.isUnreadable ? settleUnreadable(candidate) : read.next().value));
}

/** Whatever a reader says, a sentence stays open if it has an unknown link or struck-out words, or is nearer to a hidden fact. */
function guarded(
  settled: Settlement | undefined,
  candidate: Candidate,
  isInDoubt: (sentence: Span) => boolean,
): Settlement | undefined {
  if (settled && settled.status !== "supported") return settled;
  const staysOpen =
    (settled && isInDoubt(candidate.statement.sentence)) || isNearerToHidden(candidate, settled?.facts ?? []);
  return staysOpen ? leftOpen(candidate) : settled;
}

/** "We ~~don't~~ deliver" has the words of a fact, and says the opposite. */
function struckOutIn(source: string): Span[] {
  return matchesOf(STRUCK_OUT, source).map(({ 0: marked, index }) => ({ start: index, end: index + marked.length }));
}

/** Returns the links that no fact gives. */
function enterLinks({ links, field }: Draft, { library, identity, trustedHosts }: Grounds, ledger: Ledger): Span[] {
  const unknown: Span[] = [];
  for (const { url, start, end } of links) {
    const given = library.linkTo(url, identity.hosts);
    if (given)
      ledger.supported.push({ field, start, end, kind: "url", origin: given.origin, evidence: shortened(given.text) });
    else if (!trustedHosts.includes(url.host)) unknown.push({ start, end });
  }
  for (const span of unknown)
    ledger.reports.push({ ...span, rule: "grounding.url", severity: "error", message: unknownLinkMessage });
  return unknown;
}

function enterClaim(settled: Settlement, candidate: Candidate, draft: Draft, ledger: Ledger): void {
  const { field, plain } = draft;
  const { status, facts, details } = settled;
  const { start, end } = plain.sourceSpan(candidate.statement.sentence);
  const reason = reasonOf(settled, candidate);
  const evidence = facts.slice(0, MAX_EVIDENCE).map(evidenceOf);
  const by = status === "supported" && facts.every(({ origin }) => origin.kind === "fact") ? "person" : "rules";
  ledger.claims.push(
    status === "unverified"
      ? { field, start, end, status, reason, evidence }
      : { field, start, end, status, by, reason, evidence },
  );
  for (const { kind, fact, ...span } of details)
    ledger.supported.push({
      field,
      ...plain.sourceSpan(span),
      kind,
      origin: fact.origin,
      evidence: shortened(fact.text),
    });
}
