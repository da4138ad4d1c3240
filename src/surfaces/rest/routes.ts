import { Hono } from "hono";
import { invokeAgent } from "../../features/agents/invoke.ts";
import { invokeUnderPolicy } from "../../features/gateway/policy/own.ts";
import { getInsights, prometheusText } from "../../features/insights/metrics.ts";
import { OPERATIONS } from "../../features/registry.ts";
import { MAX_REQUEST_BYTES, parseJson, readBytes, withRoomFor } from "../../platform/body.ts";
import type { Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { chargeRateLimit, type Operation } from "../../platform/operation.ts";
import { isRecord } from "../../platform/validate.ts";
import { streamAgent } from "../chat/agent-stream.ts";
import { type AppEnv, callerOf, type Http } from "../http.ts";
import { wantsEvents } from "../mcp/legacy.ts";
import { inputFromText } from "../text-input.ts";
import { openApiDocument } from "./openapi.ts";

async function bodyOf(c: Http, { route }: Operation): Promise<Record<string, unknown>> {
  if (route.maxFileBytes) return { file: await readBytes(c.req.raw, route.maxFileBytes) };
  if (route.method === "GET" || route.method === "DELETE") return {};
  const body = parseJson(await readBytes(c.req.raw, MAX_REQUEST_BYTES)) ?? {};
  if (!isRecord(body))
    throw new AppError("invalid_input", "The body must be a JSON object.", {
      errors: [{ message: "Expected an object." }],
    });
  return body;
}

async function serve(c: Http, operation: Operation): Promise<Response> {
  const ctx = await chargeRateLimit(await callerOf(c));
  return withRoomFor(c.req.raw, operation.route.maxFileBytes ?? MAX_REQUEST_BYTES, () => answer(c, operation, ctx));
}

async function answer(c: Http, operation: Operation, ctx: Context): Promise<Response> {
  const { method, status = 200 } = operation.route;
  const ifMatch = c.req.header("if-match") ?? (c.req.header("if-none-match") === "*" ? "0" : undefined);
  const input = {
    ...inputFromText(operation, new URL(c.req.url).searchParams),
    ...(await bodyOf(c, operation)),
    ...inputFromText(operation, new URLSearchParams(c.req.param() as Record<string, string>)),
    ...(ifMatch !== undefined && "if_match" in operation.input.shape && { if_match: ifMatch }),
  };
  if (operation === invokeAgent && wantsEvents(c.req.raw)) return streamAgent(c.req.raw, ctx, input);
  const result = await invokeUnderPolicy(operation, input, ctx, {
    idempotencyKey: method === "POST" ? c.req.header("idempotency-key") : undefined,
  });
  const headers = new Headers({ "cache-control": "no-store", "x-request-id": ctx.requestId });
  if (isRecord(result) && typeof result.version === "number") headers.set("etag", `"${result.version}"`);
  return Response.json(result, { status, headers });
}

/** Content is also reachable as assets. */
function pathsOf({ route: { path } }: Operation): string[] {
  return [...new Set([path, path.replace("/api/v1/content", "/api/v1/assets")])];
}

export const rest = new Hono<AppEnv>();

rest.get("/openapi.json", (c) => c.json(openApiDocument(OPERATIONS)));
rest.get("/metrics", async (c) => {
  const { totals } = await invokeUnderPolicy(getInsights, { days: 1 }, await callerOf(c));
  return c.body(prometheusText(totals), 200, {
    "content-type": "text/plain; version=0.0.4; charset=utf-8",
    "cache-control": "no-store",
  });
});
const methodsByPath = new Map<string, string[]>();
// A fixed segment must win over a parameter in the same place.
for (const operation of OPERATIONS.toSorted(
  (a, b) => a.route.path.split(":").length - b.route.path.split(":").length,
)) {
  for (const path of pathsOf(operation)) {
    rest.on(operation.route.method, path, (c) => serve(c, operation));
    methodsByPath.set(path, [...(methodsByPath.get(path) ?? []), operation.route.method]);
  }
}
for (const [path, methods] of methodsByPath) {
  rest.all(path, () => {
    throw new AppError("method_not_allowed", `This path takes ${methods.join(" or ")}.`, {
      extra: { allow: methods.join(", ") },
    });
  });
}
