import { z } from "zod";
import { optionalColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { type Sql, sql } from "../../platform/sql.ts";

export const PublicationStatus = z.enum([
  "scheduled",
  "sending",
  "retrying",
  "published",
  "failed",
  "blocked",
  "outcome_unknown",
  "cancelled",
]);
export const IS_WAITING = sql`status IN ('scheduled', 'sending', 'retrying')`;

/** For a publication `p`: it went out, and no later revision has taken its place on that channel. */
export const IS_LIVE = sql`p.status = 'published' AND NOT EXISTS (
  SELECT 1 FROM publications later WHERE later.content_id = p.content_id AND later.revision > p.revision AND later.channel = p.channel AND later.status = 'published')`;

/** One revision on one channel. */
export const PublicationView = z.object({
  id: z.string(),
  content_id: z.string(),
  revision: z.int(),
  title: z.string(),
  channel: z.string(),
  status: PublicationStatus,
  attempts: z.int(),
  publish_time: z.string(),
  published_at: z.string().optional(),
  url: z.string().optional(),
  error: z.string().optional(),
});
const PublicationRow = PublicationView.extend({
  published_at: optionalColumn(z.string()),
  url: optionalColumn(z.string()),
  error: optionalColumn(z.string()),
  round: z.int(),
  maybe_sent: z.int(),
});
export type Publication = z.infer<typeof PublicationRow>;

/** In order of time. The filter can use `p` and `r`, the revision. */
export function readPublications(env: Env, filter: Sql, limit = 200): Promise<Publication[]> {
  return sql`
    SELECT p.*, r.title FROM publications p JOIN content_revisions r USING (content_id, revision)
    WHERE ${filter} ORDER BY p.publish_time, p.id LIMIT ${limit}`
    .as(PublicationRow)
    .all(env);
}

/** Matches the row only if nothing has happened to it since it was read. */
export function isAsRead({ id, round, status, attempts }: Publication): Sql {
  return sql`id = ${id} AND round = ${round} AND status = ${status} AND attempts = ${attempts}`;
}
