import { z } from "zod";
import { commit, guard, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { DELIVERY_JOB, EVENT_TYPES } from "../../platform/events.ts";
import { Deleted, Id } from "../../platform/fields.ts";
import { daysFromNow, newId, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { requireFetchable } from "../../platform/outbound.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { newSigningSecret } from "../../platform/signatures.ts";
import { insert, sql, when } from "../../platform/sql.ts";
import { Leftover, type LeftoverFinder } from "../access/left-behind.ts";
import { ENDPOINTS, type Endpoint, EndpointRow, findEndpoint, sealEndpoint } from "./records.ts";

const needs = ["MANAGE_WORKSPACE"] as const;
const path = "/api/v1/webhooks";
const MAX_WEBHOOKS = 20;
const PATTERNS = ["*", ...new Set(EVENT_TYPES.map((type) => type.replace(/\w+$/, "*"))), ...EVENT_TYPES];
const WithSecret = z.object({ id: z.string(), secret: z.string() });

async function endpointFor({ env, principal }: Context, id: string): Promise<Endpoint> {
  const endpoint = await findEndpoint(env, id);
  if (endpoint?.workspace_id !== principal.workspaceId) throw notFound("webhook", id);
  return endpoint;
}

export const createWebhook = defineOperation({
  name: "create_webhook",
  description: "Send events to a URL as Standard Webhooks. The secret is shown only in this reply.",
  effect: "write",
  needs,
  route: { method: "POST", path, status: 201 },
  input: z.strictObject({
    url: z.url().max(2000),
    events: z.array(z.enum(PATTERNS)).min(1).max(PATTERNS.length),
    can_approve: z
      .boolean()
      .default(false)
      .describe("Let callbacks signed with its secret decide requests, as one approver."),
    description: z.string().trim().max(200).default(""),
  }),
  output: WithSecret,
  async handler({ url, events, can_approve, description }, ctx) {
    const { env } = ctx;
    const { workspaceId: workspace_id } = ctx.principal;
    requireFetchable(env, url);
    const hasRoom = sql`(SELECT count(*) FROM webhooks WHERE workspace_id = ${workspace_id}) < ${MAX_WEBHOOKS}`;
    if (!(await hasRoom.isTrue(env)))
      throw new AppError("conflict", `A workspace can have ${MAX_WEBHOOKS} webhooks. Delete one first.`);
    const id = newId("whk");
    const secret = newSigningSecret();
    const { host } = new URL(url);
    const sealed = await sealEndpoint(env, id, { url, secret });
    await commit(ctx, {
      writes: [
        guard(hasRoom),
        insert("webhooks", {
          id,
          workspace_id,
          kind: "standard",
          host,
          description,
          events: JSON.stringify(events),
          can_approve,
          sealed,
          created_at: now(),
          made_by: ctx.principal.memberId,
        }),
      ],
      audit: { action: "webhook.created", subject: id, detail: { host, events, can_approve } },
    });
    return { id, secret };
  },
});

export const listWebhooks = defineOperation({
  name: "list_webhooks",
  description: "List webhooks, and Slack if it is connected.",
  effect: "read",
  needs,
  route: { method: "GET", path },
  input: z.strictObject({}),
  output: pageOf(
    z.object({
      id: z.string(),
      kind: z.string(),
      host: z.string(),
      description: z.string(),
      events: z.array(z.string()),
      can_approve: z.boolean(),
      made_by: z.string().nullable().describe("The member who was given its secret, if that is known."),
      ended: z.boolean().describe("It could approve, and that member has gone or no longer manages the workspace."),
      created_at: z.string(),
    }),
  ),
  async handler(_, { env, principal }) {
    const rows = await sql`${ENDPOINTS} WHERE workspace_id = ${principal.workspaceId} ORDER BY id`
      .as(EndpointRow)
      .all(env);
    return {
      items: rows.map((row) => ({ ...row, can_approve: row.can_approve && !row.ended })),
      next_cursor: null,
    };
  },
});

export const deleteWebhook = defineOperation({
  name: "delete_webhook",
  description: "Delete a webhook and its log. Its callbacks stop working at once.",
  effect: "write",
  needs,
  route: { method: "DELETE", path: `${path}/:id` },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    await endpointFor(ctx, id);
    await commit(ctx, {
      writes: [sql`DELETE FROM webhooks WHERE id = ${id}`],
      audit: { action: "webhook.deleted", subject: id },
    });
    return { id, deleted: true as const };
  },
});

export const rotateWebhookSecret = defineOperation({
  name: "rotate_webhook_secret",
  description:
    "Give a webhook a new secret, and become its maker. For a time, deliveries carry both signatures and callbacks may use either.",
  effect: "write",
  needs,
  route: { method: "POST", path: `${path}/:id/rotate` },
  input: z.strictObject({
    id: Id,
    overlap_hours: z.number().min(0).max(168).default(24).describe("Use 0 if the old one has leaked."),
  }),
  output: WithSecret,
  async handler({ id, overlap_hours }, ctx) {
    const { kind, secrets, sealed: before, made_by } = await endpointFor(ctx, id);
    if (kind === "slack")
      throw new AppError("conflict", "Slack issues its own secret. Connect Slack again with the new one.");
    const secret = newSigningSecret();
    const sealed = await sealEndpoint(ctx.env, id, {
      url: secrets.url,
      secret,
      previous: { secret: secrets.secret, until: daysFromNow(overlap_hours / 24), made_by },
    });
    await commit(ctx, {
      writes: [
        sql`UPDATE webhooks SET sealed = ${sealed}, made_by = ${ctx.principal.memberId} WHERE id = ${id} AND sealed = ${before}`,
        MUST_HAVE_CHANGED,
      ],
      audit: { action: "webhook.secret_rotated", subject: id, detail: { overlap_hours } },
    });
    return { id, secret };
  },
});

const Delivery = z.object({
  id: z.string(),
  type: z.string(),
  status: z.enum(["pending", "delivered", "failed"]),
  attempts: z.int(),
  outcome: z.string().nullable(),
  created_at: z.string(),
});

export const listDeliveries = defineOperation({
  name: "list_webhook_deliveries",
  description: "List what a webhook was sent in the last 30 days, newest first.",
  effect: "read",
  needs,
  route: { method: "GET", path: `${path}/:id/deliveries` },
  input: z.strictObject({ id: Id, ...pageInput }),
  output: pageOf(Delivery),
  async handler({ id, limit, cursor }, ctx) {
    await endpointFor(ctx, id);
    const rows =
      await sql`SELECT * FROM deliveries WHERE webhook_id = ${id} ${when(cursor, sql`AND id < ${readCursor(cursor)}`)} ORDER BY id DESC LIMIT ${limit + 1}`
        .as(Delivery)
        .all(ctx.env);
    return toPage(rows, limit, (row) => row.id);
  },
});

export const replayDelivery = defineOperation({
  name: "replay_webhook_delivery",
  description: "Send a delivery again, with the same webhook-id.",
  effect: "write",
  needs,
  route: { method: "POST", path: `${path}/:id/deliveries/:delivery_id/replay`, status: 202 },
  input: z.strictObject({ id: Id, delivery_id: Id }),
  output: Delivery.pick({ id: true, status: true }),
  async handler({ id, delivery_id }, ctx) {
    await endpointFor(ctx, id);
    const match = sql`id = ${delivery_id} AND webhook_id = ${id}`;
    if (!(await sql`EXISTS (SELECT 1 FROM deliveries WHERE ${match})`.isTrue(ctx.env)))
      throw notFound("delivery", delivery_id);
    await commit(ctx, {
      writes: [sql`UPDATE deliveries SET status = 'pending' WHERE ${match}`],
      audit: { action: "webhook.replayed", subject: id, detail: { delivery_id } },
      jobs: [{ kind: DELIVERY_JOB, payload: { id: delivery_id } }],
    });
    return { id: delivery_id, status: "pending" as const };
  },
});

export const webhooksLeft: LeftoverFinder = ({ env, principal }, memberIds) => {
  const hasEnded = "It could approve, so it has ended. Set it up again with a new secret, or delete it.";
  const goesOn = "It is still sent events. Delete it if it should not be.";
  return sql`
    SELECT 'webhook' AS kind, id, iif(description = '', host, description) AS title, NULL AS belongs_to, made_by AS member_id, iif(can_approve, ${hasEnded}, ${goesOn}) AS advice
    FROM webhooks WHERE workspace_id = ${principal.workspaceId} AND made_by IN ${memberIds} ORDER BY id`
    .as(Leftover)
    .all(env);
};
