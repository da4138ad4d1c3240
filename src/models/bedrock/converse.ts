import { z } from "zod";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import type { Model, ModelReply } from "../model.ts";
import { callBedrock } from "./client.ts";

const Reply = z.object({
  output: z.object({ message: z.object({ content: z.array(z.object({ text: z.string().optional() })) }) }),
  stopReason: z.string(),
  usage: z.object({ inputTokens: z.number(), outputTokens: z.number() }).default({ inputTokens: 0, outputTokens: 0 }),
});

function stopOf(reason: string): ModelReply["stop"] {
  if (reason === "end_turn" || reason === "stop_sequence") return "end";
  if (reason === "max_tokens" || reason === "model_context_window_exceeded") return "length";
  if (reason === "guardrail_intervened" || reason === "content_filtered") return "filtered";
  throw new AppError("model_error", `Bedrock stopped with the reason ${JSON.stringify(reason.slice(0, 40))}.`);
}

export function bedrockModel(env: Env, id: string): Model {
  return {
    id,
    async complete({ system, messages, maxTokens }): Promise<ModelReply> {
      // Newer models refuse a temperature, so none is sent.
      const response = await callBedrock(env, "bedrock-runtime", `/model/${encodeURIComponent(id)}/converse`, {
        system: [{ text: system }],
        messages: messages.map(({ role, text }) => ({ role, content: [{ text }] })),
        inferenceConfig: { maxTokens },
      });
      const { data } = Reply.safeParse(await response.json().catch(() => undefined));
      if (!data) throw new AppError("model_error", "Bedrock's reply is not a Converse reply. Check AWS_ENDPOINT_URL.");
      return {
        text: data.output.message.content.map((block) => block.text ?? "").join(""),
        stop: stopOf(data.stopReason),
        usage: data.usage,
      };
    },
  };
}
