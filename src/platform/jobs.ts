import { z } from "zod";
import type { Acting, Runtime } from "./context.ts";
import { type AppError, toAppError } from "./errors.ts";
import { newId } from "./ids.ts";
import { logFailure } from "./log.ts";
import { type Sql, sql } from "./sql.ts";
import { currentTraceparent, trace } from "./tracing.ts";

export interface JobRequest {
  kind: string;
  payload: unknown;
  /** Milliseconds since 1970. The default is now. */
  at?: number;
  /** When jobs are waiting, higher goes first. */
  priority?: number;
  /** The default is that of whoever asks for it. */
  workspaceId?: string;
}

export const JobRow = z.object({
  id: z.string(),
  workspace_id: z.string(),
  kind: z.string(),
  payload: z.string(),
  cause: z.string(),
  priority: z.number(),
  attempts: z.number(),
  due_at: z.number(),
});
export type JobRow = z.infer<typeof JobRow>;

export interface JobRun<Payload> extends Runtime {
  workspaceId: string;
  payload: Payload;
  attempt: number;
  /** The trace of the request that asked for it. */
  traceparent?: string;
  /** True only while this run holds the job. Guard writes with it, so that a run that stalled cannot write late. */
  stillHeld: Sql;
}

export interface JobKind<Payload = never> {
  kind: string;
  maxAttempts: number;
  /** The wait before the second attempt. It doubles for each after that. */
  firstRetrySeconds: number;
  /** May run more than once. Throwing asks for another attempt. */
  run(job: JobRun<Payload>): Promise<void>;
  /** Records that no attempt is left. `error` is undefined if the last one died without a word. */
  giveUp(job: JobRun<Payload>, error: AppError | undefined): Promise<void>;
}

/** A running job renews its lease, so one that died is found soon however long its work would take. */
const LEASE_MS = 30_000;
const RENEW_EVERY_MS = 8000;
const MAX_QUEUE_DELAY_SECONDS = 12 * 3600;

export function causeOf({ requestId, origin }: Runtime): string {
  return JSON.stringify({ requestId, origin, traceparent: currentTraceparent() });
}

export function jobRow(ctx: Acting, { kind, payload, at = Date.now(), priority = 0, workspaceId }: JobRequest): JobRow {
  return {
    id: newId("job"),
    workspace_id: workspaceId ?? ctx.principal.workspaceId,
    kind,
    payload: JSON.stringify(payload),
    cause: causeOf(ctx),
    priority,
    attempts: 0,
    due_at: at,
  };
}

/** The queue only makes jobs prompt. The row is the truth: if this fails, the next sweep sends the id again. */
export async function deliver(
  { env, requestId }: Runtime,
  jobs: readonly Pick<JobRow, "id" | "due_at">[],
): Promise<void> {
  const messages = jobs
    .map(({ id, due_at }) => ({ body: id, delaySeconds: Math.max(0, Math.ceil((due_at - Date.now()) / 1000)) }))
    .filter(({ delaySeconds }) => delaySeconds <= MAX_QUEUE_DELAY_SECONDS);
  for (let from = 0; from < messages.length; from += 100) {
    await env.JOBS.sendBatch(messages.slice(from, from + 100)).catch(logFailure("queueing jobs", requestId));
  }
}

/** Sends again every job that is due or whose runner died. */
export async function sweepJobs(runtime: Runtime): Promise<void> {
  const due = sql`SELECT id, due_at FROM jobs WHERE due_at <= ${Date.now()} ORDER BY priority DESC, due_at LIMIT 500`;
  await deliver(runtime, await due.as(JobRow.pick({ id: true, due_at: true })).all(runtime.env));
}

/** Runs the most urgent job that is due. Each job sends one message, so when jobs are waiting they go by priority and none is missed. */
export async function runNextJob(runtime: Runtime, kinds: readonly JobKind[]): Promise<void> {
  const { env } = runtime;
  const row = await sql`
    UPDATE jobs SET attempts = attempts + 1, due_at = ${Date.now() + LEASE_MS}
    WHERE id = (SELECT id FROM jobs WHERE due_at <= ${Date.now()} ORDER BY priority DESC, due_at LIMIT 1) RETURNING *`
    .as(JobRow)
    .first(env);
  const kind = kinds.find((candidate) => candidate.kind === row?.kind);
  if (!row || !kind) return;
  const { id } = row;
  const isHeld = sql`id = ${id} AND attempts = ${row.attempts}`;
  const job: JobRun<never> = {
    ...runtime,
    ...(JSON.parse(row.cause) as Partial<Runtime>),
    workspaceId: row.workspace_id,
    payload: JSON.parse(row.payload) as never,
    attempt: row.attempts,
    stillHeld: sql`EXISTS (SELECT 1 FROM jobs WHERE ${isHeld})`,
  };
  const moveDue = (at: number): Promise<number> => sql`UPDATE jobs SET due_at = ${at} WHERE ${isHeld}`.run(env);
  let renewing: Promise<unknown> | undefined;
  const renewal = setInterval(() => {
    renewing = moveDue(Date.now() + LEASE_MS).catch(logFailure("renewing a lease", job.requestId));
  }, RENEW_EVERY_MS);
  const isFinished = await attempt(kind, job).finally(() => clearInterval(renewal));
  await renewing;
  if (isFinished) return void (await sql`DELETE FROM jobs WHERE ${isHeld}`.run(env));
  const dueAt = Date.now() + kind.firstRetrySeconds * 1000 * 2 ** (row.attempts - 1);
  await moveDue(dueAt);
  await deliver(job, [{ id, due_at: dueAt }]);
}

async function attempt(kind: JobKind, job: JobRun<never>): Promise<boolean> {
  let failure: AppError | undefined;
  if (job.attempt <= kind.maxAttempts) {
    try {
      await trace(
        job,
        job.traceparent,
        `job ${kind.kind}`,
        { "briefgate.request_id": job.requestId, "briefgate.attempt": job.attempt },
        () => kind.run(job),
      );
      return true;
    } catch (error) {
      failure = toAppError(error, job.requestId);
      if (job.attempt < kind.maxAttempts) return false;
    }
  }
  await kind.giveUp(job, failure);
  return true;
}
