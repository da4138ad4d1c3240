import { z } from "zod";
import { canRead, SCOPES } from "../../formats/scope.ts";
import { jsonColumn, optionalColumn } from "../../platform/columns.ts";
import type { Context } from "../../platform/context.ts";
import { type AppError, notFound } from "../../platform/errors.ts";
import { holds, type Principal } from "../../platform/permissions.ts";
import { daysAgo, type Retention } from "../../platform/retention.ts";
import { oneOf, type Sql, sql } from "../../platform/sql.ts";
import { CheckVerdict } from "../content/check-shape.ts";
import { ScopeName } from "../documents/store.ts";
import { GuardrailChoice } from "../guardrails/resolve.ts";
import { Fault, faultsOfError } from "../screening/faults.ts";

export const ExecutionStatus = z.enum(["queued", "running", "completed", "failed", "cancelled"]);
export const IS_OPEN = sql`status IN ('queued', 'running')`;
export const PRIORITIES = ["low", "normal", "high"] as const;

export const ExecutionFailure = z.object({
  code: z.string(),
  message: z.string(),
  findings: z.array(Fault).optional(),
});
export type ExecutionFailure = z.infer<typeof ExecutionFailure>;

export const PlannedStep = z.object({
  capability: z.string(),
  settings: z.record(z.string(), z.unknown()).default({}),
});
export type PlannedStep = z.infer<typeof PlannedStep>;

export const StepRecord = z.object({
  capability: z.string(),
  status: z.enum(["running", "completed", "failed"]),
  guardrail: GuardrailChoice.optional(),
  masked: z.boolean().optional(),
  model_calls: z.int(),
  /** The first text failed its check, and the second passed. */
  healed: z.boolean(),
  input_tokens: z.int(),
  output_tokens: z.int(),
  credits: z.int(),
  duration_ms: z.int(),
  /** What was wrong with the first text. */
  findings: z.array(Fault).optional(),
  content_id: z.string().optional(),
  asset_ids: z.array(z.string()).optional(),
  content_revision: z.int().optional(),
  /** Of the item that it made, when it made it. */
  verdict: CheckVerdict.optional(),
});
export type StepRecord = z.infer<typeof StepRecord>;

export const ExecutionSummary = z.object({
  id: z.string(),
  slug: z.string(),
  status: ExecutionStatus,
  priority: z.enum(PRIORITIES),
  brand_voice_id: z.string().nullable(),
  agent_id: z.string().nullable(),
  credits: z.int(),
  duration_ms: z.int().nullable(),
  created_at: z.string(),
  finished_at: z.string().nullable(),
  error: ExecutionFailure.optional(),
});
export const Execution = ExecutionSummary.extend({
  plan: z.array(PlannedStep),
  steps: z.array(StepRecord),
  input_tokens: z.int(),
  output_tokens: z.int(),
});
export const ExecutionRow = ExecutionSummary.omit({ duration_ms: true })
  .extend({
    plan: jsonColumn(z.array(PlannedStep)),
    steps: jsonColumn(z.array(StepRecord)),
    error: optionalColumn(jsonColumn(ExecutionFailure)),
    credential_id: z.string(),
    reader: ScopeName,
    agent_version: z.int().nullable(),
    started_at: z.string().nullable(),
  })
  .transform((row) => ({
    ...row,
    duration_ms: row.started_at && row.finished_at ? Date.parse(row.finished_at) - Date.parse(row.started_at) : null,
    input_tokens: row.steps.reduce((sum, step) => sum + step.input_tokens, 0),
    output_tokens: row.steps.reduce((sum, step) => sum + step.output_tokens, 0),
  }));
export type Execution = z.output<typeof ExecutionRow>;

export function failureOf(error: AppError): ExecutionFailure {
  return { code: error.code, message: error.message, findings: faultsOfError(error) };
}

/** A run that used private facts exists only for those who may read them. */
export function visibleExecutions(principal: Principal): Sql {
  const reader = holds(principal, "MANAGE_COMPANIES") ? "private" : "pitch-shareable";
  return sql`workspace_id = ${principal.workspaceId} AND reader IN ${oneOf(SCOPES.filter((scope) => canRead(reader, scope)))}`;
}

export async function readExecution({ env, principal }: Context, id: string): Promise<Execution> {
  const row = await sql`SELECT * FROM executions WHERE id = ${id} AND ${visibleExecutions(principal)}`
    .as(ExecutionRow)
    .first(env);
  if (!row) throw notFound("execution", id);
  return row;
}

export function isFinished({ status }: Pick<Execution, "status">): boolean {
  return status !== "queued" && status !== "running";
}

export const executionRetention: Retention = () => [
  sql`DELETE FROM executions WHERE finished_at < ${daysAgo(400)} AND NOT EXISTS (SELECT 1 FROM execution_assets WHERE execution_id = executions.id)`,
];
