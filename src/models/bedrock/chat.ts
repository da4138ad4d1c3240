import { z } from "zod";
import type { Env } from "../../platform/env.ts";
import { invalidField } from "../../platform/errors.ts";
import { isRecord } from "../../platform/validate.ts";
import { type ChatBackend, type ChatMessage, type ChatRequest, type Chunk, type Completion, textOf } from "../chat.ts";
import { parseReply, readReply } from "../transport.ts";
import { callBedrock } from "./client.ts";
import { eventsOf } from "./event-stream.ts";

const FINISH: Readonly<Record<string, string>> = {
  end_turn: "stop",
  stop_sequence: "stop",
  tool_use: "tool_calls",
  guardrail_intervened: "content_filter",
  content_filtered: "content_filter",
};
const Usage = z
  .object({ inputTokens: z.number(), outputTokens: z.number() })
  .transform(({ inputTokens, outputTokens }) => ({
    prompt_tokens: inputTokens,
    completion_tokens: outputTokens,
    total_tokens: inputTokens + outputTokens,
  }));
const ToolUse = z.object({ toolUseId: z.string(), name: z.string(), input: z.unknown().optional() });
const Reply = z.object({
  output: z.object({
    message: z.object({ content: z.array(z.object({ text: z.string().optional(), toolUse: ToolUse.optional() })) }),
  }),
  stopReason: z.string(),
  usage: Usage.optional(),
});
const Event = z.object({
  start: z.object({ toolUse: ToolUse.optional() }).optional(),
  delta: z.object({ text: z.string().optional(), toolUse: z.object({ input: z.string() }).optional() }).optional(),
  stopReason: z.string().optional(),
  usage: Usage.optional(),
});

function inputOf(text: string | null | undefined): unknown {
  try {
    return JSON.parse(text || "{}");
  } catch {
    return {};
  }
}

function blocksOf(message: ChatMessage): object[] {
  if (message.role === "tool")
    return [{ toolResult: { toolUseId: message.tool_call_id, content: [{ text: textOf(message) || "Done." }] } }];
  const parts = (Array.isArray(message.content) ? message.content : [{ type: "text", text: textOf(message) }]).flatMap(
    (part): object[] => {
      if (part.type === "text") return part.text?.trim() ? [{ text: part.text }] : [];
      const [, format, bytes] =
        /^data:image\/(png|jpeg|gif|webp);base64,(.*)$/s.exec(
          String("image_url" in part && isRecord(part.image_url) && part.image_url.url),
        ) ?? [];
      if (!bytes) throw invalidField("messages", "Bedrock takes text, and images as data: URLs.");
      return [{ image: { format, source: { bytes } } }];
    },
  );
  return [
    ...parts,
    ...(message.tool_calls ?? []).map(({ id, function: call }) => ({
      toolUse: { toolUseId: id, name: call?.name, input: inputOf(call?.arguments) },
    })),
  ];
}

function converseBody(request: ChatRequest): object {
  const { messages, tools, tool_choice: choice, stop } = request;
  const isSystem = ({ role }: ChatMessage): boolean => role === "system" || role === "developer";
  // Bedrock wants the roles to alternate.
  const turns: { role: string; content: object[] }[] = [];
  for (const message of messages.filter((each) => !isSystem(each))) {
    const role = message.role === "assistant" ? "assistant" : "user";
    const content = blocksOf(message);
    const last = turns.at(-1);
    if (last?.role === role) last.content.push(...content);
    else if (content.length > 0) turns.push({ role, content });
  }
  const specs = (tools ?? []).flatMap(({ function: tool }) =>
    tool
      ? [
          {
            toolSpec: {
              name: tool.name,
              description: tool.description || undefined,
              inputSchema: { json: tool.parameters ?? { type: "object" } },
            },
          },
        ]
      : [],
  );
  const toolChoice =
    choice === "required"
      ? { any: {} }
      : isRecord(choice) && isRecord(choice.function)
        ? { tool: { name: choice.function.name } }
        : undefined;
  const offersTools = specs.length > 0 && (choice !== "none" || messages.some(({ role }) => role === "tool"));
  return {
    system: messages
      .filter(isSystem)
      .map((message) => ({ text: textOf(message) }))
      .filter(({ text }) => text.trim()),
    messages: turns,
    inferenceConfig: {
      maxTokens: request.max_completion_tokens ?? request.max_tokens ?? undefined,
      temperature: request.temperature ?? undefined,
      topP: request.top_p ?? undefined,
      stopSequences: stop ? [stop].flat() : undefined,
    },
    toolConfig: offersTools ? { tools: specs, toolChoice } : undefined,
  };
}

/** OpenAI's chat API over Converse. It serves one model, whatever name a caller asks for. */
export function bedrockChat(env: Env, id: string): ChatBackend {
  const call = (action: string, request: ChatRequest, signal: AbortSignal): Promise<Response> =>
    callBedrock(env, "bedrock-runtime", `/model/${encodeURIComponent(id)}/${action}`, converseBody(request), signal);
  // An ARN names the account.
  const model = id.split("/").at(-1);
  const heading = (object: string): object => ({
    id: `chatcmpl-${crypto.randomUUID()}`,
    object,
    created: Math.floor(Date.now() / 1000),
    model,
  });
  async function* chunksOf(response: Response, wantsUsage: boolean): AsyncGenerator<Chunk> {
    const head = heading("chat.completion.chunk");
    const chunk = (delta: Chunk["choices"][number]["delta"], finish_reason: string | null = null): Chunk => ({
      ...head,
      choices: [{ index: 0, delta, finish_reason }],
    });
    let index = -1;
    yield chunk({ role: "assistant" });
    for await (const { json } of eventsOf(response)) {
      const { start, delta, stopReason, usage } = parseReply("Bedrock", Event, json);
      if (start?.toolUse)
        yield chunk({
          tool_calls: [
            {
              index: ++index,
              id: start.toolUse.toolUseId,
              type: "function",
              function: { name: start.toolUse.name, arguments: "" },
            },
          ],
        });
      if (delta?.toolUse) yield chunk({ tool_calls: [{ index, function: { arguments: delta.toolUse.input } }] });
      if (delta?.text) yield chunk({ content: delta.text });
      if (stopReason) yield chunk({}, FINISH[stopReason] ?? "length");
      if (usage && wantsUsage) yield { ...head, choices: [], usage };
    }
  }
  return {
    models: async () => ({ object: "list", data: [{ id: model, object: "model", created: 0, owned_by: "bedrock" }] }),
    stream: async (request, signal) =>
      chunksOf(
        await call("converse-stream", request, signal),
        isRecord(request.stream_options) && !!request.stream_options.include_usage,
      ),
    async complete(request, signal): Promise<Completion> {
      const {
        output: {
          message: { content },
        },
        stopReason,
        usage,
      } = await readReply("Bedrock", Reply, await call("converse", request, signal));
      const calls = content.flatMap(({ toolUse: use }) =>
        use
          ? [
              {
                id: use.toolUseId,
                type: "function",
                function: { name: use.name, arguments: JSON.stringify(use.input ?? {}) },
              },
            ]
          : [],
      );
      const message = {
        role: "assistant",
        content: content.map(({ text }) => text ?? "").join("") || null,
        ...(calls.length > 0 && { tool_calls: calls }),
      };
      return {
        ...heading("chat.completion"),
        choices: [{ index: 0, message, finish_reason: FINISH[stopReason] ?? "length" }],
        usage,
      };
    },
  };
}
