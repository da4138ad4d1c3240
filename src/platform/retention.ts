import { DAY_MS, daysFromNow, idAt } from "./ids.ts";
import { type Sql, sql } from "./sql.ts";

/** Some rows that a feature no longer needs, as the statements that delete them. */
export type Retention = () => Sql[];

export function daysAgo(days: number): string {
  return daysFromNow(-days);
}

/** For tables keyed by a workspace and an id that sorts by time. */
export function isOlderThan(prefix: string, days: number): Sql {
  return sql`workspace_id IN (SELECT id FROM workspaces) AND id < ${idAt(prefix, Date.now() - days * DAY_MS)}`;
}

export const platformRetention: Retention = () => [
  sql`DELETE FROM counters WHERE workspace_id IN (SELECT id FROM workspaces) AND day < ${daysAgo(400)}`,
  sql`DELETE FROM rate_limits WHERE ends_at < ${Date.now() - DAY_MS}`,
  sql`DELETE FROM idempotency WHERE created_at < ${Date.now() - DAY_MS}`,
];
