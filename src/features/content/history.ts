import { z } from "zod";
import { formatOf } from "../../formats/reading/format.ts";
import { FlagColumn } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import { notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { holds } from "../../platform/permissions.ts";
import { sql } from "../../platform/sql.ts";
import { unifiedDiff } from "../documents/versions.ts";
import { teamNoteFilter, WITHHELD_NOTE } from "../screening/notes.ts";
import { Format } from "./checking.ts";
import { getItem, type Item, visibleTo } from "./items.ts";
import { kindOf } from "./kinds.ts";
import { READS_CONTENT } from "./read.ts";

const Event = z.object({
  action: z.string(),
  revision: z.int(),
  actor: z.string(),
  note: z.string().nullable(),
  at: z.string(),
});
const EventRow = Event.extend({
  workspace_id: z.string().nullable(),
  actor_id: z.string().nullable(),
  is_internal: FlagColumn,
});

const MAX_EVENTS = 500;
/** Their note is a column or a channel's id. Any other note is someone's own words. */
const SYSTEM_ACTIONS = /^(?:moved|approval_requested|scheduled|published|publish_failed|publish_cancelled)$/;

function readEvents({ env }: Context, { id }: Item): Promise<z.infer<typeof EventRow>[]> {
  // A note on a new revision was written while reading the one before.
  const isInternal = sql`EXISTS (
    SELECT 1 FROM content_revisions r WHERE r.content_id = e.content_id AND r.content_type = 'internal'
    AND r.revision IN (e.revision, e.revision - (e.action = 'revised')))`;
  return sql`SELECT *, ${isInternal} AS is_internal FROM content_events e WHERE content_id = ${id} ORDER BY seq DESC LIMIT ${MAX_EVENTS}`
    .as(EventRow)
    .all(env);
}

/** Gives what the caller may see of each event's note. Notes are screened as they are read, so hiding a fact covers old ones too. */
async function noteFilter(
  ctx: Context,
  item: Item,
): Promise<(event: z.infer<typeof EventRow>) => Promise<string | null>> {
  const { principal } = ctx;
  const maySeeForeign = await kindOf(item).foreignNoteTest(ctx.env, item);
  const fromTeammate = await teamNoteFilter(ctx, item.brand_voice_id);
  return async ({ action, note, workspace_id, actor_id, is_internal }) => {
    if (note === null || SYSTEM_ACTIONS.test(action) || actor_id === principal.id) return note;
    if (is_internal && !holds(principal, "MANAGE_COMPANIES")) return WITHHELD_NOTE;
    // A note whose side is not known must pass both tests.
    if (workspace_id !== item.workspace_id && !(await maySeeForeign(note))) return WITHHELD_NOTE;
    return workspace_id === null || workspace_id === item.workspace_id ? fromTeammate(note) : note;
  };
}

export const getHistory = defineOperation({
  name: "get_content_history",
  description: "Read what happened to an item, oldest first: revisions, moves, overrides, approvals and publishing.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: "/api/v1/content/:id/history" },
  input: z.strictObject({ id: Id }),
  output: z.object({ history: z.array(Event) }),
  async handler({ id }, ctx) {
    const item = await getItem(ctx, id);
    const [latest, noteOf] = await Promise.all([readEvents(ctx, item), noteFilter(ctx, item)]);
    return {
      history: await Promise.all(latest.reverse().map(async (event) => ({ ...event, note: await noteOf(event) }))),
    };
  },
});

const RevisionText = z.object({
  revision: z.int(),
  title: z.string(),
  text: z.string(),
  author: z.string(),
  created_at: z.string(),
});
type RevisionText = z.infer<typeof RevisionText>;

function diffOfRevisions(
  before: Pick<RevisionText, "revision" | "title" | "text"> | undefined,
  after: Pick<RevisionText, "revision" | "title" | "text">,
): string {
  const side = (revision: typeof before): { name: string; text: string } => ({
    name: `revision ${revision?.revision ?? 0}`,
    text: revision ? `${revision.title}\n\n${revision.text}\n` : "",
  });
  return unifiedDiff(side(before), side(after));
}

export const getRevision = defineOperation({
  name: "get_content_revision",
  description: "Read one revision of an item, with its diff against an earlier one.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: "/api/v1/content/:id/revisions/:revision" },
  input: z.strictObject({
    id: Id,
    revision: z.int().min(1),
    since: z.int().min(0).optional().describe("The default is the revision before."),
  }),
  output: RevisionText.extend({ format: Format, diff: z.string() }),
  async handler({ id, revision, since = revision - 1 }, ctx) {
    await getItem(ctx, id);
    const rows =
      await sql`SELECT * FROM content_revisions WHERE content_id = ${id} AND revision IN (${revision}, ${since}) ${visibleTo(ctx.principal)}`
        .as(RevisionText.extend({ format: Format.nullable() }))
        .all(ctx.env);
    const after = rows.find((row) => row.revision === revision);
    const before = rows.find((row) => row.revision === since);
    if (!after) throw notFound(`revision ${revision} of the item`, id);
    return { ...after, format: after.format ?? formatOf(after.text), diff: diffOfRevisions(before, after) };
  },
});
