import type { CheckResult, Claim } from "../../checks/types.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Item } from "../content/items.ts";
import { sentenceOf, type Texts, unsupportedClaims } from "../content/verdicts.ts";
import { withoutFacts } from "../screening/without-facts.ts";

const MAX_CLAIM_NOTES = 20;

/**
 * A check for a link, a guest, Slack or a webhook, which are shown public facts only. The nearest facts of a pitch can
 * be ones that it does not tell, and nobody has given a scope to the sources that its author sent.
 */
export function checkForOutsiders(check: CheckResult, { text, sources }: Item, reader: Scope): CheckResult {
  if (reader === "public" && sources.length === 0) return check;
  return { ...withoutFacts(check, text), not_checked: [] };
}

function noteOn(claim: Claim, texts: Texts): string {
  const sentence = sentenceOf(claim, texts);
  if (claim.status === "contradicted") return `Contradicted: "${sentence}" ${claim.reason}`;
  const [nearest] = claim.evidence;
  return `To confirm: "${sentence}" ${claim.reason}${nearest ? ` Nearest fact: ${nearest.text}` : ""}`;
}

/** The findings, then the claims that the approver would be vouching for, as lines of plain text. */
export function notesOn(check: CheckResult, texts: Texts): string[] {
  const claims = unsupportedClaims(check);
  const unlisted = claims.length - MAX_CLAIM_NOTES;
  return [
    ...check.findings.map(({ severity, message }) => `${severity === "error" ? "Error" : "Warning"}: ${message}`),
    ...claims.slice(0, MAX_CLAIM_NOTES).map((claim) => noteOn(claim, texts)),
    ...(unlisted > 0 ? [`And ${unlisted} more to confirm, which the console lists.`] : []),
  ];
}
