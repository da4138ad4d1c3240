import { z } from "zod";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { type Sql, sql, when } from "../../platform/sql.ts";
import { AgentRow, agentOf, requireAgent } from "./records.ts";

export const READS_AGENTS = ["MANAGE_CONTENT", "API_ACCESS"] as const;
const RECENT_RUNS = 100;

/** The share of an agent's latest finished executions that completed, or null if it has none. */
function successRate(workspaceId: string, agentId: Sql | string): Sql {
  return sql`(SELECT avg(status = 'completed') FROM (
    SELECT status FROM executions e WHERE e.workspace_id = ${workspaceId} AND e.agent_id = ${agentId} AND +status IN ('completed', 'failed')
    ORDER BY e.id DESC LIMIT ${RECENT_RUNS}))`;
}

const Summary = z.object({
  id: z.string(),
  name: z.string(),
  version: z.int(),
  model: z.string().optional(),
  brand_voice_id: z.string().optional(),
  capabilities: z.array(z.string()),
  success_rate: z.number().nullable(),
  updated_at: z.string(),
});

export const AgentDetail = Summary.extend({
  system_prompt: z.string(),
  tools: z.array(z.string()),
  guardrail_enabled: z.boolean(),
  guardrail_id: z.string().optional(),
  guardrail_version: z.string().optional(),
  timeout_seconds: z.int(),
  memory: z.boolean().optional(),
});

export const listAgents = defineOperation({
  name: "list_agents",
  description: "List the workspace's agents, with their capabilities and success rate (0 to 1).",
  effect: "read",
  needs: READS_AGENTS,
  route: { method: "GET", path: "/api/v1/agents" },
  tool: { title: "List agents" },
  input: z.strictObject(pageInput),
  output: pageOf(Summary),
  async handler({ limit, cursor }, { env, principal: { workspaceId } }) {
    const rows = await sql`
      SELECT *, ${successRate(workspaceId, sql`a.id`)} AS success_rate FROM agents a WHERE workspace_id = ${workspaceId}
      ${when(cursor, sql`AND id > ${readCursor(cursor)}`)} ORDER BY id LIMIT ${limit + 1}`
      .as(AgentRow.extend({ success_rate: z.number().nullable() }))
      .all(env);
    return toPage(
      rows,
      limit,
      (row) => row.id,
      (row) => ({ ...agentOf(row), success_rate: row.success_rate }),
    );
  },
});

export const getAgent = defineOperation({
  name: "get_agent",
  description: "Read an agent's prompt, tools, guardrail, time limit and memory setting.",
  effect: "read",
  needs: READS_AGENTS,
  route: { method: "GET", path: "/api/v1/agents/:id" },
  tool: { title: "Read an agent" },
  input: z.strictObject({ id: Id }),
  output: AgentDetail,
  async handler({ id }, { env, principal: { workspaceId } }) {
    const [agent, row] = await Promise.all([
      requireAgent(env, workspaceId, id),
      sql`SELECT ${successRate(workspaceId, id)} AS rate`.as(z.object({ rate: z.number().nullable() })).first(env),
    ]);
    return { ...agent, guardrail_enabled: agent.guardrail_enabled ?? false, success_rate: row?.rate ?? null };
  },
});
