import { z } from "zod";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { AUDIENCE_RULES, audienceGuidance } from "../../formats/audience/guidance.ts";
import { parseAudience } from "../../formats/audience/parse.ts";
import type { AudienceJson } from "../../formats/audience/types.ts";
import { MAX_DOCUMENT_BYTES } from "../../formats/limits.ts";
import { FreshCache } from "../../platform/cache.ts";
import { commit } from "../../platform/commit.ts";
import type { Context, Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { Bytes, Id, Slug } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf } from "../../platform/paging.ts";
import { sql } from "../../platform/sql.ts";
import { READS_BRIEFS } from "../briefs/brand-voices.ts";
import { cachedView, type PublicView, viewKey } from "../documents/public-views.ts";
import {
  cachedHead,
  DocumentRow,
  IfMatch,
  listDocuments,
  readFile,
  readHead,
  requireVersion,
  ScopeName,
  Stored,
  stageVersion,
} from "../documents/store.ts";
import { historyOperations, type StoreRequest } from "../documents/versions.ts";

const parsed = new BoundedCache<AudienceJson>(1024 * 1024);
const publicHeads = new FreshCache<DocumentRow>("documents");

async function audienceIn(env: Env, { file, bytes }: DocumentRow): Promise<AudienceJson> {
  return parsed.get(file) ?? parsed.set(file, parseAudience(await readFile(env, file)).json, bytes);
}

export async function findAudience(env: Env, workspaceId: string, id: string): Promise<AudienceJson | undefined> {
  const head = await cachedHead(env, workspaceId, "audience", id);
  return head && audienceIn(env, head);
}

export function publicAudienceHead(
  { env }: Runtime,
  workspaceSlug: string,
  id: string,
): Promise<DocumentRow | undefined> {
  return publicHeads.get(`${workspaceSlug}/${id}`, () =>
    sql`
      SELECT * FROM documents WHERE workspace_id = (SELECT id FROM workspaces WHERE slug = ${workspaceSlug})
      AND kind = 'audience' AND id = ${id} AND scope = 'public'`
      .as(DocumentRow)
      .first(env),
  );
}

export function publicAudience(runtime: Runtime, head: DocumentRow, format: "markdown" | "json"): Promise<PublicView> {
  return cachedView(runtime, viewKey(head.file, format), async () => {
    const audience = await audienceIn(runtime.env, head);
    return format === "json" ? JSON.stringify(audience) : audience.raw_markdown;
  });
}

function urlOf({ origin, principal }: Context, { id, scope }: DocumentRow): string | undefined {
  return scope === "public" ? `${origin}/b/${principal.workspaceSlug}/${id}/AUDIENCE.md` : undefined;
}

async function storeAudience(
  ctx: Context,
  { id, bytes, ifMatch, scope = "private" }: StoreRequest,
): Promise<z.infer<typeof Stored>> {
  const { json, warnings } = parseAudience(bytes);
  const previous = await readHead(ctx.env, ctx.principal.workspaceId, "audience", id);
  requireVersion(previous, ifMatch);
  const { row, change } = await stageVersion(
    ctx,
    { kind: "audience", id, bytes, scope, summary: { title: json.title.slice(0, 200) } },
    previous,
  );
  await commit(ctx, change);
  return { id, version: row.version, url: urlOf(ctx, row), warnings };
}

export const putAudience = defineOperation({
  name: "put_audience",
  description:
    "Store an AUDIENCE.md. It is checked with warnings, never refused for its content, and has a public URL only with scope=public.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "PUT", path: "/api/v1/audiences/:id", maxFileBytes: MAX_DOCUMENT_BYTES },
  input: z.strictObject({ id: Slug, file: Bytes, scope: ScopeName.default("private"), if_match: IfMatch }),
  output: Stored,
  handler: ({ id, file, scope, if_match }, ctx) => storeAudience(ctx, { id, bytes: file, scope, ifMatch: if_match }),
});

export const audienceHistory = historyOperations({
  kind: "audience",
  maxBytes: MAX_DOCUMENT_BYTES,
  wellKnownPaths: ["/AUDIENCE.md"],
  store: storeAudience,
});

export const listAudiences = defineOperation({
  name: "list_audiences",
  description: "List the workspace's audiences.",
  effect: "read",
  needs: READS_BRIEFS,
  route: { method: "GET", path: "/api/v1/audiences" },
  input: z.strictObject(pageInput),
  output: pageOf(
    z.object({
      id: z.string(),
      title: z.string(),
      version: z.int(),
      scope: ScopeName,
      url: z.string().optional(),
      updated_at: z.string(),
    }),
  ),
  handler: (page, ctx) =>
    listDocuments(ctx, "audience", page, (row) => ({
      ...row,
      ...z.object({ title: z.string() }).parse(row.summary),
      url: urlOf(ctx, row),
    })),
});

export const getAudience = defineOperation({
  name: "get_audience",
  description:
    "Read whom a brand writes for, and whom it does not. A brand's default audience has the brand's own id. Follow the rules in the result.",
  effect: "read",
  needs: READS_BRIEFS,
  route: { method: "GET", path: "/api/v1/audiences/:id" },
  tool: { title: "Read an audience" },
  input: z.strictObject({ id: Id }),
  output: z.object({
    id: z.string(),
    version: z.int(),
    scope: ScopeName,
    rules: z.string(),
    guidance: z.string(),
    audience: z.record(z.string(), z.unknown()),
  }),
  async handler({ id }, { env, principal }) {
    const head = await cachedHead(env, principal.workspaceId, "audience", id);
    if (!head) throw notFound("audience", id);
    const audience = await audienceIn(env, head);
    // The guidance already holds every section's text.
    const { sections: _, raw_markdown: __, ...structured } = audience;
    return { ...head, rules: AUDIENCE_RULES, guidance: audienceGuidance(audience), audience: structured };
  },
});
