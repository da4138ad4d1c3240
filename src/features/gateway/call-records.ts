import { z } from "zod";
import { JsonObject } from "../../platform/columns.ts";
import { type AuditEntry, type Change, commit } from "../../platform/commit.ts";
import type { Acting } from "../../platform/context.ts";
import { asSystem, type Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { newId, now } from "../../platform/ids.ts";
import { isOlderThan, type Retention } from "../../platform/retention.ts";
import { seal, unseal } from "../../platform/secrets.ts";
import { insert, sql } from "../../platform/sql.ts";

export const CallView = z.object({
  id: z.string(),
  tool: z.string(),
  caller: z.string(),
  status: z.enum(["ok", "failed", "denied", "logged", "held", "running", "outcome_unknown"]),
  decision: z.enum(["allow", "deny"]).nullable().describe("What policy said, whether or not it was enforced."),
  reason: z.string().nullable(),
  duration_ms: z.int().nullable(),
  created_at: z.string(),
});
export const CallRow = CallView.extend({
  workspace_id: z.string(),
  sealed: z.string(),
  fingerprint: z.string().nullable(),
});
export type CallRow = z.infer<typeof CallRow>;
export type CallFacts = Pick<CallRow, "tool" | "status"> &
  Partial<Pick<CallRow, "decision" | "reason" | "duration_ms" | "fingerprint">>;

/** Encrypted, since arguments can hold personal data. Those that a guardrail refused are not kept at all. */
const CallDetails = z.object({
  /** The caller, as policy saw them. */
  subject: z.object({ id: z.string(), tags: z.record(z.string(), z.string()) }),
  args: JsonObject.optional(),
  /** What a held call needs in order to run later. */
  held: z
    .object({
      credential: z.string(),
      version: z.int(),
      key: z.string(),
      agent: z.string(),
      /** A call that was held by version 0.1 has none of these three. */
      destination: z.string().optional(),
      /** The arguments before the target's rules made them exact, if they did. */
      asked: JsonObject.optional(),
      /** Where the reply "it is held" is stored for repeats. */
      replayKey: z.string().optional(),
    })
    .optional(),
});
export type CallDetails = z.infer<typeof CallDetails>;

const AUDIT_ACTIONS: Partial<Record<CallRow["status"], string>> = {
  denied: "tool.denied",
  held: "tool.held",
  running: "tool.started",
};

function callAudit(id: string, { tool, status, decision, reason }: CallFacts): AuditEntry {
  return {
    action: AUDIT_ACTIONS[status] ?? "tool.called",
    subject: tool,
    detail: { call_id: id, status, decision, reason },
  };
}

export async function stageCall(
  ctx: Acting,
  facts: CallFacts,
  details: CallDetails,
): Promise<{ id: string; change: Change }> {
  const id = newId("call");
  const { workspaceId: workspace_id, name: caller } = ctx.principal;
  const row = {
    ...facts,
    workspace_id,
    id,
    caller,
    sealed: await seal(ctx.env, `call ${id}`, details),
    created_at: now(),
  };
  return { id, change: { writes: [insert("tool_calls", row)], audit: callAudit(id, facts) } };
}

/** A record is not the call's effect, so it spends no idempotency key. Gives the record's id. */
export async function recordCall(ctx: Acting, facts: CallFacts, details: CallDetails): Promise<string> {
  const { id, change } = await stageCall(ctx, facts, details);
  await commit({ ...ctx, alsoCommit: undefined }, change);
  return id;
}

/** Adds the outcome to a call that was recorded as running. */
export function recordOutcome(ctx: Acting, id: string, facts: CallFacts): Promise<void> {
  const { status, reason, duration_ms } = facts;
  const write = sql`
    UPDATE tool_calls SET (status, reason, duration_ms) = (${status}, ${reason}, ${duration_ms}) WHERE workspace_id = ${ctx.principal.workspaceId} AND id = ${id}`;
  return commit({ ...ctx, alsoCommit: undefined }, { writes: [write], audit: callAudit(id, facts) });
}

/** Longer than any call can take, with its retries. */
const ABANDONED_AFTER_MS = 15 * 60_000;

/** A held call has a job to finish it. Any other that is still running has lost its request. */
export async function closeAbandonedCalls(runtime: Runtime): Promise<void> {
  const startedBy = new Date(Date.now() - ABANDONED_AFTER_MS).toISOString();
  const abandoned =
    await sql`SELECT * FROM tool_calls WHERE status = 'running' AND created_at < ${startedBy} AND fingerprint IS NULL LIMIT 100`
      .as(CallRow)
      .all(runtime.env);
  const reason = "The server stopped during the call, so it may or may not have run.";
  for (const call of abandoned)
    await recordOutcome(asSystem(runtime, call.workspace_id), call.id, { ...call, status: "outcome_unknown", reason });
}

export function findCall(env: Env, workspaceId: string, id: string): Promise<CallRow | undefined> {
  return sql`SELECT * FROM tool_calls WHERE workspace_id = ${workspaceId} AND id = ${id}`.as(CallRow).first(env);
}

export function detailsOf(env: Env, { id, sealed }: CallRow): Promise<CallDetails> {
  return unseal(env, `call ${id}`, sealed, CallDetails);
}

export const callRetention: Retention = () => [sql`DELETE FROM tool_calls WHERE ${isOlderThan("call", 30)}`];
