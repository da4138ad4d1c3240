import { z } from "zod";
import { JsonObject } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { holds, scopesAllow } from "../../platform/permissions.ts";
import { sql, when } from "../../platform/sql.ts";
import { callGatewayTool } from "./call.ts";
import { CallView } from "./call-records.ts";
import { policySetOf, visibility } from "./policy/engine.ts";
import { policyCallerOf } from "./policy/own.ts";
import { bestMatches } from "./search.ts";
import { allTools, type GatewayTool } from "./target-records.ts";
import { ToolReply } from "./target-type.ts";

/** The targets' tools that some call by this caller could be permitted. */
export async function visibleTools({ env, principal }: Context): Promise<GatewayTool[]> {
  if (!holds(principal, "USE_TOOLS") || !scopesAllow(principal.scopes, "write")) return [];
  const [tools, rules] = await Promise.all([
    allTools(env, principal.workspaceId),
    policySetOf(env, principal.workspaceId),
  ]);
  return tools.filter(visibility(rules, policyCallerOf(principal)));
}

export const searchTools = defineOperation({
  name: "search_tools",
  description: "Find tools of connected services by what they do.",
  effect: "read",
  needs: ["USE_TOOLS"],
  route: { method: "GET", path: "/api/v1/tools" },
  tool: { title: "Search tools" },
  input: z.strictObject({ query: z.string().max(500).default(""), limit: z.int().min(1).max(50).default(5) }),
  output: z.object({
    tools: z.array(z.object({ name: z.string(), description: z.string().optional(), inputSchema: JsonObject })),
  }),
  async handler({ query, limit }, ctx) {
    const tools = await visibleTools(ctx);
    return {
      tools: (query ? bestMatches(tools, query, limit) : tools.slice(0, limit)).map(({ name, definition }) => ({
        ...definition,
        name,
      })),
    };
  },
});

export const callTool = defineOperation({
  name: "call_tool",
  description: "Call a target's tool, as MCP's tools/call does.",
  effect: "write",
  needs: ["USE_TOOLS"],
  route: { method: "POST", path: "/api/v1/tools/:name/call" },
  input: z.strictObject({
    name: Id,
    arguments: JsonObject.default({}),
    idempotency_key: z.string().min(1).max(255).optional(),
  }),
  output: ToolReply,
  handler: ({ name, arguments: args, idempotency_key }, ctx) =>
    callGatewayTool(ctx, name, args, { idempotencyKey: idempotency_key }),
});

export const listToolCalls = defineOperation({
  name: "list_tool_calls",
  description: "List the last 30 days' calls through the gateway, newest first, without their arguments.",
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/tool-calls" },
  input: z.strictObject({ status: CallView.shape.status.optional(), ...pageInput }),
  output: pageOf(CallView),
  async handler({ status, limit, cursor }, { env, principal }) {
    const rows = await sql`
      SELECT id, tool, caller, status, decision, reason, duration_ms, created_at FROM tool_calls WHERE workspace_id = ${principal.workspaceId}
      ${when(status, sql`AND status = ${status}`)} ${when(cursor, sql`AND id < ${readCursor(cursor)}`)} ORDER BY id DESC LIMIT ${limit + 1}`
      .as(CallView)
      .all(env);
    return toPage(rows, limit, (row) => row.id);
  },
});
