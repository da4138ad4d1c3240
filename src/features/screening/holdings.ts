import { z } from "zod";
import { canRead, type Scope } from "../../formats/scope.ts";
import { FreshCache, forget } from "../../platform/cache.ts";
import type { Env } from "../../platform/env.ts";
import { now } from "../../platform/ids.ts";
import { type Query, readTogether, type Sql, sql } from "../../platform/sql.ts";
import { ScopeName } from "../documents/store.ts";
import { BRAND_OF_SOURCE } from "../sources/records.ts";

/** Documents or confirmed facts of one scope and brand. */
const Group = z.object({
  kind: z.enum(["brief", "source", "fact"]),
  scope: ScopeName,
  brand: z.string().nullable(),
  count: z.int(),
  bytes: z.number(),
  next_expiry: z.string().nullable(),
});

/** What a workspace holds, in outline: enough to tell whether a check needs its library, and whether that is up to date. */
export interface Holdings {
  /** Changes with any brief, source, confirmed fact or trusted site. */
  stamp: string;
  groups: z.infer<typeof Group>[];
  trustedSites: { brand_voice_id: string; host: string }[];
}

/** Past either of these, other briefs' hidden sections are searched in the index rather than one by one in memory. */
const MAX_BRIEFS_IN_MEMORY = 24;
const MAX_BRIEF_BYTES_IN_MEMORY = 1024 * 1024;

const known = new FreshCache<Holdings>("documents", 200);

/** For a query on `facts`. */
export function isStanding(at: string): Sql {
  return sql`status = 'confirmed' AND coalesce(expires_at > ${at}, 1)`;
}

/** The stamp, as a value in SQL, so that a write can depend on it. */
export function stampAt(workspaceId: string, at: string): Sql {
  const summed = (table: Sql, filter: Sql, time: Sql): Sql =>
    sql`(SELECT count(*) || ' ' || coalesce(max(${time}), '') FROM ${table} WHERE workspace_id = ${workspaceId} AND ${filter})`;
  return sql`(
    (SELECT total(version) FROM documents WHERE workspace_id = ${workspaceId}) || ' ' || ${summed(sql`documents`, sql`kind != 'audience'`, sql`updated_at`)}
    || ' ' || ${summed(sql`facts`, isStanding(at), sql`updated_at`)} || ' ' || ${summed(sql`trusted_sites`, sql`1`, sql`created_at`)})`;
}

export function stampQuery(workspaceId: string, at: string): Query<{ stamp: string }> {
  return sql`SELECT ${stampAt(workspaceId, at)} AS stamp`.as(z.object({ stamp: z.string() }));
}

async function readHoldings(env: Env, workspaceId: string): Promise<Holdings> {
  const at = now();
  const [[stamped], groups, trustedSites] = await readTogether(
    env,
    stampQuery(workspaceId, at),
    sql`
      SELECT kind, scope, ${BRAND_OF_SOURCE} AS brand, count(*) AS count, total(bytes) AS bytes, NULL AS next_expiry
      FROM documents WHERE workspace_id = ${workspaceId} AND kind != 'audience' GROUP BY 1, 2, 3
      UNION ALL SELECT 'fact', scope, brand_voice_id, count(*), 0, min(expires_at)
      FROM facts WHERE workspace_id = ${workspaceId} AND ${isStanding(at)} GROUP BY 2, 3`.as(Group),
    sql`SELECT * FROM trusted_sites WHERE workspace_id = ${workspaceId}`.as(
      z.object({ brand_voice_id: z.string(), host: z.string() }),
    ),
  );
  return { stamp: stamped?.stamp ?? "", groups, trustedSites };
}

export async function holdingsOf(env: Env, workspaceId: string): Promise<Holdings> {
  const holdings = await known.get(workspaceId, () => readHoldings(env, workspaceId));
  const hasLapsed = holdings.groups.some(({ next_expiry }) => next_expiry !== null && next_expiry <= now());
  return hasLapsed ? readHoldings(env, workspaceId) : holdings;
}

/** For work that must see a change which another isolate has just made. */
export function freshHoldings(env: Env, workspaceId: string): Promise<Holdings> {
  forget(["documents"]);
  return holdingsOf(env, workspaceId);
}

export function hasManyBriefs({ groups }: Holdings): boolean {
  return groups.some(
    ({ kind, count, bytes }) => kind === "brief" && (count > MAX_BRIEFS_IN_MEMORY || bytes > MAX_BRIEF_BYTES_IN_MEMORY),
  );
}

/** Whether anything in the library bears on every text for this reader and these brands. */
export function bearsOn(holdings: Holdings, reader: Scope, brands: readonly string[]): boolean {
  const applies = ({ scope, brand }: Holdings["groups"][number]): boolean =>
    !canRead(reader, scope) || (brand !== null && brands.includes(brand));
  return holdings.groups.some(applies) || (reader !== "private" && hasManyBriefs(holdings));
}
