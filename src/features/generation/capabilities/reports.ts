import { z } from "zod";
import type { Claim } from "../../../checks/types.ts";
import { canRead, SCOPES } from "../../../formats/scope.ts";
import { ContentType, SourceIds } from "../../content/checking.ts";
import { countsOf } from "../../content/verdicts.ts";
import { checkDraft } from "../../screening/drafts.ts";
import { latestSourceIds } from "../../sources/records.ts";
import { type Capability, defineCapability } from "../capability.ts";
import { referencesFor } from "../references.ts";
import { writeGrounded } from "../write.ts";
import { Prompt } from "./drafting.ts";

const CITATION = /\s?\(source:? ([^()\n]{1,200})\)/gi;

/** A report is checked without its citations, which move every offset after them. */
function placedIn(cited: string, claim: Claim): Claim {
  let { start, end } = claim;
  for (const { index, 0: citation } of cited.matchAll(CITATION)) {
    if (index <= start) start += citation.length;
    if (index < end) end += citation.length;
  }
  return { ...claim, start, end };
}

function report(slug: string, name: string, question: string): Capability {
  return defineCapability({
    slug,
    name,
    description: `A report over the workspace's sources, citing them. ${question}`,
    category: "analysis",
    credits: 8,
    grounded: true,
    tier: "enterprise",
    needs: ["model"],
    settings: z.strictObject({
      prompt: Prompt.default(question).describe("The question."),
      source_ids: SourceIds.optional().describe("The default is the latest sources that the reader may see."),
      content_type: ContentType.optional(),
    }),
    async run({ prompt, content_type, source_ids: named }, step) {
      const { env } = step.ctx;
      const { workspaceId } = step.ctx.principal;
      const source_ids =
        named ??
        (await latestSourceIds(
          env,
          workspaceId,
          SCOPES.filter((scope) => canRead(step.reader, scope)),
        ));
      const references = await referencesFor(step, prompt, source_ids);
      if (references.sourceIds.length === 0) {
        const text =
          'There are no sources to report on. Add some, or set content_type to "internal" to use private ones.';
        return { assets: [{ kind: "report", title: name, text, data: { sources: [] } }] };
      }
      const citedIn = (text: string): string[] =>
        [...text.matchAll(CITATION)].flatMap(([, ids = ""]) => ids.split(/[,;] ?/));
      const { text, check } = await writeGrounded(step, {
        role: "You are an analyst. Answer from the sources alone, in Markdown. After each finding, cite its source as (source: its-id). Say so where the sources are silent.",
        prompt,
        references,
        check: (candidate) =>
          checkDraft(env, workspaceId, {
            text: candidate.replace(CITATION, ""),
            brand_voice_id: step.brandVoiceId,
            content_type,
            source_ids,
            checks: ["leak", "placeholder", "grounding", "pii"],
          }),
        faultsIn: (candidate) =>
          citedIn(candidate).every((id) => references.sourceIds.includes(id))
            ? []
            : [{ rule: "grounding.citation", message: `Cite only these sources: ${references.sourceIds.join(", ")}.` }],
      });
      const used = [
        ...new Set([
          ...citedIn(text),
          ...check.supported
            .filter(({ origin }) => origin.kind === "source" || origin.kind === "inline")
            .map(({ origin }) => origin.id),
        ]),
      ];
      const sources = used.length > 0 ? used : references.sourceIds;
      return {
        assets: [
          {
            kind: "report",
            title: name,
            text: `${text}\n\n${used.length > 0 ? "Sources" : "Sources read"}: ${sources.join(", ")}`,
            data: { sources, ...countsOf(check), claims: check.claims.map((claim) => placedIn(text, claim)) },
          },
        ],
      };
    },
  });
}

export const REPORTS = [
  report(
    "marketplace_awareness",
    "Marketplace awareness",
    "How are the listings positioned and priced, against whom, and where are the gaps?",
  ),
  report(
    "deal_influence_tracking",
    "Deal influence",
    "Which content, campaigns and partners influenced which deals, and with what outcome?",
  ),
  report(
    "partner_intelligence",
    "Partner intelligence",
    "What does each partner offer, to whom, and where are the openings and risks in working together?",
  ),
];
