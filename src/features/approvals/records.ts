import { z } from "zod";
import { JsonObject, jsonColumn, optionalColumn } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { holds, type Principal } from "../../platform/permissions.ts";
import { insert, type Sql, sql, when } from "../../platform/sql.ts";
import { Identity, identityOf } from "../access/identity.ts";

export const DecisionName = z.enum(["approved", "changes_requested", "rejected"]);
export type DecisionName = z.infer<typeof DecisionName>;
export const ApprovalStatus = z.enum(["pending", ...DecisionName.options, "expired", "voided", "cancelled"]);

const Decision = z.object({
  name: z.string(),
  via: z.enum(["console", "api", "link", "webhook", "slack"]),
  decision: DecisionName,
  label: z.string().nullable(),
  comment: z.string().nullable(),
  at: z.string(),
});
export type Decision = z.infer<typeof Decision> & { approver: string };

export const ApprovalState = z.object({ id: z.string(), status: ApprovalStatus });
export const ApprovalView = ApprovalState.extend({
  kind: z.enum(["content", "tool_call"]),
  subject_id: z.string(),
  revision: z.int(),
  title: z.string(),
  channels: z.array(z.string()).nullable(),
  requested_by: z.string(),
  comment: z.string().nullable(),
  decisions: z.array(Decision),
  result: z.record(z.string(), z.unknown()).optional(),
  created_at: z.string(),
  expires_at: z.string(),
});

export interface Approval extends z.infer<typeof ApprovalView> {
  workspace_id: string;
  asker: Identity;
  decisions: Decision[];
}

const ApprovalRow = ApprovalView.omit({ requested_by: true }).extend({
  workspace_id: z.string(),
  asker: jsonColumn(Identity),
  channels: jsonColumn(z.array(z.string()).nullable()),
  decisions: jsonColumn(z.array(Decision.extend({ approver: z.string() }))),
  result: optionalColumn(jsonColumn(JsonObject)),
});

/** Nothing has to run for a request to expire. */
export function hasStatus(status: z.infer<typeof ApprovalStatus>): Sql {
  if (status === "pending") return sql`status = 'pending' AND expires_at > ${now()}`;
  return status === "expired" ? sql`status = 'pending' AND expires_at <= ${now()}` : sql`status = ${status}`;
}

/** Newest first. */
export async function readApprovals(env: Env, filter: Sql, limit = 200): Promise<Approval[]> {
  const rows = await sql`
    SELECT *, (
      SELECT json_group_array(json_object('approver', approver, 'name', name, 'via', via, 'decision', decision, 'label', label, 'comment', d.comment, 'at', at))
      FROM decisions d WHERE approval_id = approvals.id
    ) AS decisions FROM approvals WHERE ${filter} ORDER BY id DESC LIMIT ${limit}`
    .as(ApprovalRow)
    .all(env);
  return rows.map((row) => ({
    ...row,
    requested_by: row.asker.name,
    status: row.status === "pending" && row.expires_at <= now() ? "expired" : row.status,
    decisions: row.decisions.sort((a, b) => a.at.localeCompare(b.at)),
  }));
}

export function visibleApprovals(principal: Principal): Sql {
  // A call's arguments and result are for its caller and those who decide it.
  const seesCall = sql`${holds(principal, "APPROVE_CONTENT", "MANAGE_WORKSPACE")} OR asker ->> 'id' = ${identityOf(principal).id}`;
  const seesKind = sql`iif(kind = 'content', ${holds(principal, "MANAGE_CONTENT", "APPROVE_CONTENT")}, ${seesCall})`;
  return sql`workspace_id = ${principal.workspaceId} AND ${seesKind} ${when(!holds(principal, "MANAGE_COMPANIES"), sql`AND NOT is_internal`)}`;
}

export async function requireApproval(env: Env, id: string, within: Sql): Promise<Approval> {
  const [approval] = await readApprovals(env, sql`id = ${id} AND ${within}`);
  if (!approval) throw notFound("approval", id);
  return approval;
}

export function approvalFor({ env, principal }: Context, id: string): Promise<Approval> {
  return requireApproval(env, id, visibleApprovals(principal));
}

export function insertApproval(approval: Approval, isInternal: boolean): Sql {
  const { decisions: _, requested_by: __, result: ___, channels, asker, ...columns } = approval;
  return insert("approvals", {
    ...columns,
    is_internal: isInternal,
    channels: channels && JSON.stringify(channels),
    asker: JSON.stringify(asker),
  });
}

/**
 * How many different approvers have said yes to a revision for a channel, or for any if none is named.
 * A refusal cancels the approvals that were given before it.
 */
export function approverCount(
  { workspace_id, id, revision }: { workspace_id: string; id: string; revision: number },
  channel?: string,
): Sql {
  const applies = sql`
    a.subject_id = ${id} AND +a.workspace_id = ${workspace_id} AND a.revision = ${revision}
    ${when(channel, sql`AND (a.channels IS NULL OR ${channel} IN (SELECT value FROM json_each(a.channels)))`)}`;
  const decisions = sql`FROM approvals a JOIN decisions d ON d.approval_id = a.id WHERE ${applies}`;
  return sql`(
    SELECT count(DISTINCT d.approver) ${decisions} AND d.decision = 'approved' AND (a.status = 'approved' OR ${hasStatus("pending")})
    AND d.at > coalesce((SELECT max(d.at) ${decisions} AND d.decision != 'approved'), ''))`;
}
