import type { Env } from "../../platform/env.ts";
import { DAY_MS, daysFromNow, idAt } from "../../platform/ids.ts";
import { Sql, sql } from "../../platform/sql.ts";
import { MEMORY_DAYS } from "../memory/store.ts";

const ago = (days: number): string => daysFromNow(-days);
const IN_ANY_WORKSPACE = sql`workspace_id IN (SELECT id FROM workspaces)`;

/** For tables whose ids sort by time. */
function olderThan(prefix: string, days: number): Sql {
  return sql`${IN_ANY_WORKSPACE} AND id < ${idAt(prefix, Date.now() - days * DAY_MS)}`;
}

/** What people wrote or decided is kept until they delete it. These are the tables that grow by themselves. */
function expired(): Record<string, Sql> {
  return {
    tool_calls: olderThan("call", 30),
    approvals: sql`${olderThan("apr", 30)} AND kind = 'tool_call'`,
    proxy_requests: olderThan("req", 30),
    memories: olderThan("mry", MEMORY_DAYS),
    deliveries: sql`created_at < ${ago(30)}`,
    match_analyses: sql`created_at < ${ago(30)}`,
    counters: sql`${IN_ANY_WORKSPACE} AND day < ${ago(400)}`,
    executions: sql`finished_at < ${ago(400)} AND NOT EXISTS (SELECT 1 FROM execution_assets WHERE execution_id = executions.id)`,
    rate_limits: sql`ends_at < ${Date.now() - DAY_MS}`,
    idempotency: sql`created_at < ${Date.now() - DAY_MS}`,
    keys: sql`kind = 'session' AND expires_at < ${ago(1)}`,
    sign_in_links: sql`expires_at < ${ago(1)}`,
    approval_links: sql`expires_at < ${ago(1)}`,
  };
}

export async function applyRetention(env: Env): Promise<void> {
  await env.DB.batch(
    Object.entries(expired()).map(([table, condition]) =>
      sql`DELETE FROM ${new Sql(table)} WHERE ${condition}`.on(env),
    ),
  );
}
