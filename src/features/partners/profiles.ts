import { z } from "zod";
import { nameOf } from "../../formats/brief/json.ts";
import { parseBrief } from "../../formats/brief/parse.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import { MAX_DOCUMENT_BYTES } from "../../formats/limits.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Deleted, Id, Name } from "../../platform/fields.ts";
import { newId } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { download } from "../../platform/outbound.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { briefHead } from "../briefs/load.ts";
import { Screen } from "../screening/screen.ts";
import { type Partner, Profile, SharedProfile } from "./profile.ts";
import { partnerFor, READS_PARTNERS, readPartners } from "./records.ts";
import { traitsOf } from "./scoring.ts";

const path = "/api/v1/partners";
const needs = ["MANAGE_COMPANIES"] as const;
const Own = Profile.extend({ id: z.string() });

async function store(
  ctx: Context,
  { id, workspace_id, brief, ...profile }: Partner,
  action: string,
): Promise<z.infer<typeof Own>> {
  if (profile.outside && (profile.listed || profile.brand_voice_id))
    throw invalidField("outside", "Another company cannot be listed by you, or use one of your briefs.");
  if (profile.brand_voice_id) await briefHead(ctx.env, workspace_id, profile.brand_voice_id);
  const text = JSON.stringify(SharedProfile.parse(profile), null, 1).replace(/^ *"\w+": /gm, "");
  const screen = await Screen.forText(ctx.env, workspace_id, { brandVoiceId: profile.brand_voice_id });
  const [leak] = await screen.leaksIn(text, { nameLeakOrigins: true });
  if (leak) throw new AppError("check_failed", `Partners will read this profile. ${leak.message}`);
  const values = sql`${profile.listed && profile.status === "active"}, ${JSON.stringify(profile)}, ${JSON.stringify(traitsOf(profile))}, ${brief}`;
  await commit(ctx, {
    writes: [
      sql`INSERT INTO partners VALUES (${id}, ${workspace_id}, ${values}) ON CONFLICT DO UPDATE SET (listed, profile, traits, brief) = (${values})`,
    ],
    audit: { action, subject: id, detail: { listed: profile.listed } },
    topics: ["settings", "tools"],
  });
  return { id, ...profile };
}

export const createPartner = defineOperation({
  name: "create_partner",
  description: "Add a profile: your own, or an outside company's, by hand or from its public brief.md.",
  effect: "write",
  needs,
  route: { method: "POST", path, status: 201 },
  input: z.strictObject({ ...Profile.shape, company_name: Name.optional(), brief_url: z.url().max(2000).optional() }),
  output: Own,
  async handler({ brief_url, ...fields }, ctx) {
    const view = brief_url
      ? viewBrief(
          parseBrief((await download(ctx.env, brief_url, "text/markdown, */*;q=0.5", MAX_DOCUMENT_BYTES)).bytes),
          "public",
        )
      : undefined;
    const profile = parseInput(Profile, {
      ...fields,
      company_name: fields.company_name ?? (view && nameOf(view)),
      outside: fields.outside || !!view,
    });
    return store(
      ctx,
      { ...profile, id: newId("ptn"), workspace_id: ctx.principal.workspaceId, brief: view?.markdown ?? null },
      "partner.created",
    );
  },
});

export const updatePartner = defineOperation({
  name: "update_partner",
  description: "Change a profile. It takes the fields of create_partner, and those that are left out stay.",
  effect: "write",
  needs,
  route: { method: "PATCH", path: `${path}/:id` },
  input: z.strictObject({
    ...Object.fromEntries(
      Object.keys(Profile.omit({ outside: true }).shape).map((name) => [name, z.unknown().optional()]),
    ),
    id: Id,
  }),
  output: Own,
  async handler({ id, ...changes }, ctx) {
    const before = await partnerFor(ctx, id);
    return store(
      ctx,
      { id, workspace_id: before.workspace_id, brief: before.brief, ...parseInput(Profile, { ...before, ...changes }) },
      "partner.updated",
    );
  },
});

export const listPartners = defineOperation({
  name: "list_partners",
  description: "List the workspace's profiles.",
  effect: "read",
  needs: READS_PARTNERS,
  route: { method: "GET", path },
  tool: { title: "List partner profiles", needsPartners: true },
  input: z.strictObject(pageInput),
  output: pageOf(Own.pick({ id: true, company_name: true, listed: true, outside: true })),
  async handler({ limit, cursor }, { env, principal }) {
    const page = sql`SELECT id FROM partners WHERE workspace_id = ${principal.workspaceId} AND id > ${readCursor(cursor) ?? ""} ORDER BY id LIMIT ${limit + 1}`;
    return toPage(await readPartners(env, sql`id IN (${page})`), limit, ({ id }) => id);
  },
});

export const getPartner = defineOperation({
  name: "get_partner",
  description: "Read one of the workspace's profiles.",
  effect: "read",
  needs: READS_PARTNERS,
  route: { method: "GET", path: `${path}/:id` },
  input: z.strictObject({ id: Id }),
  output: Own,
  handler: ({ id }, ctx) => partnerFor(ctx, id),
});

export const deletePartner = defineOperation({
  name: "delete_partner",
  description: "Delete a profile that has no relationships.",
  effect: "write",
  needs,
  route: { method: "DELETE", path: `${path}/:id` },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    await partnerFor(ctx, id);
    if (
      await sql`EXISTS (SELECT 1 FROM relationships WHERE partner_a_id = ${id} OR partner_b_id = ${id})`.isTrue(ctx.env)
    )
      throw new AppError(
        "conflict",
        'It has relationships, whose record is kept. Set its status to "inactive" instead.',
      );
    await commit(ctx, {
      writes: [sql`DELETE FROM partners WHERE id = ${id}`],
      audit: { action: "partner.deleted", subject: id },
      topics: ["settings", "tools"],
    });
    return { id, deleted: true as const };
  },
});
