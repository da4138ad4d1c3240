import { z } from "zod";
import { hostOf } from "../../checks/text/urls.ts";
import { type Change, commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Deleted, Id } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageOf } from "../../platform/paging.ts";
import { insert, type Sql, sql } from "../../platform/sql.ts";
import { READS_BRIEFS } from "../briefs/brand-voices.ts";
import { briefHead } from "../briefs/load.ts";
import { recheckAfter } from "../documents/changes.ts";

const MAX_TRUSTED_SITES = 100;
const path = "/api/v1/briefs/:brand_voice_id/trusted-sites";
const TrustedSite = z.object({ host: z.string(), created_at: z.string() });

const SiteName = z
  .string()
  .max(300)
  .transform((site) => hostOf(site) ?? "")
  .refine((host) => /^[a-z\d-]+(?:\.[a-z\d-]+)+(?::\d+)?$/.test(host), "Give the site's name, such as example.com.")
  .describe("Such as example.com. That covers www.example.com, and no other subdomain.");

function ofBrand({ principal }: Context, brandVoiceId: string): Sql {
  return sql`workspace_id = ${principal.workspaceId} AND brand_voice_id = ${brandVoiceId}`;
}

function trustChange(action: string, brandVoiceId: string, host: string, writes: Sql[]): Change {
  return {
    writes,
    audit: { action, subject: brandVoiceId, detail: { host } },
    jobs: [recheckAfter({ kind: "trusted-site", brandVoiceId, host })],
    topics: ["documents"],
  };
}

export const listTrustedSites = defineOperation({
  name: "list_trusted_sites",
  description: "List the sites that a brand's drafts may link to without a source.",
  effect: "read",
  needs: READS_BRIEFS,
  route: { method: "GET", path },
  input: z.strictObject({ brand_voice_id: Id }),
  output: pageOf(TrustedSite),
  async handler({ brand_voice_id }, ctx) {
    await briefHead(ctx.env, ctx.principal.workspaceId, brand_voice_id);
    const items = await sql`SELECT * FROM trusted_sites WHERE ${ofBrand(ctx, brand_voice_id)} ORDER BY host`
      .as(TrustedSite)
      .all(ctx.env);
    return { items, next_cursor: null };
  },
});

export const trustSite = defineOperation({
  name: "trust_site",
  description: "Let a brand's drafts link to any page of a site. What its pages say still supports nothing.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "PUT", path: `${path}/:host` },
  input: z.strictObject({ brand_voice_id: Id, host: SiteName }),
  output: z.object({ brand_voice_id: z.string(), host: z.string() }),
  async handler({ brand_voice_id, host }, ctx) {
    const { workspaceId } = ctx.principal;
    await briefHead(ctx.env, workspaceId, brand_voice_id);
    const others = sql`SELECT count(*) FROM trusted_sites WHERE ${ofBrand(ctx, brand_voice_id)} AND host != ${host}`;
    if (await sql`(${others}) >= ${MAX_TRUSTED_SITES}`.isTrue(ctx.env))
      throw new AppError("too_large", `A brand can trust ${MAX_TRUSTED_SITES} sites. Remove one first.`);
    const row = insert("trusted_sites", { workspace_id: workspaceId, brand_voice_id, host, created_at: now() });
    await commit(ctx, trustChange("site.trusted", brand_voice_id, host, [sql`${row} ON CONFLICT DO NOTHING`]));
    return { brand_voice_id, host };
  },
});

export const distrustSite = defineOperation({
  name: "distrust_site",
  description: "Stop trusting a site. Links to it need a source again.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "DELETE", path: `${path}/:host` },
  input: z.strictObject({ brand_voice_id: Id, host: SiteName }),
  output: Deleted,
  async handler({ brand_voice_id, host }, ctx) {
    const isThis = sql`${ofBrand(ctx, brand_voice_id)} AND host = ${host}`;
    if (!(await sql`EXISTS (SELECT 1 FROM trusted_sites WHERE ${isThis})`.isTrue(ctx.env)))
      throw notFound("trusted site", host);
    await commit(
      ctx,
      trustChange("site.distrusted", brand_voice_id, host, [sql`DELETE FROM trusted_sites WHERE ${isThis}`]),
    );
    return { id: host, deleted: true as const };
  },
});
