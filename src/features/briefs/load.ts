import { z } from "zod";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { parseBrief } from "../../formats/brief/parse.ts";
import type { Brief } from "../../formats/brief/types.ts";
import { FreshCache } from "../../platform/cache.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { type Query, type Sql, sql } from "../../platform/sql.ts";
import { type DocumentRow, readFile } from "../documents/store.ts";

/** Which stored files a brief and its parent are, right now. */
export const BriefHead = z.object({
  id: z.string(),
  version: z.int(),
  file: z.string(),
  parent_operator_id: z.string().nullable(),
  parent_file: z.string().nullable(),
});
export type BriefHead = z.infer<typeof BriefHead>;

const heads = new FreshCache<BriefHead>("documents");
const headLists = new FreshCache<BriefHead[]>("documents", 200);
/** Weighed in bytes of source, of which it holds several times as much. */
const parsed = new BoundedCache<Brief>(2 * 1024 * 1024);

/** If several briefs claim one `operator_id`, the parent is the one stored under that id, or else the oldest. */
export function parentOf(workspaceId: Sql | string, operatorId: Sql | string, column: Sql): Sql {
  const claims = sql`p.workspace_id = ${workspaceId} AND p.operator_id = ${operatorId}`;
  return sql`coalesce(
    (SELECT ${column} FROM documents p WHERE ${claims} AND p.kind = 'brief' AND p.id = ${operatorId}),
    (SELECT ${column} FROM documents p WHERE ${claims} ORDER BY p.created_at LIMIT 1))`;
}

function briefHeadsIn(workspaceId: Sql | string): Sql {
  return sql`
    SELECT id, version, file, parent_operator_id, ${parentOf(sql`d.workspace_id`, sql`d.parent_operator_id`, sql`p.file`)} AS parent_file
    FROM documents d WHERE workspace_id = ${workspaceId} AND kind = 'brief'`;
}

export function readBriefHead(env: Env, workspaceId: Sql | string, id: string): Promise<BriefHead | undefined> {
  return sql`${briefHeadsIn(workspaceId)} AND id = ${id}`.as(BriefHead).first(env);
}

export function briefHeadsQuery(workspaceId: string): Query<BriefHead> {
  return briefHeadsIn(workspaceId).as(BriefHead);
}

export function allBriefHeads(env: Env, workspaceId: string): Promise<BriefHead[]> {
  return headLists.get(workspaceId, () => briefHeadsQuery(workspaceId).all(env));
}

/** The briefs whose sources and facts count for a brand: its own, and its parent. */
export function lineOf(head: BriefHead | undefined, all: readonly BriefHead[]): string[] {
  if (!head) return [];
  return [head.id, ...all.filter(({ file }) => file === head.parent_file).map(({ id }) => id)];
}

export function lacksParent({ parent_operator_id, parent_file }: BriefHead): boolean {
  return !!parent_operator_id && !parent_file;
}

export function findBriefHead(env: Env, workspaceId: string, id: string): Promise<BriefHead | undefined> {
  return heads.get(`${workspaceId} ${id}`, () => readBriefHead(env, workspaceId, id));
}

export async function briefHead(env: Env, workspaceId: string, id: string): Promise<BriefHead> {
  const head = await findBriefHead(env, workspaceId, id);
  if (!head) throw notFound("brand voice", id);
  return head;
}

export function sizeOf(brief: Brief | undefined): number {
  return brief?.lines.reduce((size, line) => size + line.raw.length + 20, 0) ?? 0;
}

export function rememberBrief({ file }: Pick<DocumentRow, "file">, brief: Brief): Brief {
  return parsed.set(file, brief, sizeOf(brief));
}

export async function briefIn(env: Env, file: string): Promise<Brief> {
  return parsed.get(file) ?? rememberBrief({ file }, parseBrief(await readFile(env, file)));
}

export function briefsOf(env: Env, head: BriefHead): Promise<[brief: Brief, parent: Brief | undefined]> {
  return Promise.all([briefIn(env, head.file), head.parent_file ? briefIn(env, head.parent_file) : undefined]);
}
