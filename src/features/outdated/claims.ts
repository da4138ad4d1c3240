import { z } from "zod";
import { marksSensitiveText, overlapsAny, placeOf } from "../../checks/results.ts";
import type { CheckResult, Finding } from "../../checks/types.ts";
import { Claim, FactEvidence } from "../content/check-shape.ts";
import { sentenceOf, type Texts } from "../content/verdicts.ts";
import { couldNotRun, errorsIn } from "../screening/faults.ts";
import { type History, LOST_SUPPORT, pastOf } from "./history.ts";

export const OutdatedClaim = Claim.omit({ by: true }).extend({
  problem: z
    .enum(["contradicted", "disputed", "unsupported", "leak"])
    .describe(
      "A fact now says otherwise; one does, while another still agrees; what it rested on is gone; or it gives away something that is now hidden.",
    ),
  text: z.string().optional().describe("What the item says. Left out for a leak."),
  was: z
    .array(z.object({ fact_id: z.string(), text: z.string() }))
    .describe("The facts that it rested on, or whose words it repeats."),
  now: FactEvidence.optional().describe("The fact that took their place, if one did."),
  fix: z.string().optional().describe("The right value, where there is only one."),
});
export type OutdatedClaim = z.infer<typeof OutdatedClaim>;

const MAX_CLAIMS = 50;

/** What is wrong with a revision that was right, or whose errors were accepted, when it was made ready. */
export function outdatedClaimsOf(
  check: CheckResult,
  texts: Texts,
  accepted: readonly string[],
  history: History,
): OutdatedClaim[] {
  const isAboutFacts = ({ rule }: Finding): boolean => /^(?:grounding|leak)\./.test(rule);
  const allErrors = errorsIn(check).filter(isAboutFacts);
  const errors = allErrors.filter((finding) => !accepted.includes(placeOf(finding)));
  const isAccepted = overlapsAny(allErrors.filter((finding) => !errors.includes(finding)));
  const isSensitive = overlapsAny(check.findings.filter(marksSensitiveText));
  const isInAClaim = overlapsAny(check.claims);
  const alone = errors.filter((finding) => !isInAClaim(finding)).map(claimOfFinding);

  const outdated = [...check.claims, ...alone].flatMap((claim): OutdatedClaim[] => {
    const isWithin = (finding: Finding): boolean => finding.start === claim.start || overlapsAny([claim])(finding);
    const own = errors.filter((finding) => finding.field === claim.field && isWithin(finding));
    const { was, now } =
      claim.status === "supported" ? { was: [], now: undefined } : pastOf(claim, sentenceOf(claim, texts), history);
    const hasLostSupport = was.length > 0 && !isAccepted(claim);
    if (own.length === 0 && !hasLostSupport) return [];
    const { field, start, end, status } = claim;
    const leak = own.find((finding) => finding.rule.startsWith("leak.") && !couldNotRun(finding));
    if (leak) return [{ field, start, end, status, problem: "leak", reason: leak.message, evidence: [], was: [] }];
    return [
      {
        field,
        start,
        end,
        status,
        problem: status === "contradicted" ? "contradicted" : "unsupported",
        text: isSensitive(claim) ? undefined : sentenceOf(claim, texts),
        reason: status === "contradicted" ? claim.reason : (own[0]?.message ?? LOST_SUPPORT),
        evidence: claim.evidence,
        was,
        now,
        fix: own.find(({ fix }) => fix !== undefined)?.fix,
      },
    ];
  });
  // A leak must not be cut off, since it withholds the post.
  return outdated.sort((a, b) => Number(b.problem === "leak") - Number(a.problem === "leak")).slice(0, MAX_CLAIMS);
}

function claimOfFinding({ field, start, end, message }: Finding): CheckResult["claims"][number] {
  return { field, start, end, status: "unverified", reason: message, evidence: [] };
}

export function hasLeak(claims: readonly OutdatedClaim[]): boolean {
  return claims.some(({ problem }) => problem === "leak");
}

/** Whether `claims` tell of something that `earlier` did not. */
export function tellsMore(claims: readonly OutdatedClaim[], earlier: readonly OutdatedClaim[]): boolean {
  const gistOfClaim = ({ field, start, problem, fix }: OutdatedClaim): string => `${field} ${start} ${problem} ${fix}`;
  const known = new Set(earlier.map(gistOfClaim));
  return claims.some((claim) => !known.has(gistOfClaim(claim)));
}
