import { forget } from "../../platform/cache.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import type { Target } from "./target-records.ts";

const FAILURES_TO_OPEN = 5;
const OPEN_MS = 30_000;

function thisTarget({ workspace_id, name, stamp }: Target): Sql {
  return sql`workspace_id = ${workspace_id} AND name = ${name} AND stamp = ${stamp}`;
}

/** Throws while the breaker is open. After that, one call in any isolate is let through to try the target. */
export async function requireClosed(env: Env, target: Target): Promise<void> {
  if (target.failures < FAILURES_TO_OPEN) return;
  const time = Date.now();
  const claim = sql`UPDATE targets SET open_until = iif(failures >= ${FAILURES_TO_OPEN}, ${time + OPEN_MS}, 0) WHERE ${thisTarget(target)} AND open_until <= ${time}`;
  if (await claim.run(env)) return;
  const retryAfterSeconds = Math.max(1, Math.ceil((target.open_until - time) / 1000));
  throw new AppError(
    "circuit_open",
    `"${target.name}" failed ${FAILURES_TO_OPEN} times in a row, so calls are paused. Try again in ${retryAfterSeconds} s.`,
    { retryAfterSeconds },
  );
}

export async function noteOutcome(env: Env, target: Target, failed: boolean): Promise<void> {
  if (!failed && target.failures === 0) return;
  const counted = failed
    ? sql`failures + 1, iif(failures + 1 >= ${FAILURES_TO_OPEN}, ${Date.now() + OPEN_MS}, 0)`
    : sql`0, 0`;
  await sql`UPDATE targets SET (failures, open_until) = (${counted}) WHERE ${thisTarget(target)}`.run(env);
  forget(["tools"]);
}
