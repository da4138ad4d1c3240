import { z } from "zod";
import { commit, guard, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { daysFromNow, newId, newSecret, now, sha256 } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { insert, sql, when } from "../../platform/sql.ts";
import { Leftover, type LeftoverFinder } from "../access/left-behind.ts";
import { readHead } from "../documents/store.ts";
import { type BriefHead, briefHead, readBriefHead } from "./load.ts";

export const createShare = defineOperation({
  name: "create_share",
  description:
    "Make a link that shows a brief with its pitch-shareable sections. The link is shown only in this reply.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "POST", path: "/api/v1/briefs/:id/shares", status: 201 },
  input: z.strictObject({
    id: Id,
    label: z.string().trim().max(200).default(""),
    expires_in_days: z.number().positive().max(3650).default(30),
  }),
  output: z.object({ id: z.string(), url: z.string(), expires_at: z.string() }),
  async handler({ id: brief_id, label, expires_in_days }, ctx) {
    const { workspaceId: workspace_id, memberId: made_by } = ctx.principal;
    if (!(await readHead(ctx.env, workspace_id, "brief", brief_id))) throw notFound("brief", brief_id);
    const id = newId("shr");
    const token = newSecret("s");
    const expires_at = daysFromNow(expires_in_days);
    await commit(ctx, {
      writes: [
        guard(
          sql`EXISTS (SELECT 1 FROM documents WHERE workspace_id = ${workspace_id} AND kind = 'brief' AND id = ${brief_id})`,
        ),
        insert("shares", {
          id,
          workspace_id,
          brief_id,
          label,
          hash: sha256(token),
          created_at: now(),
          expires_at,
          made_by,
        }),
      ],
      audit: { action: "share.created", subject: id, detail: { brief_id, expires_at } },
    });
    return { id, url: `${ctx.origin}/share/${token}/brief.md`, expires_at };
  },
});

const Share = z.object({
  id: z.string(),
  label: z.string(),
  views: z.int(),
  last_viewed_at: z.string().nullable(),
  created_at: z.string(),
  expires_at: z.string(),
  revoked_at: z.string().nullable(),
});

export const listShares = defineOperation({
  name: "list_shares",
  description: "List a brief's share links, with how often each was viewed.",
  effect: "read",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "GET", path: "/api/v1/briefs/:id/shares" },
  input: z.strictObject({ id: Id, ...pageInput }),
  output: pageOf(Share),
  async handler({ id, limit, cursor }, { env, principal }) {
    await briefHead(env, principal.workspaceId, id);
    const rows = await sql`
      SELECT * FROM shares WHERE workspace_id = ${principal.workspaceId} AND brief_id = ${id}
      ${when(cursor, sql`AND id < ${readCursor(cursor)}`)} ORDER BY id DESC LIMIT ${limit + 1}`
      .as(Share)
      .all(env);
    return toPage(rows, limit, (row) => row.id);
  },
});

export const revokeShare = defineOperation({
  name: "revoke_share",
  description: "Revoke a share link. It stops working at once.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "DELETE", path: "/api/v1/briefs/:id/shares/:share_id" },
  input: z.strictObject({ id: Id, share_id: Id }),
  output: z.object({ id: z.string(), revoked: z.literal(true) }),
  async handler({ id, share_id }, ctx) {
    const share = await sql`
      SELECT revoked_at FROM shares WHERE id = ${share_id} AND workspace_id = ${ctx.principal.workspaceId} AND brief_id = ${id}`
      .as(Share.pick({ revoked_at: true }))
      .first(ctx.env);
    if (!share) throw notFound("share link", share_id);
    if (!share.revoked_at) {
      const writes = [
        sql`UPDATE shares SET revoked_at = ${now()} WHERE id = ${share_id} AND revoked_at IS NULL`,
        MUST_HAVE_CHANGED,
      ];
      await commit(ctx, { writes, audit: { action: "share.revoked", subject: share_id, detail: { brief_id: id } } });
    }
    return { id: share_id, revoked: true as const };
  },
});

/** The brief behind a live link. Nothing about a link is cached, so revoking it works at once. */
export async function openShare(env: Env, token: string, countView: boolean): Promise<BriefHead | undefined> {
  const isLive = sql`hash = ${sha256(token)} AND revoked_at IS NULL AND expires_at > ${now()}`;
  const query = countView
    ? sql`UPDATE shares SET views = views + 1, last_viewed_at = ${now()} WHERE ${isLive} RETURNING workspace_id, brief_id`
    : sql`SELECT workspace_id, brief_id FROM shares WHERE ${isLive}`;
  const share = await query.as(z.object({ workspace_id: z.string(), brief_id: z.string() })).first(env);
  return share && readBriefHead(env, share.workspace_id, share.brief_id);
}

export const shareLinksLeft: LeftoverFinder = ({ env, principal }, memberIds) => {
  const advice = "It still shows the brief's pitch-shareable sections. Revoke it if it should not.";
  return sql`
    SELECT 'share_link' AS kind, id, iif(label = '', brief_id, label) AS title, brief_id AS belongs_to, made_by AS member_id, ${advice} AS advice FROM shares
    WHERE workspace_id = ${principal.workspaceId} AND made_by IN ${memberIds} AND revoked_at IS NULL AND expires_at > ${now()} ORDER BY id`
    .as(Leftover)
    .all(env);
};
