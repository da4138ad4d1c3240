import type { CheckResult } from "../../checks/types.ts";
import { sentenceOf, type Texts, unsupportedClaims } from "./verdicts.ts";

const MAX_LISTED = 30;

/**
 * A check as a calling AI reads it. A model cannot count offsets, so `claims` gives way to `to_settle`, which quotes
 * each claim that needs work beside its facts. Every other field stays, since clients parse this text too.
 */
export function digestOf(check: CheckResult, texts: Texts): object {
  // A reply that is replayed for its idempotency key can be from a version that had no claims.
  const { passed, verdict, claims = [], ...rest } = check;
  const unsupported = unsupportedClaims({ claims });
  const to_settle = unsupported.slice(0, MAX_LISTED).map((claim) => ({
    status: claim.status,
    claim: sentenceOf(claim, texts) || `The ${claim.field}`,
    // A contradiction's reason only repeats its fact.
    reason: claim.status === "unverified" ? claim.reason : undefined,
    facts: claim.evidence.map(({ text }) => text),
  }));
  const more_to_settle = unsupported.length - to_settle.length || undefined;
  return { passed, verdict, to_settle, more_to_settle, ...rest };
}
