import { EventSourceParserStream } from "eventsource-parser/stream";
import type { z } from "zod";
import { AppError } from "../platform/errors.ts";
import { brokenStream } from "./model.ts";

export interface Failure {
  error: AppError;
  /** How many more tries this kind of failure is worth. */
  retries: number;
}

const TIMEOUT_MS = 120_000;
const FIRST_RETRY_MS = 400;
const MAX_RETRY_MS = 10_000;

/** Sends a request to a model service, trying again with backoff only where `explain` says that it may help. */
export async function send(
  service: string,
  build: () => Promise<Request>,
  explain: (response: Response) => Failure,
  signal = AbortSignal.timeout(TIMEOUT_MS),
): Promise<Response> {
  for (let attempt = 0; ; attempt++) {
    const response = await fetch(await build(), { signal, redirect: "manual" }).catch(() => undefined);
    if (response?.ok) return response;
    if (signal.aborted) throw new AppError("model_unavailable", `${service} did not answer in time.`);
    await response?.body?.cancel();
    const unreachable = new AppError(
      "model_unavailable",
      `${service} did not answer. Check its address and the network.`,
    );
    const { error, retries } = response ? explain(response) : { error: unreachable, retries: 1 };
    if (attempt >= retries) throw error;
    const asked = Number(response?.headers.get("retry-after")) * 1000 || 0;
    await scheduler.wait(
      Math.min(MAX_RETRY_MS, Math.max(asked, FIRST_RETRY_MS * 2 ** attempt * (0.5 + Math.random()))),
    );
  }
}

export function parseReply<Schema extends z.ZodType>(service: string, schema: Schema, text: string): z.output<Schema> {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new AppError(
      "model_error",
      `${service}'s reply is not in the expected shape. Check its address and the model id.`,
    );
  }
}

export async function readReply<Schema extends z.ZodType>(
  service: string,
  schema: Schema,
  response: Response,
): Promise<z.output<Schema>> {
  const text = await response
    .text()
    .catch(() => Promise.reject(new AppError("model_unavailable", `${service}'s reply was cut off.`)));
  return parseReply(service, schema, text);
}

/** A body's chunks. A connection that drops is an error that may be retried. */
export async function* chunksOf<Chunk>(body: ReadableStream<Chunk> | null | undefined): AsyncGenerator<Chunk> {
  try {
    for await (const chunk of body ?? []) yield chunk;
  } catch {
    throw brokenStream();
  }
}

/** The data of each server-sent event. */
export async function* eventDataOf({ body }: Response): AsyncGenerator<string> {
  for await (const { data } of chunksOf(
    body?.pipeThrough(new TextDecoderStream()).pipeThrough(new EventSourceParserStream()),
  ))
    yield data;
}
