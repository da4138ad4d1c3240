import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { type DocumentRow, readHead, ScopeName } from "../documents/store.ts";
import { summaryOf } from "../sources/records.ts";

export const SiteView = z.object({
  id: z.string().describe("Its source has the same id."),
  url: z.string(),
  max_pages: z.int(),
  refresh_days: z.int().nullable(),
  status: z.enum(["queued", "reading", "done", "failed"]),
  pages_read: z.int(),
  pages_found: z.int(),
  notes: z.array(z.object({ url: z.string(), message: z.string() })).describe("Pages that were left out, and why."),
  error: z.string().nullable(),
  read_at: z.string().nullable().describe("When it was last read to the end."),
  next_read_at: z.string().nullable(),
});

export const SiteRow = SiteView.extend({
  round: z.int(),
  notes: jsonColumn(SiteView.shape.notes),
  placing: jsonColumn(z.object({ scope: ScopeName.optional(), brandVoiceId: z.string().nullish() }).nullable()),
});
export type SiteRow = z.infer<typeof SiteRow>;

export function isSite(workspaceId: string, id: string): Sql {
  return sql`workspace_id = ${workspaceId} AND id = ${id}`;
}

export function findSite(env: Env, workspaceId: string, id: string): Promise<SiteRow | undefined> {
  return sql`SELECT * FROM sites WHERE ${isSite(workspaceId, id)}`.as(SiteRow).first(env);
}

/** The source that a reading will replace. Throws if a file has that id. */
export async function sourceOfSite(env: Env, workspaceId: string, id: string): Promise<DocumentRow | undefined> {
  const head = await readHead(env, workspaceId, "source", id);
  if (head && summaryOf(head).format !== "site")
    throw new AppError(
      "conflict",
      `The source "${id}" is a file, which reading a site would replace. Choose another id, or delete it.`,
    );
  return head;
}
