import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import { commit, guard, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { invalidField, notFound } from "../../platform/errors.ts";
import { Deleted, Id, Slug } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { requireCapability } from "../../platform/permissions.ts";
import { insert, type Sql, sql, when } from "../../platform/sql.ts";
import { findBriefHead } from "../briefs/load.ts";
import { IfMatch, requireVersion } from "../documents/store.ts";
import { allCapabilities } from "../generation/catalog.ts";
import { requireGuardrail } from "../guardrails/manage.ts";
import { AgentDetail } from "./read.ts";
import { AgentConfig, agentFields, readAgent, requireAgent } from "./records.ts";

const StoredAgent = AgentDetail.omit({ success_rate: true });

function thisAgent({ principal }: Context, id: string): Sql {
  return sql`workspace_id = ${principal.workspaceId} AND id = ${id}`;
}

async function validate(ctx: Context, config: AgentConfig): Promise<void> {
  const { env, principal } = ctx;
  await requireGuardrail(ctx, config.guardrail_id, "guardrail_id");
  const unknown = config.capabilities.find((slug) => !allCapabilities().some((capability) => capability.slug === slug));
  if (unknown) throw invalidField("capabilities", `"${unknown}" is not a capability. list_capabilities has the slugs.`);
  if (config.brand_voice_id && !(await findBriefHead(env, principal.workspaceId, config.brand_voice_id)))
    throw notFound("brand voice", config.brand_voice_id);
  if (config.guardrail_enabled && !config.guardrail_id)
    throw invalidField("guardrail_id", "Name the guardrail to enable.");
}

async function storeAgent(
  ctx: Context,
  id: string,
  given: AgentConfig,
  ifMatch: string | undefined,
): Promise<z.infer<typeof StoredAgent>> {
  const previous = await readAgent(ctx.env, ctx.principal.workspaceId, id);
  const runtime_arn = given.runtime_arn === undefined ? (previous?.runtime_arn ?? null) : given.runtime_arn;
  // It is called with the workspace's AWS credentials.
  if (runtime_arn && runtime_arn !== previous?.runtime_arn)
    requireCapability(ctx.principal, ["MANAGE_WORKSPACE"], "naming a runtime");
  const config = {
    ...given,
    runtime_arn,
    guardrail_enabled: given.guardrail_enabled ?? given.guardrail_id !== undefined,
  };
  await validate(ctx, config);
  requireVersion(previous, ifMatch);
  const row = {
    workspace_id: ctx.principal.workspaceId,
    id,
    version: (previous?.version ?? 0) + 1,
    config: JSON.stringify(config),
  };
  const updated_at = now();
  await commit(ctx, {
    writes: [
      guard(sql`(SELECT version FROM agents WHERE ${thisAgent(ctx, id)}) IS ${previous?.version}`),
      sql`DELETE FROM agents WHERE ${thisAgent(ctx, id)}`,
      insert("agents", { ...row, updated_at }),
      insert("agent_versions", { ...row, author: ctx.principal.name, created_at: updated_at }),
    ],
    audit: { action: previous ? "agent.updated" : "agent.created", subject: id, detail: { version: row.version } },
    topics: ["agents"],
  });
  return { ...config, id, version: row.version, updated_at };
}

// An agent's own guardrail replaces the workspace's, so whoever can edit agents can loosen guardrails.
const needs = ["MANAGE_WORKSPACE"] as const;

export const putAgent = defineOperation({
  name: "put_agent",
  description: "Create an agent, or store its next version.",
  effect: "write",
  needs,
  route: { method: "PUT", path: "/api/v1/agents/:id" },
  input: z.strictObject({ id: Slug, ...agentFields, if_match: IfMatch }),
  output: StoredAgent,
  handler: ({ id, if_match, ...config }, ctx) => storeAgent(ctx, id, config, if_match),
});

const VersionRow = z.object({
  version: z.int(),
  config: jsonColumn(AgentConfig),
  author: z.string(),
  created_at: z.string(),
});

export const listAgentVersions = defineOperation({
  name: "list_agent_versions",
  description: "List an agent's versions with their prompts, newest first.",
  effect: "read",
  needs,
  route: { method: "GET", path: "/api/v1/agents/:id/versions" },
  input: z.strictObject({ id: Id, ...pageInput }),
  output: pageOf(z.object({ version: z.int(), system_prompt: z.string(), author: z.string(), created_at: z.string() })),
  async handler({ id, limit, cursor }, ctx) {
    await requireAgent(ctx.env, ctx.principal.workspaceId, id);
    const rows = await sql`
      SELECT * FROM agent_versions WHERE ${thisAgent(ctx, id)} ${when(cursor, sql`AND version < ${Number(readCursor(cursor)) || 0}`)}
      ORDER BY version DESC LIMIT ${limit + 1}`
      .as(VersionRow)
      .all(ctx.env);
    return toPage(
      rows,
      limit,
      (row) => row.version,
      (row) => ({ ...row, system_prompt: row.config.system_prompt }),
    );
  },
});

export const rollBackAgent = defineOperation({
  name: "roll_back_agent",
  description:
    "Store an earlier version's prompt as the next version. The agent's tools and guardrail stay as they are now.",
  effect: "write",
  needs,
  route: { method: "POST", path: "/api/v1/agents/:id/rollback" },
  input: z.strictObject({ id: Id, version: z.int().min(1) }),
  output: StoredAgent,
  async handler({ id, version }, ctx) {
    const row = await sql`SELECT * FROM agent_versions WHERE ${thisAgent(ctx, id)} AND version = ${version}`
      .as(VersionRow)
      .first(ctx.env);
    const current = await readAgent(ctx.env, ctx.principal.workspaceId, id);
    if (!row || !current) throw notFound(`version ${version} of the agent`, id);
    const { id: _, version: currentVersion, updated_at: __, ...config } = current;
    return storeAgent(ctx, id, { ...config, system_prompt: row.config.system_prompt }, String(currentVersion));
  },
});

export const deleteAgent = defineOperation({
  name: "delete_agent",
  description: "Delete an agent and its versions. Its executions are kept.",
  effect: "write",
  needs,
  route: { method: "DELETE", path: "/api/v1/agents/:id" },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    if (!(await readAgent(ctx.env, ctx.principal.workspaceId, id))) throw notFound("agent", id);
    const writes = [
      sql`DELETE FROM agents WHERE ${thisAgent(ctx, id)}`,
      MUST_HAVE_CHANGED,
      sql`DELETE FROM agent_versions WHERE ${thisAgent(ctx, id)}`,
    ];
    await commit(ctx, { writes, audit: { action: "agent.deleted", subject: id }, topics: ["agents"] });
    return { id, deleted: true as const };
  },
});
