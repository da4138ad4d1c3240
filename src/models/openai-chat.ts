import { z } from "zod";
import { type ChatBackend, Chunk, Completion } from "./chat.ts";
import { brokenStream } from "./model.ts";
import { callOpenAi, type OpenAiServer, onlyModelOf, SERVICE } from "./openai.ts";
import { eventDataOf, parseReply, readReply } from "./transport.ts";

async function* chunksOf(response: Response): AsyncGenerator<Chunk> {
  for await (const data of eventDataOf(response)) {
    if (data === "[DONE]") return;
    const chunk = parseReply(SERVICE, Chunk, data);
    if (chunk.error) throw brokenStream();
    yield chunk;
  }
}

/** Requests pass through whole. Only a missing model's name is filled in. */
export function openAiChat(server: OpenAiServer, defaultModel: string | undefined): ChatBackend {
  const call = async (request: { model?: string | undefined }, signal: AbortSignal): Promise<Response> =>
    callOpenAi(
      server,
      "/chat/completions",
      { ...request, model: request.model ?? defaultModel ?? (await onlyModelOf(server, signal)) },
      signal,
    );
  return {
    models: async () => readReply(SERVICE, z.looseObject({}), await callOpenAi(server, "/models")),
    complete: async (request, signal) => readReply(SERVICE, Completion, await call(request, signal)),
    stream: async (request, signal) => chunksOf(await call(request, signal)),
  };
}
