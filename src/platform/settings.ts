/** Every setting that the Worker reads. The command passes on these, and no other part of its environment. */
export const SETTING_NAMES = [
  "BRIEFGATE_OWNER_KEY",
  "BRIEFGATE_AI_KEY",
  "BRIEFGATE_SECRET",
  "PUBLIC_URL",
  "CORS_ORIGINS",
  "OUTBOUND_ALLOW",
  "BEDROCK_MODEL_ID",
  "AWS_REGION",
  "AWS_ACCESS_KEY_ID",
  "AWS_SECRET_ACCESS_KEY",
  "AWS_SESSION_TOKEN",
  "AWS_BEARER_TOKEN_BEDROCK",
  "AWS_ENDPOINT_URL",
  "OPENAI_BASE_URL",
  "OPENAI_API_KEY",
  "OPENAI_MODEL",
  "VLLM_BASE_URL",
  "VLLM_API_KEY",
  "EMBEDDING_MODEL_ID",
  "IMAGE_MODEL_ID",
  "OTEL_EXPORTER_OTLP_ENDPOINT",
  "OTEL_EXPORTER_OTLP_HEADERS",
  "OIDC_ISSUER",
  "OIDC_AUDIENCE",
  "OIDC_CLIENT_ID",
  "OIDC_CLIENT_SECRET",
  "RATE_LIMIT_PER_MINUTE",
  "RATE_LIMIT_BURST",
  "RATE_LIMIT_PER_DAY",
] as const;

export type Settings = { [Name in (typeof SETTING_NAMES)[number]]?: string };

export const MIN_SECRET_LENGTH = 32;

/** What is wrong with the settings, each in a sentence that names the setting. */
export function settingProblems(settings: Settings): string[] {
  return SETTING_NAMES.flatMap((name) => {
    const value = String(settings[name] ?? "");
    if (value === "") return [];
    if (
      /^BRIEFGATE_(?:OWNER_KEY|AI_KEY|SECRET)$/.test(name) &&
      (value.length < MIN_SECRET_LENGTH || /\s/.test(value))
    ) {
      return [`${name} must be ${MIN_SECRET_LENGTH} or more characters with no spaces.`];
    }
    if (/^RATE_LIMIT_|_(?:MS|SECONDS)$/.test(name) && !/^[1-9]\d*$/.test(value))
      return [`${name} must be a whole number above 0.`];
    if (name === "OUTBOUND_ALLOW" && !value.split(",").every((entry) => /^(?:[^\s/]+:\d+)?$/.test(entry.trim()))) {
      return [`${name} must list host:port pairs, such as 127.0.0.1:9000, with commas between.`];
    }
    const isUrl = /^https?:\/\//.test(value) && URL.canParse(value);
    return /_(?:URL|ISSUER|ENDPOINT)$/.test(name) && !isUrl
      ? [`${name} must be a URL that starts with http:// or https://.`]
      : [];
  });
}

/** Where calls to an AWS service go, with no closing slash. */
export function awsEndpoint({ AWS_ENDPOINT_URL }: Settings, service: string, region: string): string {
  return AWS_ENDPOINT_URL?.replace(/\/$/, "") || `https://${service}.${region}.amazonaws.com`;
}
