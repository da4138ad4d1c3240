import { overlapTest } from "../formats/spans.ts";
import { overlapsAny } from "./results.ts";
import type { Claim, Finding, SupportedClaim, Verdict } from "./types.ts";

const MAX_CLAIMS = 1000;
const MAX_SUPPORTED = 500;

/** `claims` is missing when grounding did not run. */
export function verdictOf(passed: boolean, claims: readonly Claim[] | undefined): Verdict {
  if (!passed) return "blocked";
  return claims?.every(({ status }) => status === "supported") ? "verified" : "needs_review";
}

/**
 * A sentence with a leak, personal data or a blank in it is never shown as supported, whatever its other words match.
 * Nor does its reason repeat any of them.
 */
export function claimsOf(
  claims: readonly Claim[],
  reports: readonly Pick<Finding, "rule" | "start" | "end">[],
): Claim[] {
  const isTainted = overlapTest(reports.filter(isBeyondFacts));
  return claims.map((claim) => {
    if (claim.status === "contradicted" || !isTainted(claim)) return claim;
    const { by: _, ...open } = claim;
    return {
      ...open,
      status: "unverified",
      reason: "It has a finding that no fact can settle.",
      evidence: claim.evidence.slice(0, 3),
    };
  });
}

/** Keeps a reply small. What needs a person is kept first. */
export function limitClaims(claims: readonly Claim[]): Claim[] {
  const rank = (claim: Claim): number => ["contradicted", "unverified", "supported"].indexOf(claim.status);
  const kept = new Set(
    claims.length > MAX_CLAIMS ? claims.toSorted((a, b) => rank(a) - rank(b)).slice(0, MAX_CLAIMS) : claims,
  );
  return claims.filter((claim) => kept.has(claim));
}

/** A true figure or link in a sentence that is not supported gets no mark. */
export function supportedOf(supported: readonly SupportedClaim[], claims: readonly Claim[]): SupportedClaim[] {
  const isOpen = overlapsAny(claims.filter(({ status }) => status !== "supported"));
  return supported
    .filter((detail) => !isOpen(detail))
    .sort((a, b) => a.start - b.start)
    .slice(0, MAX_SUPPORTED);
}

/** Whether a finding is one that no fact can settle. */
export function isBeyondFacts({ rule }: Pick<Finding, "rule">): boolean {
  return /^(?:leak|placeholder|pii)\./.test(rule);
}
