import { z } from "zod";
import { SCOPES, type Scope } from "../../formats/scope.ts";
import { FreshCache } from "../../platform/cache.ts";
import { JsonObject, jsonColumn } from "../../platform/columns.ts";
import { type Change, guard } from "../../platform/commit.ts";
import type { Acting } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { newId, now, sha256 } from "../../platform/ids.ts";
import { type Page, readCursor, toPage } from "../../platform/paging.ts";
import { insert, oneOf, sql, when } from "../../platform/sql.ts";
import { recheckAfter } from "./changes.ts";

export type DocumentKind = DocumentRow["kind"];

export const ScopeName = z.enum(SCOPES);

/** The current version of a document. */
export const DocumentRow = z.object({
  workspace_id: z.string(),
  kind: z.enum(["brief", "audience", "source"]),
  id: z.string(),
  version: z.int(),
  /** Its key in R2. The bytes under a key never change, so whatever is made from them can be cached by it. */
  file: z.string(),
  bytes: z.int(),
  scope: ScopeName,
  /** Each kind has its own fields. */
  summary: jsonColumn(JsonObject),
  operator_id: z.string().nullable(),
  parent_operator_id: z.string().nullable(),
  updated_at: z.string(),
});
export type DocumentRow = z.infer<typeof DocumentRow>;

export const Warning = z.object({ code: z.string(), line: z.int(), column: z.int(), message: z.string() });
export const Stored = z.object({
  id: z.string(),
  version: z.int(),
  url: z.string().optional(),
  warnings: z.array(Warning),
});
export const IfMatch = z
  .string()
  .max(200)
  .optional()
  .describe("The version that this replaces, or 0 for a new document.");

export interface Upload {
  kind: DocumentKind;
  id: string;
  bytes: Uint8Array;
  scope: Scope;
  summary: Readonly<Record<string, unknown>>;
  operatorId?: string | undefined;
  parentOperatorId?: string | undefined;
}

const heads = new FreshCache<DocumentRow>("documents");

export function readHead(
  env: Env,
  workspaceId: string,
  kind: DocumentKind,
  id: string,
): Promise<DocumentRow | undefined> {
  return sql`SELECT * FROM documents WHERE workspace_id = ${workspaceId} AND kind = ${kind} AND id = ${id}`
    .as(DocumentRow)
    .first(env);
}

export function cachedHead(
  env: Env,
  workspaceId: string,
  kind: DocumentKind,
  id: string,
): Promise<DocumentRow | undefined> {
  return heads.get(`${workspaceId} ${kind} ${id}`, () => readHead(env, workspaceId, kind, id));
}

export async function readFile(env: Env, file: string): Promise<Uint8Array> {
  const object = await env.FILES.get(file);
  if (!object) throw new Error(`${file} is missing from R2.`);
  return new Uint8Array(await object.arrayBuffer());
}

export async function listDocuments<Item>(
  ctx: Acting,
  kind: DocumentKind,
  { limit, cursor, scopes }: { limit: number; cursor?: string | undefined; scopes?: readonly Scope[] },
  itemOf: (row: DocumentRow) => Item,
): Promise<Page<Item>> {
  const rows = await sql`
    SELECT * FROM documents WHERE workspace_id = ${ctx.principal.workspaceId} AND kind = ${kind}
    ${when(scopes, sql`AND +scope IN ${oneOf(scopes ?? [])}`)} ${when(cursor, sql`AND id > ${readCursor(cursor)}`)}
    ORDER BY id LIMIT ${limit + 1}`
    .as(DocumentRow)
    .all(ctx.env);
  return toPage(rows, limit, (row) => row.id, itemOf);
}

/** Every ETag that we give for a document starts with its version, so any of them can be sent back as `If-Match`. */
export function requireVersion(previous: { version: number } | undefined, ifMatch: string | undefined): void {
  if (ifMatch === undefined) return;
  const version = previous?.version ?? 0;
  const tags = ifMatch.split(",").map((tag) => /^(?:W\/)?"?(\d+|\*)(?:-[^"]*)?"?$/.exec(tag.trim())?.[1]);
  if (tags.includes(String(version)) || (previous && tags.includes("*"))) return;
  const message = previous
    ? `It is now at version ${version}. Read it again and repeat your change.`
    : "It does not exist now.";
  throw new AppError("version_conflict", `This is not the version that you expected. ${message}`, {
    extra: { version },
  });
}

export function shortHash(sha: string): string {
  return sha.slice(0, 32);
}

/** The short hash of the bytes under an R2 key. */
export function hashOfFile(file: string): string {
  return file.slice(file.lastIndexOf("-") + 1);
}

/** Stores the bytes in R2, and returns the change that makes them the current version. Until that commits they are unused. */
export async function stageVersion(
  ctx: Acting,
  upload: Upload,
  previous: DocumentRow | undefined,
): Promise<{ row: DocumentRow; change: Change }> {
  const { kind, id, bytes, scope } = upload;
  const hash = sha256(bytes);
  const workspace_id = ctx.principal.workspaceId;
  const version = (previous?.version ?? 0) + 1;
  // A document that is deleted and made again gets a new folder, so purging the old one cannot touch it.
  const folder = previous?.file.replace(/[^/]*$/, "") ?? `documents/${workspace_id}/${newId(kind)}/`;
  const file = `${folder}${version}-${shortHash(hash)}`;
  await ctx.env.FILES.put(file, bytes);
  const shared = {
    workspace_id,
    kind,
    id,
    version,
    file,
    bytes: bytes.length,
    scope,
    summary: JSON.stringify(upload.summary),
  };
  const row: DocumentRow = {
    ...shared,
    summary: upload.summary,
    operator_id: upload.operatorId ?? null,
    parent_operator_id: upload.parentOperatorId ?? null,
    updated_at: now(),
  };
  const writes = [
    guard(
      sql`(SELECT file FROM documents WHERE workspace_id = ${workspace_id} AND kind = ${kind} AND id = ${id}) IS ${previous?.file}`,
    ),
    sql`${insert("documents", { ...row, ...shared, created_at: row.updated_at })} ON CONFLICT DO UPDATE SET
      (version, file, bytes, scope, summary, operator_id, parent_operator_id, updated_at) = (excluded.version, excluded.file,
      excluded.bytes, excluded.scope, excluded.summary, excluded.operator_id, excluded.parent_operator_id, excluded.updated_at)`,
    insert("document_versions", { ...shared, sha256: hash, author: ctx.principal.name, created_at: row.updated_at }),
  ];
  const audit = {
    action: `${kind}.${previous ? "updated" : "created"}`,
    subject: id,
    detail: { version, scope, sha256: hash },
  };
  const jobs = kind === "audience" ? [] : [recheckAfter({ kind: "document", before: previous, after: row })];
  return { row, change: { writes, audit, jobs, topics: ["documents"] } };
}
