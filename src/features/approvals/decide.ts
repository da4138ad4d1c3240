import { z } from "zod";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { asSystem, type Context, type Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { insert, type Sql, sql } from "../../platform/sql.ts";
import { identityOf } from "../access/identity.ts";
import { workspaceOf } from "../access/settings.ts";
import { standingApprovals } from "./counting.ts";
import { type Approval, type Decision, DecisionName, hasStatus } from "./records.ts";
import { subjectKindOf } from "./subject.ts";

export const Comment = z.string().trim().max(4000).nullish();
/** A name that the caller gives. It is recorded, and decides nothing. */
export const Label = z.union([z.string().trim().max(200), z.number().transform(String)]).nullish();
export const decisionFields = { decision: DecisionName, comment: Comment, decided_by: Label };
export type Said = z.output<z.ZodObject<typeof decisionFields>>;

export interface Approver {
  /** What counts as one approver. */
  id: string;
  /** The credential, for the audit log. */
  credential: string;
  /** The member who answers for it: the approver, or the maker of the key, link or webhook. Null if that is not known. */
  memberId: string | null;
  name: string;
  via: Decision["via"];
}

export function approverOf({ principal }: Context): Approver {
  return {
    ...identityOf(principal),
    credential: principal.id,
    memberId: principal.memberId,
    via: principal.kind === "person" ? "console" : "api",
  };
}

async function requireIndependent(
  { env }: Runtime,
  { asker, workspace_id }: Approval,
  { id, credential, via }: Approver,
): Promise<void> {
  if (via === "api" && [asker.id, ...asker.lineage].some((own) => own === id || own === credential))
    throw new AppError(
      "forbidden",
      "A key or token cannot decide what it, or a key that it made, asked for. Decide in the console, or with another key.",
    );
  if (asker.id === id && (await workspaceOf(env, workspace_id)).require_second_person)
    throw new AppError("forbidden", "This workspace requires a second person, so you cannot decide your own request.");
}

function alreadyDecided(status: string): AppError {
  return new AppError(
    "conflict",
    status === "voided"
      ? "This request is void, since its draft or its channel has changed. It must be made again."
      : `This request is already ${status.replace("changes_requested", "sent back for changes")}.`,
    { extra: { approval_status: status } },
  );
}

/**
 * Records one approver's decision, once. Repeating it changes nothing, and contradicting it is a conflict.
 * It throws `LostRace` if someone else decided first, and is then to be called again with a fresh reading.
 */
export async function decide(
  runtime: Runtime,
  approval: Approval,
  approver: Approver,
  said: Said,
  before: readonly Sql[] = [],
): Promise<Approval> {
  const { env } = runtime;
  const { id, decisions } = approval;
  const kind = subjectKindOf(approval);
  await requireIndependent(runtime, approval, approver);
  const own = decisions.find((decision) => decision.approver === approver.id);
  if (approval.status !== "pending" && approval.status !== said.decision) throw alreadyDecided(approval.status);
  if (own && approval.status === "pending" && own.decision !== said.decision)
    throw alreadyDecided(`${own.decision} by this approver`);
  const required = await kind.required(env, approval);
  const given = standingApprovals(approval);
  // A settled request takes another yes only if the workspace has since asked for more, or one has lapsed.
  const isWanted = approval.status === "pending" || (approval.status === "approved" && given < required);
  if (own || !isWanted) return approval;
  const isOutside = approver.via !== "console" && approver.via !== "api";
  const withheld = isOutside && said.decision === "approved" && (await kind.outline(env, approval)).withheld;
  if (withheld) throw new AppError("conflict", withheld);

  const columns = {
    approver: approver.id,
    name: approver.name,
    via: approver.via,
    decision: said.decision,
    label: said.decided_by || null,
    comment: said.comment || null,
    at: now(),
  };
  const decision: Decision = { ...columns, counts: true };
  const status = said.decision === "approved" && given + 1 < required ? approval.status : said.decision;
  const decided = { ...approval, status, decisions: [...decisions, decision] };
  const ctx = {
    ...runtime,
    principal: { ...asSystem(runtime, approval.workspace_id, approver.name).principal, id: approver.credential },
  };
  const writes = [
    ...before,
    sql`UPDATE approvals SET status = ${status} WHERE id = ${id} AND ${hasStatus(approval.status)} AND (SELECT count(*) FROM decisions WHERE approval_id = ${id}) = ${decisions.length}`,
    MUST_HAVE_CHANGED,
    insert("decisions", { approval_id: id, member_id: approver.memberId, ...columns }),
  ];
  const waited = Math.round((Date.now() - Date.parse(approval.created_at)) / 1000);
  const detail = {
    waited_hours: Math.round(waited / 36) / 100,
    approval_id: id,
    subject_id: approval.subject_id,
    revision: approval.revision,
    decision: said.decision,
    status,
    via: approver.via,
  };
  await commit(
    ctx,
    {
      writes,
      audit: { action: "approval.decided", subject: id, detail },
      topics: ["content"],
      counts: [
        ["decisions", said.decision],
        ["approval_wait_seconds", said.decision, waited],
      ],
    },
    ...(await kind.onDecision(ctx, decided, decision)),
  );
  return decided;
}
