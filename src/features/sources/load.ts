import { z } from "zod";
import { type Document, documentOfSource } from "../../checks/facts/documents.ts";
import { FactIndex } from "../../checks/facts/fact-index.ts";
import { Secrets } from "../../checks/leak/secrets.ts";
import { describeBytes } from "../../formats/limits.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import { parseSource } from "../../formats/source/parse.ts";
import { SOURCE_FORMATS } from "../../formats/source/source.ts";
import { BoundedCache, FreshCache } from "../../platform/cache.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { oneOf, sql } from "../../platform/sql.ts";
import { cachedHead, DocumentRow, readFile } from "../documents/store.ts";

export const SourceSummary = z.object({
  format: z.enum(SOURCE_FORMATS),
  /** Characters of text, once it is read. */
  length: z.number(),
  imported_from: z.string().optional(),
  /** Fetched by a caller who cannot edit facts. It vouches no more than a source sent with a draft. */
  unreviewed: z.boolean().optional(),
});
export type SourceSummary = z.infer<typeof SourceSummary>;

/** An index takes over ten times the memory of its text, and an isolate has 128 MB. */
export const MAX_TEXT_PER_CHECK = 3 * 1024 * 1024;
export const MAX_HIDDEN_TEXT = 3 * 1024 * 1024;
export const MAX_HIDDEN_SOURCES = 200;

const indexes = new BoundedCache<FactIndex | Secrets>(4 * 1024 * 1024);
const hiddenLists = new FreshCache<DocumentRow[]>("documents");

export function summaryOf(row: DocumentRow): SourceSummary {
  return SourceSummary.parse(row.summary);
}

export async function sourceDocument(env: Env, row: DocumentRow): Promise<Document> {
  const { format, imported_from, unreviewed } = summaryOf(row);
  return documentOfSource(
    { kind: unreviewed ? "inline" : "source", id: row.id },
    parseSource(await readFile(env, row.file), { format, url: imported_from }),
  );
}

export function readHiddenSources(env: Env, workspaceId: string): Promise<DocumentRow[]> {
  return sql`SELECT * FROM documents WHERE workspace_id = ${workspaceId} AND kind = 'source' AND scope IN ('pitch-shareable', 'private')`
    .as(DocumentRow)
    .all(env);
}

/** The named sources that a reader may see. One above its scope supports nothing, and is still checked for leaks. */
export async function visibleSources(
  env: Env,
  workspaceId: string,
  ids: readonly string[],
  reader: Scope,
): Promise<DocumentRow[]> {
  const rows = await Promise.all(
    [...new Set(ids)].map(
      async (id) => (await cachedHead(env, workspaceId, "source", id)) ?? Promise.reject(notFound("source", id)),
    ),
  );
  const visible = rows.filter(({ scope }) => canRead(reader, scope));
  if (visible.reduce((sum, row) => sum + summaryOf(row).length, 0) > MAX_TEXT_PER_CHECK && visible.length > 1) {
    throw invalidField(
      "source_ids",
      `These sources hold more than ${describeBytes(MAX_TEXT_PER_CHECK)} of text together. Name fewer.`,
    );
  }
  return visible;
}

/** As many of the latest sources in these scopes as one check can hold. */
export async function latestSourceIds(env: Env, workspaceId: string, scopes: readonly Scope[]): Promise<string[]> {
  const rows =
    await sql`SELECT * FROM documents WHERE workspace_id = ${workspaceId} AND kind = 'source' AND scope IN ${oneOf(scopes)} ORDER BY updated_at DESC LIMIT 20`
      .as(DocumentRow)
      .all(env);
  let room = MAX_TEXT_PER_CHECK;
  return rows.flatMap((row, index) => {
    room -= summaryOf(row).length;
    return room >= 0 || index === 0 ? [row.id] : [];
  });
}

async function indexOf<Index extends FactIndex | Secrets>(
  env: Env,
  row: DocumentRow,
  role: string,
  build: (document: Document) => Index,
): Promise<Index> {
  const key = `${role} ${row.file}`;
  return (indexes.get(key) ?? indexes.set(key, build(await sourceDocument(env, row)), summaryOf(row).length)) as Index;
}

/** What a check needs of the stored sources: the named ones as facts, and every one above the reader's scope as secrets. */
export async function sourcesForCheck(
  env: Env,
  workspaceId: string,
  ids: readonly string[],
  reader: Scope,
): Promise<{ sources: FactIndex[]; hiddenSources: Secrets[] }> {
  const [named, hidden] = await Promise.all([
    visibleSources(env, workspaceId, ids, reader),
    hiddenLists.get(workspaceId, () => readHiddenSources(env, workspaceId)),
  ]);
  const [sources, hiddenSources] = await Promise.all([
    // Reviewed sources go first, so that a claim is credited to one where it can be.
    Promise.all(
      named
        .sort((a, b) => Number(!!summaryOf(a).unreviewed) - Number(!!summaryOf(b).unreviewed))
        .map((row) => indexOf(env, row, "facts", (document) => new FactIndex([document]))),
    ),
    Promise.all(
      hidden
        .filter(({ scope }) => !canRead(reader, scope))
        .map((row) => indexOf(env, row, "secrets", (document) => new Secrets(document, row.scope))),
    ),
  ]);
  return { sources, hiddenSources };
}

/** Every draft is searched for every hidden source, so there can be only so much of them. */
export async function requireRoomToHide(env: Env, workspaceId: string, id: string, length: number): Promise<void> {
  const others = (await readHiddenSources(env, workspaceId)).filter((row) => row.id !== id);
  const total = others.reduce((sum, row) => sum + summaryOf(row).length, length);
  if (others.length < MAX_HIDDEN_SOURCES && (total <= MAX_HIDDEN_TEXT || others.length === 0)) return;
  throw new AppError(
    "too_large",
    `A workspace can hold ${MAX_HIDDEN_SOURCES} sources that are not public, with ${describeBytes(MAX_HIDDEN_TEXT)} of text in all. Delete or shorten one.`,
  );
}
