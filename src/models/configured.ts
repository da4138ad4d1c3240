import type { Env } from "../platform/env.ts";
import { AppError } from "../platform/errors.ts";
import { bedrockChat } from "./bedrock/chat.ts";
import { bedrockModel } from "./bedrock/converse.ts";
import type { ChatBackend, ChatRequest } from "./chat.ts";
import type { Model } from "./model.ts";
import { openAiModel, openAiServer } from "./openai.ts";
import { openAiChat } from "./openai-chat.ts";
import { modelSpan } from "./traced.ts";

export function providerOf(env: Env): "aws.bedrock" | "openai" {
  return env.BEDROCK_MODEL_ID ? "aws.bedrock" : "openai";
}

/** The deployment's model, or another of its provider's. Bedrock wins if both providers are set. */
export function findModel(env: Env, id?: string): Model | undefined {
  const server = openAiServer(env);
  const model = env.BEDROCK_MODEL_ID
    ? bedrockModel(env, id ?? env.BEDROCK_MODEL_ID)
    : server && openAiModel(env, server, id ?? env.OPENAI_MODEL);
  return (
    model && {
      ...model,
      complete: (request) =>
        modelSpan(
          providerOf(env),
          model.id,
          () => model.complete(request),
          ({ usage }) => usage,
        ),
    }
  );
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
  const { id: model } = requireModel(env, id);
  const server = openAiServer(env);
  const isOpenAi = server && (preferred === "openai" || !env.BEDROCK_MODEL_ID);
  const [backend, provider] = isOpenAi
    ? [openAiChat(server, id ?? env.OPENAI_MODEL), "openai" as const]
    : [bedrockChat(env, model), "aws.bedrock" as const];
  const nameIn = ({ model: asked }: ChatRequest): string => (isOpenAi && asked) || model;
  return {
    ...backend,
    complete: (request, signal) =>
      modelSpan(
        provider,
        nameIn(request),
        () => backend.complete(request, signal),
        ({ usage }) => ({ inputTokens: usage?.prompt_tokens, outputTokens: usage?.completion_tokens }),
      ),
    stream: (request, signal) =>
      modelSpan(
        provider,
        nameIn(request),
        () => backend.stream(request, signal),
        () => ({}),
      ),
  };
}

export function requireImageModel(env: Env): NonNullable<Model["image"]> {
  const { image } = requireModel(env);
  if (!image) throw new AppError("model_not_configured", "No image model is configured. Set IMAGE_MODEL_ID.");
  return image;
}
