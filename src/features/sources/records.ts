import { z } from "zod";
import { describeBytes } from "../../formats/limits.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import { SOURCE_FORMATS } from "../../formats/source/source.ts";
import { IdRow } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { oneOf, sql } from "../../platform/sql.ts";
import { cachedHead, type DocumentRow } from "../documents/store.ts";

export const SourceSummary = z.object({
  format: z.enum(SOURCE_FORMATS),
  /** Characters of text, once it is read. */
  length: z.number(),
  imported_from: z.string().optional(),
  /** It counts for every draft of this brand. */
  brand_voice_id: z.string().optional(),
  /** Fetched by a caller who cannot edit facts. It vouches no more than a source sent with a draft. */
  unreviewed: z.boolean().optional(),
});

export type SourceSummary = z.infer<typeof SourceSummary>;

export function summaryOf(row: DocumentRow): SourceSummary {
  return SourceSummary.parse(row.summary);
}

/** For a query on `documents`. */
export const BRAND_OF_SOURCE = sql`summary ->> 'brand_voice_id'`;

/** Characters of text. A check consults every hidden source, and every source of its brand. */
const MAX_SHELF_TEXT = 64 * 1024 * 1024;
const MAX_SHELF_SOURCES = 1000;
const LATEST_SOURCES = 20;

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
  return rows.filter(({ scope }) => canRead(reader, scope));
}

export async function latestSourceIds(env: Env, workspaceId: string, scopes: readonly Scope[]): Promise<string[]> {
  const rows = await sql`
    SELECT id FROM documents WHERE workspace_id = ${workspaceId} AND kind = 'source' AND scope IN ${oneOf(scopes)}
    ORDER BY updated_at DESC LIMIT ${LATEST_SOURCES}`
    .as(IdRow)
    .all(env);
  return rows.map(({ id }) => id);
}

/** Throws if a source would take the hidden ones, or those of its brand, past their limit. */
export async function requireShelfRoom(
  env: Env,
  workspaceId: string,
  id: string,
  scope: Scope,
  summary: SourceSummary,
): Promise<void> {
  const shelves = [
    { applies: scope !== "public", filter: sql`scope != 'public'`, name: "that are not public" },
    {
      applies: !!summary.brand_voice_id,
      filter: sql`${BRAND_OF_SOURCE} = ${summary.brand_voice_id}`,
      name: "for one brand",
    },
  ];
  for (const { filter, name } of shelves.filter(({ applies }) => applies)) {
    const isFull = sql`(
      SELECT count(*) >= ${MAX_SHELF_SOURCES} OR total(summary ->> 'length') + ${summary.length} > ${MAX_SHELF_TEXT}
      FROM documents WHERE workspace_id = ${workspaceId} AND kind = 'source' AND id != ${id} AND ${filter})`;
    if (await isFull.isTrue(env))
      throw new AppError(
        "too_large",
        `A workspace can hold ${MAX_SHELF_SOURCES} sources ${name}, with ${describeBytes(MAX_SHELF_TEXT)} of text in all. Delete or shorten one.`,
      );
  }
}
