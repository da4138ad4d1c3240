import type { Env } from "../../platform/env.ts";
import { DAY_MS, idAt } from "../../platform/ids.ts";
import { sql } from "../../platform/sql.ts";

const KEPT_DAYS = 30;

export function forgetOldCalls(env: Env): Promise<number> {
  return sql`DELETE FROM tool_calls WHERE workspace_id IN (SELECT id FROM workspaces) AND id < ${idAt("call", Date.now() - KEPT_DAYS * DAY_MS)}`.run(
    env,
  );
}
