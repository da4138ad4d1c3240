import { z } from "zod";
import type { Runtime } from "../../platform/context.ts";
import { flushCounts } from "../../platform/counters.ts";
import type { Env } from "../../platform/env.ts";
import { Moment } from "../../platform/fields.ts";
import { sweepJobs } from "../../platform/jobs.ts";
import { logFailure } from "../../platform/log.ts";
import { defineOperation } from "../../platform/operation.ts";
import { platformRetention, type Retention } from "../../platform/retention.ts";
import { sessionRetention } from "../access/sessions.ts";
import { requireDeploymentOwner } from "../access/workspaces.ts";
import { approvalRetention } from "../approvals/records.ts";
import { proxyRetention } from "../chat/log.ts";
import { callRetention, closeAbandonedCalls } from "../gateway/call-records.ts";
import { queueDueSyncs } from "../gateway/sync.ts";
import { reservationRetention } from "../gateway/targets/stripe-refunds.ts";
import { executionRetention } from "../generation/records.ts";
import { memoryRetention } from "../memory/store.ts";
import { matchRetention } from "../partners/matching.ts";
import { queueDueSites } from "../sites/job.ts";
import { deliveryRetention } from "../webhooks/deliver.ts";
import { fireAlerts } from "./alerts.ts";
import { archiveAudit, sealAudit } from "./audit-chain.ts";

/** What people wrote or decided is kept until they delete it. Each feature names its own tables that grow by themselves. */
const RETENTION: readonly Retention[] = [
  platformRetention,
  sessionRetention,
  approvalRetention,
  deliveryRetention,
  executionRetention,
  callRetention,
  reservationRetention,
  proxyRetention,
  memoryRetention,
  matchRetention,
];

function applyRetention(env: Env): Promise<unknown> {
  return env.DB.batch(RETENTION.flatMap((expired) => expired()).map((statement) => statement.on(env)));
}

/** Each chore, and the fewest seconds between two runs in one isolate. The local runtime's cron fires far more often than Cloudflare's. */
const CHORES: readonly (readonly [name: string, seconds: number, run: (runtime: Runtime) => Promise<unknown>])[] = [
  ["sweeping jobs", 0, sweepJobs],
  ["queueing syncs", 0, queueDueSyncs],
  ["queueing sites", 0, queueDueSites],
  ["storing counts", 0, ({ env }) => flushCounts(env)],
  ["closing abandoned calls", 50, closeAbandonedCalls],
  ["firing alerts", 50, fireAlerts],
  ["sealing the audit log", 50, ({ env }) => sealAudit(env)],
  ["applying retention", 3600, ({ env }) => applyRetention(env)],
  ["archiving the audit log", 3600, ({ env }) => archiveAudit(env)],
];
const ranAt = new Map<string, number>();

/** One that fails does not stop the others. */
export async function runDueChores(runtime: Runtime): Promise<void> {
  for (const [name, seconds, run] of CHORES) {
    if (Date.now() - (ranAt.get(name) ?? 0) < seconds * 1000) continue;
    ranAt.set(name, Date.now());
    await run(runtime).catch(logFailure(name, runtime.requestId));
  }
}

export const runMaintenance = defineOperation({
  name: "run_maintenance",
  description:
    "Run the scheduled chores now: alerts, sealing, retention and archiving. Only the deployment's owner can.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "POST", path: "/api/v1/maintenance" },
  input: z.strictObject({
    archive_audit_before: Moment.optional().describe("Move older audit rows to R2 sooner than after a year."),
  }),
  output: z.object({ ran: z.array(z.string()) }),
  async handler({ archive_audit_before }, ctx) {
    requireDeploymentOwner(ctx);
    for (const [, , run] of CHORES) await run(ctx);
    if (archive_audit_before) await archiveAudit(ctx.env, archive_audit_before);
    return { ran: CHORES.map(([name]) => name) };
  },
});
