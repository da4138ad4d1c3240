import { z } from "zod";
import { CustomPattern } from "../../checks/pii/custom.ts";
import { FreshCache } from "../../platform/cache.ts";
import { FlagColumn, jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { type Sql, sql } from "../../platform/sql.ts";

const Pattern = z
  .strictObject({ name: z.string().trim().min(1).max(60), pattern: z.string().min(1).max(500) })
  .superRefine(({ name, pattern }, issues) => {
    try {
      new CustomPattern(name, pattern);
    } catch (error) {
      issues.addIssue({
        code: "custom",
        path: ["pattern"],
        message: `This is not a usable RE2 pattern: ${(error as Error).message}`,
      });
    }
  });

const ProxyGuards = z.strictObject({
  mask_personal_data: z.boolean(),
  screen_injection: z.boolean(),
  token_budget: z.boolean(),
  moderate: z.boolean(),
  max_tokens: z.int().min(1).max(1_000_000),
  max_latency_ms: z.int().min(1).max(30_000),
});
export type ProxyGuards = z.infer<typeof ProxyGuards>;

export const settingFields = {
  proxy_guards: ProxyGuards.partial(),
  default_guardrail_id: Id.nullable(),
  default_guardrail_version: Id.nullable(),
  require_guardrails: z.boolean().describe("Refuse to call a model without a guardrail."),
  monthly_credit_cap: z.int().min(0).nullable(),
  pii_patterns: z.array(Pattern).max(20).describe("The workspace's own kinds of personal data, in RE2 syntax."),
  evaluation_sample_rate: z.number().min(0).max(1).describe("The share of runs that the model judges."),
  required_approvals: z.int().min(0).max(10),
  require_second_person: z.boolean().describe("Stop a person from approving their own request."),
  require_verified: z
    .boolean()
    .describe("An item with open claims needs an approval, even if required_approvals is 0."),
};
export const PolicyMode = z.enum(["ENFORCE", "LOG_ONLY"]);
const WorkspaceSettings = z.object({
  ...settingFields,
  policy_mode: PolicyMode,
  proxy_guards: ProxyGuards,
  pii_patterns: z.array(z.object({ name: z.string(), pattern: z.string() })),
});
export type WorkspaceSettings = z.infer<typeof WorkspaceSettings>;

const DEFAULTS: WorkspaceSettings = {
  policy_mode: "ENFORCE",
  proxy_guards: {
    mask_personal_data: true,
    screen_injection: true,
    token_budget: true,
    moderate: true,
    max_tokens: 8000,
    max_latency_ms: 1000,
  },
  evaluation_sample_rate: 0,
  required_approvals: 1,
  require_second_person: false,
  require_verified: false,
  pii_patterns: [],
  default_guardrail_id: null,
  default_guardrail_version: null,
  require_guardrails: false,
  monthly_credit_cap: null,
};

export const Workspace = WorkspaceSettings.extend({
  id: z.string(),
  slug: z.string(),
  name: z.string(),
  has_aws_credentials: z.boolean(),
  has_partners: z.boolean(),
});
export type Workspace = z.infer<typeof Workspace>;

const WorkspaceRow = z.object({
  slug: z.string(),
  name: z.string(),
  settings: jsonColumn(WorkspaceSettings.extend({ proxy_guards: ProxyGuards.partial() }).partial()),
  has_aws: FlagColumn,
  has_partners: FlagColumn,
});

const workspaces = new FreshCache<Workspace>("settings");

export function workspaceOf(env: Env, id: string): Promise<Workspace> {
  return workspaces.get(id, async () => {
    const row =
      await sql`SELECT slug, name, settings, aws_credentials IS NOT NULL AS has_aws, EXISTS (SELECT 1 FROM partners WHERE workspace_id = ${id}) AS has_partners FROM workspaces WHERE id = ${id}`
        .as(WorkspaceRow)
        .first(env);
    if (!row) throw new Error(`Workspace ${id} is missing.`);
    const stored = row.settings;
    return {
      ...DEFAULTS,
      ...stored,
      proxy_guards: { ...DEFAULTS.proxy_guards, ...stored.proxy_guards },
      id,
      slug: row.slug,
      name: row.name,
      has_aws_credentials: row.has_aws,
      has_partners: row.has_partners,
    };
  });
}

export const getWorkspace = defineOperation({
  name: "get_workspace",
  description: "Read the credential's workspace and its settings.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/workspace" },
  input: z.strictObject({}),
  output: Workspace,
  handler: (_, { env, principal }) => workspaceOf(env, principal.workspaceId),
});

/** Settings that are left out keep their values, and null puts one back to its default. */
export function patchSettings(workspaceId: string, patch: object, name?: string): Sql {
  return sql`UPDATE workspaces SET name = coalesce(${name}, name), settings = json_patch(settings, ${JSON.stringify(patch)}) WHERE id = ${workspaceId}`;
}
