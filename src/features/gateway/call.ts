import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { canonicalJson, once } from "../../platform/idempotency.ts";
import { sha256 } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import { chargeRateLimit } from "../../platform/operation.ts";
import { requireCapability, requireScope } from "../../platform/permissions.ts";
import { screenArguments } from "../screening/tool-calls.ts";
import { type CallFacts, recordCall } from "./call-records.ts";
import { hold } from "./holding.ts";
import { policySetOf } from "./policy/engine.ts";
import { policyCallerOf } from "./policy/own.ts";
import { errorResult } from "./results.ts";
import { reviewCall } from "./review.ts";
import { applyTargetRules, type Call, requirePermitted, requireValidArguments, sendCall } from "./steps.ts";
import { findTarget, findTool, linkTo, targetTypeOf } from "./target-records.ts";
import type { Json, ToolReply } from "./target-type.ts";

function record(
  { ctx, tool, subject, args, ruling }: Call,
  status: CallFacts["status"],
  more: Partial<CallFacts> = {},
): Promise<void> {
  const decision = ruling ? (ruling.allowed ? "allow" : "deny") : null;
  return recordCall(
    ctx,
    { tool: tool.name, status, decision, reason: ruling?.reason, ...more },
    { subject, args: ruling && args },
  );
}

async function proceed(call: Call, { alsoCommit }: Context): Promise<ToolReply> {
  const {
    ctx: { env },
    target,
    tool,
  } = call;
  const reason = await applyTargetRules(call);
  if (target.settings.review) await reviewCall(env, target.settings.review, tool.name, call.args);
  if (reason) return hold(call, reason);
  // From here an idempotency key is spent, unless the target can tell a repeat itself.
  const spendsKey = alsoCommit && !targetTypeOf(target).isRepeatable;
  let sentAt: number | undefined;
  const result = await sendCall(call, async () => {
    if (spendsKey) await env.DB.batch(alsoCommit);
    sentAt = Date.now();
  }).catch((error: unknown) =>
    spendsKey && sentAt && error instanceof AppError ? errorResult(error) : Promise.reject(error),
  );
  // The call has happened, so a failure to record it must not be reported as its own failure, and the reply need not wait.
  call.ctx.waitUntil(
    record(call, result.isError ? "failed" : "ok", { duration_ms: Date.now() - (sentAt ?? 0) }).catch(
      logFailure("recording a call", call.ctx.requestId),
    ),
  );
  return result;
}

export interface CallOptions {
  idempotencyKey?: string | undefined;
  /** The agent that makes the call for the caller, if it is not the credential itself. */
  agent?: string | undefined;
}

/** A call of a target's tool, through every check in order. It throws if the call is refused or the target fails. */
export async function callGatewayTool(
  caller: Context,
  name: string,
  args: Json,
  { idempotencyKey, agent }: CallOptions = {},
): Promise<ToolReply> {
  const ctx = await chargeRateLimit(caller);
  const { env, principal } = ctx;
  const [tool, rules] = await Promise.all([
    findTool(env, principal.workspaceId, name),
    policySetOf(env, principal.workspaceId),
  ]);
  const target = tool && (await findTarget(env, principal.workspaceId, tool.target));
  if (!tool || !target) throw notFound("tool", name);
  requireScope(principal, "write");
  requireCapability(principal, ["USE_TOOLS"], name);
  const subject = policyCallerOf(principal);
  // An agent that loops must not move money twice, so there the call is its own key.
  const movesMoney = targetTypeOf(target).isRepeatable && !tool.definition.annotations?.readOnlyHint;
  const given = idempotencyKey ?? (movesMoney ? sha256(canonicalJson([name, args])) : undefined);
  const link = await linkTo(ctx, target, { person: principal.memberId, agent: agent ?? principal.id });
  const call: Call = {
    ctx,
    tool,
    target,
    rules,
    subject,
    link,
    args,
    key: given ? sha256(`${subject.id} ${given}`) : crypto.randomUUID(),
  };
  try {
    requireValidArguments(call);
    await screenArguments(env, principal.workspaceId, target.settings, args);
    requirePermitted(call);
    return given
      ? ((await once(ctx, `tool ${sha256(given)}`, [name, args], (keyed) => proceed(call, keyed))) as ToolReply)
      : await proceed(call, ctx);
  } catch (error) {
    // Messages about arguments can quote them.
    if (error instanceof AppError)
      await record(call, error.status < 500 ? "denied" : "failed", {
        reason: call.ruling && error.code !== "invalid_input" ? error.message : error.code,
      });
    throw error;
  }
}
