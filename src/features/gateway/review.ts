import { z } from "zod";
import { requireModel } from "../../models/configured.ts";
import { jsonIn } from "../../models/json-reply.ts";
import { fenced, IS_DATA } from "../../models/prompts.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import type { Json } from "./target-type.ts";

/** Any answer but a clear yes blocks, and so does a model that cannot be reached. */
export async function reviewCall(env: Env, rules: string, tool: string, args: Json): Promise<void> {
  const system = `You review a tool call against these rules:\n${rules}\n${IS_DATA} Reply with JSON only: {"allow": true or false}.`;
  const ask = async (): Promise<string> =>
    (
      await requireModel(env).complete({
        system,
        messages: [{ role: "user", text: fenced("call", JSON.stringify({ tool, args })) }],
        maxTokens: 200,
      })
    ).text;
  const verdict = jsonIn(await ask().catch(() => undefined), z.object({ allow: z.boolean() }));
  if (!verdict?.allow)
    throw new AppError(
      "target_rule",
      verdict ? "The model's review refused this call." : "The model's review could not run, so the call is refused.",
    );
}
