import { z } from "zod";
import { FreshCache } from "../../platform/cache.ts";
import { jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { readTogether, type Sql, sql } from "../../platform/sql.ts";

const Phrases = z.array(z.string().trim().min(1).max(200)).max(500);

export const ruleFields = {
  personal_data: z.enum(["mask", "block", "allow"]),
  strict_grounding: z.boolean().describe("Turn grounding warnings into errors."),
  judge: z.boolean().describe("Ask the model about the claims that the checker leaves open."),
  injection: z.boolean(),
  moderation: z.boolean(),
  blocked_words: Phrases,
  blocked_topics: z
    .array(z.strictObject({ name: z.string().trim().min(1).max(100), phrases: Phrases.default([]) }))
    .max(50)
    .describe("A topic is found by its name or one of its phrases."),
  max_input_tokens: z.int().min(1).max(1_000_000).describe("Estimated at four bytes a token."),
};
export const GuardrailRules = z.object(ruleFields);
export type GuardrailRules = z.infer<typeof GuardrailRules>;

const Guardrail = z.object({
  id: z.string(),
  name: z.string(),
  kind: z.enum(["builtin", "custom", "bedrock"]),
  version: z.string(),
  status: z.string(),
  rules: GuardrailRules,
});
export type Guardrail = z.infer<typeof Guardrail>;

export const Mapping = z.object({
  slug: z.string(),
  guardrail_id: z.string(),
  guardrail_version: z.string().nullable(),
  priority: z.int(),
  description: z.string(),
});
export type Mapping = z.infer<typeof Mapping>;

export const NO_RULES: GuardrailRules = {
  personal_data: "allow",
  strict_grounding: false,
  judge: false,
  injection: false,
  moderation: false,
  blocked_words: [],
  blocked_topics: [],
  max_input_tokens: 1_000_000,
};
export const PROD_RULES: GuardrailRules = {
  ...NO_RULES,
  personal_data: "mask",
  injection: true,
  moderation: true,
  max_input_tokens: 32_000,
};

const tier = (id: string, name: string, rules: GuardrailRules): Guardrail => ({
  id,
  name,
  kind: "builtin",
  version: "1",
  status: "active",
  rules,
});
export const TIERS: readonly Guardrail[] = [
  tier("dev", "Development", { ...PROD_RULES, moderation: false }),
  tier("prod", "Production", PROD_RULES),
  tier("enterprise", "Enterprise", { ...PROD_RULES, personal_data: "block", strict_grounding: true }),
];

export interface GuardrailSet {
  guardrails: Guardrail[];
  /** Highest priority first. */
  mappings: Mapping[];
}

const GuardrailRow = z.object({ definition: jsonColumn(Guardrail) });
const sets = new FreshCache<GuardrailSet>("settings", 200);

export function guardrailsOf(env: Env, workspaceId: string): Promise<GuardrailSet> {
  return sets.get(workspaceId, async () => {
    const [rows, mappings] = await readTogether(
      env,
      sql`SELECT definition FROM guardrails WHERE workspace_id = ${workspaceId} ORDER BY id`.as(GuardrailRow),
      sql`SELECT * FROM guardrail_mappings WHERE workspace_id = ${workspaceId} ORDER BY priority DESC`.as(Mapping),
    );
    const stored = rows.map(({ definition }) => definition);
    return {
      guardrails: [...new Map([...TIERS, ...stored].map((guardrail) => [guardrail.id, guardrail])).values()],
      mappings,
    };
  });
}

/** Replaces a mapping of the same priority. */
export function storeMapping(
  workspaceId: string,
  { slug, priority, guardrail_id, guardrail_version, description }: Mapping,
): Sql {
  return sql`REPLACE INTO guardrail_mappings VALUES (${workspaceId}, ${slug}, ${priority}, ${guardrail_id}, ${guardrail_version}, ${description})`;
}

export function deleteMappings(workspaceId: string, slug: string): Sql {
  return sql`DELETE FROM guardrail_mappings WHERE workspace_id = ${workspaceId} AND slug = ${slug}`;
}
