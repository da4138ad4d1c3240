import type { Context as HonoContext } from "hono";
import { authenticate, bearerOf } from "../features/access/authenticate.ts";
import type { Context, Runtime } from "../platform/context.ts";
import type { Env } from "../platform/env.ts";
import { type AppError, problemOf } from "../platform/errors.ts";
import type { Principal } from "../platform/permissions.ts";

export interface AppEnv {
  Bindings: Env;
  Variables: { runtime?: Runtime };
}
export type Http = HonoContext<AppEnv>;

export function runtimeFor(env: Env, execution: Pick<ExecutionContext, "waitUntil">, requestUrl?: string): Runtime {
  const origin = new URL(env.PUBLIC_URL || requestUrl || "http://localhost").origin;
  return { env, origin, requestId: crypto.randomUUID(), waitUntil: (work) => execution.waitUntil(work) };
}

export function runtimeOf(c: Http): Runtime {
  const runtime = c.get("runtime") ?? runtimeFor(c.env, c.executionCtx, c.req.url);
  c.set("runtime", runtime);
  return runtime;
}

export async function callerOf(c: Http, surface: "api" | "mcp" = "api"): Promise<Context> {
  const runtime = runtimeOf(c);
  const recheck = (): Promise<Principal> => authenticate(runtime, bearerOf(c.req.raw), surface);
  return { ...runtime, principal: await recheck(), recheck };
}

/** The caller's network address, as Cloudflare saw it. */
export function addressOf(c: Http): string {
  return c.req.header("cf-connecting-ip") ?? "unknown";
}

/** The headers that an error needs, whatever the shape of its body. */
export function errorHeaders({ code, details }: AppError, requestId: string): Headers {
  const headers = new Headers({ "cache-control": "no-store", "x-request-id": requestId });
  if (details.retryAfterSeconds) headers.set("retry-after", String(details.retryAfterSeconds));
  if (code === "unauthorized")
    headers.set("www-authenticate", details.extra?.error ? 'Bearer error="invalid_token"' : "Bearer");
  if (code === "insufficient_scope")
    headers.set("www-authenticate", `Bearer error="insufficient_scope", scope="${details.extra?.scope}"`);
  if (code === "method_not_allowed") headers.set("allow", String(details.extra?.allow));
  return headers;
}

export function problemResponse(error: AppError, requestId: string): Response {
  const headers = errorHeaders(error, requestId);
  headers.set("content-type", "application/problem+json");
  return new Response(JSON.stringify(problemOf(error, requestId)), { status: error.status, headers });
}

export function corsOrigins(env: Env): string[] {
  return (env.CORS_ORIGINS ?? "")
    .split(",")
    .map((origin) => origin.trim().replace(/\/$/, ""))
    .filter(Boolean);
}
