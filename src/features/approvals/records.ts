import { z } from "zod";
import { FlagColumn, JsonObject, jsonColumn, optionalColumn } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { newId, now } from "../../platform/ids.ts";
import { holds, type Principal } from "../../platform/permissions.ts";
import { daysAgo, isOlderThan, type Retention } from "../../platform/retention.ts";
import { insert, type Sql, sql, when } from "../../platform/sql.ts";
import { Identity, identityOf } from "../access/identity.ts";
import { stillHolds } from "../access/makers.ts";
import type { Item } from "../content/items.ts";
import type { Stamps } from "./destinations.ts";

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
  counts: z.boolean().describe("False once the member behind it has been removed, or may no longer approve."),
});
const DecisionRow = Decision.extend({ approver: z.string(), counts: FlagColumn });
export type Decision = z.infer<typeof DecisionRow>;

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

export interface Approval extends Omit<z.infer<typeof ApprovalRow>, "destinations"> {
  requested_by: string;
  /** The channels that it covers, as they were when it was made. */
  stamps: Stamps;
}

/** Whose consent a request asks for: a workspace's own, or that of a party outside it. */
export interface Side {
  workspace_id: string;
  party: string | null;
}

/** For a row `d` of `decisions`. */
export const DECISION_COUNTS = stillHolds(sql`d.member_id`, "APPROVE_CONTENT");

const ApprovalRow = ApprovalView.omit({ requested_by: true }).extend({
  workspace_id: z.string(),
  asker: jsonColumn(Identity),
  channels: jsonColumn(z.array(z.string()).nullable()),
  decisions: jsonColumn(z.array(DecisionRow)),
  party: z.string().nullable(),
  destinations: jsonColumn(z.record(z.string(), z.string())),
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
      SELECT json_group_array(json_object('approver', approver, 'name', name, 'via', via, 'decision', decision, 'label', label, 'comment', d.comment, 'at', at, 'counts', ${DECISION_COUNTS}))
      FROM decisions d WHERE approval_id = approvals.id
    ) AS decisions FROM approvals WHERE ${filter} ORDER BY id DESC LIMIT ${limit}`
    .as(ApprovalRow)
    .all(env);
  return rows.map(({ destinations, ...row }) => ({
    ...row,
    stamps: destinations,
    requested_by: row.asker.name,
    status: row.status === "pending" && row.expires_at <= now() ? "expired" : row.status,
    decisions: row.decisions.sort((a, b) => a.at.localeCompare(b.at)),
  }));
}

/** A guest's requests are stored in the workspace too, and are the guest's alone to read and decide. */
export function askedOf(workspaceId: string): Sql {
  return sql`workspace_id = ${workspaceId} AND party IS NULL`;
}

/** One side's requests about one revision, newest first. */
export function requestsAbout(env: Env, item: Pick<Item, "id" | "revision">, side: Side): Promise<Approval[]> {
  return readApprovals(env, aboutRevision(item, side));
}

export function aboutRevision({ id, revision }: Pick<Item, "id" | "revision">, { workspace_id, party }: Side): Sql {
  return sql`subject_id = ${id} AND revision = ${revision} AND +workspace_id = ${workspace_id} AND party IS ${party}`;
}

export function ownSide({ workspace_id }: Pick<Item, "workspace_id">): Side {
  return { workspace_id, party: null };
}

export function visibleApprovals(principal: Principal): Sql {
  // A call's arguments and result are for its caller and those who decide it.
  const seesCall = sql`${holds(principal, "APPROVE_CONTENT", "MANAGE_WORKSPACE")} OR asker ->> 'id' = ${identityOf(principal).id}`;
  const seesKind = sql`iif(kind = 'content', ${holds(principal, "MANAGE_CONTENT", "APPROVE_CONTENT")}, ${seesCall})`;
  return sql`${askedOf(principal.workspaceId)} AND ${seesKind} ${when(!holds(principal, "MANAGE_COMPANIES"), sql`AND NOT is_internal`)}`;
}

export async function requireApproval(env: Env, id: string, within: Sql): Promise<Approval> {
  const [approval] = await readApprovals(env, sql`id = ${id} AND ${within}`);
  if (!approval) throw notFound("approval", id);
  return approval;
}

export function approvalFor({ env, principal }: Context, id: string): Promise<Approval> {
  return requireApproval(env, id, visibleApprovals(principal));
}

type RequestFields = Pick<
  Approval,
  "workspace_id" | "kind" | "subject_id" | "revision" | "title" | "asker" | "expires_at"
> &
  Partial<Pick<Approval, "party" | "channels" | "stamps" | "comment">>;

/** A pending request, and the write that stores it. */
export function newApproval(fields: RequestFields, isInternal = false): { approval: Approval; write: Sql } {
  const { asker, channels = null, stamps = {}, party = null, comment = null, ...named } = fields;
  const columns = { ...named, id: newId("apr"), status: "pending", party, comment, created_at: now() } as const;
  return {
    approval: { ...columns, asker, requested_by: asker.name, channels, stamps, decisions: [], result: undefined },
    write: insert("approvals", {
      ...columns,
      is_internal: isInternal,
      asker: JSON.stringify(asker),
      channels: channels && JSON.stringify(channels),
      destinations: JSON.stringify(stamps),
    }),
  };
}

export function storeResult(approvalId: string, result: object): Sql {
  return sql`UPDATE approvals SET result = ${JSON.stringify(result)} WHERE id = ${approvalId}`;
}

/** For a channel that has changed or gone. A request that names others too stays, and covers this one no longer. */
export function voidRequestsFor(workspaceId: string, channelId: string): Sql {
  return sql`
    UPDATE approvals SET status = 'voided' WHERE workspace_id = ${workspaceId} AND status IN ('pending', 'approved') AND channels = ${JSON.stringify([channelId])}
    AND EXISTS (SELECT 1 FROM content WHERE id = subject_id AND workspace_id = ${workspaceId} AND status != 'published')`;
}

export const approvalRetention: Retention = () => [
  sql`DELETE FROM approvals WHERE ${isOlderThan("apr", 30)} AND kind = 'tool_call'`,
  sql`DELETE FROM approval_links WHERE expires_at < ${daysAgo(1)}`,
];
