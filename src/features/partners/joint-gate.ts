import type { Env } from "../../platform/env.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import { approverCount } from "../approvals/records.ts";
import type { Item } from "../content/items.ts";
import type { Partner } from "./profile.ts";
import { type Relationship, sidesOf, speaksFor } from "./records.ts";

/** Each side always needs an approver, and two sides in one workspace need two. */
export async function approversNeeded(env: Env, relationship: Relationship, workspaceId: string): Promise<number> {
  const sides = sidesOf(relationship).filter((side) => speaksFor(workspaceId, side));
  return Math.max(sides.length, (await workspaceOf(env, workspaceId)).required_approvals);
}

export async function approvedBy(
  env: Env,
  relationship: Relationship,
  { workspace_id, outside }: Partner,
  { id, revision }: Pick<Item, "id" | "revision">,
  channel?: string,
): Promise<Sql> {
  if (outside)
    return sql`EXISTS (SELECT 1 FROM guest_decisions WHERE content_id = ${id} AND revision = ${revision} AND decision = 'approved')`;
  return sql`${approverCount({ workspace_id, id, revision }, channel)} >= ${await approversNeeded(env, relationship, workspace_id)}`;
}
