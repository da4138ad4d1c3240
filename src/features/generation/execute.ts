import { z } from "zod";
import { readerOf } from "../../checks/rulebook.ts";
import { FlagColumn } from "../../platform/columns.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { newId, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { requireFetchable } from "../../platform/outbound.ts";
import { pollFor } from "../../platform/polling.ts";
import { insert, sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { standingIdOf } from "../access/credentials.ts";
import { requireReader } from "../briefs/brand-voices.ts";
import { briefHead, lacksParent } from "../briefs/load.ts";
import { getItem } from "../content/items.ts";
import { resolveGuardrail } from "../guardrails/resolve.ts";
import { visibleSources } from "../sources/records.ts";
import { AGENT_LOOKUP, type RunAgent } from "./agents.ts";
import type { Capability } from "./capability.ts";
import { capabilityNamed, requireAvailable, usesModel } from "./catalog.ts";
import { requireCredits } from "./credits.ts";
import { type Execution, ExecutionFailure, ExecutionStatus, isFinished, PRIORITIES, readExecution } from "./records.ts";
import { executionJob } from "./run.ts";

/** With one brand in the workspace, or one brief, there is no need to name it. */
async function onlyBrandVoice({ env, principal }: Context): Promise<string | undefined> {
  const [first, second] = await sql`
    SELECT id, parent_operator_id IS NOT NULL AS is_brand FROM documents
    WHERE workspace_id = ${principal.workspaceId} AND kind = 'brief' ORDER BY is_brand DESC LIMIT 2`
    .as(z.object({ id: z.string(), is_brand: FlagColumn }))
    .all(env);
  return first && first.is_brand !== second?.is_brand ? first.id : undefined;
}

async function agentFor(
  { env, principal }: Context,
  { slug, needs }: Capability,
  id: string | undefined,
): Promise<RunAgent | undefined> {
  if (id === undefined && needs.includes("agent")) throw invalidField("agent_id", `${slug} needs an agent.`);
  const agent = id === undefined ? undefined : await AGENT_LOOKUP.get()(env, principal.workspaceId, id);
  if (agent?.capabilities.length && !agent.capabilities.includes(slug) && !needs.includes("agent"))
    throw invalidField("agent_id", `This agent may run only ${agent.capabilities.join(", ")}.`);
  return agent;
}

async function requireWholeBrief({ env, principal }: Context, id: string): Promise<void> {
  const head = await briefHead(env, principal.workspaceId, id);
  if (lacksParent(head)) {
    throw new AppError(
      "parent_missing",
      `The parent brief "${head.parent_operator_id}" is missing, so no text could pass its check. Upload it.`,
    );
  }
}

function waitFor(ctx: Context, id: string, seconds: number): Promise<Execution> {
  const read = async (): Promise<Execution> => {
    const execution = await readExecution(ctx, id);
    if (!isFinished(execution)) ctx.progress?.(`The execution is ${execution.status}.`);
    return execution;
  };
  return pollFor(seconds, read, isFinished);
}

export const executeCapability = defineOperation({
  name: "execute_capability",
  description:
    "Run a capability on the server as a job. Follow it with get_execution, and read what it made with get_execution_assets.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/executions", status: 202 },
  tool: { title: "Run a capability", openWorld: true },
  input: z.strictObject({
    slug: Id,
    settings: z
      .record(z.string(), z.unknown())
      .default({})
      .describe("As get_capability describes. generate_text takes {prompt, content_type?, source_ids?}."),
    brand_voice_id: Id.optional(),
    agent_id: Id.optional().describe("Run it with this agent's prompt, model and guardrail."),
    priority: z.enum(PRIORITIES).default("normal"),
    wait_seconds: z.number().min(0).max(120).default(0).describe("Wait this long for it to finish."),
  }),
  output: z.object({ execution_id: z.string(), status: ExecutionStatus, error: ExecutionFailure.optional() }),
  async handler({ slug, priority, wait_seconds, ...input }, ctx) {
    const { env, principal } = ctx;
    const capability = capabilityNamed(slug);
    const settings = parseInput(capability.settings, input.settings, ["settings"]);
    await requireAvailable(ctx, capability);
    const agent = await agentFor(ctx, capability, input.agent_id);
    const item = typeof settings.content_id === "string" ? await getItem(ctx, settings.content_id) : undefined;
    // Text that was internal stays so, whatever type is asked for.
    const reader = readerOf(
      item?.content_type === "internal"
        ? "internal"
        : ((settings.content_type as string | undefined) ?? item?.content_type),
    );
    requireReader(principal, reader);
    const named = input.brand_voice_id ?? item?.brand_voice_id ?? agent?.brand_voice_id;
    const brand_voice_id = named ?? (await onlyBrandVoice(ctx));
    if (brand_voice_id !== undefined) await requireWholeBrief(ctx, brand_voice_id);
    else if (capability.needs.includes("brand"))
      throw invalidField("brand_voice_id", "Say which brief to write for. list_brand_voices has the ids.");
    await visibleSources(env, principal.workspaceId, (settings.source_ids as string[] | undefined) ?? [], reader);
    if (typeof settings.url === "string") requireFetchable(env, settings.url, "settings.url");
    await resolveGuardrail(env, principal.workspaceId, { slug, agent, usesModel: usesModel(capability) });
    await requireCredits(ctx, capability.credits);
    const id = newId("exe");
    const row = {
      id,
      workspace_id: principal.workspaceId,
      slug,
      brand_voice_id,
      priority,
      reader,
      status: "queued",
      agent_id: agent?.id,
      agent_version: agent?.version,
      credential_id: standingIdOf(principal),
      created_at: now(),
    };
    await commit(ctx, {
      writes: [insert("executions", { ...row, plan: JSON.stringify([{ capability: slug, settings }]) })],
      audit: { action: "execution.created", subject: id, detail: { slug, brand_voice_id } },
      jobs: [{ kind: executionJob.kind, payload: { id }, priority: PRIORITIES.indexOf(priority) - 1 }],
      topics: ["executions"],
    });
    const { status, error } =
      wait_seconds > 0 ? await waitFor(ctx, id, wait_seconds) : { status: "queued" as const, error: undefined };
    return { execution_id: id, status, error };
  },
});
