import { applyEdits, canQuoteAFact } from "../../checks/results.ts";
import type { CheckResult, Claim, Finding } from "../../checks/types.ts";

const REASONS: Readonly<Record<Claim["status"], string>> = {
  supported: "Facts that cannot be shown here say all of this.",
  contradicted: "A fact that cannot be shown here says otherwise.",
  unverified: "No fact settles this. The nearest ones cannot be shown here.",
};

/** A check for someone who may read the draft but not every fact that it was checked against. The outcome is the same. */
export function withoutFacts(check: CheckResult, text: string): CheckResult {
  const findings = check.findings.map((finding): Finding => {
    if (!canQuoteAFact(finding)) return finding;
    const { fix: _, ...unfixed } = finding;
    return { ...unfixed, message: "The facts do not bear this out. They cannot be shown here." };
  });
  return {
    ...check,
    findings,
    claims: check.claims.map((claim) => ({ ...claim, reason: REASONS[claim.status], evidence: [] })),
    supported: [],
    fixed_text: withFixes(text, findings),
  };
}

/** `fixed_text` for findings that have changed since the check. */
export function withFixes(text: string, findings: readonly Finding[]): string {
  const inText = findings.filter(({ field }) => field === "text");
  return applyEdits(text, inText, ({ fix }) => fix);
}
