import { z } from "zod";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Id, Moment } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { type Principal, requireCapability } from "../../platform/permissions.ts";
import { type Sql, sql, when } from "../../platform/sql.ts";
import { Leftover, type LeftoverFinder } from "../access/left-behind.ts";
import { visibleTo } from "../content/items.ts";
import { READS_CONTENT } from "../content/read.ts";
import { IS_WAITING, type Publication, PublicationStatus, PublicationView, readPublications } from "./records.ts";
import { stageOutcome } from "./send.ts";

const path = "/api/v1/publications";
const State = PublicationView.pick({ id: true, status: true });

function visible(principal: Principal): Sql {
  return sql`workspace_id = ${principal.workspaceId} ${visibleTo(principal)}`;
}

async function publicationFor({ env, principal }: Context, id: string): Promise<Publication> {
  const [publication] = await readPublications(env, sql`p.id = ${id} AND ${visible(principal)}`);
  if (!publication) throw notFound("publication", id);
  return publication;
}

export const listPublications = defineOperation({
  name: "list_publications",
  description: "List what has gone out and what is due, in order of time.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path },
  input: z.strictObject({
    content_id: Id.optional(),
    status: PublicationStatus.optional(),
    since: Moment.optional(),
    until: Moment.optional(),
    ...pageInput,
  }),
  output: pageOf(PublicationView),
  async handler({ content_id, status, since, until, limit, cursor }, { env, principal }) {
    const [time, id] = readCursor(cursor)?.split(" ") ?? [];
    const filter = sql`
      ${visible(principal)} ${when(content_id, sql`AND content_id = ${content_id}`)} ${when(status, sql`AND status = ${status}`)}
      ${when(since, sql`AND publish_time >= ${since}`)} ${when(until, sql`AND publish_time < ${until}`)} ${when(time, sql`AND (publish_time, p.id) > (${time}, ${id})`)}`;
    return toPage(await readPublications(env, filter, limit + 1), limit, (row) => `${row.publish_time} ${row.id}`);
  },
});

export const cancelPublication = defineOperation({
  name: "cancel_publication",
  description: "Stop a post that has not gone out. An approver can also take one off the feed.",
  effect: "write",
  needs: READS_CONTENT,
  route: { method: "POST", path: `${path}/:id/cancel` },
  input: z.strictObject({ id: Id }),
  output: State,
  async handler({ id }, ctx) {
    const publication = await publicationFor(ctx, id);
    const { status, channel, content_id, maybe_sent } = publication;
    if (status === "cancelled") return publication;
    const isOnFeed = status === "published" && channel === "feed";
    if (isOnFeed) requireCapability(ctx.principal, ["APPROVE_CONTENT"], "taking a post off the feed");
    else if (status !== "scheduled" && status !== "retrying")
      throw new AppError("conflict", `It cannot be cancelled: its status is ${status}.`);
    // An older revision must not reappear in its place.
    const all = isOnFeed
      ? await readPublications(ctx.env, sql`content_id = ${content_id} AND channel = 'feed' AND status = 'published'`)
      : [publication];
    const outcome = maybe_sent ? "outcome_unknown" : "cancelled";
    await commit(
      ctx,
      ...all.map((each) => stageOutcome(ctx, each, outcome, { error: maybe_sent ? publication.error : undefined })),
    );
    return { id, status: outcome } as const;
  },
});

export const settlePublication = defineOperation({
  name: "settle_publication",
  description: "Say whether a post whose outcome is unknown went out. One that did not can then be published again.",
  effect: "write",
  needs: ["APPROVE_CONTENT"],
  route: { method: "POST", path: `${path}/:id/settle` },
  input: z.strictObject({
    id: Id,
    went_out: z.boolean(),
    url: z
      .url({ protocol: /^https?$/ })
      .max(2000)
      .optional(),
  }),
  output: State,
  async handler({ id, went_out, url }, ctx) {
    const publication = await publicationFor(ctx, id);
    if (publication.status !== "outcome_unknown")
      throw new AppError("conflict", `Its outcome is known: ${publication.status}.`);
    const status = went_out ? "published" : "failed";
    await commit(
      ctx,
      stageOutcome(
        ctx,
        publication,
        status,
        went_out ? { url } : { error: `${ctx.principal.name} found that it did not go out.` },
      ),
    );
    return { id, status } as const;
  },
});

/** Posts that are still to go out, and that these members scheduled or approved. */
export const scheduledPostsLeft: LeftoverFinder = ({ env, principal }, memberIds) => {
  const theirApproval = sql`(
    SELECT d.member_id FROM approvals a JOIN decisions d ON d.approval_id = a.id
    WHERE a.subject_id = p.content_id AND a.revision = p.revision AND a.status = 'approved' AND d.member_id IN ${memberIds})`;
  const approvedByThem = "Their approval no longer counts. Unless it has enough others by then, it will be blocked.";
  const scheduledByThem = "It will still go out. Cancel it if it should not.";
  return sql`
    SELECT 'scheduled_post' AS kind, p.id, r.title || ' (' || p.channel || ')' AS title, p.content_id AS belongs_to,
      coalesce(${theirApproval}, p.scheduled_by) AS member_id, iif(${theirApproval} IS NULL, ${scheduledByThem}, ${approvedByThem}) AS advice
    FROM publications p JOIN content_revisions r USING (content_id, revision)
    WHERE ${visible(principal)} AND ${IS_WAITING} AND (p.scheduled_by IN ${memberIds} OR ${theirApproval} IS NOT NULL) ORDER BY p.publish_time`
    .as(Leftover)
    .all(env);
};
