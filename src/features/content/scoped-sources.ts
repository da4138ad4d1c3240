import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { type Sql, sql } from "../../platform/sql.ts";

export const SourceColumns = z.object({
  sources: jsonColumn(z.array(z.string())),
  source_ids: jsonColumn(z.array(z.string())),
});

/**
 * A revision's `sources` and `source_ids`, without those that first came with an internal revision of the item, unless it
 * is internal itself. It is applied when a revision is read as well as saved, since stored ones may have inherited them.
 */
export function sourceColumns(
  itemId: Sql | string,
  contentType: Sql | string,
  sources: Sql | string,
  sourceIds: Sql | string,
): Sql {
  const wasInternal = sql`EXISTS (SELECT 1 FROM content_revisions WHERE content_id = ${itemId} AND content_type = 'internal')`;
  const cameInternally = (column: Sql): Sql => sql`'internal' IS (
    SELECT earlier.content_type FROM content_revisions earlier, json_each(earlier.${column}) had
    WHERE earlier.content_id = ${itemId} AND had.value = given.value ORDER BY earlier.revision LIMIT 1)`;
  const isReadable = sql`EXISTS (
    SELECT 1 FROM content item JOIN documents d ON d.workspace_id = item.workspace_id
    WHERE item.id = ${itemId} AND d.kind = 'source' AND d.id = given.value AND d.scope != 'private')`;
  const filtered = (list: Sql | string, isKept: Sql): Sql =>
    sql`iif(${contentType} != 'internal' AND ${wasInternal}, (SELECT json_group_array(given.value) FROM json_each(${list}) given WHERE ${isKept}), ${list})`;
  return sql`
    ${filtered(sources, sql`NOT ${cameInternally(sql`sources`)}`)} AS sources,
    ${filtered(sourceIds, sql`${isReadable} OR NOT ${cameInternally(sql`source_ids`)}`)} AS source_ids`;
}

/** The sources that an item's next revision may keep. */
export async function sourcesInScope(
  env: Env,
  itemId: string,
  next: { content_type: string; sources: readonly string[]; source_ids: readonly string[] },
): Promise<z.infer<typeof SourceColumns>> {
  const none = { sources: [], source_ids: [] };
  if (next.sources.length + next.source_ids.length === 0) return none;
  const columns = sourceColumns(itemId, next.content_type, sql`next.sources`, sql`next.source_ids`);
  const given = sql`SELECT ${JSON.stringify(next.sources)} AS sources, ${JSON.stringify(next.source_ids)} AS source_ids`;
  return (await sql`SELECT ${columns} FROM (${given}) next`.as(SourceColumns).first(env)) ?? none;
}
