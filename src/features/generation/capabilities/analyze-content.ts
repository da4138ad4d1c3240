import { z } from "zod";
import { jsonIn } from "../../../models/json-reply.ts";
import { fenced } from "../../../models/prompts.ts";
import { ContentType, SourceIds } from "../../content/checking.ts";
import { countsOf, verdictInWords } from "../../content/verdicts.ts";
import { checkDraft } from "../../screening/drafts.ts";
import { defineCapability } from "../capability.ts";
import { referencesFor } from "../references.ts";
import { writeGrounded } from "../write.ts";
import { originalFields, originalOf } from "./drafting.ts";

const Analysis = z.object({
  summary: z.string(),
  rules: z.array(z.object({ number: z.int(), followed: z.boolean(), reason: z.string() })).default([]),
});

/** A reply that is not the JSON asked for is still an assessment, though one that judges no rule. */
function analysisIn(reply: string): z.infer<typeof Analysis> {
  return jsonIn(reply, Analysis) ?? { summary: reply, rules: [] };
}

export const analyzeContent = defineCapability({
  slug: "analyze_content",
  name: "Analyse content",
  description: "Assess a text against the brief, and judge the voice rules that the checker cannot.",
  category: "analysis",
  credits: 3,
  grounded: true,
  tier: "prod",
  needs: ["model", "brand"],
  settings: z.strictObject({
    ...originalFields,
    content_type: ContentType.optional(),
    source_ids: SourceIds.optional(),
  }),
  async run(settings, step) {
    const { env } = step.ctx;
    const { workspaceId } = step.ctx.principal;
    const { item, text, screened, material } = await originalOf(settings, step);
    const against = {
      brand_voice_id: step.brandVoiceId,
      content_type: settings.content_type ?? item?.content_type,
      source_ids: settings.source_ids ?? item?.source_ids,
    };
    const check = await checkDraft(env, workspaceId, { ...against, text, format: item?.format });
    const rules = check.not_checked.map((rule, index) => `${index + 1}. ${rule}`).join("\n");
    const references = await referencesFor(step, text.slice(0, 2000), against.source_ids);
    const { text: reply } = await writeGrounded(step, {
      role: 'You are an editor. Reply with JSON only: {"summary": "your assessment in a few sentences, with no scores", "rules": [{"number": 1, "followed": true, "reason": "…"}]}, with one entry for each numbered rule.',
      prompt: "Assess the text below for this brand and audience.",
      material: `${material}\n\n${fenced("rules", rules || "None.")}`,
      references: { ...references, facts: `${references.facts}\n\n${screened}` },
      isOpinion: true,
      check(candidate) {
        const { summary, rules: verdicts } = analysisIn(candidate);
        return checkDraft(env, workspaceId, {
          ...against,
          text: [summary, ...verdicts.map(({ reason }) => reason)].join("\n\n"),
          // A finding quotes its source back to the model, so the source must hold no leak.
          sources: [screened, references.facts],
          checks: ["leak", "grounding", "pii"],
        });
      },
    });
    const { summary, rules: verdicts } = analysisIn(reply);
    const judged = check.not_checked.map((rule, index) => {
      const verdict = verdicts.find(({ number }) => number === index + 1);
      return {
        rule,
        followed: verdict?.followed ?? null,
        reason: verdict?.reason ?? "The model did not judge this rule.",
      };
    });
    const findings = check.findings.map(({ rule, severity, line, message }) => ({ rule, severity, line, message }));
    const lines = [
      ...judged.map(
        ({ rule, followed, reason }) =>
          `- **${followed === null ? "Not judged" : followed ? "Follows" : "Breaks"}**: ${rule} (${reason})`,
      ),
      ...findings.map(({ severity, line, message }) => `- **Checker ${severity}**, line ${line}: ${message}`),
      `- **Checker verdict**: ${verdictInWords(countsOf(check))}`,
    ];
    return {
      assets: [
        {
          kind: "report",
          title: "Analysis",
          text: `${summary}\n\n${lines.join("\n")}`.trim(),
          data: { passed: check.passed, verdict: check.verdict, findings, claims: check.claims, rules: judged },
        },
      ],
    };
  },
});
