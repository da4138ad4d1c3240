import { z } from "zod";
import { jsonColumn, optionalColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { ScopeName } from "../documents/store.ts";
import { Replaced } from "../screening/catalog.ts";

const FACT_STATUSES = ["proposed", "confirmed", "expired", "withdrawn", "replaced"] as const;
export const FactStatus = z.enum(FACT_STATUSES);

/** A fact that a person confirmed, or that waits for one to. */
export const FactRow = z.object({
  id: z.string(),
  brand_voice_id: z.string(),
  text: z.string(),
  scope: ScopeName,
  status: FactStatus,
  proposed_by: z.string(),
  confirmed_by: optionalColumn(z.string()),
  confirmed_at: optionalColumn(z.string()),
  expires_at: optionalColumn(z.string()),
  replaces: jsonColumn(z.array(Replaced)),
  created_at: z.string(),
  updated_at: z.string(),
});
export type FactRow = z.infer<typeof FactRow>;

/** Nothing is written when a fact expires, so it ends on time whatever else is down. */
export function statusNow(): Sql {
  return sql`iif(status = 'confirmed' AND expires_at <= ${now()}, 'expired', status)`;
}

/** Newest first. */
export function readFactRows(env: Env, workspaceId: string, filter: Sql, limit: number): Promise<FactRow[]> {
  return sql`SELECT *, ${statusNow()} AS status FROM facts WHERE workspace_id = ${workspaceId} AND ${filter} ORDER BY id DESC LIMIT ${limit}`
    .as(FactRow)
    .all(env);
}

export async function getFactRow(env: Env, workspaceId: string, id: string): Promise<FactRow> {
  const [row] = await readFactRows(env, workspaceId, sql`id = ${id}`, 1);
  if (!row) throw notFound("fact", id);
  return row;
}
