import { z } from "zod";
import { JsonObject } from "../../platform/columns.ts";
import { type Change, commit } from "../../platform/commit.ts";
import type { Acting } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { newId, now } from "../../platform/ids.ts";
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
  held: z.object({ credential: z.string(), version: z.int(), key: z.string(), agent: z.string() }).optional(),
});
export type CallDetails = z.infer<typeof CallDetails>;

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
  const { tool, status, decision, reason } = facts;
  const action = status === "denied" || status === "held" ? `tool.${status}` : "tool.called";
  return {
    id,
    change: {
      writes: [insert("tool_calls", row)],
      audit: { action, subject: tool, detail: { call_id: id, status, decision, reason } },
    },
  };
}

export async function recordCall(ctx: Acting, facts: CallFacts, details: CallDetails): Promise<void> {
  await commit({ ...ctx, alsoCommit: undefined }, (await stageCall(ctx, facts, details)).change);
}

export function findCall(env: Env, workspaceId: string, id: string): Promise<CallRow | undefined> {
  return sql`SELECT * FROM tool_calls WHERE workspace_id = ${workspaceId} AND id = ${id}`.as(CallRow).first(env);
}

export function detailsOf(env: Env, { id, sealed }: CallRow): Promise<CallDetails> {
  return unseal(env, `call ${id}`, sealed, CallDetails);
}
