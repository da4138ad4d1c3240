import { z } from "zod";
import { readerOf } from "../../checks/rulebook.ts";
import type { CheckResult } from "../../checks/types.ts";
import { type Change, commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { newId, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { holds } from "../../platform/permissions.ts";
import { insert, sql } from "../../platform/sql.ts";
import { identityOf } from "../access/identity.ts";
import { requireReader } from "../briefs/brand-voices.ts";
import { checkDraft } from "../screening/drafts.ts";
import { digestOf } from "./check-digest.ts";
import { Check } from "./check-shape.ts";
import { ContentType, countsFor, DraftText, Format, InlineSources, leakAudit, SourceIds } from "./checking.ts";
import { footprintWrites, forgetEarlierFootprints } from "./footprints.ts";
import { Card, getItem, historyEntry, type Item, isUnchanged, requireRevision, Status } from "./items.ts";
import { kindOf, type Revision } from "./kinds.ts";
import { inheritedTitle } from "./titles.ts";
import { countsOf } from "./verdicts.ts";

interface RevisionOrigin {
  previous?: Card | undefined;
  executionId?: string;
  note?: string | undefined;
  /** Makes a new item a joint one. */
  joint?: { plan_id: string; shared_with: string | undefined };
}

/** The change that puts a checked draft on the board, as a new item or as the next revision of `previous`. */
export function stageRevision(
  ctx: Context,
  draft: Revision,
  check: CheckResult,
  { previous, executionId, note, joint }: RevisionOrigin = {},
): { card: Card; change: Change } {
  const { title, brand_voice_id, content_type } = draft;
  const card: Card = {
    id: previous?.id ?? newId("con"),
    revision: (previous?.revision ?? 0) + 1,
    // What was ready or published was so for other words.
    status: !previous || previous.status === "generated" ? "generated" : "review",
    title,
    brand_voice_id,
    content_type,
    ...countsOf(check),
    updated_at: now(),
  };
  const { id, revision, status, errors, warnings, verdict, open_claims, updated_at } = card;
  const itemWrites = previous
    ? [
        sql`
          UPDATE content SET (revision, status, title, brand_voice_id, content_type, errors, warnings, verdict, open_claims, override, updated_at) =
          (${revision}, ${status}, ${title}, ${brand_voice_id}, ${content_type}, ${errors}, ${warnings}, ${verdict}, ${open_claims}, NULL, ${updated_at})
          WHERE ${isUnchanged(previous)}`,
        MUST_HAVE_CHANGED,
      ]
    : [
        insert("content", {
          ...card,
          workspace_id: ctx.principal.workspaceId,
          ...joint,
          execution_id: executionId,
          created_at: updated_at,
        }),
      ];
  const action = previous ? "revised" : "created";
  const writes = [
    ...itemWrites,
    insert("content_revisions", {
      content_id: id,
      revision,
      content_type,
      title,
      text: draft.text,
      format: draft.format,
      sources: JSON.stringify(draft.sources),
      source_ids: JSON.stringify(draft.source_ids),
      author: ctx.principal.name,
      author_identity: JSON.stringify(identityOf(ctx.principal)),
      created_at: updated_at,
    }),
    historyEntry(ctx, card, action, note),
    ...(previous ? forgetEarlierFootprints(card) : []),
    ...footprintWrites({ ...draft, id, revision }, check),
  ];
  const audit = [
    { action: `content.${action}`, subject: id, detail: { revision, brand_voice_id, passed: check.passed, verdict } },
    ...leakAudit(check, id),
  ];
  return { card, change: { writes, audit, topics: ["content"], counts: joint ? [] : countsFor(check) } };
}

export const Saved = z.object({ id: z.string(), revision: z.int(), status: Status, check: Check });

async function saveRevision(
  ctx: Context,
  draft: Revision,
  previous: Item | undefined,
  note?: string,
): Promise<Card & { check: CheckResult }> {
  const { env, principal } = ctx;
  requireReader(principal, readerOf(draft.content_type));
  const options = { nameLeakOrigins: holds(principal, "MANAGE_COMPANIES"), flagAuthorSources: true };
  const { revision, check } = previous
    ? await kindOf(previous).revise(env, previous, draft, options)
    : { revision: draft, check: await checkDraft(env, principal.workspaceId, draft, options) };
  const { card, change } = stageRevision(ctx, revision, check, { previous, note });
  await commit(ctx, change);
  return { ...card, check };
}

export const Title = z.string().trim().min(1).max(300);
const SavedFormat = Format.describe("Left out, it is the one last named for this item, or else is told from the text.");
export const Body = DraftText.refine((text) => text.trim() !== "", "The text is empty.");

export const saveContent = defineOperation({
  name: "save_content",
  description:
    "Check a draft as check_content does, and put it on the board. With id, save a new revision of that item. A draft that fails is saved too, but cannot become ready.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content", status: 201 },
  tool: {
    title: "Save a draft",
    digest: (saved, { text, title }) => ({ ...saved, check: digestOf(saved.check, { text, title: title?.trim() }) }),
  },
  input: z.strictObject({
    id: Id.optional(),
    title: Title.optional().describe("Required for a new item."),
    text: Body,
    format: SavedFormat.optional(),
    brand_voice_id: Id.optional().describe("Required for a new item."),
    content_type: ContentType.optional(),
    sources: InlineSources.optional(),
    source_ids: SourceIds.optional(),
    base_revision: z
      .int()
      .min(1)
      .optional()
      .describe("The revision that you edited. If it is no longer current, nothing is saved."),
  }),
  output: Saved,
  async handler(input, ctx) {
    const previous = input.id === undefined ? undefined : await getItem(ctx, input.id);
    if (previous) requireRevision(previous, input.base_revision);
    const content_type = input.content_type || previous?.content_type || "general";
    const title = input.title ?? (previous && inheritedTitle(previous, input.text, content_type));
    const brand_voice_id = input.brand_voice_id ?? previous?.brand_voice_id;
    if (title === undefined)
      throw invalidField("title", "A new item needs a title: expected string, received nothing.");
    if (brand_voice_id === undefined)
      throw invalidField("brand_voice_id", "A new item needs a brand voice: expected string, received nothing.");

    const draft = {
      title,
      text: input.text,
      format: input.format ?? previous?.format ?? null,
      brand_voice_id,
      content_type,
      sources: input.sources ?? previous?.sources ?? [],
      source_ids: input.source_ids ?? previous?.source_ids ?? [],
    };
    return saveRevision(ctx, draft, previous);
  },
});

export const reviseContent = defineOperation({
  name: "create_content_revision",
  description: "Save an item's next revision. Its approvals are void from then on.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content/:id/revisions", status: 201 },
  input: z.strictObject({
    id: Id,
    content: z.strictObject({ text: Body, title: Title.optional(), format: SavedFormat.optional() }),
    revision_notes: z.string().trim().max(1000).nullish(),
    base_revision: z.int().min(1).optional(),
  }),
  output: z.object({ asset: Card.extend({ text: z.string(), check: Check }), version: z.int() }),
  async handler({ id, content: { text, title, format }, revision_notes, base_revision }, ctx) {
    const previous = await getItem(ctx, id);
    requireRevision(previous, base_revision);
    const saved = await saveRevision(
      ctx,
      { ...previous, text, title: title ?? previous.title, format: format ?? previous.format },
      previous,
      revision_notes || undefined,
    );
    return { asset: { ...saved, text }, version: saved.revision };
  },
});
