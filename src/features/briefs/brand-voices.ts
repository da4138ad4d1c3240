import { z } from "zod";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { type BriefJson, nameOf } from "../../formats/brief/json.ts";
import { DOCUMENT_TYPES } from "../../formats/brief/types.ts";
import { viewBrief } from "../../formats/brief/view.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Env } from "../../platform/env.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf } from "../../platform/paging.ts";
import { type Principal, requireCapability } from "../../platform/permissions.ts";
import { listDocuments, ScopeName } from "../documents/store.ts";
import { type BriefHead, briefHead, briefsOf, lacksParent } from "./load.ts";
import { briefUrl } from "./public-views.ts";
import { renderBrief } from "./render.ts";

export const READS_BRIEFS = ["VIEW_COMPANIES", "MANAGE_COMPANIES"] as const;

export function requireReader(principal: Principal, reader: Scope): void {
  if (reader === "private") requireCapability(principal, ["MANAGE_COMPANIES"], "working with private facts");
}

const Summary = z.object({ name: z.string(), document_type: z.enum(DOCUMENT_TYPES), last_updated: z.string() });

export const listBrandVoices = defineOperation({
  name: "list_brand_voices",
  description: "List the briefs that you can write for. Each id is a brand_voice_id. Start here.",
  effect: "read",
  needs: READS_BRIEFS,
  route: { method: "GET", path: "/api/v1/briefs" },
  tool: { title: "List brand voices" },
  input: z.strictObject(pageInput),
  output: pageOf(
    Summary.extend({
      id: z.string(),
      version: z.int(),
      parent_operator_id: z.string().nullable(),
      url: z.string(),
      updated_at: z.string(),
    }),
  ),
  handler: (page, ctx) =>
    listDocuments(ctx, "brief", page, (row) => ({
      ...row,
      ...Summary.parse(row.summary),
      url: briefUrl(ctx.origin, ctx.principal.workspaceSlug, row.id),
    })),
});

const resolved = new BoundedCache<BriefJson & { name: string }>(4 * 1024 * 1024);

/** A brief merged with its parent, as one reader may see it. */
export async function resolvedJson(env: Env, head: BriefHead, reader: Scope): Promise<BriefJson & { name: string }> {
  const key = `${head.file} ${head.parent_file} ${reader}`;
  const cached = resolved.get(key);
  if (cached) return cached;
  const [brief, parent] = await briefsOf(env, head);
  const json = renderBrief(brief, parent, reader, "json");
  return resolved.set(key, { ...(JSON.parse(json) as BriefJson), name: nameOf(viewBrief(brief, reader)) }, json.length);
}

export const getBrandVoice = defineOperation({
  name: "get_brand_voice",
  description:
    "Read a brief merged with its parent: the only facts you may state, and the voice rules to follow. Read it before you draft.",
  effect: "read",
  needs: READS_BRIEFS,
  route: { method: "GET", path: "/api/v1/briefs/:id" },
  tool: { title: "Read a brand voice" },
  input: z.strictObject({
    id: Id,
    scope: ScopeName.default("public").describe(
      "Who will read your text. Use pitch-shareable only for a pitch to a journalist.",
    ),
  }),
  output: z.object({
    id: z.string(),
    name: z.string(),
    version: z.int(),
    scope: ScopeName,
    url: z.string(),
    frontmatter: z.record(z.string(), z.unknown()),
    sections: z.record(z.string(), z.unknown()),
    raw_markdown: z.string(),
    warnings: z.array(z.string()),
  }),
  async handler({ id, scope }, { env, origin, principal }) {
    requireReader(principal, scope);
    const head = await briefHead(env, principal.workspaceId, id);
    const warnings = lacksParent(head)
      ? [`The parent brief "${head.parent_operator_id}" is missing, so its facts and rules are not here.`]
      : [];
    return {
      id,
      version: head.version,
      scope,
      url: briefUrl(origin, principal.workspaceSlug, id),
      ...(await resolvedJson(env, head, scope)),
      warnings,
    };
  },
});
