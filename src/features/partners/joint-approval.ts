import { type Change, commit, guard } from "../../platform/commit.ts";
import { asSystem } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import type { Identity } from "../access/identity.ts";
import { workspaceOf } from "../access/settings.ts";
import { requestAudit, stageRequest } from "../approvals/content-requests.ts";
import { approverCount, isLive } from "../approvals/counting.ts";
import { covers, type Destination, destinationsOf } from "../approvals/destinations.ts";
import { type ItemApprovalRules, whyLapsed } from "../approvals/item-rules.ts";
import { ownSide, requestsAbout, type Side } from "../approvals/records.ts";
import type { Item } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { checkJointDraft, viewersOwnFindings } from "../screening/joint-drafts.ts";
import { otherWorkspaceOf, relationshipOfItem } from "./joint-items.ts";
import { jointSidesOf, requireShareableDraft } from "./joint-sides.ts";
import type { Partner } from "./profile.ts";
import { type Relationship, sidesOf, speaksFor } from "./records.ts";

export const PARTNER: Identity = { id: "partner", name: "Your partner", lineage: [] };

/** A company that has no account decides as a party of the workspace that added it. */
export function approvingSideOf({ id }: Relationship, { workspace_id, outside }: Partner): Side {
  return { workspace_id, party: outside ? id : null };
}

/** Each side always needs an approver, and two sides in one workspace need two. */
async function approversNeeded(env: Env, relationship: Relationship, { workspace_id, party }: Side): Promise<number> {
  if (party) return 1;
  const spokenFor = sidesOf(relationship).filter((partner) => speaksFor(workspace_id, partner));
  return Math.max(spokenFor.length, (await workspaceOf(env, workspace_id)).required_approvals);
}

/** The condition that one side has approved a revision. */
export async function isApprovedBy(
  env: Env,
  relationship: Relationship,
  side: Side,
  item: Item,
  channel?: Destination,
): Promise<Sql> {
  return sql`${approverCount(item, side, channel)} >= ${await approversNeeded(env, relationship, side)}`;
}

export const JOINT_ITEM_APPROVAL: ItemApprovalRules = {
  required: async (env, item, side) => approversNeeded(env, await relationshipOfItem(env, item), side),

  // The other side must approve as well, so an author cannot vouch for a joint item alone.
  presumedAsker: () => PARTNER,

  // It goes to the other workspace's inbox too, under that workspace's own rules. A guest sees it at their link.
  async askOthers(ctx, ownItem, channels): Promise<void> {
    const other = otherWorkspaceOf(ownItem);
    if (!other) return;
    const item = { ...ownItem, workspace_id: other };
    const side = ownSide(item);
    const earlier = await requestsAbout(ctx.env, item, side);
    const destinations = await destinationsOf(ctx.env, item, channels);
    if (earlier.some((request) => isLive(request) && covers(request, destinations))) return;
    const { approval, writes } = await stageRequest(ctx.env, item, { side, asker: PARTNER, earlier, channels });
    await commit(asSystem(ctx, other, PARTNER.name), { writes, audit: requestAudit(approval), topics: ["content"] });
  },

  async onDecision({ env }, item, _, { decision }): Promise<Change[]> {
    if (decision === "approved") requireShareableDraft(await checkItem(env, item), "approved");
    return [];
  },

  async requireApproved(env, item, _, channel): Promise<Sql> {
    const relationship = await relationshipOfItem(env, item);
    if (relationship.status !== "active")
      throw new AppError("conflict", `The relationship is ${relationship.status}, so nothing joint can go out.`);
    let condition = sql`EXISTS (SELECT 1 FROM relationships WHERE id = ${relationship.id} AND status = 'active')`;
    for (const partner of sidesOf(relationship)) {
      const side = approvingSideOf(relationship, partner);
      const isApproved = await isApprovedBy(env, relationship, side, item, channel);
      const itsCheck = await checkJointDraft(env, jointSidesOf(relationship), side.workspace_id, item);
      // A side whose hidden facts have since come to match counts as not having approved, which tells the other side nothing.
      if (!(await isApproved.isTrue(env)) || viewersOwnFindings(itsCheck).length > 0) {
        const lapsed = await whyLapsed(env, item, side, channel);
        throw new AppError(
          "approval_required",
          `Revision ${item.revision} needs the approval of ${partner.company_name}.${lapsed}`,
        );
      }
      condition = sql`${condition} AND ${isApproved}`;
    }
    return guard(condition);
  },
};
