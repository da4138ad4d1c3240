import { z } from "zod";
import { requireModel } from "../../../models/configured.ts";
import { fenced, IS_DATA } from "../../../models/prompts.ts";
import type { Context } from "../../../platform/context.ts";
import { AppError, notFound } from "../../../platform/errors.ts";
import { Id, Tags } from "../../../platform/fields.ts";
import { defineOperation } from "../../../platform/operation.ts";
import { sql } from "../../../platform/sql.ts";
import { CallRow, detailsOf } from "../call-records.ts";
import { bestMatches } from "../search.ts";
import { allTools } from "../target-records.ts";
import { compile, type PolicySet, policySetOf, type Ruling, rule, storedPolicies } from "./engine.ts";
import { Definition, PolicyName } from "./manage.ts";
import { statementsOf } from "./statements.ts";
import { findingsIn, ownActions, type TypedAction } from "./validation.ts";

const declaration = { effect: "read", needs: ["MANAGE_WORKSPACE"] } as const;
const path = "/api/v1/policy-engine";
const REPLAYED_CALLS = 200;
const Outcome = z.enum(["allow", "approval", "deny"]);

function outcomeOf({ allowed, approval }: Ruling): z.infer<typeof Outcome> {
  return allowed ? (approval ? "approval" : "allow") : "deny";
}

async function actionsOf({ env, principal }: Context): Promise<Map<string, TypedAction>> {
  return new Map(
    [...(await allTools(env, principal.workspaceId)), ...ownActions()].map((action) => [action.name, action]),
  );
}

export const simulateCall = defineOperation({
  ...declaration,
  name: "simulate_policy",
  description: "Say what policy would decide for a call, without making it.",
  route: { method: "POST", path: `${path}/simulate` },
  input: z.strictObject({
    tool: Id,
    arguments: z.record(z.string(), z.unknown()).default({}),
    principal: Id.default("someone"),
    tags: Tags.default({}),
  }),
  output: z.object({ decision: Outcome, policies: z.array(z.string()), reason: z.string() }),
  async handler({ tool, arguments: args, principal: id, tags }, ctx) {
    const action = (await actionsOf(ctx)).get(tool);
    if (!action) throw notFound("tool", tool);
    const ruling = rule(
      await policySetOf(ctx.env, ctx.principal.workspaceId),
      { id, tags },
      action,
      args,
      () => action.definition.inputSchema,
    );
    return { ...ruling, decision: outcomeOf(ruling) };
  },
});

export const replayCalls = defineOperation({
  ...declaration,
  name: "replay_policy",
  description: `Say which of the last ${REPLAYED_CALLS} calls would be decided differently with a policy changed, or with no definition removed. Nothing is saved.`,
  route: { method: "POST", path: `${path}/replay` },
  input: z.strictObject({ name: PolicyName, definition: Definition.optional() }),
  output: z.object({
    replayed: z.int(),
    changes: z.array(
      z.object({
        id: z.string(),
        tool: z.string(),
        caller: z.string(),
        created_at: z.string(),
        before: Outcome,
        after: Outcome,
      }),
    ),
  }),
  async handler({ name, definition }, ctx) {
    const { env } = ctx;
    const { workspaceId } = ctx.principal;
    const [current, policies, actions] = await Promise.all([
      policySetOf(env, workspaceId),
      storedPolicies(env, workspaceId),
      actionsOf(ctx),
    ]);
    const proposed = {
      ...current,
      ...compile([...policies.filter((policy) => policy.name !== name), ...(definition ? [{ name, definition }] : [])]),
    };
    const calls =
      await sql`SELECT * FROM tool_calls WHERE workspace_id = ${workspaceId} AND decision IS NOT NULL ORDER BY id DESC LIMIT ${REPLAYED_CALLS}`
        .as(CallRow)
        .all(env);
    const replayed = [];
    for (const call of calls) {
      const action = actions.get(call.tool);
      const { subject, args } = await detailsOf(env, call);
      if (!action || !args) continue;
      const under = (rules: PolicySet): z.infer<typeof Outcome> =>
        outcomeOf(rule(rules, subject, action, args, () => action.definition.inputSchema));
      replayed.push({ ...call, before: under(current), after: under(proposed) });
    }
    return { replayed: replayed.length, changes: replayed.filter(({ before, after }) => before !== after) };
  },
});

export const draftPolicy = defineOperation({
  ...declaration,
  effect: "write",
  name: "draft_policy",
  description:
    "Have the model turn a sentence into a policy that validates. Nothing is saved: read it, and replay it, first.",
  route: { method: "POST", path: `${path}/draft` },
  input: z.strictObject({ sentence: z.string().trim().min(1).max(2000) }),
  output: z.object({ definition: z.string() }),
  async handler({ sentence }, { env, principal: { workspaceId, workspaceSlug } }) {
    const model = requireModel(env);
    const all = await allTools(env, workspaceId);
    const tools = (all.length > 20 ? bestMatches(all, sentence, 20) : all).map(
      ({ name, definition: { description, inputSchema } }) => ({ name, description, inputSchema }),
    );
    const system = `You write Cedar policies. Reply with Cedar only. The principal is an AgentCore::OAuthUser with string tags (hasTag, getTag). An action is AgentCore::Action::"<tool name>". The resource is AgentCore::Gateway::"${workspaceSlug}". Arguments are in context.input: an integer is a long, and a number is a decimal. Test an optional one with has. Put @approval("why") on a permit that needs a person. Permit no more than is asked. ${IS_DATA}\n${fenced("tools", JSON.stringify(tools))}`;
    let problems: string[] = [];
    for (const _ of ["first try", "second try"]) {
      const { text, stop } = await model.complete({
        system,
        messages: [{ role: "user", text: [sentence, ...problems].join("\n") }],
        maxTokens: 1500,
      });
      const definition = (/```\w*\n([\s\S]*?)```/.exec(text)?.[1] ?? text).trim();
      const check = async (): Promise<string[]> =>
        stop === "end" ? findingsIn(env, workspaceId, statementsOf("draft", definition)) : ["The reply was cut short."];
      problems = await check().catch((error: unknown) =>
        error instanceof AppError ? [error.message] : Promise.reject(error),
      );
      if (problems.length === 0) return { definition };
    }
    throw new AppError("model_error", `The model wrote no valid policy. ${problems[0]}`);
  },
});
