import { z } from "zod";
import { type AuditEntry, commit, guard } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { Id } from "../../platform/fields.ts";
import { daysFromNow } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { type Identity, identityOf } from "../access/identity.ts";
import { getItem, historyEntry, type Item, isUnchanged, requireRevision } from "../content/items.ts";
import { stageMove } from "../content/move.ts";
import { Comment } from "./decide.ts";
import { ChannelIds, covers, destinationsOf, stampsOf } from "./destinations.ts";
import { approvalRulesOf } from "./item-rules.ts";
import {
  type Approval,
  ApprovalState,
  aboutRevision,
  newApproval,
  ownSide,
  requestsAbout,
  type Side,
} from "./records.ts";

const DEFAULT_DAYS = 7;

/** A request, with the writes that store it if it is new. */
export interface StagedRequest {
  approval: Approval;
  writes: Sql[];
}

interface Asking {
  side: Side;
  asker: Identity;
  /** That side's requests about the revision so far, newest first. */
  earlier: readonly Approval[];
  /** The channels that it names. Without any it is for all that there are now. */
  channels?: string[] | null | undefined;
  comment?: string | null | undefined;
  days?: number;
}

function namesSameChannels(request: Approval, channels: readonly string[] | null | undefined): boolean {
  return String(request.channels) === String(channels ?? null);
}

/** A new request, which is stored only if the item and its requests are still as they were read. */
export async function stageRequest(
  env: Env,
  item: Item,
  { side, asker, earlier, channels, comment, days = DEFAULT_DAYS }: Asking,
): Promise<StagedRequest> {
  const { approval, write } = newApproval(
    {
      ...side,
      kind: "content",
      subject_id: item.id,
      revision: item.revision,
      title: item.title,
      asker,
      channels: channels ?? null,
      stamps: stampsOf(await destinationsOf(env, item, channels)),
      comment: comment || null,
      expires_at: daysFromNow(days),
    },
    item.content_type === "internal",
  );
  const isAsRead = sql`
    EXISTS (SELECT 1 FROM content WHERE ${isUnchanged(item)}) AND (SELECT max(id) FROM approvals WHERE ${aboutRevision(item, side)}) IS ${earlier[0]?.id}`;
  // An open request for the same channels as they used to be would only be decided in vain.
  const superseded = earlier.filter((request) => request.status === "pending" && namesSameChannels(request, channels));
  const voiding = superseded.map(
    ({ id }) => sql`UPDATE approvals SET status = 'voided' WHERE id = ${id} AND status = 'pending'`,
  );
  return { approval, writes: [guard(isAsRead), ...voiding, write] };
}

export function requestAudit({ id, subject_id, revision, channels }: Approval): AuditEntry {
  return {
    action: "approval.requested",
    subject: id,
    detail: { subject_id, revision, channels: channels ?? undefined },
  };
}

export const requestApproval = defineOperation({
  name: "request_approval",
  description:
    "Ask a person to approve an item's current revision. Follow it with get_approval. Editing the item or its channel voids it.",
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
    const destinations = await destinationsOf(ctx.env, item, channels);
    if (channels) for (const destination of destinations) destination.requireFits(item);
    await approvalRulesOf(item).askOthers(ctx, item, channels);
    const side = ownSide(item);
    const earlier = await requestsAbout(ctx.env, item, side);
    const open = earlier.find((request) => request.status === "pending" && namesSameChannels(request, channels));
    if (open && covers(open, destinations)) return open;

    const asker = identityOf(ctx.principal);
    const { approval, writes } = await stageRequest(ctx.env, item, {
      side,
      asker,
      earlier,
      channels,
      comment,
      days: expires_in_days,
    });
    await commit(
      ctx,
      {
        writes: [...writes, historyEntry(ctx, item, "approval_requested", channels?.join(", "))],
        audit: requestAudit(approval),
        topics: ["content"],
      },
      ...(item.status === "generated" ? [stageMove(ctx, item, "review")] : []),
    );
    return approval;
  },
});
