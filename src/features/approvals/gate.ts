import type { CheckResult } from "../../checks/types.ts";
import { guard } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import type { Item } from "../content/items.ts";
import { approverCount } from "./records.ts";

/** Throws unless this revision has its approvals. Returns a write that aborts its batch if they have since gone. */
export async function requireApproved(env: Env, item: Item, check: CheckResult, channel?: string): Promise<Sql> {
  const { required_approvals } = await workspaceOf(env, item.workspace_id);
  // An AI must not vouch for itself, so this needs a person even where nothing else does.
  const restsOnAuthor = check.findings.some(({ rule }) => rule === "grounding.author_source");
  const needed = Math.max(required_approvals, Number(restsOnAuthor));
  const count = approverCount(item.id, item.revision, channel);
  const given = (await sql`SELECT ${count} AS given`.first<{ given: number }>(env))?.given ?? 0;
  if (given >= needed) return guard(sql`${count} >= ${needed}`);
  const message = `Revision ${item.revision} has ${given} of the ${needed} approvals that it needs${channel ? ` for "${channel}"` : ""}. Use request_approval.`;
  throw new AppError("approval_required", message);
}
