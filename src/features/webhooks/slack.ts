import { createHmac, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import { parseJson } from "../../platform/body.ts";
import { commit, retryingRaces } from "../../platform/commit.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import { defineOperation } from "../../platform/operation.ts";
import { fetchOutbound, requireFetchable } from "../../platform/outbound.ts";
import { holds } from "../../platform/permissions.ts";
import { insert, sql } from "../../platform/sql.ts";
import { loadMember } from "../access/credentials.ts";
import { decide } from "../approvals/decide.ts";
import { DecisionName, requireApproval, visibleApprovals } from "../approvals/records.ts";
import { type Endpoint, findEndpoint, sealEndpoint } from "./records.ts";

const WINDOW_SECONDS = 300;

/** The workspace names it, so that the address can be given to Slack before the secret is known. */
export function slackRequestUrl(origin: string, workspaceId: string): string {
  return `${origin}/hooks/slack/${workspaceId}`;
}

export const putSlack = defineOperation({
  name: "put_slack",
  description: "Post requests for approval to Slack, with buttons. Delete it as you would a webhook.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "PUT", path: "/api/v1/slack" },
  input: z.strictObject({
    webhook_url: z.url().max(2000).describe("The Slack app's incoming webhook."),
    signing_secret: z.string().trim().min(16).max(200),
    members: z
      .record(z.string().regex(/^[UW][A-Z0-9]{2,30}$/), Id)
      .describe("Slack user ids, each with a member's id or email."),
  }),
  output: z.object({ id: z.string(), request_url: z.string() }),
  async handler({ webhook_url: url, signing_secret: secret, members: given }, ctx) {
    const { env } = ctx;
    const { workspaceId: workspace_id } = ctx.principal;
    requireFetchable(env, url, "webhook_url");
    const known = await sql`SELECT id, email FROM members WHERE workspace_id = ${workspace_id} AND removed_at IS NULL`
      .as(z.object({ id: z.string(), email: z.string().nullable() }))
      .all(env);
    const members = Object.entries(given).map(([user, name]) => {
      const member = known.find(({ id, email }) => id === name || email === name.toLowerCase());
      if (!member) throw invalidField("members", `"${name}" is not a member of this workspace.`);
      return [user, member.id] as const;
    });
    const id = `slack_${workspace_id}`;
    const { host } = new URL(url);
    const sealed = await sealEndpoint(env, id, { url, secret, members: Object.fromEntries(members) });
    const row = {
      id,
      workspace_id,
      kind: "slack",
      host,
      description: "Slack",
      events: '["approval.requested"]',
      can_approve: true,
      sealed,
      created_at: now(),
      made_by: ctx.principal.memberId,
    };
    await commit(ctx, {
      writes: [
        sql`${insert("webhooks", row)} ON CONFLICT DO UPDATE SET sealed = excluded.sealed, host = excluded.host, made_by = excluded.made_by`,
      ],
      audit: { action: "slack.connected", subject: id, detail: { members: Object.fromEntries(members) } },
    });
    return { id, request_url: slackRequestUrl(ctx.origin, workspace_id) };
  },
});

function isFromSlack(secret: string, headers: Headers, body: Uint8Array): boolean {
  const timestamp = headers.get("x-slack-request-timestamp") ?? "";
  const expected = Buffer.from(
    `v0=${createHmac("sha256", secret).update(`v0:${timestamp}:`).update(body).digest("hex")}`,
  );
  const given = Buffer.from(headers.get("x-slack-signature") ?? "");
  return (
    Math.abs(Date.now() / 1000 - Number(timestamp)) <= WINDOW_SECONDS &&
    given.length === expected.length &&
    timingSafeEqual(given, expected)
  );
}

const Click = z.object({
  user: z.object({ id: z.string() }),
  actions: z.tuple([z.object({ action_id: DecisionName, value: z.string() })]),
  response_url: z.string().optional(),
});

/** The signature proves that Slack sent it, and not that the clicker may decide. */
async function act(
  runtime: Runtime,
  endpoint: Endpoint,
  { user, actions: [action] }: z.infer<typeof Click>,
): Promise<string> {
  if (endpoint.ended)
    throw new AppError("forbidden", "This connection ended with the member who made it. Connect Slack again.");
  const memberId = new Map(Object.entries(endpoint.secrets.members ?? {})).get(user.id);
  const member = await loadMember(runtime, sql`m.id = ${memberId} AND m.workspace_id = ${endpoint.workspace_id}`);
  if (!member || !holds(member, "APPROVE_CONTENT"))
    throw new AppError("forbidden", `Your Slack account (${user.id}) is not mapped to a member who may approve.`);
  const approver = {
    id: member.id,
    credential: member.id,
    memberId: member.id,
    name: member.name,
    via: "slack",
  } as const;
  const { status } = await retryingRaces(async () =>
    decide(runtime, await requireApproval(runtime.env, action.value, visibleApprovals(member)), approver, {
      decision: action.action_id,
    }),
  );
  return status === "pending"
    ? "Your approval is recorded. The request needs another."
    : `Recorded: ${status.replace("_", " ")}.`;
}

/** Decides, and tells the clicker the outcome in a message that only they see. */
export async function handleSlackClick(
  runtime: Runtime,
  workspaceId: string,
  headers: Headers,
  body: Uint8Array,
): Promise<void> {
  const endpoint = await findEndpoint(runtime.env, `slack_${workspaceId}`);
  if (!endpoint || !isFromSlack(endpoint.secrets.secret, headers, body))
    throw new AppError("unauthorized", "Slack's signature is missing, wrong or more than five minutes old.");
  const { data: click } = Click.safeParse(
    parseJson(Buffer.from(new URLSearchParams(Buffer.from(body).toString()).get("payload") ?? "")),
  );
  // Slack also reports clicks on the link button.
  if (!click) return;
  const text = await act(runtime, endpoint, click).catch((error: unknown) =>
    error instanceof AppError ? error.message : Promise.reject(error),
  );
  if (!click.response_url) return;
  const reply = {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ response_type: "ephemeral", replace_original: false, mrkdwn: false, text }),
    maxBytes: 4096,
  };
  runtime.waitUntil(
    fetchOutbound(runtime.env, click.response_url, reply)
      .then(({ response }) => response.body?.cancel())
      .catch(logFailure("answering Slack", runtime.requestId)),
  );
}
