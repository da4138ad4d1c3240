import { z } from "zod";
import { readerOf } from "../../../checks/rulebook.ts";
import { fenced } from "../../../models/prompts.ts";
import { AppError, invalidField } from "../../../platform/errors.ts";
import { Id } from "../../../platform/fields.ts";
import { ContentType, DraftText, SourceIds } from "../../content/checking.ts";
import { getItem, type Item } from "../../content/items.ts";
import { kindOf, type Revision } from "../../content/kinds.ts";
import { titleOf } from "../../content/titles.ts";
import { checkDraft } from "../../screening/drafts.ts";
import type { Step, StepOutput } from "../capability.ts";
import { referencesFor } from "../references.ts";
import { writeGrounded } from "../write.ts";

const FORMS = new Map(
  Object.entries({
    blog_post: "a blog post with a title as its first heading",
    email: "an email, starting with a line that begins Subject:",
    social_post: "a short social media post in plain text",
    pitch: "a brief pitch to one journalist",
    press_release: "a press release with a headline, and no quotation that is not in the reference text",
  }),
);

export const Prompt = z.string().trim().min(1).max(20_000);

export const draftingFields = {
  content_type: ContentType.optional(),
  source_ids: SourceIds.optional(),
  audience_id: Id.optional().describe("The default is the audience with the brief's id."),
  max_tokens: z.int().min(16).max(16_000).optional().describe("The default is 4096."),
  stream: z.boolean().optional().describe("Stream from the model. Use it for long texts."),
};

/** For capabilities that work on an existing text. */
export const originalFields = {
  content_id: Id.optional().describe("An item on the board."),
  text: DraftText.optional().describe("Or the text itself."),
};

export interface Original {
  item: Item | undefined;
  text: string;
  /** The text, masked, with whatever leaks from above the reader's scope taken out. */
  screened: string;
  /** That, fenced for a prompt. */
  material: string;
}

export async function originalOf(
  {
    content_id,
    text: given,
    content_type,
  }: { content_id?: string | undefined; text?: string | undefined; content_type?: string | undefined },
  step: Step,
): Promise<Original> {
  const { ctx, reader, screen } = step;
  const item = content_id === undefined ? undefined : await getItem(ctx, content_id);
  const refusal = item && kindOf(item).refusals.rewrite;
  if (refusal) throw invalidField("settings.content_id", refusal);
  const text = item?.text ?? given;
  if (text === undefined) throw invalidField("settings.content_id", "Give content_id or text.");
  if (item && readerOf(content_type ?? item.content_type) !== reader)
    throw new AppError("conflict", "That item is for another kind of reader than this execution.");
  // Any item's text may hold a leak, and a prompt must not.
  let material = text;
  for (let passed = false; !passed; ) {
    const findings = await screen.leaksIn(material, { format: item?.format ?? undefined });
    const leaks = findings.filter(({ start, end }) => end > start);
    for (const { start, end } of leaks.reverse()) material = `${material.slice(0, start)}…${material.slice(end)}`;
    passed = leaks.length === 0;
  }
  const screened = screen.guardrail.mask(material);
  return { item, text, screened, material: fenced("text", screened) };
}

/** Writes a draft for the board: a new item, or the next revision of the original's. */
export async function draftFor(
  step: Step,
  prompt: string,
  settings: z.output<z.ZodObject<typeof draftingFields>> & { title?: string | undefined },
  original?: Original,
): Promise<StepOutput> {
  const { env, principal } = step.ctx;
  const previous = original?.item;
  const content_type = settings.content_type || previous?.content_type || "general";
  const source_ids = settings.source_ids ?? previous?.source_ids ?? [];
  const revisionOf = (text: string): Revision => ({
    title: settings.title ?? previous?.title ?? titleOf(text),
    text,
    brand_voice_id: step.brandVoiceId ?? "",
    content_type,
    sources: [],
    source_ids,
  });
  const { text, check } = await writeGrounded(step, {
    role: `You write for the subject of the brief. Reply with ${FORMS.get(content_type) ?? "the finished text"}, in Markdown, and nothing else.`,
    prompt,
    material: original?.material,
    references: await referencesFor(
      step,
      `${prompt} ${original?.text.slice(0, 2000) ?? ""}`,
      source_ids,
      settings.audience_id,
    ),
    maxTokens: settings.max_tokens,
    stream: settings.stream,
    // An item keeps its own title, and the model is not blamed for it.
    check: (candidate) =>
      checkDraft(
        env,
        principal.workspaceId,
        { ...revisionOf(candidate), ...(previous && { title: undefined }) },
        { flagAuthorSources: true },
      ),
  });
  const revision = revisionOf(text);
  return {
    draft: {
      revision,
      previous,
      check: previous ? await checkDraft(env, principal.workspaceId, revision) : check,
    },
  };
}
