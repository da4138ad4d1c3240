import { type Change, commit, guard, ignoreLostRace, LostRace, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { asSystem, type Context } from "../../platform/context.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import { newId, now } from "../../platform/ids.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { requireCapability } from "../../platform/permissions.ts";
import { insert, type Sql, sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { currentRights } from "../access/credentials.ts";
import { workspaceOf } from "../access/settings.ts";
import { requireReader } from "../briefs/brand-voices.ts";
import { stageRevision } from "../content/save.ts";
import { maskerFor } from "../screening/patterns.ts";
import { Screen } from "../screening/screen.ts";
import { AGENT_LOOKUP } from "./agents.ts";
import type { Capability, Step, StepOutput } from "./capability.ts";
import { allCapabilities, capabilityNamed, usesModel } from "./catalog.ts";
import { requireCredits } from "./credits.ts";
import { withEarlierResults } from "./earlier-results.ts";
import { evaluationJob } from "./evaluations.ts";
import {
  type Execution,
  type ExecutionFailure,
  ExecutionRow,
  failureOf,
  IS_OPEN,
  type PlannedStep,
  type StepRecord,
} from "./records.ts";

type Job = JobRun<{ id: string }>;

const RETRYABLE = /^(?:model_unavailable|upstream_timeout|internal_error)$/;

export const executionJob: JobKind<{ id: string }> = {
  kind: "execution",
  maxAttempts: 3,
  firstRetrySeconds: 5,
  async run(job: Job): Promise<void> {
    const execution = await sql`
      UPDATE executions SET status = 'running', started_at = coalesce(started_at, ${now()})
      WHERE id = ${job.payload.id} AND ${IS_OPEN} RETURNING *`
      .as(ExecutionRow)
      .first(job.env);
    if (!execution) return;
    try {
      for (let position = 0; position < execution.plan.length; position++) {
        if (execution.steps[position]?.status !== "completed") await runStep(job, execution, position);
      }
    } catch (thrown) {
      // If it was cancelled or taken over, the next attempt finds nothing to do.
      if (thrown instanceof LostRace)
        throw new AppError("conflict", "Something that the step depends on changed while it ran.");
      await sql`UPDATE executions SET steps = ${JSON.stringify(execution.steps)} WHERE id = ${execution.id} AND ${job.stillHeld} AND ${isAtStep(execution)}`.run(
        job.env,
      );
      const error = toAppError(thrown, job.requestId);
      if (RETRYABLE.test(error.code)) throw error;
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

/** Each step acts with the caller's rights, the agent and the guardrail as they are when it starts. */
async function prepareStep(job: Job, execution: Execution, capability: Capability, record: StepRecord): Promise<Step> {
  const { env, workspaceId } = job;
  const { reader, agent_id, brand_voice_id } = execution;
  const ctx: Context = { ...job, principal: await currentRights(job, execution.credential_id) };
  requireCapability(ctx.principal, ["MANAGE_CONTENT"]);
  requireReader(ctx.principal, reader);
  const agent = agent_id ? await AGENT_LOOKUP.get()(env, workspaceId, agent_id) : undefined;
  const brandVoiceId = brand_voice_id ?? undefined;
  const use = { slug: capability.slug, agent, usesModel: usesModel(capability) };
  const { screen, choice } = await Screen.forModel(env, workspaceId, { brandVoiceId, reader }, use);
  record.guardrail = choice;
  return { ctx, agent, brandVoiceId, reader, screen, record, catalog: allCapabilities() };
}

async function runStep(job: Job, execution: Execution, position: number): Promise<void> {
  const planned = execution.plan[position] as PlannedStep;
  const capability = capabilityNamed(planned.capability);
  const fresh = {
    capability: capability.slug,
    status: "failed",
    model_calls: 0,
    healed: false,
    input_tokens: 0,
    output_tokens: 0,
    credits: 0,
    duration_ms: 0,
  } as const;
  const record: StepRecord = execution.steps[position] ?? { ...fresh };
  execution.steps[position] = record;
  const step = await prepareStep(job, execution, capability, record);
  const charge = await requireCredits(step.ctx, capability.credits);
  const settings = parseInput(
    capability.settings,
    position > 0 ? await withEarlierResults(step.ctx, execution, planned.settings) : planned.settings,
    ["settings"],
  );
  const startedAt = Date.now();
  const output = await capability.run(settings, step).finally(() => {
    record.duration_ms += Date.now() - startedAt;
  });
  await finishStep(job, step.ctx, execution, { position, credits: capability.credits, charge }, output);
}

/** The step, its charge and what it made commit together, so a finished step is never run or charged twice. */
async function finishStep(
  job: Job,
  ctx: Context,
  execution: Execution,
  { position, credits, charge }: { position: number; credits: number; charge: Sql[] },
  output: StepOutput,
): Promise<void> {
  const { id } = execution;
  const saved =
    output.draft &&
    stageRevision(ctx, output.draft.revision, output.draft.check, { executionId: id, previous: output.draft.previous });
  const assets = (output.assets ?? []).map((asset) => ({
    ...asset,
    id: newId("ast"),
    execution_id: id,
    data: asset.data && JSON.stringify(asset.data),
  }));
  const made = {
    content_id: saved?.card.id,
    content_revision: saved?.card.revision,
    verdict: saved?.card.verdict,
    asset_ids: assets.length > 0 ? assets.map((asset) => asset.id) : undefined,
  };
  const steps = execution.steps.with(position, {
    ...(execution.steps[position] as StepRecord),
    status: "completed",
    credits,
    ...made,
  });
  const plan = [...execution.plan, ...(output.plan ?? [])];
  const isLast = position === plan.length - 1;
  const { capability: slug, healed } = steps[position] as StepRecord;
  const { evaluation_sample_rate } = await workspaceOf(job.env, job.workspaceId);
  const isSampled =
    execution.reader === "public" &&
    steps.some(({ model_calls }) => model_calls > 0) &&
    Math.random() < evaluation_sample_rate;
  const finish: Change = {
    writes: [
      guard(job.stillHeld),
      sql`
        UPDATE executions SET steps = ${JSON.stringify(steps)}, plan = ${isLast ? await maskedPlan(job, plan) : JSON.stringify(plan)}, credits = credits + ${credits},
          status = ${isLast ? "completed" : "running"}, finished_at = ${isLast ? now() : null}
        WHERE id = ${id} AND ${IS_OPEN}`,
      MUST_HAVE_CHANGED,
      ...charge,
      ...assets.map((asset) => insert("execution_assets", asset)),
    ],
    audit: {
      action: isLast ? "execution.completed" : "execution.step_completed",
      subject: id,
      detail: { capability: slug, credits },
    },
    counts: [
      ["credits", slug, credits],
      ...(healed ? [["heals", slug] as const] : []),
      ...(isLast ? [["executions", "completed"] as const] : []),
    ],
    jobs: isLast && isSampled ? [{ kind: evaluationJob.kind, payload: { id }, priority: -2 }] : [],
    topics: ["executions"],
  };
  await commit(ctx, finish, ...(saved ? [saved.change] : []), ...(output.changes ?? []));
  Object.assign(execution, { steps, plan });
}

/** Once a run is over, its record need not keep the personal data that was in its prompts. */
async function maskedPlan({ env, workspaceId }: Job, plan: readonly PlannedStep[]): Promise<string> {
  return JSON.stringify((await maskerFor(env, workspaceId)).maskValue(plan));
}

async function fail(job: Job, failure: ExecutionFailure): Promise<void> {
  const { id } = job.payload;
  const row = await sql`SELECT * FROM executions WHERE id = ${id}`.as(ExecutionRow).first(job.env);
  const plan = await maskedPlan(job, row?.plan ?? []);
  await commit(asSystem(job, job.workspaceId), {
    writes: [
      sql`UPDATE executions SET status = 'failed', plan = ${plan}, error = ${JSON.stringify(failure)}, finished_at = ${now()} WHERE id = ${id} AND ${IS_OPEN} AND ${job.stillHeld}`,
      MUST_HAVE_CHANGED,
    ],
    audit: { action: "execution.failed", subject: id, detail: { code: failure.code } },
    counts: [["executions", "failed"]],
    topics: ["executions"],
  }).catch(ignoreLostRace);
}
