import { applyGuardrail, listGuardrails } from "./bedrock-guardrails.js";
import { sendStream } from "./bedrock-stream.js";
import { listen, sendJson } from "./loopback.js";
import { hasValidSignature } from "./sigv4.js";

export const AWS = {
  accessKeyId: "AKIDTESTONLY",
  secretAccessKey: "test-secret",
  sessionToken: "test-session",
  region: "eu-west-1",
};
export const API_KEY = "test-bedrock-api-key";
/** An ARN, because its colons and slash are where signing goes wrong. */
export const MODEL_ID = "arn:aws:bedrock:eu-west-1:111122223333:inference-profile/eu.example.writer-v1:0";

function fail(response, status, name, message) {
  sendJson(
    response,
    status,
    { message },
    { "x-amzn-errortype": `${name}:http://internal.amazon.com/coral/com.amazon.bedrock/` },
  );
}

function problemWith({ messages, system = [] }) {
  if (messages?.[0]?.role !== "user") return "A conversation must start with a user message.";
  if (messages.some((message, index) => message.role === messages[index - 1]?.role)) return "Roles must alternate.";
  const uses = messages.flatMap(({ content }) => content.flatMap(({ toolUse }) => toolUse?.toolUseId ?? []));
  if (
    messages.some(({ content }) => content.some(({ toolResult }) => toolResult && !uses.includes(toolResult.toolUseId)))
  )
    return "A tool result must follow its use.";
  const blocks = [...system, ...messages.flatMap((message) => message.content)];
  return blocks.some((block) => block.text?.trim() === "") ? "Text content blocks must not be blank." : undefined;
}

export const PNG = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

async function converse(response, body, next, isStream) {
  const problem = problemWith(body) ?? (next === undefined && "The script is empty.");
  if (problem) return fail(response, 400, "ValidationException", problem);
  const scripted = typeof next === "function" ? await next(body) : next;
  const {
    text,
    tool,
    stopReason = tool ? "tool_use" : "end_turn",
    error,
    status,
    breaks,
  } = typeof scripted === "string" ? { text: scripted } : scripted;
  if (error) return fail(response, status, error, "Scripted failure.");
  const usage = { inputTokens: 100, outputTokens: 20, totalTokens: 120 };
  if (isStream) return sendStream(response, { text, tool, stopReason, usage, breaks });
  sendJson(response, 200, {
    output: {
      message: {
        role: "assistant",
        content: [{ text }, ...(tool ? [{ toolUse: { toolUseId: "use1", ...tool } }] : [])],
      },
    },
    stopReason,
    usage,
    metrics: { latencyMs: 1 },
  });
}

/**
 * Stands in for Bedrock. It refuses a wrong signature as AWS does, and answers from a script:
 * a string, `{text, stopReason, breaks}`, `{error, status}`, or a function of the request that returns one of those.
 */
export async function startBedrock() {
  const double = { calls: [], guarded: [], script: [] };
  const server = await listen(async (request, response) => {
    const isAuthentic =
      request.headers.authorization === `Bearer ${API_KEY}` ||
      hasValidSignature(request, { ...AWS, service: "bedrock" });
    if (!isAuthentic) return fail(response, 403, "InvalidSignatureException", "The signature does not match.");
    const { pathname, searchParams } = new URL(request.url, "http://bedrock");
    if (pathname === "/guardrails") return sendJson(response, 200, listGuardrails(searchParams));
    const [, id, version] = /^\/guardrail\/(\w+)\/version\/(DRAFT|\d+)\/apply$/.exec(pathname) ?? [];
    const [, model, action] = /^\/model\/([^/]+)\/(converse|converse-stream|invoke)$/.exec(pathname) ?? [];
    if (!id && !model) return fail(response, 404, "ResourceNotFoundException", "No such path.");
    const body = JSON.parse(request.body);
    if (id) {
      double.guarded.push({ id, version, ...body });
      const verdict = applyGuardrail(body);
      return verdict ? sendJson(response, 200, verdict) : fail(response, 400, "ValidationException", "Too long.");
    }
    double.calls.push({ model: decodeURIComponent(model), body, text: request.body.toString() });
    if (action === "invoke")
      return sendJson(
        response,
        200,
        body.inputText ? { embedding: [0.6, 0.8] } : { images: [PNG], finish_reasons: [null] },
      );
    return converse(response, body, double.script.shift(), action === "converse-stream");
  });
  return Object.assign(double, server, {
    answer(...script) {
      Object.assign(double, { script, calls: [], guarded: [] });
    },
    settings: {
      BEDROCK_MODEL_ID: MODEL_ID,
      AWS_ENDPOINT_URL: server.url,
      AWS_REGION: AWS.region,
      AWS_ACCESS_KEY_ID: AWS.accessKeyId,
      AWS_SECRET_ACCESS_KEY: AWS.secretAccessKey,
      AWS_SESSION_TOKEN: AWS.sessionToken,
    },
  });
}
