import { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import type { DraftFormat } from "../../formats/reading/format.ts";
import type { Acting, Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { holds, type Principal } from "../../platform/permissions.ts";
import { insert, oneOf, type Sql, sql, when } from "../../platform/sql.ts";
import { Tally } from "./check-shape.ts";
import { type CheckOptions, checkInWorkspace } from "./checking.ts";

export const STATUSES = ["generated", "review", "ready", "published"] as const;
export const Status = z.enum(STATUSES);
export type Status = z.infer<typeof Status>;

/** An item as the board shows it. The verdict and counts are from when it was last saved or moved. */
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

export interface Override {
  reason: string;
  by: string;
  at: string;
  /** The errors that the reviewer saw. One that appears later is not covered. */
  covers: string[];
}

/** An item with its current revision. */
export interface Item extends Card {
  workspace_id: string;
  text: string;
  /** Null if its author named none: it is then told from the text. */
  format: DraftFormat | null;
  sources: string[];
  source_ids: string[];
  author: string;
  author_identity: string | null;
  override: Override | null;
  execution_id: string | null;
  /** Set on a joint item. Its `workspace_id` is then that of the side that is reading it. */
  plan_id: string | null;
  /** The workspace whose board and channels it is on, and the partner's. */
  host_id: string;
  shared_with: string | null;
  created_at: string;
}
type ItemRow = Omit<Item, "sources" | "source_ids" | "override"> & {
  sources: string;
  source_ids: string;
  override: string | null;
};

/** Internal content may hold private facts, so it exists only for those who may read them. */
export function visibleTo(principal: Principal, contentType = sql`content_type`): Sql {
  return when(!holds(principal, "MANAGE_COMPANIES"), sql`AND ${contentType} != 'internal'`);
}

export async function readItems(env: Env, workspaceId: string, filter: Sql): Promise<Item[]> {
  const rows = await sql`
    SELECT c.*, r.text, r.format, r.sources, r.source_ids, r.author, r.author_identity FROM content c
    JOIN content_revisions r ON r.content_id = c.id AND r.revision = c.revision
    WHERE ${workspaceId} IN (+c.workspace_id, c.shared_with) AND ${filter} ORDER BY c.id`.all<ItemRow>(env);
  return rows.map((row) => ({
    ...row,
    workspace_id: workspaceId,
    host_id: row.workspace_id,
    sources: JSON.parse(row.sources) as string[],
    source_ids: JSON.parse(row.source_ids) as string[],
    override: JSON.parse(row.override ?? "null") as Override | null,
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

/** Checks an item against the brief as it is now. If the brief or a source is gone, the item fails. */
export async function checkItem(env: Env, item: Item, options: CheckOptions = {}): Promise<CheckResult> {
  try {
    return await checkInWorkspace(env, item.workspace_id, item, { ...options, flagAuthorSources: true });
  } catch (error) {
    if (!(error instanceof AppError) || error.status >= 500) throw error;
    const message = `The draft cannot be checked. ${error.message}`;
    const finding = {
      rule: "grounding.unavailable",
      severity: "error",
      message,
      field: "text",
      start: 0,
      end: 0,
      line: 1,
      column: 1,
    } as const;
    return {
      passed: false,
      verdict: "blocked",
      claims: [],
      findings: [finding],
      supported: [],
      not_checked: [],
      fixed_text: item.text,
      masked_text: item.text,
    };
  }
}

/** A line of the item's own history, which outlives the audit log's rows. */
export function historyEntry(ctx: Acting, item: Pick<Card, "id" | "revision">, action: string, note?: string): Sql {
  return insert("content_events", {
    content_id: item.id,
    revision: item.revision,
    action,
    actor: ctx.principal.name,
    note,
    at: now(),
  });
}

/** Matches the item only if no one has revised or moved it since it was read. */
export function isUnchanged({ id, revision, status }: Card): Sql {
  return sql`id = ${id} AND revision = ${revision} AND status = ${status}`;
}
