import {
  isJsonContentType,
  isLegacyRequest,
  ProtocolErrorCode,
  SUPPORTED_PROTOCOL_VERSIONS,
} from "@modelcontextprotocol/server";
import { Hono } from "hono";
import { MAX_REQUEST_BYTES, parseJson, readBytes } from "../../platform/body.ts";
import { FreshCache, forget } from "../../platform/cache.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, toAppError } from "../../platform/errors.ts";
import { hubOf } from "../../platform/hub.ts";
import { chargeRateLimit } from "../../platform/operation.ts";
import { type Access, requireScope } from "../../platform/permissions.ts";
import { isRecord } from "../../platform/validate.ts";
import { type AppEnv, callerOf, corsOrigins, type Http, runtimeOf } from "../http.ts";
import { rpcError, rpcErrorResponse } from "./errors.ts";
import { idOf, openLegacyStream, postLegacy, SESSION_HEADER } from "./legacy.ts";
import { postModern } from "./modern.ts";
import { serverFor } from "./server.ts";
import { toolNamed } from "./tools.ts";

/** Tools to a page. Some popular clients never ask for a second one, so /mcp is the address to hand out. */
export const MCP_PATHS = { "/mcp": 200, "/api/v1/mcp": 10 } as const;
const MAX_BATCH = 100;

function refuse(status: number, code: number, message: string, body?: unknown): Response {
  return Response.json(rpcError(idOf(body), code, message), { status });
}

/** A page on another site must not reach this server through a browser, even by pointing its own name here. */
function requireOwnOrigin(c: Http): void {
  const origin = c.req.header("origin");
  if (origin === undefined || origin === runtimeOf(c).origin) return;
  const url = new URL(c.req.url);
  const cannotBeRebound = /^(?:localhost|[\d.]+|\[.*\])$/.test(url.hostname);
  if (
    (cannotBeRebound && origin === url.origin) ||
    corsOrigins(c.env).some((allowed) => allowed === origin || allowed === "*")
  )
    return;
  throw new AppError("forbidden", "This Origin is not allowed. Add it to CORS_ORIGINS.");
}

function accessNeededBy(message: unknown): Access | undefined {
  if (!isRecord(message)) return undefined;
  if (message.method === "tools/call") return toolNamed(isRecord(message.params) && message.params.name)?.effect;
  return message.method === "resources/read" ? "resources" : message.method === "prompts/get" ? "prompts" : undefined;
}

const liveSessions = new FreshCache<true>("sessions");

async function hasEnded(
  { env, principal: { id, workspaceId } }: Context,
  session: string | undefined,
): Promise<boolean> {
  return (
    session !== undefined &&
    !(await liveSessions.get(
      `${id} ${session}`,
      async () => (await hubOf(env, workspaceId).hasSession(session, id)) || undefined,
    ))
  );
}

const sessionEnded = (body?: unknown): Response =>
  refuse(404, -32001, "Session not found. Send initialize again.", body);

async function post(c: Http, caller: Context, body: unknown, pageSize: number): Promise<Response> {
  const request = c.req.raw;
  const size = Array.isArray(body) ? body.length : 1;
  const ctx = await chargeRateLimit(caller, size > MAX_BATCH ? 1 : Math.max(size, 1));
  if (body === undefined) return refuse(400, ProtocolErrorCode.ParseError, "Parse error: the body is empty.");
  if (size === 0 || size > MAX_BATCH)
    return refuse(
      size ? 413 : 400,
      ProtocolErrorCode.InvalidRequest,
      `Invalid request: a batch has 1 to ${MAX_BATCH} entries.`,
    );
  // A 403 tells an OAuth client to ask for more scope. In a batch, each entry gets its own error instead.
  const access = accessNeededBy(body);
  if (access) requireScope(ctx.principal, access);
  const newServer = (): ReturnType<typeof serverFor> => serverFor(ctx, pageSize);
  const version = c.req.header("mcp-protocol-version");
  const isLegacyVersion = version === undefined || SUPPORTED_PROTOCOL_VERSIONS.includes(version);
  const isWellFormed = isRecord(body) && body.jsonrpc === "2.0" && typeof body.method === "string";
  if ((isWellFormed || !isLegacyVersion) && !(await isLegacyRequest(request, body)))
    return postModern(request, body, ctx, newServer);
  const isInitialize = isRecord(body) && body.method === "initialize";
  if (!isLegacyVersion && !isInitialize)
    return refuse(
      400,
      ProtocolErrorCode.InvalidRequest,
      `Unsupported protocol version. Use one of ${SUPPORTED_PROTOCOL_VERSIONS.join(", ")} or 2026-07-28.`,
      body,
    );
  if (!isInitialize && (await hasEnded(ctx, c.req.header(SESSION_HEADER)))) return sessionEnded(body);
  return postLegacy(request, body, ctx, newServer);
}

async function onSession(c: Http, ctx: Context): Promise<Response> {
  const session = c.req.header(SESSION_HEADER);
  if (await hasEnded(ctx, session)) return sessionEnded();
  if (c.req.method === "GET") return openLegacyStream(c.req.raw, ctx, session);
  if (!session) return refuse(400, ProtocolErrorCode.InvalidRequest, "Send the Mcp-Session-Id of the session to end.");
  await hubOf(ctx.env, ctx.principal.workspaceId).endSession(session);
  forget(["sessions"]);
  return new Response(null, { status: 204 });
}

async function serve(c: Http, pageSize: number): Promise<Response> {
  let body: unknown;
  try {
    requireOwnOrigin(c);
    const caller = await callerOf(c, "mcp");
    const { method } = c.req.raw;
    if (method === "GET" || method === "DELETE") return await onSession(c, await chargeRateLimit(caller));
    if (method !== "POST")
      throw new AppError("method_not_allowed", "Use POST, GET or DELETE.", { extra: { allow: "POST, GET, DELETE" } });
    try {
      if (!isJsonContentType(c.req.header("content-type")))
        throw new AppError("unsupported_media_type", "Send Content-Type: application/json.");
      body = parseJson(await readBytes(c.req.raw, MAX_REQUEST_BYTES));
    } catch (error) {
      await chargeRateLimit(caller);
      throw error;
    }
    return await post(c, caller, body, pageSize);
  } catch (error) {
    const { requestId, origin } = runtimeOf(c);
    const response = rpcErrorResponse(toAppError(error, requestId), requestId, idOf(body));
    const challenge = response.headers.get("www-authenticate");
    // This is how a client that knows only the URL finds where to sign in.
    const metadata = `resource_metadata="${origin}/.well-known/oauth-protected-resource${c.req.path}"`;
    if (challenge)
      response.headers.set("www-authenticate", `${challenge}${challenge === "Bearer" ? "" : ","} ${metadata}`);
    return response;
  }
}

export const mcp = new Hono<AppEnv>();
for (const [path, pageSize] of Object.entries(MCP_PATHS)) mcp.all(path, (c) => serve(c, pageSize));
