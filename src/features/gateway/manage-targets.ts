import { z } from "zod";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Deleted, Id, keyOf } from "../../platform/fields.ts";
import { newId } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { seal } from "../../platform/secrets.ts";
import { sql, when } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { briefHead } from "../briefs/load.ts";
import { requireGuardrail } from "../guardrails/manage.ts";
import { OWN_GROUP, OWN_TOOLS } from "./own-tools.ts";
import { stageSync } from "./sync.ts";
import { findTarget, findTool, TARGET_TYPES, type Target, TargetSettings, targetTypeOf } from "./target-records.ts";

const needs = ["MANAGE_WORKSPACE"] as const;
const path = "/api/v1/targets/:name";
const MAX_TARGETS = 30;
const Listed = z.object({
  name: z.string(),
  type: z.string(),
  destination: z.string(),
  status: z.enum(["healthy", "down"]),
  error: z.string().nullable(),
  tools: z.int(),
  changed_tools: z.int(),
});
const Synced = Listed.extend({
  skipped: z
    .array(z.string())
    .describe("Tools left out: the name is taken, or the schema is too large or not an object's."),
});
/** Every type's fields. The type's own schema then checks them. */
const configFields: Record<string, z.ZodType> = Object.assign(
  {},
  ...Object.values(TARGET_TYPES).map(({ config }) =>
    Object.fromEntries(Object.keys(config.shape).map((name) => [name, z.unknown().optional()])),
  ),
);

function listed({ env, principal }: Context, name?: string): Promise<z.infer<typeof Listed>[]> {
  const own = sql`FROM tools WHERE tools.workspace_id = t.workspace_id AND target = t.name AND NOT gone`;
  return sql`
    SELECT name, type, destination, error, iif(error IS NULL AND open_until <= ${Date.now()}, 'healthy', 'down') AS status,
      (SELECT count(*) ${own}) AS tools, (SELECT count(*) ${own} AND changed) AS changed_tools
    FROM targets t WHERE workspace_id = ${principal.workspaceId} ${when(name, sql`AND name = ${name}`)} ORDER BY name`
    .as(Listed)
    .all(env);
}

async function requireTarget({ env, principal }: Context, name: string): Promise<Target> {
  const target = await findTarget(env, principal.workspaceId, name);
  if (!target) throw notFound("target", name);
  return target;
}

export const putTarget = defineOperation({
  name: "put_target",
  description:
    "Add or replace a target, and read its tools. Its address and credentials are encrypted and never returned.",
  effect: "write",
  needs,
  route: { method: "PUT", path },
  input: z.strictObject({
    name: z
      .string()
      .regex(
        /^(?!.*__)[A-Za-z0-9](?:[\w-]{0,30}[A-Za-z0-9])?$/,
        "Use at most 32 letters, digits, hyphens and single underscores.",
      ),
    type: keyOf(TARGET_TYPES),
    ...TargetSettings.shape,
    ...configFields,
  }),
  output: Synced,
  async handler({ name, type, ...fields }, ctx) {
    const { env } = ctx;
    const { workspaceId: workspace_id } = ctx.principal;
    const settings = TargetSettings.parse(fields);
    if (name === OWN_GROUP || OWN_TOOLS.get().has(name) || (await findTool(env, workspace_id, name)))
      throw invalidField("name", "Policies already know something else by this name.");
    if ((await listed(ctx)).filter((other) => other.name !== name).length >= MAX_TARGETS)
      throw new AppError("conflict", `A workspace can have ${MAX_TARGETS} targets.`);
    await requireGuardrail(ctx, settings.guardrail_id, "guardrail_id");
    if (settings.brand_voice_id) await briefHead(env, workspace_id, settings.brand_voice_id);
    const given = parseInput(
      targetTypeOf({ type }).config,
      Object.fromEntries(Object.entries(fields).filter(([key]) => key in configFields)),
    );
    const { config, destination, tools } = await targetTypeOf({ type }).prepare(given, ctx);
    const stamp = newId("tgt");
    const sealed = await seal(env, `target ${workspace_id} ${name}`, config);
    const { changes, skipped } = await stageSync(
      ctx,
      { workspace_id, name, stamp, type, settings, config },
      true,
      tools,
    );
    const before = await findTarget(env, workspace_id, name);
    const values = sql`${stamp}, ${type}, ${destination}, ${JSON.stringify(settings)}, ${sealed}`;
    const writes = [
      // One type cannot call another's tools.
      sql`DELETE FROM targets WHERE workspace_id = ${workspace_id} AND name = ${name} AND type != ${type}`,
      sql`
        INSERT INTO targets (workspace_id, name, stamp, type, destination, settings, sealed) VALUES (${workspace_id}, ${name}, ${values})
        ON CONFLICT DO UPDATE SET (stamp, type, destination, settings, sealed, failures, open_until) = (${values}, 0, 0)`,
    ];
    await commit(
      ctx,
      {
        writes,
        audit: { action: before ? "target.updated" : "target.created", subject: name, detail: { type, destination } },
        topics: ["tools"],
      },
      ...changes,
    );
    return { ...((await listed(ctx, name))[0] as z.infer<typeof Listed>), skipped };
  },
});

export const syncTarget = defineOperation({
  name: "sync_target",
  description:
    "Read an MCP target's tools again now. A tool that has changed is flagged, and keeps its version until you choose the new one.",
  effect: "write",
  needs,
  route: { method: "POST", path: `${path}/sync` },
  input: z.strictObject({ name: Id }),
  output: Synced,
  async handler({ name }, ctx) {
    const target = await requireTarget(ctx, name);
    const { changes, skipped, error } = await stageSync(ctx, target, false);
    const closeBreaker = sql`UPDATE targets SET failures = 0, open_until = 0 WHERE workspace_id = ${target.workspace_id} AND name = ${name} AND ${!error}`;
    await commit(
      ctx,
      { writes: [closeBreaker], audit: { action: "target.synced", subject: name }, topics: ["tools"] },
      ...changes,
    );
    return { ...((await listed(ctx, name))[0] as z.infer<typeof Listed>), skipped };
  },
});

export const listTargets = defineOperation({
  name: "list_targets",
  description: "List the gateway's targets.",
  effect: "read",
  needs,
  route: { method: "GET", path: "/api/v1/targets" },
  input: z.strictObject({}),
  output: pageOf(Listed),
  handler: async (_, ctx) => ({ items: await listed(ctx), next_cursor: null }),
});

export const deleteTarget = defineOperation({
  name: "delete_target",
  description: "Delete a target, with its credentials and its tools.",
  effect: "write",
  needs,
  route: { method: "DELETE", path },
  input: z.strictObject({ name: Id }),
  output: Deleted,
  async handler({ name }, ctx) {
    const { workspace_id } = await requireTarget(ctx, name);
    await commit(ctx, {
      writes: [sql`DELETE FROM targets WHERE workspace_id = ${workspace_id} AND name = ${name}`],
      audit: { action: "target.deleted", subject: name },
      topics: ["tools"],
    });
    return { id: name, deleted: true as const };
  },
});

const ToolState = z.object({
  name: z.string(),
  description: z.string().nullable(),
  version: z.int(),
  latest: z.int(),
  changed: z.coerce.boolean(),
});

export const listTargetTools = defineOperation({
  name: "list_target_tools",
  description: "List all of a target's tools, whatever policy permits.",
  effect: "read",
  needs,
  route: { method: "GET", path: `${path}/tools` },
  input: z.strictObject({ name: Id, changed: z.boolean().optional(), ...pageInput }),
  output: pageOf(ToolState),
  async handler({ name, changed, limit, cursor }, ctx) {
    const { workspace_id } = await requireTarget(ctx, name);
    const rows = await sql`
      SELECT name, version, latest, changed, definition ->> 'description' AS description FROM tools JOIN tool_versions USING (workspace_id, name, version)
      WHERE workspace_id = ${workspace_id} AND target = ${name} AND NOT gone ${when(changed || undefined, sql`AND changed`)} ${when(cursor, sql`AND name > ${readCursor(cursor)}`)}
      ORDER BY name LIMIT ${limit + 1}`
      .as(ToolState)
      .all(ctx.env);
    return toPage(rows, limit, (row) => row.name);
  },
});
