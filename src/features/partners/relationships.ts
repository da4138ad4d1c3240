import { z } from "zod";
import { commit, guard, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { type Acting, asSystem } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { daysFromNow, newId, newSecret, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageOf } from "../../platform/paging.ts";
import { insert, sql } from "../../platform/sql.ts";
import { deletePartyLink, storePartyLink } from "../approvals/links.ts";
import { requireShareableText } from "./joint-sides.ts";
import { scoresFor } from "./matching.ts";
import type { Partner } from "./profile.ts";
import {
  involving,
  partnerFor,
  READS_PARTNERS,
  type Relationship,
  RelationshipView,
  readRelationships,
  relationshipFor,
  sidesOf,
  speaksFor,
} from "./records.ts";
import { Prediction, predictionOf, Scores } from "./scoring.ts";

const path = "/api/v1/relationships";
const needs = ["MANAGE_COMPANIES"] as const;
const Wanted = z.enum(["active", "declined", "paused", "ended"]);
const NEXT: Readonly<Record<Relationship["status"], readonly string[]>> = {
  invited: ["active", "declined", "ended"],
  active: ["paused", "ended"],
  paused: ["active", "ended"],
  declined: [],
  ended: [],
};
const LINK_DAYS = 30;
const PlanSummary = z.object({ id: z.string(), type: z.string(), created_at: z.string() });

export const createRelationship = defineOperation({
  name: "create_relationship",
  description: "Invite a partner. A pair has one relationship, whichever side began it.",
  effect: "write",
  needs,
  route: { method: "POST", path, status: 201 },
  input: z.strictObject({ partner_a_id: Id.describe("Your own profile."), partner_b_id: Id }),
  output: z.object({ relationship_id: z.string(), status: z.literal("invited") }),
  async handler({ partner_a_id, partner_b_id }, ctx) {
    const own = await partnerFor(ctx, partner_a_id);
    const other = await partnerFor(ctx, partner_b_id, true);
    if (own.outside || own.id === other.id)
      throw invalidField("partner_a_id", "Invite another company, from a profile of your own.");
    const pair = sql`FROM relationships WHERE partner_a_id IN (${own.id}, ${other.id}) AND partner_b_id IN (${own.id}, ${other.id})`;
    const earlier = await sql`SELECT id, status, partner_b_id ${pair}`
      .as(z.object({ id: z.string(), status: z.string(), partner_b_id: z.string() }))
      .first(ctx.env);
    // After a no, only the side that said it can ask.
    if (earlier && earlier.status !== "ended" && !(earlier.status === "declined" && earlier.partner_b_id === own.id))
      throw new AppError("conflict", `This pair already has a relationship, which is ${earlier.status}.`, {
        extra: { relationship_id: earlier.id },
      });
    const id = earlier?.id ?? newId("rel");
    const writes = earlier
      ? [
          sql`UPDATE relationships SET (partner_a_id, partner_b_id, status, reason) = (${own.id}, ${other.id}, 'invited', NULL) WHERE id = ${id} AND status = ${earlier.status}`,
          MUST_HAVE_CHANGED,
          deletePartyLink(id),
        ]
      : [
          guard(sql`NOT EXISTS (SELECT 1 ${pair})`),
          insert("relationships", { id, partner_a_id, partner_b_id, status: "invited", created_at: now() }),
        ];
    const audit = { action: "relationship.invited", subject: id };
    await commit(ctx, { writes, audit });
    if (other.workspace_id !== own.workspace_id)
      await commit(asSystem(ctx, other.workspace_id, own.company_name), { audit });
    return { relationship_id: id, status: "invited" as const };
  },
});

/** Only the invited side answers an invitation, and only the side that paused resumes. */
export async function changeStatus(
  ctx: Acting,
  relationship: Relationship,
  actingFor: readonly Partner[],
  status: z.infer<typeof Wanted>,
  reason?: string,
): Promise<void> {
  const { id, status: current, partner_b, paused_by } = relationship;
  const decider =
    status === "ended" || status === "paused" ? undefined : current === "paused" ? paused_by : partner_b.id;
  if (current === status) return;
  if (!NEXT[current].includes(status))
    throw new AppError("conflict", `A relationship that is ${current} cannot become ${status}.`);
  if (decider && !actingFor.some((side) => side.id === decider))
    throw new AppError(
      "forbidden",
      current === "paused"
        ? "Only the side that paused it can resume it."
        : "Only the invited side can accept or decline.",
    );
  await commit(ctx, {
    writes: [
      sql`UPDATE relationships SET (status, reason, paused_by) = (${status}, ${reason}, ${status === "paused" ? actingFor[0]?.id : null}) WHERE id = ${id} AND status = ${current}`,
      MUST_HAVE_CHANGED,
    ],
    audit: { action: `relationship.${status}`, subject: id },
  });
}

export const updateRelationship = defineOperation({
  name: "update_relationship",
  description: "Accept, decline, pause, resume or end a relationship. Nothing joint goes out unless it is active.",
  effect: "write",
  needs,
  route: { method: "PATCH", path: `${path}/:id` },
  input: z.strictObject({ id: Id, status: Wanted, reason: z.string().trim().max(255).optional() }),
  output: z.object({ relationship: RelationshipView }),
  async handler({ id, status, reason }, ctx) {
    const relationship = await relationshipFor(ctx, id);
    if (reason) await requireShareableText(ctx, relationship, reason);
    await changeStatus(
      ctx,
      relationship,
      sidesOf(relationship).filter((side) => speaksFor(ctx.principal.workspaceId, side)),
      status,
      reason,
    );
    return { relationship: await relationshipFor(ctx, id) };
  },
});

export const getRelationship = defineOperation({
  name: "get_relationship",
  description: "Read a relationship, with its scores and plans.",
  effect: "read",
  needs: READS_PARTNERS,
  route: { method: "GET", path: `${path}/:id` },
  input: z.strictObject({ id: Id }),
  output: z.object({
    relationship: RelationshipView,
    match_scores: Scores,
    prediction: Prediction,
    plans: z.array(PlanSummary),
  }),
  async handler({ id }, ctx) {
    const relationship = await relationshipFor(ctx, id);
    const [match_scores] = (await scoresFor(ctx.env, relationship.partner_a, [relationship.partner_b])) as [Scores];
    const plans =
      await sql`SELECT id, settings ->> 'type' AS type, created_at FROM plans WHERE relationship_id = ${id} ORDER BY id DESC LIMIT 200`
        .as(PlanSummary)
        .all(ctx.env);
    return { relationship, match_scores, prediction: predictionOf(match_scores), plans };
  },
});

export const listRelationships = defineOperation({
  name: "list_relationships",
  description: "List the workspace's latest 200 relationships, and invitations to it.",
  effect: "read",
  needs: READS_PARTNERS,
  route: { method: "GET", path },
  input: z.strictObject({}),
  output: pageOf(RelationshipView),
  handler: async (_, { env, principal }) => ({
    items: await readRelationships(env, involving(principal.workspaceId)),
    next_cursor: null,
  }),
});

export const createPartnerLink = defineOperation({
  name: "create_partner_link",
  description: `Make the link with which an outside company accepts and approves, for ${LINK_DAYS} days. It replaces any earlier one.`,
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "POST", path: `${path}/:id/link`, status: 201 },
  input: z.strictObject({ id: Id }),
  output: z.object({ url: z.string(), expires_at: z.string() }),
  async handler({ id }, ctx) {
    const guest = (await relationshipFor(ctx, id)).partner_b;
    if (!guest.outside) throw new AppError("conflict", "This partner has a workspace, and decides there.");
    const token = newSecret("p");
    const expires_at = daysFromNow(LINK_DAYS);
    await commit(ctx, {
      writes: [storePartyLink(ctx, { party: id, token, label: guest.company_name, expires_at })],
      audit: { action: "relationship.link_created", subject: id },
    });
    return { url: `${ctx.origin}/partner/${token}`, expires_at };
  },
});
