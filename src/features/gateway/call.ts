import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { canonicalJson, forgetReply, once, replayKeyOf } from "../../platform/idempotency.ts";
import { sha256 } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import { chargeRateLimit } from "../../platform/operation.ts";
import { requireCapability, requireScope } from "../../platform/permissions.ts";
import { identityOf } from "../access/identity.ts";
import { screenArguments } from "../screening/tool-calls.ts";
import { type CallFacts, recordCall, recordOutcome } from "./call-records.ts";
import { hold } from "./holding.ts";
import { policySetOf } from "./policy/engine.ts";
import { policyCallerOf } from "./policy/own.ts";
import { errorResult } from "./results.ts";
import { reviewCall } from "./review.ts";
import { applyTargetRules, type Call, decisionOf, requirePermitted, requireValidArguments, sendCall } from "./steps.ts";
import {
  destinationHashOf,
  findTarget,
  findTool,
  type GatewayTool,
  linkTo,
  type Target,
  targetTypeOf,
} from "./target-records.ts";
import { type Json, ToolReply } from "./target-type.ts";

export interface CallOptions {
  idempotencyKey?: string | undefined;
  /** The agent that makes the call for the caller, if it is not the credential itself. */
  agent?: string | undefined;
}

/** A call that is not held, with its record. */
interface DirectCall extends Call {
  /** Set once it is recorded as running. */
  recordId?: string;
  sentAt?: number;
}

function mayChangeSomething({ definition }: GatewayTool): boolean {
  return definition.annotations?.readOnlyHint !== true;
}

async function record(call: DirectCall, status: CallFacts["status"], reason = call.ruling?.reason): Promise<void> {
  const { ctx, tool, subject, args, ruling, recordId, sentAt } = call;
  const facts = {
    tool: tool.name,
    status,
    decision: decisionOf(call),
    reason,
    duration_ms: sentAt && Date.now() - sentAt,
  };
  if (recordId) await recordOutcome(ctx, recordId, facts);
  else call.recordId = await recordCall(ctx, facts, { subject, args: ruling && args });
}

function recordFailure(call: DirectCall, error: AppError): Promise<void> {
  // Messages about arguments can quote them.
  const reason = call.ruling && error.code !== "invalid_input" ? error.message : error.code;
  const isInDoubt = call.recordId && (error.code === "upstream_timeout" || error.details.extra?.may_have_run === true);
  if (isInDoubt) return record(call, "outcome_unknown", reason);
  return record(call, error.status < 500 && !call.sentAt ? "denied" : "failed", reason);
}

async function holdOrSend(call: DirectCall, { alsoCommit }: Context): Promise<ToolReply> {
  const { ctx, target, tool, args: asked } = call;
  const reason = await applyTargetRules(call);
  if (target.settings.review) await reviewCall(ctx.env, target.settings.review, tool.name, call.args);
  if (reason) return hold(call, reason, asked);

  // From here an idempotency key is spent, unless the target can tell a repeat itself.
  const spendsKey = alsoCommit && !targetTypeOf(target).isRepeatable;
  const beforeSending = async (): Promise<void> => {
    if (mayChangeSomething(tool)) await record(call, "running");
    if (spendsKey) await ctx.env.DB.batch(alsoCommit);
    call.sentAt = Date.now();
  };
  try {
    const reply = await sendCall(call, beforeSending);
    // The call has happened, so a failure to record that must not be reported as its own failure, and the reply need not wait.
    ctx.waitUntil(record(call, reply.isError ? "failed" : "ok").catch(logFailure("recording a call", ctx.requestId)));
    return reply;
  } catch (error) {
    if (!spendsKey || !call.sentAt || !(error instanceof AppError)) throw error;
    await recordFailure(call, error).catch(logFailure("recording a call", ctx.requestId));
    return errorResult(error);
  }
}

/** How a repeat of a call is known. */
interface Repeats {
  /** The idempotency key that the target is sent. */
  key: string;
  /** Set if a repeat is answered here, with the first call's reply. */
  replay?: { owner: string; key: string };
}

function repeatsOf(
  { principal }: Context,
  target: Target,
  tool: GatewayTool,
  args: Json,
  callersKey: string | undefined,
): Repeats {
  const byCaller = callersKey ? { owner: principal.id, key: `tool ${sha256(callersKey)}` } : undefined;
  if (!targetTypeOf(target).mustNotRepeat?.(tool.definition.name, args)) {
    const key = callersKey ? sha256(`${identityOf(principal).id} ${callersKey}`) : crypto.randomUUID();
    return { key, replay: byCaller };
  }
  // Neither an agent that loops nor a second one may move the same money twice, so the call is its own key, whoever makes it.
  const owner = `target ${target.workspace_id} ${target.name}`;
  const key = sha256(canonicalJson([owner, tool.name, args, callersKey ?? null]));
  return { key, replay: byCaller ?? { owner, key: `${key} ${destinationHashOf(target)}` } };
}

async function runChecked(call: DirectCall, { replay }: Repeats): Promise<ToolReply> {
  const { ctx, target, tool, args } = call;
  try {
    requireValidArguments(call);
    await screenArguments(ctx.env, target.workspace_id, target.settings, args);
    requirePermitted(call);
    if (!replay) return await holdOrSend(call, ctx);
    call.replayKey = replayKeyOf(replay.owner, replay.key);
    const reply = await once(ctx, replay.key, [tool.name, args], (keyed) => holdOrSend(call, keyed), replay.owner);
    if (call.wasTurnedAway) await forgetReply(call.replayKey).run(ctx.env);
    return ToolReply.parse(reply);
  } catch (error) {
    if (error instanceof AppError) await recordFailure(call, error);
    throw error;
  }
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

  const repeats = repeatsOf(ctx, target, tool, args, idempotencyKey);
  const link = await linkTo(ctx, target, { person: principal.memberId, agent: agent ?? principal.id });
  const running = runChecked(
    { ctx, tool, target, rules, subject: policyCallerOf(principal), link, args, key: repeats.key },
    repeats,
  );
  // So that its outcome is recorded even if the caller goes away.
  ctx.waitUntil(running.catch(() => undefined));
  return running;
}
