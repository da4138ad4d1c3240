import { z } from "zod";
import { requireModel } from "../../models/configured.ts";
import { jsonIn } from "../../models/json-reply.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import { commit } from "../../platform/commit.ts";
import type { Acting } from "../../platform/context.ts";
import { asSystem } from "../../platform/context.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Deleted, Id, Slug } from "../../platform/fields.ts";
import type { JobKind } from "../../platform/jobs.ts";
import { log } from "../../platform/log.ts";
import { defineOperation } from "../../platform/operation.ts";
import { sql } from "../../platform/sql.ts";
import { fencedBrief } from "../briefs/prompts.ts";
import { assetsOf } from "./assets.ts";
import { ExecutionRow } from "./records.ts";

const BUILT_IN = {
  helpfulness: "Does the result do what the request asked, fully and usefully?",
  faithfulness: "Is every statement of fact in the result supported by the brief?",
  voice: "Does the result sound as the brief's voice rules ask?",
};
const Judgement = z.object({ score: z.number().min(0).max(1), explanation: z.string() });
const Evaluation = Judgement.extend({ execution_id: z.string(), evaluator: z.string() });
const Evaluator = z.object({ id: z.string(), question: z.string() });
const VersionMean = z.object({
  agent_id: z.string(),
  agent_version: z.int(),
  evaluator: z.string(),
  mean: z.number(),
  runs: z.int(),
});
const COMPARED = 2000;

async function evaluatorsOf({ env, principal }: Acting): Promise<Map<string, string>> {
  const own = await sql`SELECT id, question FROM evaluators WHERE workspace_id = ${principal.workspaceId} ORDER BY id`
    .as(Evaluator)
    .all(env);
  return new Map([...Object.entries(BUILT_IN), ...own.map(({ id, question }) => [id, question] as const)]);
}

/** Only runs for public readers, since an explanation can quote the text and anyone with analytics can read it. */
async function evaluate(ctx: Acting, id: string, named?: readonly string[]): Promise<z.infer<typeof Evaluation>[]> {
  const { env } = ctx;
  const { workspaceId } = ctx.principal;
  const row =
    await sql`SELECT * FROM executions WHERE id = ${id} AND workspace_id = ${workspaceId} AND reader = 'public'`
      .as(ExecutionRow)
      .first(env);
  if (!row) throw notFound("execution for public readers", id);
  if (row.status !== "completed") throw new AppError("conflict", "Only a completed execution can be evaluated.");
  const model = requireModel(env);
  const questions = await evaluatorsOf(ctx);
  const assets = await assetsOf(ctx, row);
  const unknown = named?.find((name) => !questions.has(name));
  if (unknown) throw invalidField("evaluators", `There is no evaluator "${unknown}".`);
  const brief = row.brand_voice_id ? await fencedBrief(env, workspaceId, row.brand_voice_id) : "";
  const text = [
    brief,
    fenced("request", JSON.stringify(row.plan)),
    fenced(
      "result",
      assets
        .map((asset) => asset.text)
        .join("\n\n")
        .slice(0, 30_000),
    ),
  ].join("\n\n");
  const results = [];
  for (const evaluator of named ?? questions.keys()) {
    const system = `You judge an AI's work. ${questions.get(evaluator)} ${IS_DATA} Reply with JSON only: {"explanation": "why, briefly", "score": from 0 to 1}.`;
    const judgement = jsonIn(
      (await model.complete({ system, messages: [{ role: "user", text }], maxTokens: 500 })).text,
      Judgement,
    );
    if (!judgement) throw new AppError("model_error", `The judge's answer for "${evaluator}" could not be read.`);
    results.push({
      execution_id: id,
      evaluator,
      score: judgement.score,
      explanation: judgement.explanation.slice(0, 2000),
    });
  }
  await commit(ctx, {
    writes: results.map(
      ({ evaluator, score, explanation }) =>
        sql`REPLACE INTO evaluations VALUES (${id}, ${evaluator}, ${workspaceId}, ${row.agent_id}, ${row.agent_version}, ${score}, ${explanation})`,
    ),
    audit: { action: "execution.evaluated", subject: id },
  });
  return results;
}

export const evaluationJob: JobKind<{ id: string }> = {
  kind: "evaluation",
  maxAttempts: 2,
  firstRetrySeconds: 60,
  run: async (job) => void (await evaluate(asSystem(job, job.workspaceId), job.payload.id)),
  giveUp: async ({ requestId }, error) =>
    log("warn", "a sampled execution was not evaluated", { request_id: requestId, code: error?.code }),
};

export const evaluateExecution = defineOperation({
  name: "evaluate_execution",
  description: "Have the model judge a completed run, with every evaluator or those that you name.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/executions/:id/evaluations" },
  input: z.strictObject({ id: Id, evaluators: z.array(Id).min(1).max(20).optional() }),
  output: z.object({ items: z.array(Evaluation) }),
  handler: async ({ id, evaluators }, ctx) => ({ items: await evaluate(ctx, id, evaluators) }),
});

export const listEvaluations = defineOperation({
  name: "list_evaluations",
  description: `Read the evaluators, the latest judgements, and the mean of the last ${COMPARED} for each version of each agent.`,
  effect: "read",
  needs: ["VIEW_ANALYTICS"],
  route: { method: "GET", path: "/api/v1/evaluations" },
  input: z.strictObject({}),
  output: z.object({
    evaluators: z.array(Evaluator),
    latest: z.array(Evaluation),
    by_version: z.array(VersionMean),
  }),
  async handler(_, ctx) {
    const recent = sql`SELECT * FROM evaluations WHERE workspace_id = ${ctx.principal.workspaceId} ORDER BY execution_id DESC LIMIT`;
    return {
      evaluators: [...(await evaluatorsOf(ctx))].map(([id, question]) => ({ id, question })),
      latest: await sql`${recent} 20`.as(Evaluation).all(ctx.env),
      by_version:
        await sql`SELECT agent_id, agent_version, evaluator, avg(score) AS mean, count(*) AS runs FROM (${recent} ${COMPARED}) WHERE agent_id IS NOT NULL GROUP BY 1, 3, 2`
          .as(VersionMean)
          .all(ctx.env),
    };
  },
});

const managing = { effect: "write", needs: ["MANAGE_WORKSPACE"] } as const;

export const putEvaluator = defineOperation({
  ...managing,
  name: "put_evaluator",
  description: "Add or replace a question for the model to judge runs by.",
  route: { method: "PUT", path: "/api/v1/evaluators/:id" },
  input: z.strictObject({ id: Slug, question: z.string().trim().min(1).max(2000) }),
  output: Evaluator,
  async handler({ id, question }, ctx) {
    await commit(ctx, {
      writes: [sql`REPLACE INTO evaluators VALUES (${ctx.principal.workspaceId}, ${id}, ${question})`],
      audit: { action: "evaluator.saved", subject: id },
    });
    return { id, question };
  },
});

export const deleteEvaluator = defineOperation({
  ...managing,
  name: "delete_evaluator",
  description: "Delete an evaluator of your own.",
  route: { method: "DELETE", path: "/api/v1/evaluators/:id" },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    const match = sql`FROM evaluators WHERE workspace_id = ${ctx.principal.workspaceId} AND id = ${id}`;
    if (!(await sql`EXISTS (SELECT 1 ${match})`.isTrue(ctx.env))) throw notFound("evaluator", id);
    await commit(ctx, { writes: [sql`DELETE ${match}`], audit: { action: "evaluator.deleted", subject: id } });
    return { id, deleted: true as const };
  },
});
