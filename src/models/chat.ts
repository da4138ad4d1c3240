import { z } from "zod";

/** OpenAI's chat shapes, which every back end speaks here. Fields that are not named are kept. */
const Call = z.looseObject({ name: z.string().nullish(), arguments: z.string().nullish() });
export const ToolCall = z.looseObject({
  index: z.int().optional(),
  id: z.string().nullish(),
  function: Call.optional(),
});
export type ToolCall = z.infer<typeof ToolCall>;

const Part = z.looseObject({ type: z.string(), text: z.string().optional() });
const Said = z.looseObject({
  content: z.union([z.string(), z.array(Part)]).nullish(),
  tool_calls: z.array(ToolCall).nullish(),
});
export const ChatMessage = Said.extend({ role: z.string() });
export type ChatMessage = z.infer<typeof ChatMessage>;

export const ChatRequest = z.looseObject({
  model: z.string().optional(),
  messages: z.array(ChatMessage).min(1),
  stream: z.boolean().nullish(),
  tools: z.array(z.looseObject({ function: z.looseObject({ name: z.string() }).optional() })).nullish(),
});
export type ChatRequest = z.infer<typeof ChatRequest>;

const Usage = z
  .looseObject({ prompt_tokens: z.number().optional(), completion_tokens: z.number().optional() })
  .nullish();
const choice = { index: z.int().default(0), finish_reason: z.string().nullish() };
export const Completion = z.looseObject({
  choices: z.array(z.looseObject({ ...choice, message: Said })).min(1),
  usage: Usage,
});
export type Completion = z.infer<typeof Completion>;
export const Chunk = z.looseObject({
  choices: z.array(z.looseObject({ ...choice, delta: Said.default({}) })).default([]),
  usage: Usage,
});
export type Chunk = z.infer<typeof Chunk>;

export interface ChatBackend {
  complete(request: ChatRequest, signal: AbortSignal): Promise<Completion>;
  /** It resolves once the back end has accepted the request. */
  stream(request: ChatRequest, signal: AbortSignal): Promise<AsyncIterable<Chunk>>;
  models(): Promise<unknown>;
}

export function textOf({ content }: Pick<ChatMessage, "content">): string {
  return typeof content === "string" ? content : (content ?? []).map(({ text }) => text ?? "").join("");
}
