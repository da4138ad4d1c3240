import { AwsClient } from "aws4fetch";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { awsEndpoint } from "../../platform/settings.ts";
import { type Failure, send } from "../transport.ts";

const RETRIES: Readonly<Record<string, number>> = {
  Throttling: 2,
  ModelNotReady: 2,
  InternalServer: 2,
  ServiceUnavailable: 2,
  ModelStreamError: 2,
  ModelTimeout: 1,
  ModelError: 1,
};
const ADVICE: Readonly<Record<string, string>> = {
  AccessDenied:
    "Check that the credentials may call this model (bedrock:InvokeModel) and that model access is on in AWS_REGION.",
  UnrecognizedClient: "Check AWS_ACCESS_KEY_ID, and AWS_SESSION_TOKEN for temporary credentials.",
  InvalidSignature: "Check AWS_SECRET_ACCESS_KEY and AWS_REGION.",
  ExpiredToken: "Renew AWS_SESSION_TOKEN.",
  ResourceNotFound: "Check BEDROCK_MODEL_ID and AWS_REGION: the model may be retired or not offered there.",
  Validation: "Check BEDROCK_MODEL_ID. Newer models need an inference profile id, such as one that starts with us.",
  ServiceQuotaExceeded: "Ask AWS for a higher quota.",
  Throttling: "Send fewer requests, or ask AWS for a higher quota.",
};

/** Calls Bedrock with the deployment's credentials. Ids in `path` must already be percent-encoded, once. */
export function callBedrock(
  env: Env,
  host: "bedrock" | "bedrock-runtime",
  path: string,
  body?: unknown,
  signal?: AbortSignal,
): Promise<Response> {
  const {
    AWS_ACCESS_KEY_ID: accessKeyId,
    AWS_SECRET_ACCESS_KEY: secretAccessKey,
    AWS_BEARER_TOKEN_BEDROCK: apiKey,
  } = env;
  const region = env.AWS_REGION || "us-east-1";
  const url = awsEndpoint(env, host, region) + path;
  const init = {
    method: body ? "POST" : "GET",
    headers: { "content-type": "application/json" },
    body: body ? JSON.stringify(body) : null,
  };
  if (apiKey)
    return send(
      "Bedrock",
      async () => new Request(url, { ...init, headers: { ...init.headers, authorization: `Bearer ${apiKey}` } }),
      explain,
      signal,
    );
  if (!accessKeyId || !secretAccessKey) {
    throw new AppError(
      "model_not_configured",
      "Bedrock has no credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_BEARER_TOKEN_BEDROCK.",
    );
  }
  // Left to itself, aws4fetch would sign for the service "bedrock-runtime".
  const signer = new AwsClient({
    accessKeyId,
    secretAccessKey,
    sessionToken: env.AWS_SESSION_TOKEN || undefined,
    region,
    service: "bedrock",
  });
  return send("Bedrock", () => signer.sign(url, init), explain, signal);
}

export function hasBedrockCredentials(env: Env): boolean {
  return !!env.AWS_BEARER_TOKEN_BEDROCK || (!!env.AWS_ACCESS_KEY_ID && !!env.BEDROCK_MODEL_ID);
}

function explain(response: Response): Failure {
  return bedrockFailure(response.headers.get("x-amzn-errortype") ?? "", response.status);
}

/** AWS's own message is left out: it can quote the prompt, and names the account. */
export function bedrockFailure(errorType: string, status: number): Failure {
  const name =
    /^[A-Za-z]*/
      .exec(errorType)?.[0]
      .replace(/Exception$/, "")
      .replace(/^./, (letter) => letter.toUpperCase()) ?? "";
  const retries = RETRIES[name] ?? (!name && (status === 429 || status >= 500) ? 2 : 0);
  const message = `Bedrock answered ${name ? `${name}Exception` : `HTTP ${status}`}. ${ADVICE[name] ?? ""}`.trim();
  return { retries, error: new AppError(retries > 1 ? "model_unavailable" : "model_error", message) };
}
