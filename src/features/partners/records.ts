import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { oneOf, type Sql, sql } from "../../platform/sql.ts";
import { type Partner, Profile, SharedPartner } from "./profile.ts";

export const READS_PARTNERS = ["VIEW_COMPANIES", "MANAGE_COMPANIES", "MANAGE_CONTENT"] as const;

const PartnerRow = z.object({
  id: z.string(),
  workspace_id: z.string(),
  brief: z.string().nullable(),
  profile: jsonColumn(Profile),
});

export async function readPartners(env: Env, filter: Sql): Promise<Partner[]> {
  const rows = await sql`SELECT id, workspace_id, brief, profile FROM partners WHERE ${filter} ORDER BY id`
    .as(PartnerRow)
    .all(env);
  return rows.map(({ profile, ...row }) => ({ ...profile, ...row }));
}

/** One of the workspace's own, or with `orListed` one from the directory. */
export async function partnerFor({ env, principal }: Context, id: string, orListed = false): Promise<Partner> {
  const [partner] = await readPartners(
    env,
    sql`id = ${id} AND (workspace_id = ${principal.workspaceId} OR (listed AND ${orListed}))`,
  );
  if (!partner) throw notFound("partner", id);
  return partner;
}

export const RelationshipView = z.object({
  id: z.string(),
  status: z.enum(["invited", "active", "declined", "paused", "ended"]),
  reason: z.string().nullable(),
  partner_a: SharedPartner,
  partner_b: SharedPartner,
  created_at: z.string(),
});

export interface Relationship extends z.infer<typeof RelationshipView> {
  partner_a: Partner;
  partner_b: Partner;
  paused_by: string | null;
}

const RelationshipRow = RelationshipView.omit({ partner_a: true, partner_b: true }).extend({
  partner_a_id: z.string(),
  partner_b_id: z.string(),
  paused_by: z.string().nullable(),
});

export async function readRelationships(env: Env, filter: Sql): Promise<Relationship[]> {
  const rows = await sql`SELECT * FROM relationships WHERE ${filter} ORDER BY id DESC LIMIT 200`
    .as(RelationshipRow)
    .all(env);
  const partners = await readPartners(
    env,
    sql`id IN ${oneOf(rows.flatMap((row) => [row.partner_a_id, row.partner_b_id]))}`,
  );
  const partnerWith = (id: string): Partner => {
    const partner = partners.find((candidate) => candidate.id === id);
    if (!partner) throw new Error(`The partner ${id} of a relationship is missing.`);
    return partner;
  };
  return rows.map((row) => ({
    ...row,
    partner_a: partnerWith(row.partner_a_id),
    partner_b: partnerWith(row.partner_b_id),
  }));
}

export function involving(workspaceId: string): Sql {
  const own = sql`(SELECT id FROM partners WHERE workspace_id = ${workspaceId})`;
  return sql`(partner_a_id IN ${own} OR partner_b_id IN ${own})`;
}

export async function relationshipFor({ env, principal }: Context, id: string): Promise<Relationship> {
  const [relationship] = await readRelationships(env, sql`id = ${id} AND ${involving(principal.workspaceId)}`);
  if (!relationship) throw notFound("relationship", id);
  return relationship;
}

export async function relationshipOfPlan(env: Env, planId: string): Promise<Relationship> {
  const [relationship] = await readRelationships(
    env,
    sql`id = (SELECT relationship_id FROM plans WHERE id = ${planId})`,
  );
  if (!relationship) throw notFound("plan", planId);
  return relationship;
}

export function sidesOf({ partner_a, partner_b }: Relationship): [Partner, Partner] {
  return [partner_a, partner_b];
}

/** A workspace that added an outside company does not speak for it. */
export function speaksFor(workspaceId: string, { workspace_id, outside }: Partner): boolean {
  return workspace_id === workspaceId && !outside;
}
