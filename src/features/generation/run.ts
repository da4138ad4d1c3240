import { type Change, commit, guard, ignoreLostRace, LostRace, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { asSystem, type Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { requireCapability } from "../../platform/permissions.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { currentRights } from "../access/credentials.ts";
import { requireReader } from "../briefs/brand-voices.ts";
import { stageRevision } from "../content/save.ts";
import { capabilityNamed } from "./catalog.ts";
import {
  type Execution,
  type ExecutionRow,
  executionOf,
  type Failure,
  failureOf,
  type PlannedStep,
  type StepRecord,
} from "./records.ts";

type Job = JobRun<{ id: string }>;

const IS_OPEN = sql`status IN ('queued', 'running')`;

export const executionJob: JobKind<{ id: string }> = {
  kind: "execution",
  maxAttempts: 3,
  firstRetrySeconds: 5,
  async run(job: Job): Promise<void> {
    const row = await sql`
      UPDATE executions SET status = 'running', started_at = coalesce(started_at, ${now()})
      WHERE id = ${job.payload.id} AND ${IS_OPEN} RETURNING *`.first<ExecutionRow>(job.env);
    if (!row) return;
    const execution = executionOf(row);
    try {
      await runSteps(job, execution);
    } catch (error) {
      // It was cancelled, or another runner took it over.
      if (error instanceof LostRace) return;
      await sql`UPDATE executions SET steps = ${JSON.stringify(execution.steps)} WHERE id = ${row.id} AND ${job.stillHeld} AND ${isAtStep(execution)}`.run(
        job.env,
      );
      if (!(error instanceof AppError) || error.code === "model_unavailable") throw error;
      await fail(job, failureOf(error));
    }
  },
  giveUp: (job, error) =>
    fail(job, failureOf(error ?? new AppError("internal_error", "The execution was interrupted on every attempt."))),
};

/** A commit can take effect and still report an error, and its finished step must not then be marked as failed. */
function isAtStep({ steps }: Execution): Sql {
  return sql`(SELECT count(*) FROM json_each(steps) WHERE value ->> 'status' = 'completed') = ${steps.filter((step) => step.status === "completed").length}`;
}

async function runSteps(job: Job, execution: Execution): Promise<void> {
  const principal = await currentRights(job, execution.credential_id);
  requireCapability(principal, ["MANAGE_CONTENT"]);
  requireReader(principal, execution.reader);
  for (const [position, planned] of execution.plan.entries()) {
    if (execution.steps[position]?.status !== "completed")
      await runStep(job, { ...job, principal }, execution, planned, position);
  }
}

async function runStep(
  job: Job,
  ctx: Context,
  execution: Execution,
  planned: PlannedStep,
  position: number,
): Promise<void> {
  const capability = capabilityNamed(planned.capability);
  const record: StepRecord = execution.steps[position] ?? {
    capability: capability.slug,
    status: "failed",
    model_calls: 0,
    healed: false,
    input_tokens: 0,
    output_tokens: 0,
    credits: 0,
    duration_ms: 0,
  };
  execution.steps[position] = record;
  const startedAt = Date.now();
  const step = { ctx, brandVoiceId: execution.brand_voice_id ?? undefined, reader: execution.reader, record };
  const { draft } = await capability.run(planned.settings, step).finally(() => {
    record.duration_ms += Date.now() - startedAt;
  });
  const saved = draft && stageRevision(ctx, draft.revision, draft.check, { executionId: execution.id });
  const done: StepRecord = {
    ...record,
    status: "completed",
    credits: capability.credits,
    content_id: saved?.card.id,
    content_revision: saved?.card.revision,
  };
  const steps = execution.steps.with(position, done);
  const isLast = position === execution.plan.length - 1;
  // The step, its charge and what it made commit together, so a finished step is never run or charged twice.
  const finishStep: Change = {
    writes: [
      guard(job.stillHeld),
      sql`
        UPDATE executions SET steps = ${JSON.stringify(steps)}, credits = credits + ${capability.credits},
          status = ${isLast ? "completed" : "running"}, finished_at = ${isLast ? now() : null}
        WHERE id = ${execution.id} AND ${IS_OPEN}`,
      MUST_HAVE_CHANGED,
    ],
    audit: {
      action: isLast ? "execution.completed" : "execution.step_completed",
      subject: execution.id,
      detail: { capability: capability.slug, credits: capability.credits },
    },
    topics: ["executions"],
  };
  await commit(ctx, finishStep, ...(saved ? [saved.change] : []));
  execution.steps = steps;
}

async function fail(job: Job, failure: Failure): Promise<void> {
  const { id } = job.payload;
  await commit(asSystem(job, job.workspaceId), {
    writes: [
      sql`UPDATE executions SET status = 'failed', error = ${JSON.stringify(failure)}, finished_at = ${now()} WHERE id = ${id} AND ${IS_OPEN} AND ${job.stillHeld}`,
      MUST_HAVE_CHANGED,
    ],
    audit: { action: "execution.failed", subject: id, detail: { code: failure.code } },
    topics: ["executions"],
  }).catch(ignoreLostRace);
}
