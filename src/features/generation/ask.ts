import { providerOf, requireModel } from "../../models/configured.ts";
import { collect } from "../../models/model.ts";
import { modelSpan } from "../../models/traced.ts";
import { AppError } from "../../platform/errors.ts";
import type { Step } from "./capability.ts";

export interface Question {
  system: string;
  prompt: string;
  maxTokens?: number | undefined;
  /** Read the reply as a stream, so that a long one cannot hit an idle time-out. */
  stream?: boolean | undefined;
}

/** The model's whole reply, or undefined if its provider withheld it. A reply that was cut short is an error. */
export async function ask(
  { ctx, agent, record }: Step,
  { system, prompt, maxTokens = 4096, stream }: Question,
): Promise<string | undefined> {
  const model = requireModel(ctx.env, agent?.model);
  const request = {
    system,
    messages: [{ role: "user", text: prompt }] as const,
    maxTokens,
    signal: agent && AbortSignal.timeout(agent.timeout_seconds * 1000),
  };
  const { text, stop, usage } = await (stream
    ? modelSpan(
        providerOf(ctx.env),
        model.id,
        () => collect(model.stream(request)),
        (reply) => reply.usage,
      )
    : model.complete(request));
  record.model_calls++;
  record.input_tokens += usage.inputTokens;
  record.output_tokens += usage.outputTokens;
  if (stop === "length")
    throw new AppError(
      "output_truncated",
      `The model ran out of room at ${maxTokens} tokens. Ask for less, or raise max_tokens.`,
    );
  if (stop === "filtered") return undefined;
  // Some open models put their reasoning in the text.
  const answer = text.replace(/^\s*<think>[\s\S]*?<\/think>/, "").trim();
  if (answer === "") throw new AppError("model_error", "The model returned no text.");
  return answer;
}
