import { invokeAgent } from "../../features/agents/invoke.ts";
import type { Context } from "../../platform/context.ts";
import { problemOf, toAppError } from "../../platform/errors.ts";
import { invoke } from "../../platform/operation.ts";
import { EventStream } from "../sse.ts";

/** An agent's answer as Converse-shaped events. The stream opens with the first text, so an earlier refusal has its own status. */
export function streamAgent(request: Request, ctx: Context, input: Record<string, unknown>): Promise<Response> {
  const opened = Promise.withResolvers<Response>();
  const leaving = new AbortController();
  let stream: EventStream | undefined;
  const send = (event: object): void => {
    if (!stream) {
      stream = new EventStream(request, { "x-request-id": ctx.requestId });
      stream.ended.addEventListener("abort", () => leaving.abort());
      stream.keepAlive();
      stream.send({ event: { messageStart: { role: "assistant" } } });
      opened.resolve(stream.response);
    }
    stream.send({ event });
  };
  const onText = (text: string): void => send({ contentBlockDelta: { delta: { text }, contentBlockIndex: 0 } });
  const run = async (): Promise<void> => {
    try {
      const { stop_reason, session_id, tool_calls, usage } = await invoke(invokeAgent, input, {
        ...ctx,
        onText,
        disconnected: AbortSignal.any([leaving.signal, request.signal]),
      });
      send({ contentBlockStop: { contentBlockIndex: 0 } });
      send({ messageStop: { stopReason: stop_reason } });
      send({
        metadata: {
          session_id,
          tool_calls,
          usage: { inputTokens: usage.input_tokens, outputTokens: usage.output_tokens },
        },
      });
    } catch (thrown) {
      const error = toAppError(thrown, ctx.requestId);
      if (!stream) opened.reject(error);
      else if (error.code === "guardrail_blocked")
        send({ messageStop: { stopReason: "guardrail_intervened", ...error.details.extra } });
      else stream.send({ error: problemOf(error, ctx.requestId) });
    }
    stream?.close();
  };
  ctx.waitUntil(run());
  return opened.promise;
}
