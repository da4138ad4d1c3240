import { z } from "zod";
import { FlagColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { IS_LIVE, IS_WAITING } from "../publishing/records.ts";

export const OutStatus = z.enum(["ready", "scheduled", "published"]);

/** A revision that must stay true: an item's current one, or an earlier one that is still published. */
const Watched = z.object({
  id: z.string(),
  revision: z.int(),
  brand_voice_id: z.string(),
  is_current: FlagColumn,
  /** Null for a draft. */
  status: OutStatus.nullable(),
  /** Null if it has no footprint, and may be touched by anything. */
  sentences: z.string().nullable(),
  names_source: FlagColumn,
});
export type Watched = z.infer<typeof Watched>;

const ITEMS_PER_PAGE = 250;

/** For an item `c` and one of its revisions: how far it has got, or NULL for a draft. */
export function outStatusOf(revision: Sql): Sql {
  const hasPublication = (condition: Sql): Sql =>
    sql`EXISTS (SELECT 1 FROM publications p WHERE p.content_id = c.id AND p.revision = ${revision} AND ${condition})`;
  return sql`CASE
    WHEN ${hasPublication(IS_LIVE)} THEN 'published'
    WHEN c.revision != ${revision} THEN NULL
    WHEN ${hasPublication(IS_WAITING)} THEN 'scheduled'
    WHEN c.status IN ('ready', 'published') THEN c.status END`;
}

export interface Sweep {
  /** A condition on the item `c`. */
  only?: Sql | undefined;
  /** `names_source` says whether a revision names this one. */
  sourceId?: string | undefined;
  /** The id of the last item that is done. */
  after?: string | undefined;
}

/** A workspace's watched revisions, a page at a time, in the order of their items' ids. No text is read. */
export async function* watchedRevisions(
  env: Env,
  workspaceId: string,
  { only, sourceId, after = "" }: Sweep,
): AsyncGenerator<Watched[]> {
  const namesSource = sql`EXISTS (
    SELECT 1 FROM content_revisions r, json_each(r.source_ids) named WHERE r.content_id = c.id AND r.revision = w.revision AND named.value = ${sourceId})`;
  for (let cursor: string | undefined = after; cursor !== undefined; ) {
    const page: Watched[] = await sql`
      WITH items AS MATERIALIZED (
        SELECT id, revision, brand_voice_id FROM content c WHERE workspace_id = ${workspaceId} AND id > ${cursor} AND ${only ?? true}
        ORDER BY id LIMIT ${ITEMS_PER_PAGE}),
      w AS (
        SELECT * FROM items UNION
        SELECT items.id, p.revision, p.brand_voice_id FROM items CROSS JOIN publications p ON p.content_id = items.id
        WHERE p.revision < items.revision AND ${IS_LIVE})
      SELECT w.*, w.revision = c.revision AS is_current, ${outStatusOf(sql`w.revision`)} AS status, f.sentences,
        ${sourceId === undefined ? false : namesSource} AS names_source
      FROM w CROSS JOIN content c ON c.id = w.id LEFT JOIN footprints f ON f.content_id = w.id AND f.revision = w.revision
      ORDER BY w.id, w.revision`
      .as(Watched)
      .all(env);
    if (page.length > 0) yield page;
    cursor = page.length < ITEMS_PER_PAGE ? undefined : page.at(-1)?.id;
  }
}
