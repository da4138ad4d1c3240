import { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import { type Change, guard } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import type { Identity } from "../access/identity.ts";
import { type Workspace, workspaceOf } from "../access/settings.ts";
import { checkItem } from "../content/kinds.ts";
import { stageMove } from "../content/move.ts";
import { countsOf } from "../content/verdicts.ts";
import { approverCount } from "./counting.ts";
import { type ItemApprovalRules, whyLapsed } from "./item-rules.ts";
import { ownSide } from "./records.ts";

/** How many approvals an item that is not joint needs. */
export function approvalsNeeded({ required_approvals, require_verified }: Workspace, check: CheckResult): number {
  // An AI must not vouch for itself, so this needs a person even where nothing else does.
  const restsOnAuthor = check.findings.some(({ rule }) => rule === "grounding.author_source");
  const needsPerson = restsOnAuthor || (require_verified && isUnconfirmed(check));
  return Math.max(required_approvals, Number(needsPerson));
}

/** An override accepts errors and confirms no claim, so a blocked item's claims count too. */
function isUnconfirmed({ verdict, claims }: CheckResult): boolean {
  return verdict === "needs_review" || claims.some(({ status }) => status !== "supported");
}

/** A request always needs one, whatever the workspace requires of items that nobody asks about. */
export async function approversPerRequest(env: Env, workspaceId: string): Promise<number> {
  return Math.max(1, (await workspaceOf(env, workspaceId)).required_approvals);
}

export const OWN_ITEM_APPROVAL: ItemApprovalRules = {
  required: (env, item) => approversPerRequest(env, item.workspace_id),

  presumedAsker({ author_identity }): Identity {
    if (author_identity) return author_identity;
    throw new AppError("conflict", "Nobody has asked for approval of this revision. Request it first.");
  },

  askOthers: async () => undefined,

  async onDecision(ctx, item, { status }): Promise<Change[]> {
    if (item.status === "published" || status === "pending") return [];
    const check = await checkItem(ctx.env, item);
    const column = status === "approved" && check.passed ? "ready" : "review";
    const staysPut = item.status === column || (status === "approved" && item.status === "ready");
    return staysPut ? [] : [stageMove(ctx, item, column, countsOf(check))];
  },

  async requireApproved(env, item, check, channel): Promise<Sql> {
    const workspace = await workspaceOf(env, item.workspace_id);
    const needed = approvalsNeeded(workspace, check);
    const count = approverCount(item, ownSide(item), channel);
    const row = await sql`SELECT ${count} AS given`.as(z.object({ given: z.int() })).first(env);
    const given = row?.given ?? 0;
    if (given >= needed) return guard(sql`${count} >= ${needed}`);
    const shortfall = `Revision ${item.revision} has ${given} of the ${needed} approvals that it needs${channel ? ` for "${channel.id}"` : ""}.`;
    const lapsed = await whyLapsed(env, item, ownSide(item), channel);
    const unconfirmed =
      workspace.require_verified && isUnconfirmed(check) ? " It has claims that a person must confirm." : "";
    throw new AppError("approval_required", `${shortfall}${lapsed}${unconfirmed} Use request_approval.`);
  },
};
