import { z } from "zod";
import { proseOf } from "../../../checks/text/sentences.ts";
import { AUDIENCE_RULES, audienceGuidance } from "../../../formats/audience/guidance.ts";
import { notFound } from "../../../platform/errors.ts";
import { Id } from "../../../platform/fields.ts";
import { findAudience } from "../../audiences/audiences.ts";
import { resolvedJson } from "../../briefs/brand-voices.ts";
import { briefHead } from "../../briefs/load.ts";
import { ContentType, checkInWorkspace } from "../../content/checking.ts";
import { type Revision, Title } from "../../content/save.ts";
import { defineCapability } from "../capability.ts";
import { fenced, GROUND_RULES } from "../prompts.ts";
import { writeGrounded } from "../write.ts";

const MAX_TITLE_LENGTH = 100;

/** The text's first sentence or heading, cut between words so that no figure changes. */
export function titleOf(text: string): string {
  const first =
    proseOf(text.slice(0, 2000), false).sentences[0]?.text.replace(/^(?:subject|title): |\.$/gi, "") || "Untitled";
  return first.length <= MAX_TITLE_LENGTH
    ? first
    : first.slice(0, MAX_TITLE_LENGTH).replace(/(?:\s\S*\d\S*)*\s\S*$/, "");
}

export const generateText = defineCapability({
  slug: "generate_text",
  name: "Generate text",
  description:
    "Write a blog post, email, social post, pitch or press release from a brief, check it, and put it on the board.",
  category: "generation",
  credits: 5,
  grounded: true,
  needsModel: true,
  needsBrand: true,
  settings: z.strictObject({
    prompt: z.string().trim().min(1).max(20_000).describe("What to write."),
    content_type: ContentType.optional(),
    title: Title.optional(),
    audience_id: Id.optional().describe("The default is the audience with the brief's id."),
    max_tokens: z.int().min(16).max(16_000).default(4096),
  }),
  async run({ prompt, content_type = "general", title, audience_id, max_tokens }, step) {
    const { ctx, reader, brandVoiceId = "" } = step;
    const { env, principal } = ctx;
    const brief = await resolvedJson(env, await briefHead(env, principal.workspaceId, brandVoiceId), reader);
    const audience = await findAudience(env, principal.workspaceId, audience_id ?? brandVoiceId);
    if (audience_id && !audience) throw notFound("audience", audience_id);
    const aboutAudience = audience ? `\n\n${AUDIENCE_RULES}\n${fenced("audience", audienceGuidance(audience))}` : "";
    const revisionOf = (text: string): Revision => ({
      title: title ?? titleOf(text),
      text,
      brand_voice_id: brandVoiceId,
      content_type,
      sources: [],
      source_ids: [],
    });
    const { text, check } = await writeGrounded(step, {
      system: `You write for the subject of this brief. Reply with the finished text in Markdown and nothing else.\n${GROUND_RULES}\n\n${fenced("brief", brief.raw_markdown)}${aboutAudience}`,
      prompt,
      maxTokens: max_tokens,
      check: (candidate) => checkInWorkspace(env, principal.workspaceId, revisionOf(candidate)),
    });
    return { draft: { revision: revisionOf(text), check } };
  },
});
