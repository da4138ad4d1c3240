import { z } from "zod";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { workspaceOf } from "../access/settings.ts";
import { type Guardrail, guardrailsOf } from "./definitions.ts";

/** Which guardrail applied, and why. */
export const GuardrailChoice = z.object({
  id: z.string().nullable(),
  version: z.string().nullable(),
  source: z.enum(["agent", "capability", "workspace", "none"]),
  reason: z.string(),
});
export type GuardrailChoice = z.infer<typeof GuardrailChoice>;

export interface AgentGuardrail {
  id: string;
  guardrail_enabled?: boolean | undefined;
  guardrail_id?: string | undefined;
  guardrail_version?: string | undefined;
}

/** A use of a model, as far as that decides its guardrail. */
export interface ModelUse {
  /** A capability's slug, or "chat". */
  slug: string;
  agent?: AgentGuardrail | undefined;
  /** False for a capability that calls no model, and so may run without a guardrail where one is required. */
  usesModel?: boolean;
}

/** The agent's own guardrail, else the capability's, else the workspace's default, else none. */
export async function resolveGuardrail(
  env: Env,
  workspaceId: string,
  { slug, agent, usesModel = true }: ModelUse,
): Promise<{ guardrail?: Guardrail; choice: GuardrailChoice }> {
  const [{ guardrails, mappings }, workspace] = await Promise.all([
    guardrailsOf(env, workspaceId),
    workspaceOf(env, workspaceId),
  ]);
  const mapping = mappings.find((candidate) => candidate.slug === slug);
  const rungs = [
    {
      source: "agent",
      id: agent?.guardrail_enabled ? agent.guardrail_id : undefined,
      version: agent?.guardrail_version,
      reason: `The agent "${agent?.id}" has its own guardrail.`,
    },
    {
      source: "capability",
      id: mapping?.guardrail_id,
      version: mapping?.guardrail_version,
      reason: `${slug} is mapped to it.`,
    },
    {
      source: "workspace",
      id: workspace.default_guardrail_id,
      version: workspace.default_guardrail_version,
      reason: "It is the workspace's default.",
    },
  ] as const;
  const rung = rungs.find(({ id }) => id);
  if (!rung?.id) {
    if (workspace.require_guardrails && usesModel)
      throw new AppError(
        "guardrail_required",
        `The workspace requires a guardrail, and ${slug} has none. ${slug === "chat" ? "Set" : "Map one, or set"} default_guardrail_id.`,
      );
    return {
      choice: { id: null, version: null, source: "none", reason: "No agent, mapping or default names a guardrail." },
    };
  }
  // Falling through to the next rung could loosen what someone meant to be strict.
  const found = requireActive(guardrails, rung.id, rung.reason);
  const guardrail = { ...found, version: (found.kind === "bedrock" && rung.version) || found.version };
  return {
    guardrail,
    choice: { id: guardrail.id, version: guardrail.version, source: rung.source, reason: rung.reason },
  };
}

/** Whatever its status: its words are known even when Bedrock has lost it. */
export async function defaultGuardrailOf(env: Env, workspaceId: string): Promise<Guardrail | undefined> {
  const { default_guardrail_id } = await workspaceOf(env, workspaceId);
  if (!default_guardrail_id) return undefined;
  return (await guardrailsOf(env, workspaceId)).guardrails.find(({ id }) => id === default_guardrail_id);
}

export async function activeGuardrail(env: Env, workspaceId: string, id: string): Promise<Guardrail> {
  const { guardrails } = await guardrailsOf(env, workspaceId);
  return requireActive(guardrails, id);
}

function requireActive(guardrails: readonly Guardrail[], id: string, whyChosen?: string): Guardrail {
  const found = guardrails.find((guardrail) => guardrail.id === id && guardrail.status === "active");
  if (found) return found;
  const problem = `The guardrail "${id}" is gone or not active.`;
  throw new AppError("guardrail_required", whyChosen ? `${problem} ${whyChosen}` : problem);
}
