import type { Env } from "./env.ts";
import { now } from "./ids.ts";
import { logFailure } from "./log.ts";
import { sql } from "./sql.ts";

/** Each counter, with the name of its label. */
export const COUNTERS = {
  checks: "outcome",
  blocking_findings: "rule",
  brief_fetches: "brief",
  executions: "outcome",
  heals: "capability",
  credits: "capability",
  decisions: "decision",
  approval_wait_seconds: "decision",
  posts_published: "channel",
  posts_failed: "channel",
  items_rechecked: "status",
} as const;
export type Count = readonly [name: keyof typeof COUNTERS, label: string, by?: number];

const FLUSH_EVERY_MS = 10_000;
let pending = new Map<string, number>();
let flushedAt = 0;

/** Counts in memory, so that no request waits for a write. An isolate that dies loses what it has not flushed. */
export function count(workspaceIdOrSlug: string, [name, label, by = 1]: Count): void {
  const key = `${workspaceIdOrSlug}\n${name}\n${label}`;
  pending.set(key, (pending.get(key) ?? 0) + by);
}

export function isFlushDue(): boolean {
  return pending.size > 0 && Date.now() - flushedAt > FLUSH_EVERY_MS;
}

export async function flushCounts(env: Env): Promise<void> {
  const rows = [...pending].map(([key, value]) => [...key.split("\n"), value]);
  pending = new Map();
  flushedAt = Date.now();
  if (rows.length === 0) return;
  await sql`
    INSERT INTO counters SELECT w.id, day.value, c.value ->> 1, c.value ->> 2, c.value ->> 3
    FROM json_each(${JSON.stringify(rows)}) c JOIN workspaces w ON w.id = c.value ->> 0 OR w.slug = c.value ->> 0, json_each(${JSON.stringify(["all", now().slice(0, 10)])}) day
    WHERE 1 ON CONFLICT DO UPDATE SET value = counters.value + excluded.value`
    .run(env)
    .catch(logFailure("storing counts", "counters"));
}
