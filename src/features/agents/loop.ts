import { type ChatMessage, type ToolCall, textOf } from "../../models/chat.ts";
import { requireChat } from "../../models/configured.ts";
import { fenced } from "../../models/prompts.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import { isRecord } from "../../platform/validate.ts";
import { screenCompletion, screenStream } from "../chat/output.ts";
import { inputSchemaOf } from "../gateway/own-tools.ts";
import { errorResult } from "../gateway/results.ts";
import { callAnyTool, toolsFor } from "../gateway/toolbox.ts";
import type { AnswerScreen } from "../screening/answers.ts";
import type { AppliedGuardrail } from "../screening/guardrail.ts";
import type { Agent } from "./records.ts";

export interface Turn {
  ctx: Context;
  agent: Agent;
  answerScreen: AnswerScreen;
  guardrail: AppliedGuardrail;
  signal: AbortSignal;
  /** What claims may rest on. Tools' results are added to it. */
  sources: string[];
  usage: { input_tokens: number; output_tokens: number };
  toolCalls: { name: string; ok: boolean }[];
  say(text: string): void;
}

export type StopReason = "end_turn" | "max_tokens" | "max_steps";

const MAX_STEPS = 8;
const MAX_CALLS_IN_STEP = 8;
const MAX_TOKENS = 200_000;
const MAX_TOOLS = 128;
const MAX_RESULT_LENGTH = 24_000;

function isAllowed({ tools }: Agent, name: string): boolean {
  return tools.some((pattern) => (pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern));
}

async function offeredTools({ ctx, agent }: Turn): Promise<{ type: string; function: { name: string } }[]> {
  const { own, outside } = await toolsFor(ctx);
  const all = [
    ...own.map((operation) => ({
      name: operation.name,
      description: operation.description,
      parameters: inputSchemaOf(operation),
    })),
    ...outside.map(({ name, definition }) => ({
      name,
      description: definition.description,
      parameters: definition.inputSchema,
    })),
  ];
  return all
    .filter(({ name }) => isAllowed(agent, name))
    .slice(0, MAX_TOOLS)
    .map((tool) => ({ type: "function", function: tool }));
}

/** Whatever the model was told or talked into, the call is the caller's: their rights as they are now, and their policy. */
async function runTool(
  { ctx, agent, guardrail, sources, toolCalls }: Turn,
  { function: call }: ToolCall,
  position: number,
): Promise<string> {
  const name = call?.name ?? "";
  const run = async (): ReturnType<typeof callAnyTool> => {
    if (!isAllowed(agent, name) || position >= MAX_CALLS_IN_STEP)
      throw new AppError("forbidden", "This agent may not make that call.");
    const args: unknown = await new Response(call?.arguments).json().catch(() => undefined);
    if (!isRecord(args)) throw new AppError("invalid_input", "The arguments are not a JSON object.");
    return callAnyTool(
      { ...ctx, isRateLimitCharged: false, alsoCommit: undefined, principal: (await ctx.recheck?.()) ?? ctx.principal },
      name,
      args,
      { agent: agent.id },
    );
  };
  const { content, isError } = await run().catch((error: unknown) => errorResult(toAppError(error, ctx.requestId)));
  toolCalls.push({ name: name.slice(0, 64), ok: !isError });
  const masked = guardrail.mask(
    content
      .map(({ text }) => (typeof text === "string" ? text : "[not text]"))
      .join("\n")
      .slice(0, MAX_RESULT_LENGTH * 2),
  );
  const text =
    masked.length > MAX_RESULT_LENGTH ? `${masked.slice(0, MAX_RESULT_LENGTH).toWellFormed()} [cut short]` : masked;
  // These two give back the model's own words, which must not come to support themselves.
  if (!isError && name !== "check_content" && name !== "save_content") sources.push(text);
  return fenced(`result of ${name}`, text);
}

async function nextMessage(
  turn: Turn,
  request: { messages: ChatMessage[] },
): Promise<{ message: ChatMessage; finish: string | null | undefined }> {
  const { ctx, agent, answerScreen, signal, usage } = turn;
  const backend = requireChat(ctx.env, "bedrock", agent.model);
  const stop = (error: AppError): never => {
    throw error;
  };
  const asChunk = async function* (): ReturnType<typeof screenStream> {
    const { choices, ...rest } = await screenCompletion(await backend.complete(request, signal), answerScreen, stop);
    yield { ...rest, choices: choices.map(({ message, ...choice }) => ({ ...choice, delta: message })) };
  };
  const chunks = ctx.onText
    ? screenStream(
        await backend.stream({ ...request, stream: true, stream_options: { include_usage: true } }, signal),
        answerScreen,
        stop,
      )
    : asChunk();
  const message: ChatMessage = { role: "assistant", content: "" };
  let finish: string | null | undefined;
  for await (const {
    choices: [choice],
    usage: used,
  } of chunks) {
    const text = textOf(choice?.delta ?? {});
    if (text) turn.say(text);
    message.content += text;
    message.tool_calls ??= choice?.delta.tool_calls?.map(({ index: _, ...call }) => call);
    finish = choice?.finish_reason ?? finish;
    usage.input_tokens += used?.prompt_tokens ?? 0;
    usage.output_tokens += used?.completion_tokens ?? 0;
  }
  if (finish === "content_filter")
    throw new AppError("guardrail_blocked", "The provider's own filter withheld the answer.");
  return { message, finish };
}

/** Asks the model, runs the tools that it calls, and asks again, until it answers or a bound is reached. */
export async function runLoop(turn: Turn, messages: ChatMessage[]): Promise<StopReason> {
  const tools = await offeredTools(turn);
  for (let step = 1; ; step++) {
    const { message, finish } = await nextMessage(turn, { messages, ...(tools.length > 0 && { tools }) });
    if (finish === "length") return "max_tokens";
    if (!message.tool_calls?.length) return "end_turn";
    if (turn.usage.input_tokens + turn.usage.output_tokens > MAX_TOKENS) return "max_tokens";
    if (step === MAX_STEPS) return "max_steps";
    if (message.content) turn.say("\n\n");
    messages.push(message);
    for (const [position, call] of message.tool_calls.entries()) {
      turn.signal.throwIfAborted();
      messages.push({ role: "tool", tool_call_id: call.id, content: await runTool(turn, call, position) });
    }
  }
}
