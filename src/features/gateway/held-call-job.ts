import { commit, ignoreLostRace, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { asSystem } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { canonicalJson, forgetReply } from "../../platform/idempotency.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { requireCapability } from "../../platform/permissions.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { currentRights } from "../access/credentials.ts";
import { standingApprovals } from "../approvals/counting.ts";
import { approversPerRequest } from "../approvals/own-items.ts";
import { type Approval, readApprovals, storeResult } from "../approvals/records.ts";
import { screenArguments } from "../screening/tool-calls.ts";
import { type CallDetails, type CallRow, detailsOf, findCall } from "./call-records.ts";
import { HELD_CALL_JOB } from "./call-subject.ts";
import { unchangedTargetOf } from "./holding.ts";
import { policySetOf } from "./policy/engine.ts";
import { errorResult } from "./results.ts";
import { applyTargetRules, type Call, requirePermitted, sendCall } from "./steps.ts";
import { findTarget, findTool, linkTo, targetTypeOf } from "./target-records.ts";
import { isOutage, type ToolReply, targetBusy } from "./target-type.ts";

type Job = JobRun<{ approval_id: string }>;

interface HeldCall {
  approval: Approval;
  row: CallRow;
  details: CallDetails;
}

function thisCall({ workspace_id, id }: CallRow): Sql {
  return sql`workspace_id = ${workspace_id} AND id = ${id}`;
}

async function unfinished({ env, workspaceId, payload }: Job): Promise<HeldCall | undefined> {
  const [approval] = await readApprovals(env, sql`id = ${payload.approval_id}`);
  const row = approval && (await findCall(env, workspaceId, approval.subject_id));
  if (!approval || (row?.status !== "held" && row?.status !== "running")) return undefined;
  return { approval, row, details: await detailsOf(env, row) };
}

/** The call as it would be made now: with the caller's present rights, under the present screening, policy and rules. */
async function restore(job: Job, { approval, row, details }: HeldCall): Promise<Call> {
  const { env, workspaceId } = job;
  const { subject, args = {}, held } = details;
  const { tool, target } = await unchangedTargetOf(env, row, details);
  if (
    !held ||
    approval.status !== "approved" ||
    standingApprovals(approval) < (await approversPerRequest(env, workspaceId))
  )
    throw new AppError(
      "conflict",
      "The call is no longer approved: an approval was withdrawn or has ended. Make the call again.",
    );
  if (row.status === "running" && !targetTypeOf(target).isRepeatable)
    throw new AppError("conflict", "The server stopped during the call, so it may or may not have run.");

  const principal = await currentRights(job, held.credential);
  requireCapability(principal, ["USE_TOOLS"]);
  const link = await linkTo(job, target, { person: principal.memberId, agent: held.agent });
  const rules = await policySetOf(env, workspaceId);
  const call: Call = {
    ctx: { ...job, principal },
    tool,
    target,
    rules,
    subject,
    link,
    key: held.key,
    args: held.asked ?? args,
  };
  await screenArguments(env, workspaceId, target.settings, args);
  requirePermitted(call);
  await applyTargetRules(call);
  if (held.asked && canonicalJson(call.args) !== canonicalJson(args))
    throw new AppError(
      "conflict",
      "What the call would do has changed at the target since it was approved. Make the call again.",
    );
  return call;
}

async function markAs(job: Job, { approval, row }: HeldCall, status: "held" | "running"): Promise<void> {
  const isApproved = sql`EXISTS (SELECT 1 FROM approvals WHERE id = ${approval.id} AND status = 'approved')`;
  const write = sql`UPDATE tool_calls SET status = ${status} WHERE ${thisCall(row)} AND status = ${row.status} AND ${job.stillHeld} AND ${isApproved}`;
  await commit(asSystem(job, job.workspaceId), { writes: [write, MUST_HAVE_CHANGED], audit: [] });
  row.status = status;
}

function finish(
  job: Job,
  { approval, row }: HeldCall,
  status: CallRow["status"],
  result: ToolReply,
  reason: string | null,
  more: Sql[] = [],
): Promise<void> {
  return commit(asSystem(job, job.workspaceId), {
    writes: [
      sql`UPDATE tool_calls SET status = ${status}, reason = ${reason} WHERE ${thisCall(row)} AND status = ${row.status}`,
      MUST_HAVE_CHANGED,
      storeResult(approval.id, result),
      ...more,
    ],
    audit: {
      action: status === "denied" ? "tool.denied" : "tool.called",
      subject: row.tool,
      detail: { call_id: row.id, status, approval_id: approval.id },
    },
  }).catch(ignoreLostRace);
}

/** Ends a call that has no answer from its target. Where that is safe, making it again then asks for a new approval. */
async function finishUnanswered(job: Job, call: HeldCall, status: CallRow["status"], error: AppError): Promise<void> {
  const replayKey = call.details.held?.replayKey;
  const mayRepeat = replayKey && (call.row.status === "held" || (await isAtRepeatableTarget(job, call)));
  const warning = "An earlier try may have run, so look at the target first.";
  const told =
    status === "outcome_unknown" ? new AppError(error.code, `${warning} ${error.message}`, error.details) : error;
  return finish(job, call, status, errorResult(told), told.message, mayRepeat ? [forgetReply(replayKey)] : []);
}

async function isAtRepeatableTarget({ env }: Job, { row }: HeldCall): Promise<boolean> {
  const tool = await findTool(env, row.workspace_id, row.tool);
  const target = tool && (await findTarget(env, row.workspace_id, tool.target));
  return !!target && !!targetTypeOf(target).isRepeatable;
}

/** Runs a call that a person has approved. */
export const heldCallJob: JobKind<Job["payload"]> = {
  kind: HELD_CALL_JOB,
  maxAttempts: 7,
  firstRetrySeconds: 5,

  async run(job): Promise<void> {
    const held = await unfinished(job);
    if (!held) return;
    const { row } = held;
    const wasBegun = row.status === "running";
    try {
      const call = await restore(job, held);
      const reply = await sendCall(call, () => markAs(job, held, "running"));
      if (call.wasTurnedAway) throw targetBusy("The target is limiting its calls. Make the call again later.", false);
      await finish(job, held, reply.isError ? "failed" : "ok", reply, row.reason);
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      if (!wasBegun && error.details.extra?.may_have_run === false && row.status === "running")
        await markAs(job, held, "held");
      // An outage is worth waiting out until the call is sent, and after that where the target can tell a repeat.
      const isRepeatable = await isAtRepeatableTarget(job, held);
      const isTemporary = error.code === "target_busy" || isOutage(error);
      if (row.status === "held" ? error.status >= 500 : isRepeatable && isTemporary) throw error;
      if (row.status === "held") return finishUnanswered(job, held, "denied", error);
      await finishUnanswered(job, held, wasBegun || isOutage(error) ? "outcome_unknown" : "failed", error);
    }
  },

  async giveUp(job, error = new AppError("internal_error", "The call was interrupted.")): Promise<void> {
    const held = await unfinished(job);
    if (!held) return;
    const status = held.row.status === "held" ? "failed" : "outcome_unknown";
    await finishUnanswered(job, held, status, error);
  },
};
