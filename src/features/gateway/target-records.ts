import { z } from "zod";
import { FreshCache } from "../../platform/cache.ts";
import type { Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { Id } from "../../platform/fields.ts";
import { unseal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import type { Json, Link, OfferedTool, TargetType } from "./target-type.ts";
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
  brand_voice_id: Id.optional().describe("Refuse arguments that hold this brief's hidden facts."),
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

export interface Target {
  workspace_id: string;
  name: string;
  stamp: string;
  type: keyof typeof TARGET_TYPES;
  destination: string;
  settings: z.infer<typeof TargetSettings>;
  config: Json;
  error: string | null;
  failures: number;
  open_until: number;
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

export function findTarget(env: Env, workspaceId: string, name: string): Promise<Target | undefined> {
  return targets.get(`${workspaceId} ${name}`, async () => {
    const row = await sql`SELECT * FROM targets WHERE workspace_id = ${workspaceId} AND name = ${name}`.first<
      Omit<Target, "settings"> & Record<"settings" | "sealed", string>
    >(env);
    return (
      row && {
        ...row,
        settings: JSON.parse(row.settings) as Target["settings"],
        config: await unseal<Json>(env, `target ${workspaceId} ${name}`, row.sealed),
      }
    );
  });
}

type ToolRow = Omit<GatewayTool, "definition"> & { definition: string; binding?: string };
const SERVED = sql`FROM tools JOIN tool_versions USING (workspace_id, name, version) WHERE NOT gone`;

function toolOf({ definition, binding = "null", ...row }: ToolRow): GatewayTool {
  return { ...row, definition: { ...(JSON.parse(definition) as OfferedTool), binding: JSON.parse(binding) } };
}

/** A call reads only its own tool, so it costs the same however many there are. */
export function findTool(env: Env, workspaceId: string, name: string): Promise<GatewayTool | undefined> {
  return tools.get(`${workspaceId} ${name}`, async () => {
    const row =
      await sql`SELECT name, target, version, definition, binding ${SERVED} AND workspace_id = ${workspaceId} AND name = ${name}`.first<ToolRow>(
        env,
      );
    return row && toolOf(row);
  });
}

/** From the database and not from the targets, so one that is down takes nothing from the list. */
export function allTools(env: Env, workspaceId: string): Promise<GatewayTool[]> {
  return lists.get(workspaceId, async () =>
    (
      await sql`SELECT name, target, version, definition ${SERVED} AND workspace_id = ${workspaceId} ORDER BY name`.all<ToolRow>(
        env,
      )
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
