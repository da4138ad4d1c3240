import { z } from "zod";
import { findModel } from "../../models/configured.ts";
import { jsonIn } from "../../models/json-reply.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import { jsonColumn } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { notFound } from "../../platform/errors.ts";
import { Id, Name } from "../../platform/fields.ts";
import { now, sha256 } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import { defineOperation } from "../../platform/operation.ts";
import { daysAgo, type Retention } from "../../platform/retention.ts";
import { oneOf, sql, when } from "../../platform/sql.ts";
import { type Partner, SharedPartner } from "./profile.ts";
import { partnerFor, READS_PARTNERS, readPartners } from "./records.ts";
import { Analysis, Prediction, predictionOf, Scores, scoresOf, Traits, traitsOf } from "./scoring.ts";

const JUDGED = 5;
const SYSTEM = `You judge whether two companies' products complement each other. ${IS_DATA} Reply with JSON only: {"complementarity_score": 0-100, "integration_potential": 0-100, "customer_use_case_fit": 0-100, "reasoning": "a sentence or two"}.`;

/** In a fixed order, so that both sides get the same judgement. */
function promptFor(pair: readonly Partner[]): string {
  return pair
    .map(({ company_name, product_description, value_propositions }) =>
      fenced("company", JSON.stringify({ company_name, product_description, value_propositions })),
    )
    .sort()
    .join("\n");
}

async function analysesOf(env: Env, keys: readonly string[]): Promise<Map<string, Analysis>> {
  const rows = await sql`SELECT * FROM match_analyses WHERE key IN ${oneOf(keys)}`
    .as(z.object({ key: z.string(), analysis: jsonColumn(Analysis) }))
    .all(env);
  return new Map(rows.map(({ key, analysis }) => [key, analysis]));
}

/** A model that fails leaves its part absent, as if there were none. */
async function judge({ env, requestId }: Context, prompt: string): Promise<void> {
  const reply = await findModel(env)
    ?.complete({ system: SYSTEM, messages: [{ role: "user", text: prompt }], maxTokens: 400 })
    .catch(logFailure("judging a match", requestId));
  const analysis = jsonIn(reply?.text, Analysis);
  if (analysis)
    await sql`INSERT OR IGNORE INTO match_analyses VALUES (${sha256(prompt)}, ${JSON.stringify(analysis)}, ${now()})`.run(
      env,
    );
}

export async function scoresFor(env: Env, own: Partner, others: readonly Partner[]): Promise<Scores[]> {
  const keys = others.map((other) => sha256(promptFor([own, other])));
  const analyses = await analysesOf(env, keys);
  return others.map((other, index) => scoresOf(traitsOf(own), traitsOf(other), analyses.get(keys[index] ?? "")));
}

const Status = z.enum(["qualified", "unqualified", "disqualified"]);
const Matches = z.object({
  matches: z.array(
    z.object({ match_id: z.string(), status: Status, partner: SharedPartner, scores: Scores, prediction: Prediction }),
  ),
  total: z.int(),
});
const filters = { industry: Name.optional(), tier: Name.optional(), min_score: z.number().min(0).max(100).default(50) };
const limit = z.int().min(1).max(100).default(20);
type Wanted = z.output<z.ZodObject<typeof filters>> & { limit: number; status: z.infer<typeof Status> | "all" };

/** Every candidate is scored from its traits alone. Only the leaders are read whole, and only the top few go to the model. */
async function rank(
  ctx: Context,
  id: string,
  { industry, tier, min_score, limit: size, status }: Wanted,
  asksModel: boolean,
): Promise<z.input<typeof Matches>> {
  const { env } = ctx;
  const own = await partnerFor(ctx, id);
  const fits = sql`
    id != ${id} ${when(industry, sql`AND lower(profile ->> 'industry') = lower(${industry})`)} ${when(tier, sql`AND lower(profile ->> 'aws_partner_tier') = lower(${tier})`)}`;
  const rows = await sql`
    SELECT id, traits FROM partners WHERE listed AND ${fits}
    UNION ALL SELECT id, traits FROM partners WHERE workspace_id = ${own.workspace_id} AND NOT listed AND profile ->> 'status' = 'active' AND ${fits}`
    .as(z.object({ id: z.string(), traits: jsonColumn(Traits) }))
    .all(env);
  const traits = traitsOf(own);
  const statusOf = ({ disqualified, overall }: Scores): z.infer<typeof Status> =>
    disqualified ? "disqualified" : (overall ?? 0) >= min_score ? "qualified" : "unqualified";
  const byScore = (a: { scores: Scores }, b: { scores: Scores }): number =>
    Number(a.scores.disqualified) - Number(b.scores.disqualified) ||
    (b.scores.overall ?? -1) - (a.scores.overall ?? -1);
  const all = rows.map((row) => ({ id: row.id, scores: scoresOf(traits, row.traits) })).sort(byScore);
  const isWanted = ({ scores }: { scores: Scores }): boolean => status === "all" || statusOf(scores) === status;
  const top = all.slice(0, JUDGED).filter(({ scores }) => !scores.disqualified);
  const leaders = await readPartners(
    env,
    sql`id IN ${oneOf([...top, ...all.filter(isWanted).slice(0, size + JUDGED)].map((entry) => entry.id))}`,
  );
  if (asksModel) {
    const prompts = leaders
      .filter((leader) => top.some((entry) => entry.id === leader.id))
      .map((leader) => promptFor([own, leader]));
    const known = await analysesOf(env, prompts.map(sha256));
    await Promise.all(
      [...new Set(prompts)].filter((prompt) => !known.has(sha256(prompt))).map((prompt) => judge(ctx, prompt)),
    );
  }
  const exact = new Map(
    (await scoresFor(env, own, leaders)).map((scores, index) => [
      leaders[index]?.id,
      { scores, partner: leaders[index] as Partner },
    ]),
  );
  const matches = [...exact.values()].filter(isWanted).sort(byScore).slice(0, size);
  return {
    total: all.filter((entry) => isWanted(exact.get(entry.id) ?? entry)).length,
    matches: matches.map(({ partner, scores }) => ({
      match_id: [id, partner.id].sort().join("-"),
      status: statusOf(scores),
      partner,
      scores,
      prediction: predictionOf(scores),
    })),
  };
}

export const findMatches = defineOperation({
  name: "find_matches",
  description: "Rank co-marketing partners for one of list_partners' profiles. Predictions are a heuristic.",
  effect: "write",
  needs: ["MANAGE_CONTENT", "MANAGE_COMPANIES"],
  route: { method: "POST", path: "/api/v1/partners/:id/match-requests" },
  tool: { title: "Find partners", idempotent: true, needsPartners: true },
  input: z.strictObject({ id: Id, filters: z.strictObject(filters).prefault({}), limit }),
  output: Matches,
  handler: ({ id, filters: given, limit: size }, ctx) =>
    rank(ctx, id, { ...given, limit: size, status: "qualified" }, true),
});

export const listMatches = defineOperation({
  name: "list_matches",
  description: "Rank partners without asking the model anything new.",
  effect: "read",
  needs: READS_PARTNERS,
  route: { method: "GET", path: "/api/v1/partners/:id/matches" },
  input: z.strictObject({ id: Id, ...filters, limit, status: z.enum([...Status.options, "all"]).default("qualified") }),
  output: Matches,
  handler: ({ id, ...wanted }, ctx) => rank(ctx, id, wanted, false),
});

export const getMatchScores = defineOperation({
  name: "get_match_scores",
  description: "Read the breakdown of one match.",
  effect: "read",
  needs: READS_PARTNERS,
  route: { method: "GET", path: "/api/v1/matches/:id/scores" },
  input: z.strictObject({ id: Id }),
  output: Scores,
  async handler({ id }, { env, principal: { workspaceId } }) {
    const [a, b] = await readPartners(
      env,
      sql`id IN ${oneOf(id.split("-"))} AND (listed OR workspace_id = ${workspaceId})`,
    );
    if (!a || !b || ![a, b].some(({ workspace_id }) => workspace_id === workspaceId)) throw notFound("match", id);
    return (await scoresFor(env, a, [b]))[0] as Scores;
  },
});

export const matchRetention: Retention = () => [sql`DELETE FROM match_analyses WHERE created_at < ${daysAgo(30)}`];
