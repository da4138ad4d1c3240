import { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import { guard } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { type Workspace, workspaceOf } from "../access/settings.ts";
import type { Item } from "../content/items.ts";
import { approvedBy } from "../partners/joint-gate.ts";
import { jointSidesOf } from "../partners/joint-sides.ts";
import { relationshipOfPlan, sidesOf } from "../partners/records.ts";
import { checkJointDraft, viewersOwnFindings } from "../screening/joint-drafts.ts";
import { approverCount } from "./records.ts";

/** A side whose hidden facts have since come to match counts as not having approved, which tells the other side nothing. */
async function requireBothSides(env: Env, item: Item, planId: string, channel: string | undefined): Promise<Sql> {
  const relationship = await relationshipOfPlan(env, planId);
  if (relationship.status !== "active")
    throw new AppError("conflict", `The relationship is ${relationship.status}, so nothing joint can go out.`);
  let holds = sql`EXISTS (SELECT 1 FROM relationships WHERE id = ${relationship.id} AND status = 'active')`;
  for (const side of sidesOf(relationship)) {
    const approved = await approvedBy(env, relationship, side, item, channel);
    if (
      !(await approved.isTrue(env)) ||
      viewersOwnFindings(await checkJointDraft(env, jointSidesOf(relationship), side.workspace_id, item)).length > 0
    )
      throw new AppError("approval_required", `Revision ${item.revision} needs the approval of ${side.company_name}.`);
    holds = sql`${holds} AND ${approved}`;
  }
  return guard(holds);
}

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

/** Throws unless this revision has its approvals. Returns a write that aborts its batch if they have since gone. */
export async function requireApproved(env: Env, item: Item, check: CheckResult, channel?: string): Promise<Sql> {
  if (item.plan_id) return requireBothSides(env, item, item.plan_id, channel);
  const workspace = await workspaceOf(env, item.workspace_id);
  const needed = approvalsNeeded(workspace, check);
  const count = approverCount(item, channel);
  const given = (await sql`SELECT ${count} AS given`.as(z.object({ given: z.int() })).first(env))?.given ?? 0;
  if (given >= needed) return guard(sql`${count} >= ${needed}`);
  const why = workspace.require_verified && isUnconfirmed(check) ? " It has claims that a person must confirm." : "";
  const message = `Revision ${item.revision} has ${given} of the ${needed} approvals that it needs${channel ? ` for "${channel}"` : ""}.${why} Use request_approval.`;
  throw new AppError("approval_required", message);
}
