import { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import { jsonColumn } from "../../platform/columns.ts";
import type { Acting, Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { holds, type Principal } from "../../platform/permissions.ts";
import { insert, oneOf, type Sql, sql, when } from "../../platform/sql.ts";
import { Identity } from "../access/identity.ts";
import { jointSidesOf } from "../partners/joint-sides.ts";
import { relationshipOfPlan } from "../partners/records.ts";
import { type CheckOptions, checkDraft } from "../screening/drafts.ts";
import { checkJointDraft } from "../screening/joint-drafts.ts";
import { Tally } from "./check-shape.ts";
import { Format } from "./checking.ts";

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
  sources: jsonColumn(z.array(z.string())),
  source_ids: jsonColumn(z.array(z.string())),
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

export async function readItems(env: Env, workspaceId: string, filter: Sql): Promise<Item[]> {
  const rows = await sql`
    SELECT c.*, r.text, r.format, r.sources, r.source_ids, r.author, r.author_identity FROM content c
    JOIN content_revisions r ON r.content_id = c.id AND r.revision = c.revision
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

/** Checks an item against the brief as it is now. If the brief or a source is gone, the item fails. */
export async function checkItem(env: Env, item: Item, options: CheckOptions = {}): Promise<CheckResult> {
  try {
    if (item.plan_id)
      return await checkJointDraft(
        env,
        jointSidesOf(await relationshipOfPlan(env, item.plan_id)),
        item.workspace_id,
        item,
        options.nameLeakOrigins,
      );
    return await checkDraft(env, item.workspace_id, item, { ...options, flagAuthorSources: true });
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
