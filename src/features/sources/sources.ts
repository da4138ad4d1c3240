import { z } from "zod";
import { MAX_SOURCE_BYTES } from "../../formats/limits.ts";
import { note } from "../../formats/notes.ts";
import { canRead, SCOPES } from "../../formats/scope.ts";
import { parseSource } from "../../formats/source/parse.ts";
import { SOURCE_FORMATS } from "../../formats/source/source.ts";
import { type Change, commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { Bytes, Slug } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf } from "../../platform/paging.ts";
import { holds } from "../../platform/permissions.ts";
import { READS_BRIEFS } from "../briefs/brand-voices.ts";
import {
  IfMatch,
  listDocuments,
  readHead,
  requireVersion,
  ScopeName,
  Stored,
  stageVersion,
} from "../documents/store.ts";
import { historyOperations, type StoreRequest } from "../documents/versions.ts";
import { requireRoomToHide, SourceSummary, summaryOf } from "./load.ts";

const Format = z.enum(SOURCE_FORMATS);
const StoredSource = Stored.extend({ scope: ScopeName, format: Format });

export async function stageSource(
  ctx: Context,
  request: StoreRequest,
): Promise<{ stored: z.infer<typeof StoredSource>; change: Change }> {
  const { id, bytes } = request;
  const { env, principal } = ctx;
  const known = SourceSummary.partial().parse(request.summary ?? {});
  const { format, markdown, warnings } = parseSource(bytes, { format: known.format, url: known.imported_from });
  const previous = await readHead(env, principal.workspaceId, "source", id);
  requireVersion(previous, request.ifMatch);
  // Forgetting the scope on a later upload must not publish a private source.
  const scope = request.scope ?? previous?.scope ?? "public";
  if (scope !== "public") await requireRoomToHide(env, principal.workspaceId, id, markdown.length);
  if (previous && !canRead(scope, previous.scope))
    warnings.push(note("source_exposed", 1, `This source was ${previous.scope} and is now ${scope}.`));
  const summary = { format, length: markdown.length, imported_from: known.imported_from, unreviewed: known.unreviewed };
  const { row, change } = await stageVersion(ctx, { kind: "source", id, bytes, scope, summary }, previous);
  return { stored: { id, version: row.version, scope, format, warnings }, change };
}

async function storeSource(ctx: Context, request: StoreRequest): Promise<z.infer<typeof StoredSource>> {
  const { stored, change } = await stageSource(ctx, request);
  await commit(ctx, change);
  return stored;
}

export const putSource = defineOperation({
  name: "put_source",
  description: "Store text, Markdown, HTML, CSV or JSON that claims may rest on. It is never served.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "PUT", path: "/api/v1/sources/:id", maxFileBytes: MAX_SOURCE_BYTES },
  input: z.strictObject({
    id: Slug,
    file: Bytes,
    scope: ScopeName.optional().describe(
      "Who may read text drawn from it. A new source is public; a stored one keeps its scope.",
    ),
    format: Format.optional().describe("Told from the content by default."),
    if_match: IfMatch,
  }),
  output: StoredSource,
  handler: ({ id, file, scope, format, if_match }, ctx) =>
    storeSource(ctx, { id, bytes: file, scope, ifMatch: if_match, summary: { format } }),
});

export const sourceHistory = historyOperations({
  kind: "source",
  maxBytes: MAX_SOURCE_BYTES,
  wellKnownPaths: [],
  store: storeSource,
});

export const listSources = defineOperation({
  name: "list_sources",
  description: "List stored sources. Name them in source_ids to let claims rest on them.",
  effect: "read",
  needs: READS_BRIEFS,
  route: { method: "GET", path: "/api/v1/sources" },
  tool: { title: "List sources" },
  input: z.strictObject(pageInput),
  output: pageOf(
    z.object({
      id: z.string(),
      version: z.int(),
      scope: ScopeName,
      format: Format,
      bytes: z.int(),
      imported_from: z.string().optional(),
      updated_at: z.string(),
    }),
  ),
  handler(page, ctx) {
    const scopes = SCOPES.filter((scope) => scope !== "private" || holds(ctx.principal, "MANAGE_COMPANIES"));
    return listDocuments(ctx, "source", { ...page, scopes }, (row) => ({ ...row, ...summaryOf(row) }));
  },
});
