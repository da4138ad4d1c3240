import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import type { Acting, Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { holds, type Principal } from "../../platform/permissions.ts";
import { insert, oneOf, type Sql, sql, when } from "../../platform/sql.ts";
import { Identity } from "../access/identity.ts";
import { Tally } from "./check-shape.ts";
import { Format } from "./checking.ts";
import { SourceColumns, sourceColumns } from "./scoped-sources.ts";

export const STATUSES = ["generated", "review", "ready", "published"] as const;
export const Status = z.enum(STATUSES);
export type Status = z.infer<typeof Status>;

/** An item as the board shows it. The verdict and counts follow a change of facts within seconds. */
export const Card = z.object({
  id: z.string(),
  title: z.string(),
  brand_voice_id: z.string(),
  content_type: z.string(),
  status: Status,
  revision: z.int(),
  ...Tally.shape,
  updated_at: z.string(),
});
export type Card = z.infer<typeof Card>;

const Override = z.object({
  reason: z.string(),
  by: z.string(),
  at: z.string(),
  /** The errors that the reviewer saw. One that appears later is not covered. */
  covers: z.array(z.string()),
});

const ItemRow = Card.extend({
  workspace_id: z.string(),
  text: z.string(),
  /** Null if its author named none: it is then told from the text. */
  format: Format.nullable(),
  ...SourceColumns.shape,
  author: z.string(),
  author_identity: jsonColumn(Identity.nullable()),
  override: jsonColumn(Override.nullable()),
  execution_id: z.string().nullable(),
  plan_id: z.string().nullable(),
  /** The other workspace that can read it. */
  shared_with: z.string().nullable(),
  created_at: z.string(),
});

/** An item with its current revision. Its `workspace_id` is that of the side that is reading it. */
export interface Item extends z.infer<typeof ItemRow> {
  kind: "own" | "joint";
  /** The workspace whose board and channels it is on. */
  host_id: string;
}

/** Internal content may hold private facts, so it exists only for those who may read them. */
export function visibleTo(principal: Principal, contentType = sql`content_type`): Sql {
  return when(!holds(principal, "MANAGE_COMPANIES"), sql`AND ${contentType} != 'internal'`);
}

/** With `revision`, the items have the words of that one instead. */
export async function readItems(
  env: Env,
  workspaceId: string,
  filter: Sql,
  revision = sql`c.revision`,
): Promise<Item[]> {
  const rows = await sql`
    SELECT c.*, r.revision, r.title, r.content_type, r.text, r.format, r.author, r.author_identity, ${sourceColumns(sql`c.id`, sql`r.content_type`, sql`r.sources`, sql`r.source_ids`)} FROM content c
    JOIN content_revisions r ON r.content_id = c.id AND r.revision = ${revision}
    WHERE ${workspaceId} IN (+c.workspace_id, c.shared_with) AND ${filter} ORDER BY c.id`
    .as(ItemRow)
    .all(env);
  return rows.map((row) => ({
    ...row,
    workspace_id: workspaceId,
    host_id: row.workspace_id,
    kind: row.plan_id ? "joint" : "own",
  }));
}

export function findItems({ env, principal }: Context, ids: readonly string[]): Promise<Item[]> {
  return readItems(env, principal.workspaceId, sql`c.id IN ${oneOf(ids)} ${visibleTo(principal, sql`c.content_type`)}`);
}

export async function getItem(ctx: Context, id: string): Promise<Item> {
  const [item] = await findItems(ctx, [id]);
  if (!item) throw notFound("content item", id);
  return item;
}

/** A line of the item's own history, which outlives the audit log's rows. */
export function historyEntry(ctx: Acting, item: Pick<Card, "id" | "revision">, action: string, note?: string): Sql {
  return insert("content_events", {
    content_id: item.id,
    revision: item.revision,
    action,
    actor: ctx.principal.name,
    actor_id: ctx.principal.id,
    workspace_id: ctx.principal.workspaceId,
    note,
    at: now(),
  });
}

/** Matches the item only if no one has revised or moved it since it was read. */
export function isUnchanged({ id, revision, status }: Card): Sql {
  return sql`id = ${id} AND revision = ${revision} AND status = ${status}`;
}

export function markPublished({ id, revision }: Pick<Card, "id" | "revision">): Sql {
  return sql`UPDATE content SET status = 'published', updated_at = ${now()} WHERE id = ${id} AND revision = ${revision}`;
}

export function requireRevision(item: Card, expected: number | undefined): void {
  if (expected === undefined || expected === item.revision) return;
  throw new AppError("conflict", `The item is now at revision ${item.revision}, not ${expected}. Read it again.`, {
    extra: { revision: item.revision },
  });
}
