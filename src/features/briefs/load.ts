import { Rulebook } from "../../checks/rulebook.ts";
import { parseBrief } from "../../formats/brief/parse.ts";
import type { Brief } from "../../formats/brief/types.ts";
import type { Scope } from "../../formats/scope.ts";
import { BoundedCache, FreshCache } from "../../platform/cache.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { type DocumentRow, readFile } from "../documents/store.ts";

/** Which stored files a brief and its parent are, right now. */
export interface BriefHead {
  id: string;
  version: number;
  file: string;
  parent_operator_id: string | null;
  parent_file: string | null;
}

const heads = new FreshCache<BriefHead>("documents");
/** Both are weighed in bytes of source, of which they hold several times as much. */
const parsed = new BoundedCache<Brief>(2 * 1024 * 1024);
const rulebooks = new BoundedCache<Rulebook>(1536 * 1024);

/** If several briefs claim one `operator_id`, the parent is the one stored under that id, or else the oldest. */
export function parentOf(workspaceId: Sql | string, operatorId: Sql | string, column: Sql): Sql {
  const claims = sql`p.workspace_id = ${workspaceId} AND p.operator_id = ${operatorId}`;
  return sql`coalesce(
    (SELECT ${column} FROM documents p WHERE ${claims} AND p.kind = 'brief' AND p.id = ${operatorId}),
    (SELECT ${column} FROM documents p WHERE ${claims} ORDER BY p.created_at LIMIT 1))`;
}

export function readBriefHead(env: Env, workspaceId: Sql | string, id: string): Promise<BriefHead | undefined> {
  return sql`
    SELECT id, version, file, parent_operator_id, ${parentOf(sql`d.workspace_id`, sql`d.parent_operator_id`, sql`p.file`)} AS parent_file
    FROM documents d WHERE workspace_id = ${workspaceId} AND kind = 'brief' AND id = ${id}`.first(env);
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

export async function rulebookOf(env: Env, head: BriefHead, reader: Scope): Promise<Rulebook> {
  const key = `${head.file} ${head.parent_file} ${reader}`;
  const cached = rulebooks.get(key);
  if (cached) return cached;
  const [brief, parent] = await briefsOf(env, head);
  return rulebooks.set(key, new Rulebook(brief, parent, reader), sizeOf(brief) + sizeOf(parent));
}
