import { z } from "zod";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { workspaceOf } from "../access/settings.ts";
import type { Agent } from "../agents/records.ts";
import { type Guardrail, guardrailsOf } from "./definitions.ts";

/** Which guardrail applied, and why. */
export const GuardrailChoice = z.object({
  id: z.string().nullable(),
  version: z.string().nullable(),
  source: z.enum(["agent", "capability", "workspace", "none"]),
  reason: z.string(),
});
export type GuardrailChoice = z.infer<typeof GuardrailChoice>;

/** The agent's own guardrail, else the capability's, else the workspace's default, else none. */
export async function resolveGuardrail(
  env: Env,
  workspaceId: string,
  slug: string,
  agent: Agent | undefined,
  usesModel = true,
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
  if (!rung) {
    if (workspace.require_guardrails && usesModel)
      throw new AppError(
        "guardrail_required",
        `The workspace requires a guardrail, and ${slug} has none. Map one, or set default_guardrail_id.`,
      );
    return {
      choice: { id: null, version: null, source: "none", reason: "No agent, mapping or default names a guardrail." },
    };
  }
  const found = guardrails.find(({ id, status }) => id === rung.id && status === "active");
  // Falling through to the next rung could loosen what someone meant to be strict.
  if (!found)
    throw new AppError("guardrail_required", `The guardrail "${rung.id}" is gone or not active. ${rung.reason}`);
  const guardrail = { ...found, version: (found.kind === "bedrock" && rung.version) || found.version };
  return {
    guardrail,
    choice: { id: guardrail.id, version: guardrail.version, source: rung.source, reason: rung.reason },
  };
}
