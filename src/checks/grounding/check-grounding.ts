import { overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Claim, Report, SupportedClaim } from "../types.ts";
import type { Grounds } from "./candidate.ts";
import { candidatesOf, type DraftSentence } from "./candidates.ts";
import { isNearerToHidden } from "./near-hidden.ts";
import { nearestOf, type Settlement, settleByRules, settlement } from "./settle.ts";
import { settleUnreadable } from "./unreadable.ts";
import { type Doubt, doubtsAbout, worstOf } from "./warnings.ts";
import { authorSourceMessage, evidenceOf, reasonOf, reportOf, shortened, unknownLinkMessage } from "./wording.ts";

/** Every sentence of a draft, accounted for. Spans are in the draft as it was sent. */
export interface Ledger {
  claims: Claim[];
  supported: SupportedClaim[];
  reports: Report[];
  /** Some of it is in a language that the checker lacks. */
  hasUnreadable: boolean;
}

const MAX_EVIDENCE = 6;

/** `flagAuthorSources` warns of claims that rest only on sources that the draft's author supplied. */
export function checkGrounding(draft: Draft, grounds: Grounds, flagAuthorSources: boolean): Ledger {
  const { field, prose } = draft;
  const inSource = (span: Span): Span => prose.plain.sourceSpan(span);
  const ledger: Ledger = { claims: [], supported: [], reports: [], hasUnreadable: false };
  const links = draft.links.map(({ url, ...span }) => ({
    ...span,
    given: grounds.library.linkTo(url, grounds.identity.hosts),
  }));
  const hasUnknownLink = overlapTest(links.filter(({ given }) => !given));
  const doubts: Doubt[] = [];
  let lastQuoteStart = -1;
  const restingOnAuthor: Span[] = [];
  for (const candidate of candidatesOf(draft, grounds)) {
    const span = inSource(candidate.statement.sentence);
    const settled = settle(candidate, hasUnknownLink(span));
    ledger.hasUnreadable ||= candidate.isUnreadable;
    if (!settled) continue;
    const { status, facts, objections, details } = settled;
    const by = status === "unverified" ? {} : { by: "rules" as const };
    ledger.claims.push({
      field,
      ...span,
      status,
      ...by,
      reason: reasonOf(settled, candidate),
      evidence: facts.slice(0, MAX_EVIDENCE).map(evidenceOf),
    });
    for (const objection of objections) {
      // A quotation of several sentences is one fault.
      const quoteStart =
        objection.rule === "quote"
          ? candidate.statement.sentence.start + (candidate.statement.setting.quotation?.start ?? 0)
          : -1;
      if (quoteStart < 0 || quoteStart !== lastQuoteStart)
        ledger.reports.push(reportOf(objection, inSource(objection), draft));
      if (quoteStart >= 0) lastQuoteStart = quoteStart;
    }
    if (status === "unverified" && objections.length === 0 && !candidate.isUnreadable)
      doubts.push(...doubtsAbout(candidate));
    const whole = facts.slice(0, 1).map((fact) => ({ ...candidate.statement.sentence, kind: "claim" as const, fact }));
    for (const { kind, fact, ...detail } of status !== "supported" ? [] : details.length > 0 ? details : whole)
      ledger.supported.push({ field, ...inSource(detail), kind, origin: fact.origin, evidence: shortened(fact.text) });
    if (status === "supported" && facts.some(({ origin }) => origin.kind === "inline")) restingOnAuthor.push(span);
    else restingOnAuthor.push(...settled.onAuthor.map(inSource));
  }
  for (const { given, ...span } of links) {
    if (given)
      ledger.supported.push({ field, ...span, kind: "url", origin: given.origin, evidence: shortened(given.text) });
    else ledger.reports.push({ ...span, rule: "grounding.url", severity: "error", message: unknownLinkMessage });
    if (given?.origin.kind === "inline") restingOnAuthor.push(span);
  }
  for (const { rule, message, ...doubt } of worstOf(doubts, prose.words.length))
    ledger.reports.push({ ...inSource(doubt), rule, severity: "warning", message });
  for (const span of flagAuthorSources ? restingOnAuthor : [])
    ledger.reports.push({
      ...span,
      rule: "grounding.author_source",
      severity: "warning",
      message: authorSourceMessage,
    });
  return ledger;
}

function settle(candidate: DraftSentence, hasUnknownLink: boolean): Settlement | undefined {
  if (candidate.isUnreadable) return settleUnreadable(candidate);
  const settled = settleByRules(candidate);
  if (settled && settled.status !== "supported") return settled;
  const isInDoubt = (settled && hasUnknownLink) || isNearerToHidden(candidate, settled?.facts ?? []);
  return isInDoubt ? settlement("unverified", nearestOf(candidate)) : settled;
}
