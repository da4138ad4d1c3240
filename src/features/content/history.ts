import { z } from "zod";
import { formatOf } from "../../formats/reading/format.ts";
import { notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { sql } from "../../platform/sql.ts";
import { unifiedDiff } from "../documents/versions.ts";
import { Format } from "./checking.ts";
import { getItem, visibleTo } from "./items.ts";
import { READS_CONTENT } from "./read.ts";

const Event = z.object({
  action: z.string(),
  revision: z.int(),
  actor: z.string(),
  note: z.string().nullable(),
  at: z.string(),
});
const MAX_EVENTS = 500;

export const getHistory = defineOperation({
  name: "get_content_history",
  description: "Read what happened to an item, oldest first: revisions, moves, overrides, approvals and publishing.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: "/api/v1/content/:id/history" },
  input: z.strictObject({ id: Id }),
  output: z.object({ history: z.array(Event) }),
  async handler({ id }, ctx) {
    await getItem(ctx, id);
    const latest =
      await sql`SELECT * FROM content_events WHERE content_id = ${id} ORDER BY seq DESC LIMIT ${MAX_EVENTS}`
        .as(Event)
        .all(ctx.env);
    return { history: latest.reverse() };
  },
});

const Revision = z.object({
  revision: z.int(),
  title: z.string(),
  text: z.string(),
  author: z.string(),
  created_at: z.string(),
});
type Revision = z.infer<typeof Revision>;

export function diffOfRevisions(
  before: Pick<Revision, "revision" | "title" | "text"> | undefined,
  after: Pick<Revision, "revision" | "title" | "text">,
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
  output: Revision.extend({ format: Format, diff: z.string() }),
  async handler({ id, revision, since = revision - 1 }, ctx) {
    await getItem(ctx, id);
    const rows =
      await sql`SELECT * FROM content_revisions WHERE content_id = ${id} AND revision IN (${revision}, ${since}) ${visibleTo(ctx.principal)}`
        .as(Revision.extend({ format: Format.nullable() }))
        .all(ctx.env);
    const after = rows.find((row) => row.revision === revision);
    const before = rows.find((row) => row.revision === since);
    if (!after) throw notFound(`revision ${revision} of the item`, id);
    return { ...after, format: after.format ?? formatOf(after.text), diff: diffOfRevisions(before, after) };
  },
});
