import { z } from "zod";
import type { Env } from "../platform/env.ts";
import { AppError } from "../platform/errors.ts";
import {
  brokenStream,
  type Ending,
  type Model,
  type ModelReply,
  type ModelRequest,
  type StreamEvent,
} from "./model.ts";
import { eventDataOf, type Failure, parseReply, readReply, send } from "./transport.ts";

export const SERVICE = "The model server";
const ADVICE: Readonly<Record<number, string>> = {
  400: "Check OPENAI_MODEL, and that the prompt fits the model's context.",
  401: "Check OPENAI_API_KEY.",
  403: "Check that OPENAI_API_KEY may use this model.",
  404: "Check OPENAI_MODEL, and that OPENAI_BASE_URL ends in /v1.",
  429: "Send fewer requests, or raise the quota.",
};

export interface OpenAiServer {
  url: string;
  key: string | undefined;
}

export function openAiServer(env: Env): OpenAiServer | undefined {
  if (env.OPENAI_BASE_URL) return { url: env.OPENAI_BASE_URL.replace(/\/+$/, ""), key: env.OPENAI_API_KEY };
  return env.VLLM_BASE_URL
    ? { url: `${env.VLLM_BASE_URL.replace(/(?:\/v1)?\/*$/, "")}/v1`, key: env.VLLM_API_KEY }
    : undefined;
}

/** The server's own message is left out: it can quote the prompt or part of the key. */
function explain({ status }: Response): Failure {
  const retries = status === 408 || status === 429 || status >= 500 ? 2 : 0;
  return {
    retries,
    error: new AppError(
      retries ? "model_unavailable" : "model_error",
      `${SERVICE} answered HTTP ${status}. ${ADVICE[status] ?? ""}`.trim(),
    ),
  };
}

export function callOpenAi(
  { url, key }: OpenAiServer,
  path: string,
  body?: object,
  signal?: AbortSignal,
): Promise<Response> {
  const headers = { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) };
  return send(
    SERVICE,
    async () => new Request(url + path, { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body) }),
    explain,
    signal,
  );
}

/** A vLLM server has one model, so it need not be named. */
export async function onlyModelOf(server: OpenAiServer, signal?: AbortSignal): Promise<string> {
  const Models = z.object({ data: z.array(z.object({ id: z.string() })) });
  const {
    data: [only, another],
  } = await readReply(SERVICE, Models, await callOpenAi(server, "/models", undefined, signal));
  if (!only || another)
    throw new AppError("model_not_configured", "Set OPENAI_MODEL: the server does not have exactly one model.");
  return only.id;
}

const Usage = z.object({ prompt_tokens: z.number(), completion_tokens: z.number() }).nullish();
const Text = z.object({ content: z.string().nullish() });
const Completion = z.object({
  choices: z.array(z.object({ message: Text, finish_reason: z.string().nullish() })).min(1),
  usage: Usage,
});
const Chunk = z.object({
  choices: z.array(z.object({ delta: Text.optional(), finish_reason: z.string().nullish() })).default([]),
  usage: Usage,
  error: z.unknown().optional(),
});

function endingOf(reason: string | null | undefined, usage: z.infer<typeof Usage>): Ending {
  const stop = reason === "length" ? "length" : reason === "content_filter" ? "filtered" : "end";
  if (stop === "end" && reason !== "stop")
    throw new AppError("model_error", `${SERVICE} did not say that its reply was complete.`);
  return { stop, usage: { inputTokens: usage?.prompt_tokens ?? 0, outputTokens: usage?.completion_tokens ?? 0 } };
}

export function openAiModel(env: Env, server: OpenAiServer, id: string | undefined): Model {
  const bodyOf = async ({ system, messages, maxTokens, signal }: ModelRequest): Promise<object> => {
    const model = id ?? (await onlyModelOf(server, signal));
    // OpenAI's newer models refuse the older name, and some other servers do not know the newer.
    const limit = /openai\.(?:azure\.)?com/.test(server.url) ? "max_completion_tokens" : "max_tokens";
    return {
      model,
      [limit]: maxTokens,
      messages: [{ role: "system", content: system }, ...messages.map(({ role, text }) => ({ role, content: text }))],
    };
  };
  const embed = async (input: string): Promise<number[]> => {
    const Reply = z.object({ data: z.tuple([z.object({ embedding: z.array(z.number()) })]) });
    return (
      await readReply(SERVICE, Reply, await callOpenAi(server, "/embeddings", { model: env.EMBEDDING_MODEL_ID, input }))
    ).data[0].embedding;
  };
  const image = async (prompt: string): Promise<Uint8Array> => {
    const Reply = z.object({ data: z.tuple([z.object({ b64_json: z.string() })]) });
    return Buffer.from(
      (
        await readReply(
          SERVICE,
          Reply,
          await callOpenAi(server, "/images/generations", { model: env.IMAGE_MODEL_ID, prompt }),
        )
      ).data[0].b64_json,
      "base64",
    );
  };
  return {
    id: id ?? "default",
    embed: env.EMBEDDING_MODEL_ID ? embed : undefined,
    image: env.IMAGE_MODEL_ID ? image : undefined,
    async complete(request): Promise<ModelReply> {
      const {
        choices: [choice],
        usage,
      } = await readReply(
        SERVICE,
        Completion,
        await callOpenAi(server, "/chat/completions", await bodyOf(request), request.signal),
      );
      return { text: choice?.message.content ?? "", ...endingOf(choice?.finish_reason, usage) };
    },
    async *stream(request): AsyncGenerator<StreamEvent> {
      const response = await callOpenAi(
        server,
        "/chat/completions",
        { ...(await bodyOf(request)), stream: true, stream_options: { include_usage: true } },
        request.signal,
      );
      let [reason, usage]: [string | null | undefined, z.infer<typeof Usage>] = [undefined, undefined];
      for await (const data of eventDataOf(response)) {
        if (data === "[DONE]") break;
        const chunk = parseReply(SERVICE, Chunk, data);
        if (chunk.error) throw brokenStream();
        const [choice] = chunk.choices;
        if (choice?.delta?.content) yield { text: choice.delta.content };
        reason = choice?.finish_reason ?? reason;
        usage = chunk.usage ?? usage;
      }
      if (!reason) throw brokenStream();
      yield endingOf(reason, usage);
    },
  };
}
