import { z } from "zod";
import { commit } from "../../../platform/commit.ts";
import { AppError, notFound } from "../../../platform/errors.ts";
import { Deleted, Id } from "../../../platform/fields.ts";
import { now } from "../../../platform/ids.ts";
import { defineOperation } from "../../../platform/operation.ts";
import { pageOf } from "../../../platform/paging.ts";
import { sql } from "../../../platform/sql.ts";
import { PolicyMode, patchSettings } from "../../access/settings.ts";
import { storedPolicies } from "./engine.ts";
import { statementsOf } from "./statements.ts";
import { findingsIn } from "./validation.ts";

const needs = ["MANAGE_WORKSPACE"] as const;
const path = "/api/v1/policies";
const MAX_POLICIES = 200;
const ValidationMode = z.enum(["FAIL_ON_ANY_FINDINGS", "IGNORE_ALL_FINDINGS"]);
const Policy = z.object({
  name: z.string(),
  definition: z.string(),
  description: z.string(),
  validation_mode: ValidationMode,
  updated_at: z.string(),
});
export const PolicyName = z
  .string()
  .regex(/^[A-Za-z0-9][\w-]{0,63}$/, "Use at most 64 letters, digits, hyphens and underscores.");
export const Definition = z.string().trim().min(1).max(10_000);

export const putPolicy = defineOperation({
  name: "put_policy",
  description: "Add or replace a Cedar policy. It is validated against the tools' schemas.",
  effect: "write",
  needs,
  route: { method: "PUT", path: `${path}/:name` },
  input: z.strictObject({
    name: PolicyName,
    definition: Definition,
    description: z.string().trim().max(4096).default(""),
    validation_mode: ValidationMode.default("FAIL_ON_ANY_FINDINGS"),
  }),
  output: Policy.extend({ findings: z.array(z.string()) }),
  async handler({ name, definition, description, validation_mode }, ctx) {
    const { env } = ctx;
    const { workspaceId } = ctx.principal;
    const findings = await findingsIn(env, workspaceId, statementsOf(name, definition));
    if (findings.length > 0 && validation_mode === "FAIL_ON_ANY_FINDINGS")
      throw new AppError("invalid_input", `The policy does not fit the tools: ${findings[0]}`, {
        errors: findings.map((message) => ({ field: "definition", message })),
      });
    if ((await storedPolicies(env, workspaceId)).filter((other) => other.name !== name).length >= MAX_POLICIES)
      throw new AppError("conflict", `A workspace can have ${MAX_POLICIES} policies.`);
    const updated_at = now();
    await commit(ctx, {
      writes: [
        sql`REPLACE INTO policies VALUES (${workspaceId}, ${name}, ${definition}, ${description}, ${validation_mode}, ${updated_at})`,
      ],
      audit: { action: "policy.saved", subject: name, detail: { definition, validation_mode } },
      topics: ["tools"],
    });
    return { name, definition, description, validation_mode, updated_at, findings };
  },
});

export const listPolicies = defineOperation({
  name: "list_policies",
  description: "List the workspace's policies.",
  effect: "read",
  needs,
  route: { method: "GET", path },
  input: z.strictObject({}),
  output: pageOf(Policy),
  handler: async (_, { env, principal }) => ({
    items: await sql`SELECT * FROM policies WHERE workspace_id = ${principal.workspaceId} ORDER BY name`
      .as(Policy)
      .all(env),
    next_cursor: null,
  }),
});

export const deletePolicy = defineOperation({
  name: "delete_policy",
  description: "Delete a policy.",
  effect: "write",
  needs,
  route: { method: "DELETE", path: `${path}/:name` },
  input: z.strictObject({ name: Id }),
  output: Deleted,
  async handler({ name }, ctx) {
    const match = sql`workspace_id = ${ctx.principal.workspaceId} AND name = ${name}`;
    if (!(await sql`EXISTS (SELECT 1 FROM policies WHERE ${match})`.isTrue(ctx.env))) throw notFound("policy", name);
    await commit(ctx, {
      writes: [sql`DELETE FROM policies WHERE ${match}`],
      audit: { action: "policy.deleted", subject: name },
      topics: ["tools"],
    });
    return { id: name, deleted: true as const };
  },
});

export const putPolicyEngine = defineOperation({
  name: "put_policy_engine",
  description: "Enforce policy, or only log what it would deny. Approvals and targets' own rules hold in both modes.",
  effect: "write",
  needs,
  route: { method: "PUT", path: "/api/v1/policy-engine" },
  input: z.strictObject({ mode: PolicyMode }),
  output: z.object({ mode: PolicyMode }),
  async handler({ mode }, ctx) {
    const { workspaceId } = ctx.principal;
    await commit(ctx, {
      writes: [patchSettings(workspaceId, { policy_mode: mode })],
      audit: { action: "policy.mode_set", subject: workspaceId, detail: { mode } },
      topics: ["settings", "tools"],
    });
    return { mode };
  },
});
