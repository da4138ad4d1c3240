import { z } from "zod";
import { hasBedrockCredentials } from "../../models/bedrock/client.ts";
import { listBedrockGuardrails } from "../../models/bedrock/guardrails.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Deleted, Id, Name, Slug } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { Socket } from "../../platform/socket.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import { type Guardrail, GuardrailRules, guardrailsOf, NO_RULES, PROD_RULES, ruleFields } from "./definitions.ts";

const needs = ["MANAGE_WORKSPACE"] as const;
const Listed = z.object({
  guardrail_id: z.string(),
  name: z.string(),
  scope: z.enum(["platform", "workspace"]),
  kind: z.string(),
  version: z.string(),
  status: z.string(),
  rules: GuardrailRules,
});
const Available = z.object({ success: z.literal(true), guardrails: z.array(Listed) });

function listed(guardrail: Guardrail): z.infer<typeof Listed> {
  return { ...guardrail, guardrail_id: guardrail.id, scope: guardrail.kind === "custom" ? "workspace" : "platform" };
}

async function all({ env, principal }: Context): Promise<Guardrail[]> {
  return (await guardrailsOf(env, principal.workspaceId)).guardrails;
}

function store({ principal }: Context, guardrail: Guardrail): Sql {
  return sql`REPLACE INTO guardrails VALUES (${principal.workspaceId}, ${guardrail.id}, ${JSON.stringify(guardrail)})`;
}

async function sync(ctx: Context): Promise<void> {
  const [known, remote] = await Promise.all([all(ctx), listBedrockGuardrails(ctx.env)]);
  const fresh = remote
    .filter(({ id }) => !known.some((guardrail) => guardrail.id === id && guardrail.kind !== "bedrock"))
    .map(
      ({ id, name, version, status }): Guardrail => ({
        id,
        name,
        version,
        kind: "bedrock",
        status: status === "READY" ? "active" : status.toLowerCase(),
        rules: known.find((g) => g.id === id)?.rules ?? NO_RULES,
      }),
    );
  const gone = known
    .filter(({ id, kind }) => kind === "bedrock" && !remote.some((guardrail) => guardrail.id === id))
    .map((guardrail) => ({ ...guardrail, status: "deleted" }));
  const audit = { action: "guardrail.synced", subject: "bedrock", detail: { found: fresh.length, gone: gone.length } };
  await commit(ctx, {
    writes: [...fresh, ...gone].map((guardrail) => store(ctx, guardrail)),
    audit,
    topics: ["settings"],
  });
}

/** Refuses a name that would only fail later. One that is new in Bedrock is synced in first. */
export async function requireGuardrail(ctx: Context, id: string | null | undefined, field: string): Promise<void> {
  const exists = async (): Promise<boolean> =>
    (await all(ctx)).some((guardrail) => guardrail.id === id && guardrail.status === "active");
  if (!id || (await exists())) return;
  if (hasBedrockCredentials(ctx.env))
    await sync(ctx).catch((error: unknown) => (error instanceof AppError ? undefined : Promise.reject(error)));
  if (!(await exists()))
    throw invalidField(
      field,
      `There is no active guardrail "${id}". There are: ${(await all(ctx)).map((guardrail) => guardrail.id).join(", ")}.`,
    );
}

export const listGuardrails = defineOperation({
  name: "list_guardrails",
  description: "List the built-in tiers, the workspace's own guardrails and those synced from Bedrock.",
  effect: "read",
  needs: ["MANAGE_CONTENT", "API_ACCESS", "MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/guardrails/available" },
  input: z.strictObject({}),
  output: Available,
  handler: async (_, ctx) => ({ success: true as const, guardrails: (await all(ctx)).map(listed) }),
});

export const syncGuardrails = defineOperation({
  name: "sync_guardrails",
  description: "Read the deployment's Bedrock guardrails, so that they can be chosen.",
  effect: "write",
  needs,
  route: { method: "POST", path: "/api/v1/guardrails/sync" },
  input: z.strictObject({}),
  output: Available,
  async handler(_, ctx) {
    await sync(ctx);
    return { success: true as const, guardrails: (await all(ctx)).map(listed) };
  },
});

export const putGuardrail = defineOperation({
  name: "put_guardrail",
  description:
    "Change a guardrail's rules in this workspace, or make one that starts from prod's. Rules that are left out stay.",
  effect: "write",
  needs,
  route: { method: "PUT", path: "/api/v1/guardrails/:id" },
  input: z.strictObject({ id: Slug, ...z.object({ name: Name, ...ruleFields }).partial().shape }),
  output: Listed,
  async handler({ id, name, ...rules }, ctx) {
    const before = (await all(ctx)).find((guardrail) => guardrail.id === id) ?? {
      id,
      name: id,
      kind: "custom",
      version: "0",
      status: "active",
      rules: PROD_RULES,
    };
    const version = before.kind === "bedrock" ? before.version : String(Number(before.version) + 1);
    const guardrail: Guardrail = {
      ...before,
      name: name ?? before.name,
      version,
      rules: { ...before.rules, ...(rules as Partial<GuardrailRules>) },
    };
    await commit(ctx, {
      writes: [store(ctx, guardrail)],
      audit: { action: "guardrail.updated", subject: id, detail: { version, changed: Object.keys(rules) } },
      topics: ["settings"],
    });
    return listed(guardrail);
  },
});

/** The id of an agent that names a guardrail, if one does. */
export const AGENT_WITH_GUARDRAIL = new Socket<
  (env: Env, workspaceId: string, id: string) => Promise<string | undefined>
>("the search for a guardrail's agents");

async function userOf(env: Env, workspaceId: string, id: string): Promise<string | undefined> {
  if ((await workspaceOf(env, workspaceId)).default_guardrail_id === id) return "the workspace's default";
  const { mappings } = await guardrailsOf(env, workspaceId);
  return (
    mappings.find(({ guardrail_id }) => guardrail_id === id)?.slug ?? AGENT_WITH_GUARDRAIL.get()(env, workspaceId, id)
  );
}

export const deleteGuardrail = defineOperation({
  name: "delete_guardrail",
  description: "Delete a guardrail that is not in use, or put a built-in tier back as it came.",
  effect: "write",
  needs,
  route: { method: "DELETE", path: "/api/v1/guardrails/:id" },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    const { env } = ctx;
    const { workspaceId } = ctx.principal;
    const guardrail = (await all(ctx)).find((candidate) => candidate.id === id);
    if (!guardrail) throw notFound("guardrail", id);
    const usedBy = await userOf(env, workspaceId, id);
    if (usedBy && guardrail.kind !== "builtin")
      throw new AppError("conflict", `This guardrail is in use, by ${usedBy}.`);
    await commit(ctx, {
      writes: [sql`DELETE FROM guardrails WHERE workspace_id = ${workspaceId} AND id = ${id}`],
      audit: { action: "guardrail.deleted", subject: id },
      topics: ["settings"],
    });
    return { id, deleted: true as const };
  },
});
