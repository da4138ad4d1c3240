import type { Env } from "../../platform/env.ts";
import { Socket } from "../../platform/socket.ts";
import type { AgentGuardrail } from "../guardrails/resolve.ts";

/** An agent, as far as it shapes a run. */
export interface RunAgent extends AgentGuardrail {
  version: number;
  system_prompt: string;
  model?: string | undefined;
  brand_voice_id?: string | undefined;
  capabilities: readonly string[];
  timeout_seconds: number;
}

/** Reads an agent, or throws `not_found`. */
export const AGENT_LOOKUP = new Socket<(env: Env, workspaceId: string, id: string) => Promise<RunAgent>>("the agents");
