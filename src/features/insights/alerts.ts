import { z } from "zod";
import { commit, guard, ignoreLostRace } from "../../platform/commit.ts";
import { asSystem, type Runtime } from "../../platform/context.ts";
import { daysFromNow } from "../../platform/ids.ts";
import { oneOf, type Sql, sql } from "../../platform/sql.ts";

interface Alert {
  name: string;
  severity: "warning" | "critical";
  threshold: number;
  /** It looks back this far, and does not fire again within it or a day. */
  days: number;
  /** Gives `workspace_id` and `value` for each workspace that is past the threshold. */
  query(rows: (...actions: string[]) => Sql, threshold: number): Sql;
}

const ALERTS: readonly Alert[] = [
  {
    name: "content.generation.failures",
    severity: "warning",
    threshold: 5,
    days: 5 / 1440,
    query: (rows, threshold) =>
      sql`SELECT workspace_id, count(*) AS value ${rows("execution.failed")} GROUP BY +workspace_id HAVING value >= ${threshold}`,
  },
  {
    name: "publishing.success_rate",
    severity: "critical",
    threshold: 0.95,
    days: 1,
    query: (rows, threshold) => sql`
      SELECT workspace_id, avg(action = 'content.published') AS value ${rows("content.published", "content.publish_failed")}
      AND detail ->> 'status' != 'blocked' GROUP BY +workspace_id HAVING value < ${threshold}`,
  },
  {
    name: "approval.time_to_decision_hours",
    severity: "warning",
    threshold: 168,
    days: 30,
    query: (rows, threshold) => sql`
      SELECT workspace_id, min(hours) AS value FROM (
        SELECT workspace_id, detail ->> 'waited_hours' AS hours, cume_dist() OVER (PARTITION BY +workspace_id ORDER BY detail ->> 'waited_hours') AS share ${rows("approval.decided")}
      ) WHERE share >= 0.95 GROUP BY workspace_id HAVING value > ${threshold}`,
  },
];

export async function fireAlerts(runtime: Runtime): Promise<void> {
  for (const { name, severity, threshold, days, query } of ALERTS) {
    const rows = (...actions: string[]): Sql =>
      sql`FROM audit_log WHERE action IN ${oneOf(actions)} AND at > ${daysFromNow(-days)}`;
    for (const { workspace_id, value } of await query(rows, threshold)
      .as(z.object({ workspace_id: z.string(), value: z.number() }))
      .all(runtime.env)) {
      const isNew = sql`NOT EXISTS (SELECT 1 FROM audit_log WHERE action = 'alert.fired' AND at > ${daysFromNow(-Math.min(days, 1))} AND +workspace_id = ${workspace_id} AND subject = ${name})`;
      await commit(asSystem(runtime, workspace_id), {
        writes: [guard(isNew)],
        audit: { action: "alert.fired", subject: name, detail: { severity, threshold, value } },
      }).catch(ignoreLostRace);
    }
  }
}
