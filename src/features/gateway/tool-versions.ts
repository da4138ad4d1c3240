import { z } from "zod";
import { FlagColumn, JsonObject, jsonColumn } from "../../platform/columns.ts";
import { commit } from "../../platform/commit.ts";
import { notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageOf } from "../../platform/paging.ts";
import { sql } from "../../platform/sql.ts";

const needs = ["MANAGE_WORKSPACE"] as const;
const path = "/api/v1/tools/:name";

export const listToolVersions = defineOperation({
  name: "list_tool_versions",
  description: "List the last 20 descriptions and schemas that a tool has had, newest first.",
  effect: "read",
  needs,
  route: { method: "GET", path: `${path}/versions` },
  input: z.strictObject({ name: Id }),
  output: pageOf(
    z.object({
      version: z.int(),
      served: z.coerce.boolean(),
      definition: z.record(z.string(), z.unknown()),
      created_at: z.string(),
    }),
  ),
  async handler({ name }, { env, principal }) {
    const rows = await sql`
      SELECT v.version, v.version = t.version AS served, definition, created_at FROM tool_versions v JOIN tools t USING (workspace_id, name)
      WHERE workspace_id = ${principal.workspaceId} AND name = ${name} AND (v.version > latest - 20 OR served) ORDER BY v.version DESC`
      .as(
        z.object({ version: z.int(), served: FlagColumn, definition: jsonColumn(JsonObject), created_at: z.string() }),
      )
      .all(env);
    if (rows.length === 0) throw notFound("tool", name);
    return {
      items: rows,
      next_cursor: null,
    };
  },
});

export const serveToolVersion = defineOperation({
  name: "serve_tool_version",
  description:
    "Choose the version of a tool that callers get, to accept a change or to roll it back. This clears its flag.",
  effect: "write",
  needs,
  route: { method: "POST", path: `${path}/version` },
  input: z.strictObject({ name: Id, version: z.int().min(1) }),
  output: z.object({ name: z.string(), version: z.int() }),
  async handler({ name, version }, ctx) {
    const match = sql`workspace_id = ${ctx.principal.workspaceId} AND name = ${name}`;
    if (!(await sql`EXISTS (SELECT 1 FROM tool_versions WHERE ${match} AND version = ${version})`.isTrue(ctx.env)))
      throw notFound(`version ${version} of the tool`, name);
    await commit(ctx, {
      writes: [sql`UPDATE tools SET version = ${version}, changed = 0 WHERE ${match}`],
      audit: { action: "tool.version_chosen", subject: name, detail: { version } },
      topics: ["tools"],
    });
    return { name, version };
  },
});
