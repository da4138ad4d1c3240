import type { Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { span } from "../../platform/tracing.ts";
import { noteOutcome, requireClosed } from "./breaker.ts";
import type { CallFacts } from "./call-records.ts";
import { type PolicyCaller, type PolicySet, type Ruling, rule, visibility } from "./policy/engine.ts";
import { replyOf } from "./results.ts";
import { lookalikeProblems, problemsBy } from "./schemas.ts";
import { type GatewayTool, type Target, targetTypeOf } from "./target-records.ts";
import type { Invocation, Json, Link, ToolReply } from "./target-type.ts";
import { isOutage, type RuledCall, type ToolResult } from "./target-type.ts";

/** A call on its way through the gateway. */
export interface Call {
  ctx: Context;
  tool: GatewayTool;
  target: Target;
  rules: PolicySet;
  subject: PolicyCaller;
  link: Link;
  key: string;
  args: Json;
  ruling?: Ruling;
  reserve?: RuledCall["reserve"];
  /** Where its reply is stored for repeats, if it is. */
  replayKey?: string;
  wasTurnedAway?: boolean;
}

const MAX_ARGUMENT_BYTES = 256 * 1024;

export function requireValidArguments({ tool, args, rules, subject }: Call): void {
  if (Buffer.byteLength(JSON.stringify(args)) > MAX_ARGUMENT_BYTES)
    throw new AppError("too_large", "The arguments are larger than 256 KiB.");
  const errors = [
    ...problemsBy(tool.definition.inputSchema, args),
    ...lookalikeProblems(tool.definition.inputSchema, args),
  ];
  if (errors.length === 0) return;
  // The errors would describe a tool that this caller is not shown.
  if (!visibility(rules, subject)(tool)) throw new AppError("policy_denied", "No policy permits this call.");
  throw new AppError(
    "invalid_input",
    errors.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join(" "),
    { errors },
  );
}

export function requirePermitted(call: Call): void {
  call.ruling = rule(call.rules, call.subject, call.tool, call.args, () => call.tool.definition.inputSchema);
  if (!call.ruling.allowed && call.rules.enforced) throw new AppError("policy_denied", call.ruling.reason);
}

function invocationOf({ tool: { name, definition }, args, key }: Call): Invocation {
  return { name: definition.name, exposedName: name, definition, args, key };
}

/** Gives the reason for holding the call, if there is one. Arguments that the rules fill in go past policy again. */
export async function applyTargetRules(call: Call): Promise<string | undefined> {
  const ruled = await targetTypeOf(call.target).rules?.(call.target.config, invocationOf(call), call.link);
  call.reserve = ruled?.reserve;
  if (ruled && ruled.args !== call.args) {
    call.args = ruled.args;
    requirePermitted(call);
  }
  return call.ruling?.approval ?? ruled?.approval;
}

/** The breaker, the call itself, and the checks on its result. `beforeSending` runs once nothing else can stop it. */
export async function sendCall(call: Call, beforeSending: () => Promise<unknown>): Promise<ToolReply> {
  const { target, link, tool } = call;
  const { env } = call.ctx;
  await requireClosed(env, target);
  const release = await call.reserve?.();
  await beforeSending().catch(async (error: unknown) => {
    await release?.();
    throw error;
  });
  const attributes = { "gen_ai.operation.name": "execute_tool", "gen_ai.tool.name": tool.name };
  const callTarget = (): Promise<ToolResult> => targetTypeOf(target).call(target.config, invocationOf(call), link);
  const result = await span(`execute_tool ${tool.name}`, attributes, callTarget).catch(async (error: unknown) => {
    if (isOutage(error)) await noteOutcome(env, target, true);
    if (error instanceof AppError && error.details.extra?.may_have_run === false) await release?.();
    throw error;
  });
  if (result.isError) await release?.();
  call.wasTurnedAway = result.wasTurnedAway;
  await noteOutcome(env, target, false);
  return replyOf(env, target, tool.definition, result, link.secrets);
}

export function decisionOf({ ruling }: Call): CallFacts["decision"] {
  if (!ruling) return null;
  return ruling.allowed ? "allow" : "deny";
}
