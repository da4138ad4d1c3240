import { IdRow } from "../../platform/columns.ts";
import { commit, guard, ignoreLostRace, MUST_HAVE_CHANGED, retryingRaces } from "../../platform/commit.ts";
import { asSystem } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { canonicalJson } from "../../platform/idempotency.ts";
import { daysFromNow, newId, now, sha256 } from "../../platform/ids.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { requireCapability } from "../../platform/permissions.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { currentRights, standingIdOf } from "../access/credentials.ts";
import { identityOf } from "../access/identity.ts";
import { type Approval, hasStatus, insertApproval, readApprovals } from "../approvals/records.ts";
import { type CallRow, detailsOf, findCall, stageCall } from "./call-records.ts";
import { callSubject, HELD_CALL_JOB } from "./call-subject.ts";
import { policySetOf } from "./policy/engine.ts";
import { errorResult } from "./results.ts";
import { applyTargetRules, type Call, requirePermitted, sendCall } from "./steps.ts";
import { findTarget, findTool, linkTo, targetTypeOf } from "./target-records.ts";
import type { ToolReply } from "./target-type.ts";

const HELD_DAYS = 1;

/** Keeps a call for a person to decide. The same call from the same caller joins the request that is already open. */
export function hold({ ctx, tool, subject, args, key, link, ruling }: Call, reason: string): Promise<ToolReply> {
  const { env, principal } = ctx;
  const fingerprint = sha256(canonicalJson([subject.id, tool.name, args]));
  const open = sql`SELECT id FROM approvals WHERE subject_id IN (SELECT id FROM tool_calls WHERE fingerprint = ${fingerprint}) AND ${hasStatus("pending")}`;
  return retryingRaces(async () => {
    const earlier = await open.as(IdRow).first(env);
    const approval_id = earlier?.id ?? newId("apr");
    if (!earlier) {
      const held = {
        credential: standingIdOf(principal),
        version: tool.version,
        key,
        agent: link.caller?.agent ?? principal.id,
      };
      const { id, change } = await stageCall(
        ctx,
        { tool: tool.name, status: "held", decision: ruling?.allowed ? "allow" : "deny", reason, fingerprint },
        { subject, args, held },
      );
      const approval: Approval = {
        ...{
          id: approval_id,
          workspace_id: principal.workspaceId,
          kind: "tool_call",
          subject_id: id,
          revision: 1,
          title: tool.name,
          channels: null,
          status: "pending",
        },
        ...{
          asker: identityOf(principal),
          requested_by: principal.name,
          comment: reason,
          decisions: [],
          created_at: now(),
          expires_at: daysFromNow(HELD_DAYS),
        },
      };
      const writes = [guard(sql`NOT EXISTS (${open})`), insertApproval(approval, false)];
      await commit(
        ctx,
        {
          writes,
          audit: { action: "approval.requested", subject: approval_id, detail: { subject_id: id, tool: tool.name } },
        },
        change,
      );
    }
    const message =
      "This call has not run. A person must approve it; get_approval then gives its result. Do not call it again.";
    return {
      isError: true,
      content: [{ type: "text", text: JSON.stringify({ status: "pending_approval", approval_id, reason, message }) }],
    };
  });
}

type Job = JobRun<{ approval_id: string }>;

function thisCall({ workspace_id, id }: CallRow): Sql {
  return sql`workspace_id = ${workspace_id} AND id = ${id}`;
}

async function unfinished({
  env,
  workspaceId,
  payload,
}: Job): Promise<{ approval: Approval; row: CallRow } | undefined> {
  const [approval] = await readApprovals(env, sql`id = ${payload.approval_id}`);
  const row = approval && (await findCall(env, workspaceId, approval.subject_id));
  return approval && (row?.status === "held" || row?.status === "running") ? { approval, row } : undefined;
}

function finish(
  job: Job,
  row: CallRow,
  status: CallRow["status"],
  result: ToolReply,
  reason = row.reason,
): Promise<void> {
  return commit(asSystem(job, job.workspaceId), {
    writes: [
      sql`UPDATE tool_calls SET status = ${status}, reason = ${reason} WHERE ${thisCall(row)} AND status = ${row.status}`,
      MUST_HAVE_CHANGED,
      sql`UPDATE approvals SET result = ${JSON.stringify(result)} WHERE id = ${job.payload.approval_id}`,
    ],
    audit: {
      action: status === "denied" ? "tool.denied" : "tool.called",
      subject: row.tool,
      detail: { call_id: row.id, status, approval_id: job.payload.approval_id },
    },
  }).catch(ignoreLostRace);
}

/** The call as it would be made now: with the caller's present rights, under the present policy. */
async function restore(job: Job, approval: Approval, row: CallRow): Promise<Call> {
  const { env, workspaceId } = job;
  const { subject, args = {}, held } = await detailsOf(env, row);
  const tool = await findTool(env, workspaceId, row.tool);
  const target = tool && (await findTarget(env, workspaceId, tool.target));
  if (!held || !tool || !target || tool.version !== held.version)
    throw new AppError("conflict", "The tool has changed or gone since the call was held.");
  if (approval.status !== "approved" || approval.decisions.length < (await callSubject.required(env, approval)))
    throw new AppError("conflict", "The call is no longer approved.");
  const principal = await currentRights(job, held.credential);
  requireCapability(principal, ["USE_TOOLS"]);
  const link = await linkTo(job, target, { person: principal.memberId, agent: held.agent });
  const call: Call = {
    ctx: { ...job, principal },
    tool,
    target,
    rules: await policySetOf(env, workspaceId),
    subject,
    link,
    key: held.key,
    args,
  };
  requirePermitted(call);
  if (row.status === "held") await applyTargetRules(call);
  else if (!targetTypeOf(target).isRepeatable)
    throw new AppError("conflict", "The server stopped during the call, so it may or may not have run.");
  return call;
}

export const heldCallJob: JobKind<Job["payload"]> = {
  kind: HELD_CALL_JOB,
  maxAttempts: 3,
  firstRetrySeconds: 30,
  async run(job): Promise<void> {
    const found = await unfinished(job);
    if (!found) return;
    const { approval, row } = found;
    const wasBegun = row.status === "running";
    const begin = async (): Promise<void> => {
      const isApproved = sql`EXISTS (SELECT 1 FROM approvals WHERE id = ${approval.id} AND status = 'approved')`;
      const writes = [
        sql`UPDATE tool_calls SET status = 'running' WHERE ${thisCall(row)} AND status = ${row.status} AND ${job.stillHeld} AND ${isApproved}`,
        MUST_HAVE_CHANGED,
      ];
      await commit(asSystem(job, job.workspaceId), { writes, audit: [] });
      row.status = "running";
    };
    try {
      const result = await sendCall(await restore(job, approval, row), begin);
      await finish(job, row, result.isError ? "failed" : "ok", result);
    } catch (error) {
      // Until it is sent, an outage is worth waiting out.
      if (!(error instanceof AppError) || (error.status >= 500 && row.status === "held")) throw error;
      const isInDoubt = wasBegun || error.code.startsWith("upstream_");
      await finish(
        job,
        row,
        row.status === "held" ? "denied" : isInDoubt ? "outcome_unknown" : "failed",
        errorResult(error),
        error.message,
      );
    }
  },
  async giveUp(job, error = new AppError("internal_error", "The call was interrupted.")): Promise<void> {
    const row = (await unfinished(job))?.row;
    if (row)
      await finish(job, row, row.status === "held" ? "failed" : "outcome_unknown", errorResult(error), error.message);
  },
};
