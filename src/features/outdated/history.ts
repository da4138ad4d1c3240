import { z } from "zod";
import { echoedBy } from "../../checks/changes/echoes.ts";
import { overlapsAny } from "../../checks/results.ts";
import type { CheckResult, Claim, Evidence } from "../../checks/types.ts";
import type { Changes } from "./reach.ts";

export const FactUse = z.object({
  field: z.enum(["text", "title"]),
  start: z.int(),
  end: z.int(),
  fact_id: z.string(),
  text: z.string(),
});
type FactUse = z.infer<typeof FactUse>;

type OldFact = Pick<Evidence, "fact_id" | "text">;

/** What a claim used to rest on, and what has taken its place. */
export interface Past {
  was: OldFact[];
  now?: Evidence | undefined;
}

/** What is known of a revision's claims from before this check. */
export interface History {
  uses: readonly FactUse[];
  /** What was found wrong with it last time. */
  earlier: readonly (Pick<Claim, "field" | "start" | "evidence"> & Past & { problem: string })[];
  changes: Changes | undefined;
}

export const LOST_SUPPORT = "What it rested on has changed or is gone.";
const MAX_ECHOED = 3;

export function isAt(claim: Pick<Claim, "field" | "start">): (other: Pick<Claim, "field" | "start">) => boolean {
  return ({ field, start }) => field === claim.field && start === claim.start;
}

/** "Towels are provided" is known to be about the brand only while some fact speaks of towels. It stays a claim when that goes. */
export function withLostClaims(check: CheckResult, uses: readonly FactUse[]): CheckResult {
  const isStillAClaim = overlapsAny(check.claims);
  const lost = uses
    .filter((use, at) => !isStillAClaim(use) && uses.findIndex(isAt(use)) === at)
    .map(
      ({ field, start, end }): Claim => ({
        field,
        start,
        end,
        status: "unverified",
        reason: LOST_SUPPORT,
        evidence: [],
      }),
    );
  if (lost.length === 0) return check;
  return { ...check, claims: [...check.claims, ...lost], verdict: check.passed ? "needs_review" : check.verdict };
}

/** For a claim that is not supported now. */
export function pastOf(claim: Claim, sentence: string, { uses, earlier, changes }: History): Past {
  const replacements = changes?.replacements ?? [];
  const recorded = earlier.find(isAt(claim));
  const nearest = claim.evidence.map(({ text }) => text);
  const isBack = ({ text }: OldFact): boolean => nearest.includes(text) || (changes?.added.has(text) ?? false);
  const used = uses.filter(isAt(claim));
  const stillGone = recorded?.problem === "disputed" ? [] : (recorded?.was.filter((fact) => !isBack(fact)) ?? []);
  const echoed = (): OldFact[] =>
    echoedBy(sentence, nearest, replacements)
      .flatMap(({ old }) => old.evidence ?? [])
      .filter((fact) => !isBack(fact))
      .slice(0, MAX_ECHOED);
  const was = [used, stillGone].find((facts) => facts.length > 0) ?? echoed();

  const followed = [...was.map(({ text }) => text), recorded?.now?.text];
  const replacement = replacements.find(({ old }) => followed.includes(old.text));
  // A change that is not known in detail may have taken the newer fact away too.
  const now = replacement ? replacement.next?.evidence : changes && recorded?.now;
  return { was: was.map(({ fact_id, text }) => ({ fact_id, text })), now: was.length > 0 ? now : undefined };
}
