import { Hono } from "hono";
import { admit, proxyChat } from "../../features/chat/proxy.ts";
import type { Chunk } from "../../models/chat.ts";
import { requireChat } from "../../models/configured.ts";
import { MAX_REQUEST_BYTES, parseJson, readBytes } from "../../platform/body.ts";
import { type AppError, toAppError } from "../../platform/errors.ts";
import { type AppEnv, callerOf, errorHeaders, type Http, runtimeOf } from "../http.ts";
import { EventStream } from "../sse.ts";

/** An error as OpenAI's clients expect it. */
function openAiError({ code, status, message, details }: AppError): { status: number; body: object } {
  const isUpstream = /^(?:model_error|model_unavailable|upstream_)/.test(code);
  const type =
    status === 401
      ? "authentication_error"
      : status === 429
        ? "rate_limit_error"
        : status >= 500
          ? "server_error"
          : "invalid_request_error";
  const error = {
    message,
    type,
    code: isUpstream ? "UPSTREAM_ERROR" : code === "invalid_input" ? "INVALID_REQUEST" : code.toUpperCase(),
    param: details.errors?.[0]?.field ?? null,
    findings: details.extra?.findings,
  };
  return { status: isUpstream ? 502 : status === 422 ? 400 : status, body: { error } };
}

function relay(c: Http, chunks: AsyncGenerator<Chunk>, leaving: AbortController): Response {
  const { requestId, waitUntil } = runtimeOf(c);
  const stream = new EventStream(c.req.raw, { "x-request-id": requestId });
  stream.ended.addEventListener("abort", () => leaving.abort());
  stream.keepAlive();
  const pump = async (): Promise<void> => {
    for await (const chunk of chunks) stream.send(chunk);
    stream.send("[DONE]");
  };
  waitUntil(
    pump()
      .catch((error: unknown) => stream.send(openAiError(toAppError(error, requestId)).body))
      .finally(() => stream.close()),
  );
  return stream.response;
}

export const proxy = new Hono<AppEnv>().basePath("/v1");

proxy.post("/chat/completions", async (c) => {
  const ctx = await admit(await callerOf(c), "write");
  const leaving = new AbortController();
  c.req.raw.signal.addEventListener("abort", () => leaving.abort());
  const reply = await proxyChat(
    ctx,
    parseJson(await readBytes(c.req.raw, MAX_REQUEST_BYTES)),
    c.req.header("x-brand-voice") || undefined,
    leaving.signal,
  );
  return Symbol.asyncIterator in reply
    ? relay(c, reply as AsyncGenerator<Chunk>, leaving)
    : Response.json(reply, { headers: { "x-request-id": ctx.requestId } });
});

proxy.get("/models", async (c) => {
  await admit(await callerOf(c), "read");
  return Response.json(await requireChat(c.env, "openai").models());
});

proxy.onError((thrown, c) => {
  const { requestId } = runtimeOf(c);
  const error = toAppError(thrown, requestId);
  const { status, body } = openAiError(error);
  return Response.json(body, { status, headers: errorHeaders(error, requestId) });
});
