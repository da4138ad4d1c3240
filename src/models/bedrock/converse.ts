import { z } from "zod";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import {
  brokenStream,
  type Ending,
  type Model,
  type ModelReply,
  type ModelRequest,
  type StreamEvent,
} from "../model.ts";
import { parseReply, readReply } from "../transport.ts";
import { callBedrock } from "./client.ts";
import { eventsOf } from "./event-stream.ts";

const DEFAULT_IMAGE_MODEL = "stability.stable-image-core-v1:1";
const NO_USAGE = { inputTokens: 0, outputTokens: 0 };
const Usage = z.object({ inputTokens: z.number(), outputTokens: z.number() });
const Block = z.object({ text: z.string().optional() });
const Reply = z.object({
  output: z.object({ message: z.object({ content: z.array(Block) }) }),
  stopReason: z.string(),
  usage: Usage.default(NO_USAGE),
});
const Event = z.object({ delta: Block.optional(), stopReason: z.string().optional(), usage: Usage.optional() });

function stopOf(reason: string): Ending["stop"] {
  if (reason === "end_turn" || reason === "stop_sequence") return "end";
  if (reason === "max_tokens" || reason === "model_context_window_exceeded") return "length";
  if (reason === "guardrail_intervened" || reason === "content_filtered") return "filtered";
  throw new AppError("model_error", `Bedrock stopped with the reason ${JSON.stringify(reason.slice(0, 40))}.`);
}

/** Newer models refuse a temperature, so none is sent. */
function bodyOf({ system, messages, maxTokens }: ModelRequest): object {
  return {
    system: [{ text: system }],
    messages: messages.map(({ role, text }) => ({ role, content: [{ text }] })),
    inferenceConfig: { maxTokens },
  };
}

export function bedrockModel(env: Env, id: string): Model {
  const call = (model: string, action: string, body: object, signal?: AbortSignal): Promise<Response> =>
    callBedrock(env, "bedrock-runtime", `/model/${encodeURIComponent(model)}/${action}`, body, signal);
  const embed = async (inputText: string): Promise<number[]> => {
    const response = await call(env.EMBEDDING_MODEL_ID ?? "", "invoke", {
      inputText,
      dimensions: 256,
      normalize: true,
    });
    return (await readReply("Bedrock", z.object({ embedding: z.array(z.number()) }), response)).embedding;
  };
  return {
    id,
    embed: env.EMBEDDING_MODEL_ID ? embed : undefined,
    async complete(request): Promise<ModelReply> {
      const { output, stopReason, usage } = await readReply(
        "Bedrock",
        Reply,
        await call(id, "converse", bodyOf(request), request.signal),
      );
      return {
        text: output.message.content.map((block) => block.text ?? "").join(""),
        stop: stopOf(stopReason),
        usage,
      };
    },
    async *stream(request): AsyncGenerator<StreamEvent> {
      let [reason, usage]: [string | undefined, Ending["usage"]] = [undefined, NO_USAGE];
      for await (const { json } of eventsOf(await call(id, "converse-stream", bodyOf(request), request.signal))) {
        const event = parseReply("Bedrock", Event, json);
        if (event.delta?.text) yield { text: event.delta.text };
        reason = event.stopReason ?? reason;
        usage = event.usage ?? usage;
      }
      if (!reason) throw brokenStream();
      yield { stop: stopOf(reason), usage };
    },
    async image(prompt, aspect_ratio): Promise<Uint8Array> {
      const response = await call(env.IMAGE_MODEL_ID ?? DEFAULT_IMAGE_MODEL, "invoke", {
        prompt,
        aspect_ratio,
        output_format: "png",
      });
      const {
        images: [image],
        finish_reasons: [reason],
      } = await readReply(
        "Bedrock",
        z.object({
          images: z.array(z.string()).default([]),
          finish_reasons: z.array(z.string().nullable()).default([]),
        }),
        response,
      );
      if (!image || reason) throw new AppError("guardrail_blocked", "The image model's own filter withheld the image.");
      return Buffer.from(image, "base64");
    },
  };
}
