import { span } from "../platform/tracing.ts";
import type { Usage } from "./model.ts";

/** A model call as a span, in OpenTelemetry's conventions for generative AI. */
export function modelSpan<T>(
  provider: "aws.bedrock" | "openai",
  id: string,
  call: () => Promise<T>,
  usageOf: (reply: T) => Partial<Usage>,
): Promise<T> {
  // An ARN names the account.
  const model = id.split("/").at(-1);
  return span(
    `chat ${model}`,
    { "gen_ai.operation.name": "chat", "gen_ai.provider.name": provider, "gen_ai.request.model": model },
    async (attributes) => {
      const reply = await call();
      const { inputTokens, outputTokens } = usageOf(reply);
      Object.assign(attributes, {
        "gen_ai.usage.input_tokens": inputTokens,
        "gen_ai.usage.output_tokens": outputTokens,
      });
      return reply;
    },
  );
}
