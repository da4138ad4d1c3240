import type { Env } from "../../platform/env.ts";
import { DAY_MS, idAt } from "../../platform/ids.ts";
import { Sql, sql } from "../../platform/sql.ts";
import { MEMORY_DAYS } from "../memory/store.ts";

/** Tables whose ids sort by time, with their ids' prefix and how many days a row is kept. */
const KEPT: readonly (readonly [table: string, prefix: string, days: number])[] = [
  ["tool_calls", "call", 30],
  ["proxy_requests", "req", 30],
  ["memories", "mry", MEMORY_DAYS],
];

export async function applyRetention(env: Env): Promise<void> {
  for (const [table, prefix, days] of KEPT)
    await sql`DELETE FROM ${new Sql(table)} WHERE workspace_id IN (SELECT id FROM workspaces) AND id < ${idAt(prefix, Date.now() - days * DAY_MS)}`.run(
      env,
    );
}
