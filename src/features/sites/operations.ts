import { z } from "zod";
import { pageAddress } from "../../formats/site/addresses.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { notFound } from "../../platform/errors.ts";
import { Deleted, Id, Slug } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { requireFetchable } from "../../platform/outbound.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { insert, sql, when } from "../../platform/sql.ts";
import { briefHead } from "../briefs/load.ts";
import { ScopeName } from "../documents/store.ts";
import { stageReading } from "./job.ts";
import { findSite, isSite, SiteRow, SiteView, sourceOfSite } from "./records.ts";

const MAX_PAGES = 200;
const needs = ["MANAGE_COMPANIES"] as const;
const path = "/api/v1/sites/:id";

const Address = z
  .string()
  .trim()
  .max(2000)
  .transform((address) => (/^[a-z][a-z\d+.-]*:\/\//i.test(address) ? address : `https://${address}`))
  .describe("Its first page, or its sitemap. An address that ends in a slash keeps the reading within that folder.");

async function siteFor({ env, principal }: Context, id: string): Promise<SiteRow> {
  const site = await findSite(env, principal.workspaceId, id);
  if (!site) throw notFound("site", id);
  return site;
}

export const putSite = defineOperation({
  name: "put_site",
  description: "Read a whole site into the source with this id, in the background. Ask get_site how far it has got.",
  effect: "write",
  needs,
  route: { method: "PUT", path, status: 202 },
  input: z.strictObject({
    id: Slug,
    url: Address,
    brand_voice_id: Id.optional().describe("The brand whose every draft it counts for."),
    scope: ScopeName.optional().describe("A new source is public; a stored one keeps its scope."),
    max_pages: z.int().min(1).max(MAX_PAGES).default(MAX_PAGES),
    refresh_days: z.int().min(1).max(365).nullish().describe("Read it again after this many days, and so on."),
  }),
  output: SiteView,
  async handler({ id, url: given, brand_voice_id: brandVoiceId, scope, max_pages, refresh_days = null }, ctx) {
    const { env } = ctx;
    const { workspaceId } = ctx.principal;
    requireFetchable(env, given);
    const url = pageAddress(given) ?? given;
    if (brandVoiceId !== undefined) await briefHead(env, workspaceId, brandVoiceId);
    await sourceOfSite(env, workspaceId, id);
    const known = await findSite(env, workspaceId, id);
    // A site that was deleted and added again must not answer to the job of the old one.
    const round = known?.round ?? Date.now();
    const placing = JSON.stringify({
      scope: scope ?? known?.placing?.scope,
      brandVoiceId: brandVoiceId ?? known?.placing?.brandVoiceId,
    });
    const row = insert("sites", {
      workspace_id: workspaceId,
      id,
      url,
      max_pages,
      refresh_days,
      placing,
      status: "queued",
      round,
    });
    const write = sql`${row} ON CONFLICT DO UPDATE SET (url, max_pages, refresh_days, placing) = (${url}, ${max_pages}, ${refresh_days}, ${placing})`;
    const audit = { action: "site.saved", subject: id, detail: { host: new URL(url).host, refresh_days } };
    await commit(ctx, { writes: [write], audit }, stageReading(workspaceId, { id, round, refresh_days }));
    return siteFor(ctx, id);
  },
});

export const readSiteAgain = defineOperation({
  name: "read_site",
  description: "Read a site again now. If nothing on it has changed, its source keeps its version.",
  effect: "write",
  needs,
  route: { method: "POST", path: `${path}/read`, status: 202 },
  input: z.strictObject({ id: Id }),
  output: SiteView,
  async handler({ id }, ctx) {
    const site = await siteFor(ctx, id);
    if (site.status === "queued" || site.status === "reading") return site;
    await commit(ctx, stageReading(ctx.principal.workspaceId, site));
    return siteFor(ctx, id);
  },
});

export const getSite = defineOperation({
  name: "get_site",
  description: "See how far the reading of a site has got, and which pages it left out.",
  effect: "read",
  needs,
  route: { method: "GET", path },
  input: z.strictObject({ id: Id }),
  output: SiteView,
  handler: ({ id }, ctx) => siteFor(ctx, id),
});

export const listSites = defineOperation({
  name: "list_sites",
  description: "List the sites that are read as sources.",
  effect: "read",
  needs,
  route: { method: "GET", path: "/api/v1/sites" },
  input: z.strictObject(pageInput),
  output: pageOf(SiteView),
  async handler({ limit, cursor }, { env, principal }) {
    const rows = await sql`
      SELECT * FROM sites WHERE workspace_id = ${principal.workspaceId} ${when(cursor, sql`AND id > ${readCursor(cursor)}`)} ORDER BY id LIMIT ${limit + 1}`
      .as(SiteRow)
      .all(env);
    return toPage(rows, limit, ({ id }) => id);
  },
});

export const deleteSite = defineOperation({
  name: "delete_site",
  description: "Stop reading a site. Its source stays as it is, until that is deleted too.",
  effect: "write",
  needs,
  route: { method: "DELETE", path },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    await siteFor(ctx, id);
    await commit(ctx, {
      writes: [sql`DELETE FROM sites WHERE ${isSite(ctx.principal.workspaceId, id)}`],
      audit: { action: "site.deleted", subject: id },
    });
    return { id, deleted: true as const };
  },
});
