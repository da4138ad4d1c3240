import { z } from "zod";
import { MAX_TEXT_BYTES } from "../../checks/check.ts";
import { contentTypeOf, readerOf } from "../../checks/rulebook.ts";
import { type CheckResult, FAMILIES } from "../../checks/types.ts";
import { DRAFT_FORMATS } from "../../formats/reading/format.ts";
import { type AuditEntry, commit } from "../../platform/commit.ts";
import { type Count, count } from "../../platform/counters.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { holds } from "../../platform/permissions.ts";
import { boundedText } from "../../platform/validate.ts";
import { READS_BRIEFS, requireReader } from "../briefs/brand-voices.ts";
import { checkDraft } from "../screening/drafts.ts";
import { digestOf } from "./check-digest.ts";
import { Check } from "./check-shape.ts";

const MAX_INLINE_SOURCE_BYTES = 1024 * 1024;

export const DraftText = boundedText(MAX_TEXT_BYTES);
export const Format = z.enum(DRAFT_FORMATS);
export const ContentType = z
  .string()
  .max(64)
  .transform(contentTypeOf)
  .describe(
    'Such as blog_post, email or social_post. A "pitch" may use pitch-shareable facts; "internal" may use private ones.',
  );
export const InlineSources = z
  .array(z.string())
  .max(50)
  .refine((sources) => Buffer.byteLength(sources.join("")) <= MAX_INLINE_SOURCE_BYTES, {
    message: "Too large: the limit is 1 MiB in all.",
    params: { tooLarge: true },
  })
  .describe("Further texts that claims may rest on.");

export const SourceIds = z.array(Id).max(20).describe("Stored sources that claims may rest on.");

/** A member can test guesses at hidden text against the check, so each hit is recorded. */
export function leakAudit({ findings }: CheckResult, subject: string): AuditEntry[] {
  const rules = findings
    .map(({ rule }) => rule)
    .filter((rule) => rule === "leak.private" || rule === "leak.pitch_shareable");
  return rules.length > 0
    ? [{ action: "check.leak_found", subject, detail: { rules: [...new Set(rules)], findings: rules.length } }]
    : [];
}

export function countsFor({ passed, findings }: CheckResult): Count[] {
  const rules = new Set(findings.filter(({ severity }) => severity === "error").map(({ rule }) => rule));
  return [["checks", passed ? "passed" : "blocked"], ...[...rules].map((rule) => ["blocking_findings", rule] as const)];
}

export const checkContent = defineOperation({
  name: "check_content",
  description:
    "Check a draft against a brief: voice rules, leaks of hidden facts, invented facts, placeholders and personal data. " +
    "Fix every error. Reword each unverified claim to what its facts say, drop it, or tell the user that it is unconfirmed. " +
    "Only the verdict verified means that every claim matches a fact. Judge the not_checked rules yourself.",
  effect: "read",
  needs: ["MANAGE_CONTENT", ...READS_BRIEFS],
  route: { method: "POST", path: "/api/v1/check" },
  tool: { title: "Check a draft", digest: digestOf },
  input: z.strictObject({
    text: DraftText,
    title: z.string().max(300).optional(),
    format: Format.optional().describe("Left out, it is told from the text."),
    brand_voice_id: Id.optional(),
    content_type: ContentType.optional(),
    sources: InlineSources.optional(),
    source_ids: SourceIds.optional(),
    checks: z.array(z.enum(FAMILIES)).min(1).optional().describe("Default: all but injection and moderation."),
  }),
  output: Check,
  async handler(draft, ctx) {
    const { env, principal } = ctx;
    requireReader(principal, readerOf(draft.content_type));
    const check = await checkDraft(env, principal.workspaceId, draft, {
      nameLeakOrigins: holds(principal, "MANAGE_COMPANIES"),
    });
    // The console checks as a person types, which would drown the real figures.
    if (principal.kind !== "person") for (const counted of countsFor(check)) count(principal.workspaceId, counted);
    const audit = leakAudit(check, draft.brand_voice_id ?? "sources");
    if (audit.length > 0) await commit(ctx, { audit });
    return check;
  },
});
