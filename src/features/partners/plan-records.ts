import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { Name } from "../../platform/fields.ts";
import { sql } from "../../platform/sql.ts";
import { requestsAbout } from "../approvals/records.ts";
import { Card, type Item, readItems } from "../content/items.ts";
import { readPublications } from "../publishing/records.ts";
import { approvingSideOf, isApprovedBy } from "./joint-approval.ts";
import type { Partner } from "./profile.ts";
import { involving, type Relationship, relationshipOfPlan, sidesOf } from "./records.ts";

export const Wish = z.string().trim().min(1).max(1000);
export const PlanSettings = z.object({
  type: Name.describe("Such as product_launch or webinar."),
  duration_weeks: z.int().min(1).max(12),
  objectives: z
    .union([z.array(Wish).max(10), Wish.transform((one) => [one])])
    .pipe(z.array(z.string()))
    .default([]),
  start_date: z.iso.date().optional().describe("The default is a week from now."),
  budget: z
    .union([z.number(), z.string().max(200)])
    .optional()
    .describe("Never shown to the partner."),
  focus: Wish.optional(),
  tone_adjustment: Wish.optional(),
});
export const Slot = z.object({ asset_id: z.string(), week: z.int(), date: z.string(), asset_type: z.string() });
export const PlanView = PlanSettings.extend({ id: z.string(), relationship_id: z.string(), created_at: z.string() });
export const JointAsset = Card.extend({
  text: z.string(),
  partner_a_approval: z.string(),
  partner_b_approval: z.string(),
  published_urls: z.array(z.string()),
  publications: z.array(z.object({ channel: z.string(), status: z.string(), publish_time: z.string() })),
});

export interface Plan extends z.infer<typeof PlanView> {
  workspace_id: string;
  calendar: z.infer<typeof Slot>[];
  relationship: Relationship;
}

const PlanRow = z.object({
  id: z.string(),
  relationship_id: z.string(),
  workspace_id: z.string(),
  settings: jsonColumn(PlanSettings),
  calendar: jsonColumn(z.array(Slot)),
  created_at: z.string(),
});

export async function planFor({ env, principal: { workspaceId } }: Context, id: string): Promise<Plan> {
  const row =
    await sql`SELECT * FROM plans WHERE id = ${id} AND relationship_id IN (SELECT id FROM relationships WHERE ${involving(workspaceId)})`
      .as(PlanRow)
      .first(env);
  if (!row) throw notFound("plan", id);
  const { settings } = row;
  return {
    ...row,
    ...settings,
    budget: row.workspace_id === workspaceId ? settings.budget : undefined,

    relationship: await relationshipOfPlan(env, id),
  };
}

async function approvalStateOf(env: Env, relationship: Relationship, partner: Partner, item: Item): Promise<string> {
  const side = approvingSideOf(relationship, partner);
  const isApproved = await isApprovedBy(env, relationship, side, item);
  if (await isApproved.isTrue(env)) return "approved";
  const [latest] = await requestsAbout(env, item, side);
  return latest?.status === "rejected" || latest?.status === "changes_requested" ? latest.status : "pending";
}

export async function jointAssetsOf(
  { env, principal }: Context,
  { id, relationship }: Plan,
): Promise<z.infer<typeof JointAsset>[]> {
  const [items, publications] = await Promise.all([
    readItems(env, principal.workspaceId, sql`plan_id = ${id}`),
    readPublications(env, sql`content_id IN (SELECT id FROM content WHERE plan_id = ${id})`, 1000),
  ]);
  const describe = async (item: (typeof items)[number]): Promise<z.infer<typeof JointAsset>> => {
    const [a, b] = await Promise.all(
      sidesOf(relationship).map((partner) => approvalStateOf(env, relationship, partner, item)),
    );
    const own = publications.filter(({ content_id }) => content_id === item.id);
    return {
      ...item,
      partner_a_approval: a ?? "pending",
      partner_b_approval: b ?? "pending",
      publications: own,
      published_urls: own.flatMap(({ url }) => url ?? []),
    };
  };
  return Promise.all(items.map(describe));
}

/** Work that either side has approved, or that is on its way out, is never written over by a model. */
export function isSettled({
  partner_a_approval,
  partner_b_approval,
  publications,
}: z.infer<typeof JointAsset>): boolean {
  return partner_a_approval === "approved" || partner_b_approval === "approved" || publications.length > 0;
}
