import type { Family } from "../../checks/types.ts";
import { type ChatMessage, type ChatRequest, textOf } from "../../models/chat.ts";
import { estimateTokens } from "../../models/prompts.ts";
import type { Env } from "../../platform/env.ts";
import type { ProxyGuards } from "../access/settings.ts";
import { checkerFor } from "../content/checking.ts";
import { mapJsonText, mapStrings } from "./screens.ts";
import { blocked } from "./sentence-buffer.ts";

/** Pictures and sound cannot be read here, and their bytes are not tokens. */
const MEDIA = /^(?:image_url|input_audio|file)$/;

function tokensIn({ messages, tools }: ChatRequest): number {
  return estimateTokens(
    JSON.stringify([messages, tools], (key, value: unknown) => (MEDIA.test(key) ? undefined : value)),
  );
}

/** Every message, part, tool argument and tool description, masked. Throws if one is blocked or the time budget runs out. */
export async function guardRequest(
  env: Env,
  workspaceId: string,
  request: ChatRequest,
  guards: ProxyGuards,
  brandVoiceId: string | undefined,
): Promise<{ request: ChatRequest; wasMasked: boolean }> {
  const tokens = tokensIn(request);
  // First, because it is what bounds the work of the others.
  if (guards.token_budget && tokens > guards.max_tokens)
    throw blocked("The request", [
      {
        rule: "guardrail.token_budget",
        message: `It is about ${tokens} tokens, and the budget is ${guards.max_tokens}.`,
      },
    ]);
  const check = await checkerFor(env, workspaceId, { brand_voice_id: brandVoiceId });
  const deadline = Date.now() + guards.max_latency_ms;
  const checks = Object.entries({
    pii: guards.mask_personal_data,
    injection: guards.screen_injection,
    moderation: guards.moderate,
  }).flatMap(([family, isOn]) => (isOn ? [family as Family] : []));
  let wasMasked = false;
  const screenAs =
    (isAuthor: boolean) =>
    (text: string): string => {
      if (checks.length === 0) return text;
      const { findings, masked_text } = check({ text, checks });
      // An app's own instructions are about instructions by nature, so weak signs there are no attack.
      const faults = findings.filter(
        ({ rule }) => !rule.startsWith("pii.") && !(isAuthor && rule === "injection.suspicious"),
      );
      if (faults.length > 0) throw blocked("The request", faults);
      if (Date.now() > deadline)
        throw blocked("The request", [
          { rule: "guardrail.latency_budget", message: `Its checks took more than ${guards.max_latency_ms} ms.` },
        ]);
      wasMasked ||= masked_text !== text;
      return masked_text;
    };
  const screenMessage = async ({
    role,
    content,
    tool_calls,
    tool_call_id,
    ...rest
  }: ChatMessage): Promise<ChatMessage> => {
    const screen = screenAs(role === "system" || role === "developer");
    const screenParts = async (given: Extract<ChatMessage["content"], unknown[]>): Promise<ChatMessage["content"]> => {
      const parts = (await Promise.all(
        given.map((part) =>
          MEDIA.test(part.type) && !part.text ? part : mapStrings(part, (text) => mapJsonText(text, screen)),
        ),
      )) as typeof given;
      // The model reads the parts as one text, so something may be split between them.
      const whole = textOf({ content: parts });
      const masked = parts.length > 1 ? screen(whole) : whole;
      return masked === whole
        ? parts
        : [{ type: "text", text: masked }, ...parts.filter(({ text }) => text === undefined)];
    };
    const calls = tool_calls?.map(async (call) => ({
      ...call,
      function: call.function && {
        ...call.function,
        arguments: await mapJsonText(call.function.arguments ?? "", screen),
      },
    }));
    const [others, screened, called] = await Promise.all([
      mapStrings(rest, screen),
      typeof content === "string" ? mapJsonText(content, screen) : content && screenParts(content),
      calls && Promise.all(calls),
    ]);
    return { ...(others as object), role, tool_call_id, content: screened, tool_calls: called };
  };
  const messages = [];
  for (const message of request.messages) messages.push(await screenMessage(message));
  const [tools, prediction] = await Promise.all(
    [request.tools, request.prediction].map((value) => mapStrings(value, screenAs(true))),
  );
  return { request: { ...request, messages, tools: tools as ChatRequest["tools"], prediction }, wasMasked };
}
