import { z } from "zod";
import { MAX_SOURCE_BYTES } from "../../formats/limits.ts";
import { note } from "../../formats/notes.ts";
import { canRead, SCOPES } from "../../formats/scope.ts";
import { SOURCE_FORMATS, TEXT_FORMATS } from "../../formats/source/source.ts";
import { type Change, commit } from "../../platform/commit.ts";
import type { Acting, Context } from "../../platform/context.ts";
import { notFound } from "../../platform/errors.ts";
import { Bytes, Id, Slug } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf } from "../../platform/paging.ts";
import { holds } from "../../platform/permissions.ts";
import { READS_BRIEFS } from "../briefs/brand-voices.ts";
import { briefHead } from "../briefs/load.ts";
import { type FactChange, WITHHOLD_LEAKS } from "../documents/changes.ts";
import {
  type DocumentRow,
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
import { callLibrary, LONG_PATIENCE_MS } from "../library/calls.ts";
import { READING_ROOM } from "../library/stacks.ts";
import { requireShelfRoom, SourceSummary, summaryOf } from "./records.ts";
import { indexSource, readAsSource, readUpload, roomToRead } from "./texts.ts";

const Format = z.enum(SOURCE_FORMATS);
const StoredSource = Stored.extend({ scope: ScopeName, format: Format, brand_voice_id: z.string().optional() });
const BrandOfSource = Id.describe("The brand whose every draft it counts for, without source_ids.");

interface StagedSource {
  stored: z.infer<typeof StoredSource>;
  change: Change;
  factChange: FactChange;
}

/** Reads, stores and indexes a file, and gives the change that makes it the current version. */
export async function stageSource(ctx: Acting, request: StoreRequest): Promise<StagedSource> {
  const { id, bytes, brandVoiceId } = request;
  const { env } = ctx;
  const { workspaceId } = ctx.principal;
  const previous = await readHead(env, workspaceId, "source", id);
  requireVersion(previous, request.ifMatch);
  if (brandVoiceId) await briefHead(env, workspaceId, brandVoiceId);

  const reader = SourceSummary.pick({ format: true, imported_from: true, unreviewed: true })
    .partial()
    .parse(request.summary ?? {});
  const { format, length, warnings } = await callLibrary(env, workspaceId, readUpload, { id, bytes, reader });
  // Forgetting the scope on a later upload must not publish a private source.
  const scope = request.scope ?? previous?.scope ?? "public";
  const brand_voice_id =
    brandVoiceId === undefined ? previous && summaryOf(previous).brand_voice_id : (brandVoiceId ?? undefined);
  const summary = { ...reader, format, length, brand_voice_id };
  await requireShelfRoom(env, workspaceId, id, scope, summary);
  if (previous && !canRead(scope, previous.scope))
    warnings.push(note("source_exposed", 1, `This source was ${previous.scope} and is now ${scope}.`));

  const { row, change } = await stageVersion(ctx, { kind: "source", id, bytes, scope, summary }, previous);
  await callLibrary(env, workspaceId, indexSource, row, LONG_PATIENCE_MS);
  return {
    stored: { id, version: row.version, scope, format, brand_voice_id, warnings },
    change,
    factChange: { kind: "document", before: previous, after: row },
  };
}

async function storeSource(ctx: Context, request: StoreRequest): Promise<z.infer<typeof StoredSource>> {
  const { stored, change, factChange } = await stageSource(ctx, request);
  await commit(ctx, change);
  return { ...stored, warnings: [...stored.warnings, ...(await WITHHOLD_LEAKS.get()(ctx, factChange))] };
}

export const putSource = defineOperation({
  name: "put_source",
  description:
    "Store a file that claims may rest on: PDF, Word, Excel, PowerPoint, a saved email, text, Markdown, HTML, CSV or JSON. It is never served.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "PUT", path: "/api/v1/sources/:id", maxFileBytes: MAX_SOURCE_BYTES },
  input: z.strictObject({
    id: Slug,
    file: Bytes,
    scope: ScopeName.optional().describe(
      "Who may read text drawn from it. A new source is public; a stored one keeps its scope.",
    ),
    format: Format.exclude(["site"]).optional().describe("Told from the content by default."),
    brand_voice_id: BrandOfSource.optional(),
    if_match: IfMatch,
  }),
  output: StoredSource,
  handler: ({ id, file, scope, format, brand_voice_id, if_match }, ctx) =>
    storeSource(ctx, { id, bytes: file, scope, brandVoiceId: brand_voice_id, ifMatch: if_match, summary: { format } }),
});

export const updateSource = defineOperation({
  name: "update_source",
  description: "Change a source's brand or scope without sending its file again. This makes a new version.",
  effect: "write",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "PATCH", path: "/api/v1/sources/:id" },
  input: z.strictObject({
    id: Id,
    scope: ScopeName.optional(),
    brand_voice_id: BrandOfSource.nullable().optional(),
    if_match: IfMatch,
  }),
  output: StoredSource,
  async handler({ id, scope, brand_voice_id, if_match }, ctx) {
    const head = await readHead(ctx.env, ctx.principal.workspaceId, "source", id);
    if (!head) throw notFound("source", id);
    const bytes = await readFile(ctx.env, head.file);
    const ifMatch = if_match ?? String(head.version);
    return storeSource(ctx, { id, bytes, scope, brandVoiceId: brand_voice_id, ifMatch, summary: head.summary });
  },
});

/** A file that is not text is shown as what was read from it, each part under its place. */
async function textOfFile(bytes: Uint8Array, summary: DocumentRow["summary"]): Promise<string | undefined> {
  const reader = SourceSummary.parse(summary);
  if (TEXT_FORMATS.some((format) => format === reader.format)) return undefined;
  const { markdown, parts } = await READING_ROOM.use(roomToRead(bytes), () => readAsSource(bytes, reader));
  return parts?.map((part) => `<!-- ${part.place} -->\n${part.markdown}\n`).join("\n") ?? markdown;
}

export const sourceHistory = historyOperations({
  kind: "source",
  maxBytes: MAX_SOURCE_BYTES,
  wellKnownPaths: [],
  store: storeSource,
  textOf: textOfFile,
});

const ListedSource = z.object({
  id: z.string(),
  version: z.int(),
  scope: ScopeName,
  format: Format,
  bytes: z.int(),
  brand_voice_id: z.string().optional(),
  imported_from: z.string().optional(),
  updated_at: z.string(),
});

export const getSource = defineOperation({
  name: "get_source",
  description: "Read a source's format, scope and brand. get_source_file has its text.",
  effect: "read",
  needs: ["MANAGE_COMPANIES"],
  route: { method: "GET", path: "/api/v1/sources/:id" },
  input: z.strictObject({ id: Id }),
  output: ListedSource,
  async handler({ id }, { env, principal }) {
    const row = await readHead(env, principal.workspaceId, "source", id);
    if (!row) throw notFound("source", id);
    return { ...row, ...summaryOf(row) };
  },
});

export const listSources = defineOperation({
  name: "list_sources",
  description:
    "List stored sources. One with a brand_voice_id counts for every draft of that brand. Name any other in source_ids.",
  effect: "read",
  needs: READS_BRIEFS,
  route: { method: "GET", path: "/api/v1/sources" },
  tool: { title: "List sources" },
  input: z.strictObject(pageInput),
  output: pageOf(ListedSource),
  handler(page, ctx) {
    const scopes = SCOPES.filter((scope) => scope !== "private" || holds(ctx.principal, "MANAGE_COMPANIES"));
    return listDocuments(ctx, "source", { ...page, scopes }, (row) => ({ ...row, ...summaryOf(row) }));
  },
});
