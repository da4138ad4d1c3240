import { z } from "zod";
import { FreshCache } from "../../platform/cache.ts";
import { IdRow, jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { Id, Name } from "../../platform/fields.ts";
import { sql } from "../../platform/sql.ts";

export const agentFields = {
  name: Name,
  system_prompt: z.string().max(50_000).default(""),
  model: z
    .string()
    .trim()
    .min(1)
    .max(2048)
    .optional()
    .describe("A model id at the deployment's provider. The default is the deployment's model."),
  brand_voice_id: Id.optional(),
  capabilities: z.array(Id).max(50).default([]).describe("The capabilities that it may run."),
  tools: z
    .array(z.string().min(1).max(128))
    .max(100)
    .default([])
    .describe("The tools that it may call in a chat. A name may end in *."),
  guardrail_enabled: z.boolean().optional().describe("The default is true if guardrail_id is given."),
  guardrail_id: Id.optional(),
  guardrail_version: Id.optional(),
  timeout_seconds: z.int().min(1).max(600).default(120),
  memory: z
    .boolean()
    .optional()
    .describe(
      "True remembers a person across chats, and false keeps nothing. Left out, it keeps each chat's own turns.",
    ),
  runtime_arn: z
    .string()
    .regex(/^arn:aws:bedrock-agentcore:[a-z0-9-]+:\d{12}:runtime\/[\w-]+$/, "Give an AgentCore Runtime's ARN.")
    .nullish()
    .describe("Front this runtime instead of a model. It is never returned, so it stays until it is set to null."),
};

export const AgentConfig = z.object(agentFields);
export type AgentConfig = z.output<typeof AgentConfig>;

export interface Agent extends AgentConfig {
  id: string;
  version: number;
  updated_at: string;
}

export const AgentRow = z.object({
  id: z.string(),
  version: z.int(),
  updated_at: z.string(),
  config: jsonColumn(AgentConfig),
});

const agents = new FreshCache<Agent>("agents", 200);

export function agentOf({ config, id, version, updated_at }: z.infer<typeof AgentRow>): Agent {
  return { ...config, id, version, updated_at };
}

export async function readAgent(env: Env, workspaceId: string, id: string): Promise<Agent | undefined> {
  const row = await sql`SELECT * FROM agents WHERE workspace_id = ${workspaceId} AND id = ${id}`
    .as(AgentRow)
    .first(env);
  return row && agentOf(row);
}

export async function requireAgent(env: Env, workspaceId: string, id: string): Promise<Agent> {
  const agent = await agents.get(`${workspaceId} ${id}`, () => readAgent(env, workspaceId, id));
  if (!agent) throw notFound("agent", id);
  return agent;
}

export async function agentWithGuardrail(
  env: Env,
  workspaceId: string,
  guardrailId: string,
): Promise<string | undefined> {
  const match = sql`SELECT id FROM agents WHERE workspace_id = ${workspaceId} AND config ->> 'guardrail_id' = ${guardrailId}`;
  return (await match.as(IdRow).first(env))?.id;
}
