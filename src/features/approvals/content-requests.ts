import { z } from "zod";
import { commit, guard } from "../../platform/commit.ts";
import { asSystem, type Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { daysFromNow, newId, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { type Identity, identityOf } from "../access/identity.ts";
import { Card, checkItem, getItem, historyEntry, type Item, isUnchanged, readItems } from "../content/items.ts";
import { requirePassing, stageMove } from "../content/move.ts";
import { requireRevision } from "../content/save.ts";
import { ChannelIds, postFor, requireChannels } from "../publishing/channel-records.ts";
import { approverOf, Comment, decide, decisionFields, Label } from "./decide.ts";
import { requireApproved } from "./gate.ts";
import { type Approval, ApprovalState, insertApproval, readApprovals } from "./records.ts";

const DEFAULT_DAYS = 7;
const PARTNER: Identity = { id: "partner", name: "Your partner", lineage: [] };

function ofRevision({ id, revision, workspace_id }: Item): Sql {
  return sql`subject_id = ${id} AND +workspace_id = ${workspace_id} AND revision = ${revision}`;
}

/** A new request, and the writes that make it only if the item and its requests are still as they were read. */
function newRequest(
  item: Item,
  asker: Identity,
  latest: Approval | undefined,
  more: Partial<Approval> = {},
): [Approval, Sql[]] {
  const { workspace_id, revision, title } = item;
  const approval: Approval = {
    ...{
      id: newId("apr"),
      workspace_id,
      kind: "content",
      subject_id: item.id,
      revision,
      title,
      channels: null,
      status: "pending",
    },
    ...{
      asker,
      requested_by: asker.name,
      comment: null,
      decisions: [],
      created_at: now(),
      expires_at: daysFromNow(DEFAULT_DAYS),
    },
    ...more,
  };
  const isAsRead = sql`EXISTS (SELECT 1 FROM content WHERE ${isUnchanged(item)}) AND (SELECT max(id) FROM approvals WHERE ${ofRevision(item)}) IS ${latest?.id}`;
  return [approval, [guard(isAsRead), insertApproval(approval, item.content_type === "internal")]];
}

/** A joint item goes to the other side's inbox too, under that workspace's own rules. */
async function askPartner(ctx: Context, { id, host_id, shared_with, workspace_id }: Item): Promise<void> {
  const other = shared_with && (workspace_id === host_id ? shared_with : host_id);
  const [item] = other ? await readItems(ctx.env, other, sql`c.id = ${id}`) : [];
  const earlier = item ? await readApprovals(ctx.env, ofRevision(item)) : [];
  if (!item || earlier.some(({ status }) => status === "pending" || status === "approved")) return;
  const [approval, writes] = newRequest(item, PARTNER, earlier[0]);
  await commit(asSystem(ctx, item.workspace_id, PARTNER.name), {
    writes,
    audit: { action: "approval.requested", subject: approval.id, detail: { subject_id: id, revision: item.revision } },
    topics: ["content"],
  });
}

export const requestApproval = defineOperation({
  name: "request_approval",
  description:
    "Ask a person to approve an item's current revision. Follow it with get_approval. Editing the item voids it.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content/:id/approval-requests", status: 201 },
  tool: { title: "Ask for approval", idempotent: true },
  input: z.strictObject({
    id: Id,
    revision: z.int().min(1).optional(),
    channels: ChannelIds.optional().describe("Approve it for these only."),
    comment: Comment,
    expires_in_days: z.number().positive().max(90).default(DEFAULT_DAYS),
  }),
  output: ApprovalState,
  async handler({ id, revision, channels, comment, expires_in_days }, ctx) {
    const item = await getItem(ctx, id);
    requireRevision(item, revision);
    for (const channel of await requireChannels(ctx.env, item.workspace_id, channels ?? [])) postFor(channel, item);
    await askPartner(ctx, item);
    const earlier = await readApprovals(ctx.env, ofRevision(item));
    const open = earlier.find(
      (request) => request.status === "pending" && String(request.channels) === String(channels ?? null),
    );
    if (open) return open;
    const [approval, writes] = newRequest(item, identityOf(ctx.principal), earlier[0], {
      channels: channels ?? null,
      comment: comment || null,
      expires_at: daysFromNow(expires_in_days),
    });
    await commit(
      ctx,
      {
        writes: [...writes, historyEntry(ctx, item, "approval_requested", channels?.join(", "))],
        audit: {
          action: "approval.requested",
          subject: approval.id,
          detail: { subject_id: id, revision: item.revision, channels },
        },
        topics: ["content"],
      },
      ...(item.status === "generated" ? [stageMove(ctx, item, "review")] : []),
    );
    return approval;
  },
});

/** The request that a decision on an item is about. Where nobody asked, the revision's author stands as having asked. */
async function requestToDecide(env: Env, item: Item, named: string | undefined): Promise<[Approval, Sql[]]> {
  const requests = await readApprovals(env, ofRevision(item));
  const pending = requests.filter(({ status }) => status === "pending");
  if (!named && pending.length > 1)
    throw new AppError(
      "conflict",
      `Requests for different channels are open. Name one as approval_id: ${pending.map(({ id }) => id).join(", ")}.`,
    );
  const request = named ? requests.find(({ id }) => id === named) : (pending[0] ?? requests[0]);
  if (request) return [request, []];
  if (named) throw notFound("approval of this revision", named);
  // The other side must approve as well, so an author cannot vouch for a joint item alone.
  if (item.plan_id) return newRequest(item, PARTNER, undefined);
  const { author_identity } = item;
  if (!author_identity)
    throw new AppError("conflict", "Nobody has asked for approval of this revision. Request it first.");
  return newRequest(item, author_identity, undefined);
}

async function isReady(env: Env, item: Item): Promise<boolean> {
  try {
    const check = await checkItem(env, item);
    requirePassing(item, check, "be published");
    await requireApproved(env, item, check);
    return true;
  } catch (error) {
    if (error instanceof AppError) return false;
    throw error;
  }
}

export const decideContent = defineOperation({
  name: "decide_content",
  description: "Approve an item's revision, ask for changes, or reject it. The credential that asked cannot.",
  effect: "write",
  needs: ["APPROVE_CONTENT"],
  route: { method: "PATCH", path: "/api/v1/content/:id/approval" },
  input: z.strictObject({
    id: Id,
    ...decisionFields,
    partner_id: Label,
    revision: z.int().min(1).optional().describe("The revision that you read. Required once there are several."),
    approval_id: Id.optional().describe("Required if several requests are open."),
  }),
  output: z.object({ asset: Card, ready_for_publishing: z.boolean(), approval: ApprovalState }),
  async handler({ id, revision, approval_id, partner_id, ...said }, ctx) {
    const item = await getItem(ctx, id);
    if (revision === undefined && item.revision > 1)
      throw invalidField("revision", "This item has several revisions. Name the one that you read.");
    requireRevision(item, revision);
    const [request, writes] = await requestToDecide(ctx.env, item, approval_id);
    const approval = await decide(
      ctx,
      request,
      approverOf(ctx),
      { ...said, decided_by: said.decided_by ?? partner_id },
      writes,
    );
    const asset = await getItem(ctx, id);
    return { asset, approval, ready_for_publishing: approval.status === "approved" && (await isReady(ctx.env, asset)) };
  },
});
