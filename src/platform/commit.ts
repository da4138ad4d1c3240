import { forget } from "./cache.ts";
import type { Acting } from "./context.ts";
import { type Count, count } from "./counters.ts";
import { eventWrites } from "./events.ts";
import { hubOf, type Topic } from "./hub.ts";
import { now } from "./ids.ts";
import { deliver, type JobRequest, type JobRow, jobRow } from "./jobs.ts";
import { logFailure } from "./log.ts";
import { insert, type Sql, sql } from "./sql.ts";

export interface AuditEntry {
  /** `thing.verbed`, such as `content.moved`. */
  action: string;
  subject: string;
  /** Ids, counts and names of rules: never a draft's or a document's text. */
  detail?: Readonly<Record<string, unknown>>;
}

export interface Change {
  writes?: readonly Sql[];
  /** Required, so that no change can go unrecorded. */
  audit: AuditEntry | readonly AuditEntry[];
  jobs?: readonly JobRequest[];
  topics?: readonly Topic[];
  counts?: readonly Count[];
}

/** Aborts the batch unless `condition` holds at this point in it. */
export function guard(condition: Sql): Sql {
  return sql`INSERT INTO batch_guard SELECT 0 WHERE NOT coalesce((${condition}), 0)`;
}

/** Put this after a conditional write: if that matched no row, nothing in the batch happens. */
export const MUST_HAVE_CHANGED = guard(sql`changes() > 0`);

/** Someone else changed the record first, and nothing was written. */
export class LostRace extends Error {
  override readonly name = "LostRace";
}

/** Commits a change, its audit rows, its events and its follow-up jobs in one batch, then tells the queue and the listeners. */
export async function commit(ctx: Acting, ...changes: readonly Change[]): Promise<void> {
  const { env, principal, requestId } = ctx;
  const jobs = changes.flatMap((change) => change.jobs ?? []).map((job) => jobRow(ctx, job));
  const topics = [...new Set(changes.flatMap((change) => change.topics ?? []))];
  const entries = changes.flatMap((change) => change.audit);
  const events = eventWrites(ctx, entries);
  const auditRows = entries.map(({ action, subject, detail }) =>
    insert("audit_log", {
      workspace_id: principal.workspaceId,
      at: now(),
      action,
      actor_id: principal.id,
      actor_name: principal.name,
      subject,
      detail: JSON.stringify(detail ?? {}),
      request_id: requestId,
    }),
  );
  const writes = changes.flatMap((change) => change.writes ?? []);
  const statements = [...writes, ...auditRows, ...jobs.map((job) => insert("jobs", { ...job })), ...events].map(
    (write) => write.on(env),
  );
  try {
    const results = await env.DB.batch<JobRow>([...statements, ...(writes.length > 0 ? (ctx.alsoCommit ?? []) : [])]);
    if (events.length > 0) jobs.push(...(results[statements.length - 1]?.results ?? []));
  } catch (error) {
    throw /CHECK constraint failed: batch_guard/.test(String(error)) ? new LostRace() : error;
  } finally {
    forget(topics);
  }
  for (const counted of changes.flatMap((change) => change.counts ?? [])) count(principal.workspaceId, counted);
  if (jobs.length > 0) await deliver(ctx, jobs);
  if (topics.length > 0)
    ctx.waitUntil(
      hubOf(env, principal.workspaceId).publish(topics).catch(logFailure("notifying listeners", requestId)),
    );
}

/** Runs a read-then-write again when another writer got in between. */
export async function retryingRaces<T>(attempt: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof LostRace) || tries === 25) throw error;
      await scheduler.wait(Math.random() * 15 * tries);
    }
  }
}

/** For a change that is moot if someone else got there first. */
export function ignoreLostRace(error: unknown): void {
  if (!(error instanceof LostRace)) throw error;
}
