import { z } from "zod";
import { COUNTERS, flushCounts } from "../../platform/counters.ts";
import { daysFromNow } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { sql } from "../../platform/sql.ts";

const Counted = z.object({ day: z.string(), name: z.string(), label: z.string(), value: z.number() });
type Counted = z.infer<typeof Counted>;

export const getInsights = defineOperation({
  name: "get_insights",
  description: "Read the workspace's counters by day, and their running totals.",
  effect: "read",
  needs: ["VIEW_ANALYTICS"],
  route: { method: "GET", path: "/api/v1/insights" },
  input: z.strictObject({ days: z.int().min(1).max(90).default(30) }),
  output: z.object({ daily: z.array(Counted), totals: z.array(Counted) }),
  async handler({ days }, { env, principal }) {
    await flushCounts(env);
    const rows =
      await sql`SELECT * FROM counters WHERE workspace_id = ${principal.workspaceId} AND day > ${daysFromNow(-days).slice(0, 10)} ORDER BY day`
        .as(Counted)
        .all(env);
    return { daily: rows.filter(({ day }) => day !== "all"), totals: rows.filter(({ day }) => day === "all") };
  },
});

export function prometheusText(totals: readonly Counted[]): string {
  const lines = Object.entries(COUNTERS).flatMap(([name, label]) => [
    `# TYPE briefgate_${name}_total counter`,
    ...totals
      .filter((row) => row.name === name)
      .map((row) => `briefgate_${name}_total{${label}=${JSON.stringify(row.label)}} ${row.value}`),
  ]);
  return `${lines.join("\n")}\n`;
}
