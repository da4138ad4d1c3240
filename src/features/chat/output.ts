import type { Chunk, Completion, ToolCall } from "../../models/chat.ts";
import { brokenStream } from "../../models/model.ts";
import type { AppError } from "../../platform/errors.ts";
import type { AnswerScreen } from "../screening/answers.ts";
import { isBlock } from "../screening/faults.ts";
import { rewriteMessageText, rewritePiecesAsync } from "../screening/json-walker.ts";
import { SentenceBuffer } from "./sentence-buffer.ts";

type Said = Completion["choices"][number]["message"];

/** These spell out the tokens as they were before any masking. */
const RAW_TOKENS = { logprobs: null, token_ids: undefined };

async function screenCall(
  { function: call, id, type, index, ...others }: ToolCall,
  { aside }: AnswerScreen,
): Promise<ToolCall> {
  return {
    ...(await rewritePiecesAsync(others, aside)),
    index,
    id,
    type,
    function: call && { ...call, arguments: await rewriteMessageText(call.arguments || "{}", aside) },
  };
}

async function screenMessage({ role, content, tool_calls, ...others }: Said, screen: AnswerScreen): Promise<Said> {
  const screenField = async ([name, value]: [string, unknown]): Promise<[string, unknown]> => [
    name,
    await rewritePiecesAsync(value, screen.aside),
  ];
  return {
    role,
    content:
      typeof content === "string"
        ? await rewriteMessageText(content, screen.answer)
        : await rewritePiecesAsync(content, screen.answer),
    ...Object.fromEntries(await Promise.all(Object.entries(others).map(screenField))),
    ...(tool_calls && { tool_calls: await Promise.all(tool_calls.map((call) => screenCall(call, screen))) }),
  };
}

/** A blocked choice keeps nothing of what the model said. `onBlock` is told why. */
export async function screenCompletion(
  completion: Completion,
  screen: AnswerScreen,
  onBlock: (error: AppError) => void,
): Promise<Completion> {
  const choices = completion.choices.map(async (choice) => {
    try {
      const message = await screenMessage(choice.message, screen);
      return { ...choice, message, ...(screen.wasMasked && RAW_TOKENS) };
    } catch (error) {
      if (!isBlock(error)) throw error;
      onBlock(error);
      return { index: choice.index, message: { role: "assistant", content: "" }, finish_reason: "content_filter" };
    }
  });
  return { ...completion, choices: await Promise.all(choices) };
}

/** One choice of a stream: a buffer for each field of text, and its tool calls as they are put together. */
class OpenChoice {
  readonly #screen: AnswerScreen;
  readonly #buffers = new Map<string, SentenceBuffer>();
  readonly #calls = new Map<number, ToolCall>();
  #legacyCall: ToolCall | undefined;

  constructor(screen: AnswerScreen) {
    this.#screen = screen;
  }

  /** Other fields that are not text cannot be checked in pieces, and are dropped. */
  async *take({ role, tool_calls, function_call, ...fields }: Said): AsyncGenerator<Said> {
    if (role) yield { role, content: "" };
    for (const part of tool_calls ?? [])
      this.#calls.set(part.index ?? 0, joined(this.#calls.get(part.index ?? 0), part));
    if (function_call) this.#legacyCall = joined(this.#legacyCall, { function: function_call as ToolCall["function"] });
    for (const [name, text] of Object.entries(fields)) {
      if (typeof text !== "string") continue;
      const buffer =
        this.#buffers.get(name) ??
        (name === "content"
          ? new SentenceBuffer(this.#screen.answer, this.#screen.hasBrand)
          : new SentenceBuffer(this.#screen.aside));
      this.#buffers.set(name, buffer);
      for await (const piece of buffer.push(text)) yield { [name]: piece };
    }
  }

  async *finish(): AsyncGenerator<Said> {
    for (const [name, buffer] of this.#buffers) {
      const rest = await buffer.end();
      if (rest) yield { [name]: rest };
    }
    if (this.#calls.size > 0)
      yield {
        tool_calls: await Promise.all(
          [...this.#calls].map(([index, call]) => screenCall({ ...call, index }, this.#screen)),
        ),
      };
    if (this.#legacyCall) yield { function_call: (await screenCall(this.#legacyCall, this.#screen)).function };
  }
}

function joined(call: ToolCall | undefined, part: ToolCall): ToolCall {
  const { name, arguments: text } = call?.function ?? {};
  return {
    ...part,
    ...call,
    function: { name: name || part.function?.name, arguments: (text ?? "") + (part.function?.arguments ?? "") },
  };
}

/** A model's stream, released only as it passes. A block ends every open choice with `content_filter`, and stops reading. */
export async function* screenStream(
  chunks: AsyncIterable<Chunk>,
  screen: AnswerScreen,
  onBlock: (error: AppError) => void,
): AsyncGenerator<Chunk> {
  const open = new Map<number, OpenChoice>();
  let hasFinished = false;
  for await (const { choices, usage, ...head } of chunks) {
    const chunkOf = (index: number, delta: Said, finish_reason: string | null = null): Chunk => ({
      ...head,
      choices: [{ index, delta, finish_reason }],
    });
    try {
      for (const { index, delta, finish_reason } of choices) {
        if (hasFinished && !open.has(index) && !delta.content && !delta.role) continue;
        const choice = open.get(index) ?? new OpenChoice(screen);
        open.set(index, choice);
        for await (const passed of choice.take(delta)) yield chunkOf(index, passed);
        if (!finish_reason) continue;
        for await (const passed of choice.finish()) yield chunkOf(index, passed);
        yield chunkOf(index, {}, finish_reason);
        hasFinished = open.delete(index);
      }
    } catch (error) {
      if (!isBlock(error)) throw error;
      onBlock(error);
      for (const index of open.keys()) yield chunkOf(index, { role: "assistant" }, "content_filter");
      return;
    }
    if (usage) yield { ...head, choices: [], usage };
  }
  if (open.size > 0 || !hasFinished) throw brokenStream();
}
