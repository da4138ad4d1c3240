import { z } from "zod";
import { jsonColumn, optionalColumn } from "../../platform/columns.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { type Sql, sql, when } from "../../platform/sql.ts";
import { visibleTo } from "../content/items.ts";
import { READS_CONTENT } from "../content/read.ts";
import { recheckAfter } from "../documents/changes.ts";
import { IS_LIVE, IS_WAITING } from "../publishing/records.ts";
import { teamNoteFilter, WITHHELD_NOTE } from "../screening/notes.ts";
import { OutdatedClaim } from "./claims.ts";
import { OutStatus, outStatusOf } from "./watched.ts";

const Post = z.object({
  id: z.string(),
  channel: z.string(),
  status: z.enum(["scheduled", "published", "withheld"]),
  url: z.string().optional().describe("Where to mend it."),
});

export const OutdatedItem = z.object({
  id: z.string(),
  revision: z.int().describe("A post that is still up can be of an earlier revision than its item."),
  title: z.string(),
  brand_voice_id: z.string(),
  status: OutStatus,
  claims: z.array(OutdatedClaim),
});

export const ListedItem = OutdatedItem.extend({
  since: z.string(),
  publications: z.array(Post),
});

const OutdatedRow = ListedItem.extend({
  content_type: z.string(),
  claims: jsonColumn(z.array(OutdatedClaim)),
  publications: jsonColumn(z.array(Post.extend({ url: optionalColumn(z.string()) }))),
});
type OutdatedRow = z.infer<typeof OutdatedRow>;

/** The filter can use `o`, the item `c` and the revision `r`. */
export function readOutdated(env: Env, filter: Sql, limit = 1): Promise<OutdatedRow[]> {
  const status = outStatusOf(sql`o.revision`);
  const postStatus = sql`CASE WHEN p.status != 'published' THEN 'scheduled' WHEN p.channel = 'feed' AND o.is_withheld THEN 'withheld' ELSE 'published' END`;
  return sql`
    SELECT c.id, o.revision, r.title, r.content_type, c.brand_voice_id, ${status} AS status, o.claims, o.since, (
      SELECT json_group_array(json_object('id', p.id, 'channel', p.channel, 'status', ${postStatus}, 'url', p.url))
      FROM publications p WHERE p.content_id = c.id AND p.revision = o.revision AND (p.${IS_WAITING} OR ${IS_LIVE})) AS publications
    FROM outdated o JOIN content c ON c.id = o.content_id JOIN content_revisions r ON r.content_id = c.id AND r.revision = o.revision
    WHERE ${filter} AND ${status} IS NOT NULL ORDER BY o.content_id DESC, o.revision DESC LIMIT ${limit}`
    .as(OutdatedRow)
    .all(env);
}

function visibleOutdated({ principal }: Context): Sql {
  return sql`o.workspace_id = ${principal.workspaceId} ${visibleTo(principal, sql`c.content_type`)} ${visibleTo(principal, sql`r.content_type`)}`;
}

/** An old fact may have been taken away because it is now private. */
async function withScreenedFacts(ctx: Context, row: OutdatedRow): Promise<OutdatedRow> {
  const screened = await teamNoteFilter(ctx, row.brand_voice_id);
  const claims = [];
  for (const claim of row.claims) {
    const texts = await Promise.all(claim.was.map(({ text }) => screened(text)));
    const now = claim.now && (await screened(claim.now.text)) !== WITHHELD_NOTE ? claim.now : undefined;
    claims.push({ ...claim, now, was: claim.was.filter((_, at) => texts[at] !== WITHHELD_NOTE) });
  }
  return { ...row, claims };
}

export const listOutdated = defineOperation({
  name: "list_outdated",
  description:
    "List the ready, scheduled and published items that a change of facts has made wrong or leaking, with the old and new words.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: "/api/v1/outdated" },
  tool: { title: "List outdated items" },
  input: z.strictObject({ brand_voice_id: Id.optional(), content_id: Id.optional(), ...pageInput }),
  output: pageOf(ListedItem),
  async handler({ brand_voice_id, content_id, limit, cursor }, ctx) {
    const [lastId, lastRevision] = readCursor(cursor)?.split(" ") ?? [];
    const filter = sql`
      ${visibleOutdated(ctx)} AND o.dismissed_at IS NULL ${when(brand_voice_id, sql`AND c.brand_voice_id = ${brand_voice_id}`)}
      ${when(content_id, sql`AND c.id = ${content_id}`)} ${when(lastId, sql`AND (o.content_id, o.revision) < (${lastId}, ${Number(lastRevision) || 0})`)}`;
    const page = toPage(
      await readOutdated(ctx.env, filter, limit + 1),
      limit,
      ({ id, revision }) => `${id} ${revision}`,
    );
    return { ...page, items: await Promise.all(page.items.map((row) => withScreenedFacts(ctx, row))) };
  },
});

export const dismissOutdated = defineOperation({
  name: "dismiss_outdated",
  description:
    "Take an item off the outdated list, when it has been mended elsewhere or may stand. It comes back if more goes wrong. A post that leaks stays withheld.",
  effect: "write",
  needs: ["APPROVE_CONTENT"],
  route: { method: "POST", path: "/api/v1/outdated/:id/dismiss" },
  input: z.strictObject({ id: Id }),
  output: z.object({ id: z.string(), dismissed: z.literal(true) }),
  async handler({ id }, ctx) {
    const [row] = await readOutdated(ctx.env, sql`${visibleOutdated(ctx)} AND c.id = ${id}`);
    if (!row) throw notFound("outdated item", id);
    await commit(ctx, {
      writes: [sql`UPDATE outdated SET dismissed_at = ${now()} WHERE content_id = ${id}`],
      audit: { action: "content.outdated_dismissed", subject: id },
      topics: ["content"],
    });
    return { id, dismissed: true as const };
  },
});

export const recheckEverything = defineOperation({
  name: "recheck_content",
  description:
    "Check every item again in the background, as after an upgrade. A change of facts does this by itself for the items that it touches.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "POST", path: "/api/v1/outdated/recheck", status: 202 },
  input: z.strictObject({}),
  output: z.object({ queued: z.literal(true) }),
  async handler(_, ctx) {
    await commit(ctx, {
      audit: { action: "content.recheck_queued", subject: "all" },
      jobs: [recheckAfter({ kind: "everything" })],
    });
    return { queued: true as const };
  },
});
