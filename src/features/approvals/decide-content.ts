import { z } from "zod";
import type { Env } from "../../platform/env.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { Card, getItem, type Item, requireRevision } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { requirePassing } from "../content/move.ts";
import { type StagedRequest, stageRequest } from "./content-requests.ts";
import { standingApprovals } from "./counting.ts";
import { approverOf, decide, decisionFields, Label } from "./decide.ts";
import { covers, type Destination, destinationsOf } from "./destinations.ts";
import { approvalRulesOf, requireApproved } from "./item-rules.ts";
import { type Approval, ApprovalState, ownSide, requestsAbout } from "./records.ts";

/** Whether a request was approved in vain: its channels have changed since, or none of its approvers still counts. */
function needsAskingAgain(request: Approval, present: readonly Destination[]): boolean {
  // One that was voided while it was being read is not renewed, since its reader saw the channel as it was.
  if (request.status === "voided") return request.decisions.length > 0;
  const wanted = present.filter(({ id }) => request.channels?.includes(id) ?? true);
  return request.status === "approved" && (!covers(request, wanted) || standingApprovals(request) === 0);
}

/** The request that a decision on an item is about. Where nobody has asked, or it must be asked again, this makes one. */
async function requestToDecide(env: Env, item: Item, named: string | undefined): Promise<StagedRequest> {
  const side = ownSide(item);
  const earlier = await requestsAbout(env, item, side);
  if (named) {
    const approval = earlier.find(({ id }) => id === named);
    if (!approval) throw notFound("approval of this revision", named);
    return { approval, writes: [] };
  }
  const pending = earlier.filter(({ status }) => status === "pending");
  if (pending.length > 1)
    throw new AppError(
      "conflict",
      `Requests for different channels are open. Name one as approval_id: ${pending.map(({ id }) => id).join(", ")}.`,
    );
  const latest = pending[0] ?? earlier[0];
  if (latest && !needsAskingAgain(latest, await destinationsOf(env, item))) return { approval: latest, writes: [] };
  const asker = latest?.asker ?? approvalRulesOf(item).presumedAsker(item);
  return stageRequest(env, item, { side, asker, earlier, channels: latest?.channels });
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
    const { approval: request, writes } = await requestToDecide(ctx.env, item, approval_id);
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
