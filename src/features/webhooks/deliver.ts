import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import { DELIVERY_JOB } from "../../platform/events.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { fetchOutbound } from "../../platform/outbound.ts";
import { daysAgo, type Retention } from "../../platform/retention.ts";
import { signedHeaders } from "../../platform/signatures.ts";
import { sql } from "../../platform/sql.ts";
import { readApprovals } from "../approvals/records.ts";
import { subjectKindOf } from "../approvals/subject.ts";
import { countsOf } from "../content/verdicts.ts";
import { outdatedForOutsiders } from "../outdated/event.ts";
import { ENDED_MESSAGE, type Endpoint, findEndpoint, liveSecrets } from "./records.ts";
import { slackMessage } from "./slack-message.ts";

type Job = JobRun<{ id: string }>;

const DeliveryRow = z.object({
  id: z.string(),
  webhook_id: z.string(),
  type: z.string(),
  data: jsonColumn(z.looseObject({ id: z.string().optional(), revision: z.int().nullish() })),
  created_at: z.string(),
});
type DeliveryRow = z.infer<typeof DeliveryRow>;

/** A request's text is read and checked for leaks as it is sent. Undefined if its subject has been deleted. */
async function bodyOf(
  { env, origin, workspaceId }: Job,
  endpoint: Endpoint,
  { type, data, created_at: timestamp }: DeliveryRow,
): Promise<object | undefined> {
  if (type === "content.outdated") {
    const words = await outdatedForOutsiders(env, workspaceId, data.id ?? "", data.revision ?? 0);
    // It may have been mended before this could be delivered.
    return { type, timestamp, data: { ...data, claims: [], ...words } };
  }
  if (type !== "approval.requested") return { type, timestamp, data };
  const [approval] = await readApprovals(env, sql`id = ${data.id}`);
  if (!approval) return undefined;
  const { id: approval_id, status, channels, requested_by, expires_at } = approval;
  const outline = await subjectKindOf(approval).outline(env, approval);
  const review_url = `${origin}/console/approvals/${approval_id}`;
  if (endpoint.kind === "slack") return slackMessage(approval, outline, review_url);
  const { check, ...shown } = outline;
  const subject = { ...shown, ...(check && countsOf(check)) };
  const callback_url = `${origin}/hooks/${endpoint.id}/approvals/${approval_id}`;
  return {
    type,
    timestamp,
    data: { approval_id, callback_url, subject, status, channels, requested_by, expires_at, review_url },
  };
}

async function send(job: Job, delivery: DeliveryRow): Promise<string> {
  const endpoint = await findEndpoint(job.env, delivery.webhook_id);
  if (endpoint?.ended) throw new AppError("not_found", ENDED_MESSAGE);
  const payload = endpoint && (await bodyOf(job, endpoint, delivery));
  if (!endpoint || !payload) throw new AppError("not_found", "What it was about has been deleted.");
  const body = JSON.stringify(payload);
  const headers =
    endpoint.kind === "slack"
      ? { "content-type": "application/json" }
      : signedHeaders(liveSecrets(endpoint), delivery.id, body);
  const { response } = await fetchOutbound(job.env, endpoint.secrets.url, {
    method: "POST",
    headers,
    body,
    maxBytes: 65_536,
    timeoutMs: 15_000,
  });
  await response.body?.cancel();
  if (!response.ok)
    throw new AppError(response.status === 410 ? "not_found" : "upstream_error", `HTTP ${response.status}`);
  return `HTTP ${response.status}`;
}

export const deliveryJob: JobKind<{ id: string }> = {
  kind: DELIVERY_JOB,
  maxAttempts: 12,
  firstRetrySeconds: 5,
  async run(job: Job): Promise<void> {
    const {
      env,
      payload: { id },
    } = job;
    const delivery =
      await sql`UPDATE deliveries SET attempts = attempts + 1 WHERE id = ${id} AND status = 'pending' RETURNING *`
        .as(DeliveryRow)
        .first(env);
    if (!delivery) return;
    const record = (status: string, outcome: string): Promise<number> =>
      sql`UPDATE deliveries SET status = ${status}, outcome = ${outcome} WHERE id = ${id} AND status = 'pending'`.run(
        env,
      );
    try {
      await record("delivered", await send(job, delivery));
    } catch (thrown) {
      const error = toAppError(thrown, job.requestId);
      await record(error.code === "not_found" ? "failed" : "pending", error.message);
      if (error.code !== "not_found") throw error;
    }
  },
  async giveUp({ env, payload }: Job): Promise<void> {
    await sql`UPDATE deliveries SET status = 'failed' WHERE id = ${payload.id} AND status = 'pending'`.run(env);
  },
};

export const deliveryRetention: Retention = () => [sql`DELETE FROM deliveries WHERE created_at < ${daysAgo(30)}`];
