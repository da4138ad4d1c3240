import type { Env } from "../platform/env.ts";
import { AppError } from "../platform/errors.ts";
import { bedrockChat } from "./bedrock/chat.ts";
import { bedrockModel } from "./bedrock/converse.ts";
import type { ChatBackend } from "./chat.ts";
import type { Model } from "./model.ts";
import { openAiModel, openAiServer } from "./openai.ts";
import { openAiChat } from "./openai-chat.ts";

/** The deployment's model, or another of its provider's. Bedrock wins if both providers are set. */
export function findModel(env: Env, id?: string): Model | undefined {
  if (env.BEDROCK_MODEL_ID) return bedrockModel(env, id ?? env.BEDROCK_MODEL_ID);
  const server = openAiServer(env);
  return server && openAiModel(env, server, id ?? env.OPENAI_MODEL);
}

export function requireModel(env: Env, id?: string): Model {
  const model = findModel(env, id);
  if (model) return model;
  throw new AppError(
    "model_not_configured",
    "No model is configured. Set BEDROCK_MODEL_ID and AWS_REGION, with AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY or " +
      "AWS_BEARER_TOKEN_BEDROCK; or set OPENAI_BASE_URL and OPENAI_MODEL, with OPENAI_API_KEY if it needs one. " +
      "Or write the text yourself and use check_content and save_content.",
  );
}

/** `preferred` matters only where both providers are set. */
export function requireChat(env: Env, preferred: "bedrock" | "openai", id?: string): ChatBackend {
  const [{ id: model }, server] = [requireModel(env, id), openAiServer(env)];
  return server && (preferred === "openai" || !env.BEDROCK_MODEL_ID)
    ? openAiChat(server, id ?? env.OPENAI_MODEL)
    : bedrockChat(env, model);
}

export function requireImageModel(env: Env): NonNullable<Model["image"]> {
  const { image } = requireModel(env);
  if (!image) throw new AppError("model_not_configured", "No image model is configured. Set IMAGE_MODEL_ID.");
  return image;
}
