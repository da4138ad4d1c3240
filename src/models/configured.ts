import type { Env } from "../platform/env.ts";
import { AppError } from "../platform/errors.ts";
import { bedrockModel } from "./bedrock/converse.ts";
import type { Model } from "./model.ts";

export function findModel(env: Env): Model | undefined {
  return env.BEDROCK_MODEL_ID ? bedrockModel(env, env.BEDROCK_MODEL_ID) : undefined;
}

export function requireModel(env: Env): Model {
  const model = findModel(env);
  if (model) return model;
  throw new AppError(
    "model_not_configured",
    "No model is configured. Set BEDROCK_MODEL_ID and AWS_REGION, with AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY or " +
      "AWS_BEARER_TOKEN_BEDROCK. Or write the text yourself and use check_content and save_content.",
  );
}
