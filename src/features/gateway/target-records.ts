import { z } from "zod";
import { FreshCache } from "../../platform/cache.ts";
import { JsonObject, jsonColumn } from "../../platform/columns.ts";
import type { Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { Id, keyOf } from "../../platform/fields.ts";
import { canonicalJson } from "../../platform/idempotency.ts";
import { sha256 } from "../../platform/ids.ts";
import { unseal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import type { Json, Link, TargetType } from "./target-type.ts";
import { OfferedTool } from "./target-type.ts";
import { lambda } from "./targets/lambda.ts";
import { mcp } from "./targets/mcp.ts";
import { openapi } from "./targets/openapi.ts";
import { stripe } from "./targets/stripe.ts";

export const TARGET_TYPES = { mcp, openapi, stripe, lambda } as const;

export const TargetSettings = z.object({
  unprefixed: z.boolean().default(false).describe("List its tools under their own names."),
  personal_data: z
    .enum(["mask", "allow"])
    .default("mask")
    .describe("In results. Cards and secrets are masked either way."),
  brand_voice_id: Id.optional().describe(
    "The brand that it acts for. What that brief makes public is no leak in arguments.",
  ),
  guardrail_id: Id.optional().describe("A guardrail that the arguments must also pass."),
  review: z
    .string()
    .trim()
    .min(1)
    .max(4000)
    .optional()
    .describe("Rules for a model to judge each call by. If it cannot, the call is refused."),
  timeout_seconds: z.int().min(1).max(120).default(30),
});

const TargetRow = z.object({
  workspace_id: z.string(),
  name: z.string(),
  stamp: z.string(),
  type: keyOf(TARGET_TYPES),
  destination: z.string(),
  settings: jsonColumn(TargetSettings),
  sealed: z.string(),
  error: z.string().nullable(),
  failures: z.int(),
  open_until: z.number(),
});

export interface Target extends z.infer<typeof TargetRow> {
  config: Json;
}

export interface GatewayTool {
  name: string;
  target: string;
  version: number;
  definition: OfferedTool;
}

export function targetTypeOf({ type }: Pick<Target, "type">): TargetType {
  return TARGET_TYPES[type];
}

const targets = new FreshCache<Target>("tools", 500);
const tools = new FreshCache<GatewayTool>("tools", 500);
const lists = new FreshCache<GatewayTool[]>("tools", 8);

export async function readTarget(env: Env, workspaceId: string, name: string): Promise<Target | undefined> {
  const row = await sql`SELECT * FROM targets WHERE workspace_id = ${workspaceId} AND name = ${name}`
    .as(TargetRow)
    .first(env);
  return row && { ...row, config: await unseal(env, `target ${workspaceId} ${name}`, row.sealed, JsonObject) };
}

export function findTarget(env: Env, workspaceId: string, name: string): Promise<Target | undefined> {
  return targets.get(`${workspaceId} ${name}`, () => readTarget(env, workspaceId, name));
}

const ToolRow = z.object({
  name: z.string(),
  target: z.string(),
  version: z.int(),
  definition: jsonColumn(OfferedTool),
  binding: jsonColumn(z.unknown()).optional(),
});
const SERVED = sql`FROM tools JOIN tool_versions USING (workspace_id, name, version) WHERE NOT gone`;

function toolOf({ definition, binding = null, ...row }: z.infer<typeof ToolRow>): GatewayTool {
  return { ...row, definition: { ...definition, binding } };
}

/** A call reads only its own tool, so it costs the same however many there are. */
export function findTool(env: Env, workspaceId: string, name: string): Promise<GatewayTool | undefined> {
  return tools.get(`${workspaceId} ${name}`, async () => {
    const row =
      await sql`SELECT name, target, version, definition, binding ${SERVED} AND workspace_id = ${workspaceId} AND name = ${name}`
        .as(ToolRow)
        .first(env);
    return row && toolOf(row);
  });
}

/** From the database and not from the targets, so one that is down takes nothing from the list. */
export function allTools(env: Env, workspaceId: string): Promise<GatewayTool[]> {
  return lists.get(workspaceId, async () =>
    (
      await sql`SELECT name, target, version, definition ${SERVED} AND workspace_id = ${workspaceId} ORDER BY name`
        .as(ToolRow)
        .all(env)
    ).map(toolOf),
  );
}

export async function linkTo(
  { env, origin, requestId, waitUntil }: Runtime,
  { workspace_id, stamp, settings }: Pick<Target, "workspace_id" | "stamp" | "settings">,
  caller?: Link["caller"],
): Promise<Link> {
  const { slug } = await workspaceOf(env, workspace_id);
  return {
    env,
    origin,
    requestId,
    waitUntil,
    workspaceId: workspace_id,
    workspaceSlug: slug,
    stamp,
    caller,
    timeoutMs: settings.timeout_seconds * 1000,
    secrets: new Set(),
  };
}

/** Changes when a target's calls come to go elsewhere, or with other credentials. */
export function destinationHashOf(target: Target): string {
  const { ruleFields = [] } = targetTypeOf(target);
  const fields = Object.entries(target.config).filter(([name]) => !ruleFields.includes(name));
  return sha256(canonicalJson([target.type, Object.fromEntries(fields)]));
}
