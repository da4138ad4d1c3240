import { z } from "zod";
import type { Context } from "../../platform/context.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageOf } from "../../platform/paging.ts";
import { Socket } from "../../platform/socket.ts";
import { type Sql, sql, when } from "../../platform/sql.ts";
import { IS_ONLY_INVITED } from "./makers.ts";

export const Leftover = z.object({
  kind: z.enum(["share_link", "scheduled_post", "webhook", "invitation", "partner_link"]),
  id: z.string(),
  title: z.string(),
  belongs_to: z.string().nullable().describe("A share link's brief, a post's item, or a partner link's relationship."),
  member_id: z.string(),
  advice: z.string(),
});
export type Leftover = z.infer<typeof Leftover>;

/** What one feature has of some members. `memberIds` is a list for SQL's IN. */
export type LeftoverFinder = (ctx: Context, memberIds: Sql) => Promise<Leftover[]>;

export const LEFTOVER_FINDERS = new Socket<readonly LeftoverFinder[]>("the finders of what members leave behind");

function invitationsLeft({ env, principal }: Context, memberIds: Sql): Promise<Leftover[]> {
  const advice = "The invitation has ended. Send a new sign-in link, or remove them.";
  return sql`
    SELECT 'invitation' AS kind, id, name AS title, NULL AS belongs_to, invited_by AS member_id, ${advice} AS advice FROM members
    WHERE workspace_id = ${principal.workspaceId} AND invited_by IN ${memberIds} AND removed_at IS NULL AND ${IS_ONLY_INVITED}`
    .as(Leftover)
    .all(env);
}

/** What removed members made that someone should look at. With `memberId`, that member's only. */
export async function leftBehind(ctx: Context, memberId?: string): Promise<Leftover[]> {
  const removed = sql`(
    SELECT id FROM members WHERE workspace_id = ${ctx.principal.workspaceId} AND removed_at IS NOT NULL ${when(memberId, sql`AND id = ${memberId}`)})`;
  const found = await Promise.all([...LEFTOVER_FINDERS.get(), invitationsLeft].map((find) => find(ctx, removed)));
  return found.flat();
}

export const listLeftBehind = defineOperation({
  name: "list_left_behind",
  description: "List the share links, scheduled posts, webhooks and invitations that removed members have left.",
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/left-behind" },
  input: z.strictObject({}),
  output: pageOf(Leftover.extend({ member_name: z.string() })),
  async handler(_, ctx) {
    const removed =
      await sql`SELECT id, name FROM members WHERE workspace_id = ${ctx.principal.workspaceId} AND removed_at IS NOT NULL`
        .as(z.object({ id: z.string(), name: z.string() }))
        .all(ctx.env);
    const names = new Map(removed.map(({ id, name }) => [id, name]));
    const items = (await leftBehind(ctx)).map((item) => ({ ...item, member_name: names.get(item.member_id) ?? "" }));
    return { items, next_cursor: null };
  },
});
