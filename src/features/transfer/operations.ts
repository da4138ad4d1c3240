import { z } from "zod";
import { IdRow } from "../../platform/columns.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Bytes, Id, Slug } from "../../platform/fields.ts";
import { newId, newSecret, now } from "../../platform/ids.ts";
import type { JobRequest } from "../../platform/jobs.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, writeCursor } from "../../platform/paging.ts";
import { requireCapability, TEAM_CAPABILITIES } from "../../platform/permissions.ts";
import { insert, Sql, sql } from "../../platform/sql.ts";
import { insertKey } from "../access/keys.ts";
import { requireDeploymentOwner } from "../access/workspaces.ts";
import { recheckAfter } from "../documents/changes.ts";
import { readFile } from "../documents/store.ts";
import { TABLES, type Table } from "./tables.ts";

const needs = ["MANAGE_WORKSPACE"] as const;
const Row = z.record(z.string().regex(/^[a-z_0-9]+$/), z.union([z.string(), z.number(), z.null()]));
const TableName = z.enum(Object.keys(TABLES));
const FileKey = z.string().max(1024);
const Done = z.object({ done: z.literal(true) });
/** No real slug can look like this, so a workspace that is being imported has no public address. */
const unfinished = (workspaceId: string): string => `importing ${workspaceId}`;

export const exportRows = defineOperation({
  name: "export_rows",
  description: "Read one table of the workspace, for briefgate export. With no table, list the tables.",
  effect: "read",
  needs,
  route: { method: "GET", path: "/api/v1/export/rows" },
  input: z.strictObject({ table: TableName.optional(), cursor: pageInput.cursor }),
  output: pageOf(Row),
  async handler({ table, cursor }, { env, principal }) {
    requireCapability(principal, ["MANAGE_COMPANIES"], "exporting private sections");
    if (!table) return { items: Object.keys(TABLES).map((name) => ({ name })), next_cursor: null };
    const { owned, without = [], pageSize = 200 } = TABLES[table] as Table;
    const offset = Math.max(0, Math.trunc(Number(readCursor(cursor))) || 0);
    const rows =
      await sql`SELECT * FROM ${new Sql(table)} WHERE ${owned(principal.workspaceId)} ORDER BY 1, 2, 3 LIMIT ${pageSize} OFFSET ${offset}`
        .as(Row)
        .all(env);
    return {
      items: rows.map((row) => Object.fromEntries(Object.entries(row).filter(([name]) => !without.includes(name)))),
      next_cursor: rows.length === pageSize ? writeCursor(offset + pageSize) : null,
    };
  },
});

export const exportFile = defineOperation({
  name: "export_file",
  description: "Read a file that an exported row names, in base64.",
  effect: "read",
  needs,
  route: { method: "GET", path: "/api/v1/export/file" },
  input: z.strictObject({ key: FileKey }),
  output: z.object({ base64: z.string() }),
  async handler({ key }, { env, principal }) {
    requireCapability(principal, ["MANAGE_COMPANIES"], "exporting private sections");
    if (key.split("/")[1] !== principal.workspaceId || !(await env.FILES.head(key))) throw notFound("file", key);
    return { base64: Buffer.from(await readFile(env, key)).toString("base64") };
  },
});

async function requireImporting(ctx: Context, id: string): Promise<void> {
  requireDeploymentOwner(ctx);
  if (!(await sql`EXISTS (SELECT 1 FROM workspaces WHERE id = ${id} AND slug = ${unfinished(id)})`.isTrue(ctx.env)))
    throw new AppError(
      "conflict",
      "That workspace is not being imported. One that is already here cannot be imported again.",
    );
}

export const importRows = defineOperation({
  name: "import_rows",
  description: "Store exported rows, for briefgate import. Sending the workspace's own row begins, or begins again.",
  effect: "write",
  needs,
  route: { method: "POST", path: "/api/v1/import/rows" },
  input: z.strictObject({ workspace_id: Id, table: TableName, rows: z.array(Row).min(1).max(200) }),
  output: Done,
  async handler({ workspace_id: id, table, rows }, ctx) {
    requireDeploymentOwner(ctx);
    const isStart = table === "workspaces";
    if (!isStart) await requireImporting(ctx, id);
    if (rows.some((row) => (row[isStart ? "id" : "workspace_id"] ?? id) !== id))
      throw invalidField("rows", "A row is of another workspace.");
    const { upgrade } = TABLES[table] as Table;
    const inserts = (upgrade ? rows.map(upgrade) : rows).map(
      (row) => sql`${insert(table, isStart ? { ...row, slug: unfinished(id) } : row)} ON CONFLICT DO NOTHING`,
    );
    await ctx.env.DB.batch(inserts.map((statement) => statement.on(ctx.env))).catch((error: unknown) => {
      throw /no column|constraint/i.test(String(error))
        ? invalidField("rows", `They do not fit "${table}". Was the export made by a newer Briefgate?`)
        : error;
    });
    if (!isStart) return { done: true as const };
    await requireImporting(ctx, id);
    // These have no key of their own, so a second try would repeat them.
    const writes = ["audit_log", "content_events"].map(
      (name) => sql`DELETE FROM ${new Sql(name)} WHERE ${TABLES[name]?.owned(id)}`,
    );
    await commit(ctx, { writes, audit: { action: "workspace.import_begun", subject: id } });
    return { done: true as const };
  },
});

export const importFile = defineOperation({
  name: "import_file",
  description: "Store an exported file, for briefgate import.",
  effect: "write",
  needs,
  route: { method: "PUT", path: "/api/v1/import/file", maxFileBytes: 16 * 1024 * 1024 },
  input: z.strictObject({ key: FileKey, file: Bytes }),
  output: Done,
  async handler({ key, file }, ctx) {
    await requireImporting(ctx, key.split("/")[1] ?? "");
    await ctx.env.FILES.put(key, file);
    return { done: true as const };
  },
});

/** Neither the index nor jobs travel, so the sources are indexed and each fact's expiry is waited for again. */
async function jobsAfterImport(env: Env, workspaceId: string): Promise<JobRequest[]> {
  const expiring =
    await sql`SELECT * FROM facts WHERE workspace_id = ${workspaceId} AND status = 'confirmed' AND expires_at > ${now()}`
      .as(z.object({ id: z.string(), expires_at: z.string() }))
      .all(env);
  return [
    recheckAfter({ kind: "arrival" }),
    ...expiring.map(({ id, expires_at }) => recheckAfter({ kind: "fact", id }, Date.parse(expires_at))),
  ];
}

export const finishImport = defineOperation({
  name: "import_finish",
  description: "Give an imported workspace its address, and a new owner key.",
  effect: "write",
  needs,
  route: { method: "POST", path: "/api/v1/import/finish" },
  input: z.strictObject({ workspace_id: Id, slug: Slug }),
  output: z.object({ slug: z.string(), key: z.string() }),
  async handler({ workspace_id: workspaceId, slug }, ctx) {
    await requireImporting(ctx, workspaceId);
    if (await sql`EXISTS (SELECT 1 FROM workspaces WHERE slug = ${slug})`.isTrue(ctx.env))
      throw new AppError("conflict", `There is already a workspace "${slug}". Import again with another --slug.`);
    const owner =
      await sql`SELECT id FROM members WHERE workspace_id = ${workspaceId} AND role = 'owner' AND removed_at IS NULL ORDER BY id`
        .as(IdRow)
        .first(ctx.env);
    if (!owner) throw invalidField("workspace_id", "The export has no owner.");
    const completions = Object.values(TABLES).flatMap(({ complete }) => complete?.(workspaceId) ?? []);
    const secret = newSecret("bg");
    const key = insertKey({
      id: newId("key"),
      secret,
      name: "Owner key",
      workspaceId,
      memberId: owner.id,
      lineage: [],
      scopes: ["mcp:full"],
      capabilities: TEAM_CAPABILITIES,
      expiresAt: null,
    });
    await commit(ctx, {
      writes: [sql`UPDATE workspaces SET slug = ${slug} WHERE id = ${workspaceId}`, key, ...completions],
      audit: { action: "workspace.imported", subject: workspaceId, detail: { slug } },
      jobs: (await jobsAfterImport(ctx.env, workspaceId)).map((job) => ({ ...job, workspaceId })),
      topics: ["settings", "access", "documents"],
    });
    return { slug, key: secret };
  },
});
