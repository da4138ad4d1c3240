import {
  isJSONRPCNotification,
  isJSONRPCRequest,
  type JSONRPCMessage,
  type JSONRPCRequest,
  ProtocolErrorCode,
  type Server,
  type Transport,
} from "@modelcontextprotocol/server";
import type { Context } from "../../platform/context.ts";
import { hubOf } from "../../platform/hub.ts";
import { scopesAllow } from "../../platform/permissions.ts";
import { isRecord } from "../../platform/validate.ts";
import { EVENT_HEADERS, EventStream, frameOf } from "../sse.ts";
import { HEARTBEAT_MS, watch } from "../watch.ts";
import { listsChangedBy } from "./changes.ts";
import { type RequestId, rpcError, toProtocolError } from "./errors.ts";
import { callTool } from "./tools.ts";

export const SESSION_HEADER = "mcp-session-id";

export function idOf(message: unknown): RequestId {
  return isRecord(message) && (typeof message.id === "string" || typeof message.id === "number") ? message.id : null;
}

export function wantsEvents(request: Request): boolean {
  return /text\/event-stream(?!\s*;\s*q=0(?![.\d]*[1-9]))/i.test(request.headers.get("accept") ?? "");
}

/** Adds to a first reply what this caller may do. */
export function withPermissions(
  reply: { result?: { _meta?: object | undefined } },
  { principal: { scopes, capabilities } }: Context,
): object {
  const permissions = {
    scopes,
    tools_access: scopesAllow(scopes, "read"),
    resources_access: scopesAllow(scopes, "resources"),
    prompts_access: scopesAllow(scopes, "prompts"),
    team_capabilities: capabilities,
  };
  return reply.result
    ? { ...reply, result: { ...reply.result, _meta: { ...reply.result._meta, permissions } } }
    : reply;
}

/** Gives one request to a server and waits for its answer. Notifications on the way go to `notify`. */
async function exchange(
  server: Server,
  request: JSONRPCRequest,
  notify: (message: JSONRPCMessage) => void,
): Promise<JSONRPCMessage> {
  const answer = Promise.withResolvers<JSONRPCMessage>();
  const transport: Transport = {
    start: async () => undefined,
    close: async () => undefined,
    send: async (message) => ("method" in message ? notify(message) : answer.resolve(message)),
  };
  await server.connect(transport);
  transport.onmessage?.(request);
  return answer.promise;
}

function callDirectly(ctx: Context, id: RequestId, name: string, args: Record<string, unknown>): Promise<object> {
  return callTool(ctx, { name, arguments: args }).then(
    (result) => ({ jsonrpc: "2.0", id, result }),
    (thrown: unknown) => {
      const { code, message, data } = toProtocolError(thrown, ctx.requestId);
      return rpcError(id, code, message, data);
    },
  );
}

/** The reply to one entry of a POST, or undefined for a notification or a client's own response. */
async function replyTo(
  entry: unknown,
  ctx: Context,
  newServer: () => Server,
  notify: (message: JSONRPCMessage) => void,
): Promise<object | undefined> {
  if (isJSONRPCRequest(entry)) {
    const { name, arguments: args = {}, _meta } = entry.params ?? {};
    // The commonest request needs nothing from the SDK's server, which costs more to build than most tools do to run.
    if (entry.method === "tools/call" && typeof name === "string" && isRecord(args) && !_meta)
      return callDirectly(ctx, entry.id, name, args);
    const reply = await exchange(newServer(), entry, notify);
    const isWelcome = entry.method === "initialize" && "result" in reply;
    return isWelcome ? withPermissions(reply, ctx) : reply;
  }
  const hasEnvelope = isRecord(entry) && entry.jsonrpc === "2.0";
  if (isJSONRPCNotification(entry) || (hasEnvelope && !("method" in entry) && ("result" in entry || "error" in entry)))
    return undefined;

  return rpcError(
    idOf(entry),
    ProtocolErrorCode.InvalidRequest,
    'Invalid request: expected jsonrpc "2.0", a method, and a string or integer id.',
  );
}

const STREAM_AFTER_MS = 200;

/** Most answers are quick, and go as one body, which costs far less than a stream. A slow one becomes a stream. */
async function answerWithEvents(
  request: Request,
  ctx: Context,
  headers: Record<string, string>,
  answer: (emit: (message: object) => void) => Promise<unknown>,
): Promise<Response> {
  const early: object[] = [];
  let stream: EventStream | undefined;
  const work = answer((message) => (stream ? stream.send(message, "message") : early.push(message)));
  const slow = Promise.withResolvers<boolean>();
  const timer = setTimeout(slow.resolve, STREAM_AFTER_MS, true);
  const isSlow = await Promise.race([work.then(() => false), slow.promise]).finally(() => clearTimeout(timer));
  if (!isSlow)
    return new Response(early.map((message) => frameOf(message, "message")).join(""), {
      headers: { ...EVENT_HEADERS, ...headers },
    });
  stream = new EventStream(request, headers);
  for (const message of early) stream.send(message, "message");
  const heartbeat = setInterval(() => stream.comment("heartbeat"), HEARTBEAT_MS);
  ctx.waitUntil(
    work.finally(() => {
      clearInterval(heartbeat);
      stream.close();
    }),
  );
  return stream.response;
}

/** A POST from a client of the revisions up to 2025-11-25. The SDK's own transport has no sessions that outlive an isolate. */
export async function postLegacy(
  request: Request,
  body: unknown,
  ctx: Context,
  newServer: () => Server,
): Promise<Response> {
  const entries: unknown[] = Array.isArray(body) ? body : [body];
  const requests = entries.filter(isJSONRPCRequest);
  const headers: Record<string, string> = { "x-request-id": ctx.requestId };
  if (requests.some(({ method }) => method === "initialize")) {
    headers[SESSION_HEADER] = await hubOf(ctx.env, ctx.principal.workspaceId).openSession(ctx.principal.id);
  }
  const answerAll = async (emit: (message: object) => void = () => undefined): Promise<object[]> => {
    const replies: object[] = [];
    // In order, so that a batch can save a draft and then read the board.
    for (const entry of entries) {
      const reply = await replyTo(entry, ctx, newServer, emit);
      if (reply) replies.push(reply);
      if (reply) emit(reply);
    }
    return replies;
  };
  if (requests.length > 0 && wantsEvents(request)) return answerWithEvents(request, ctx, headers, answerAll);
  const replies = await answerAll();
  if (replies.length === 0) return new Response(null, { status: 202, headers });
  return Response.json(Array.isArray(body) ? replies : replies[0], {
    status: requests.length > 0 ? 200 : 400,
    headers,
  });
}

/** The GET stream, which carries `list_changed` notifications. */
export async function openLegacyStream(request: Request, ctx: Context, session: string | undefined): Promise<Response> {
  const stream = new EventStream(request);
  const stop = await watch(
    ctx,
    {
      onChange(topics, principal) {
        for (const list of listsChangedBy(topics, principal))
          stream.send({ jsonrpc: "2.0", method: `notifications/${list}/list_changed` }, "message");
      },
      onHeartbeat: () => stream.comment("heartbeat"),
      onEnd: () => stream.close(),
    },
    session,
  );
  stream.ended.addEventListener("abort", stop);
  if (session) stream.send(ctx.origin + new URL(request.url).pathname, "endpoint");
  else stream.comment("open");
  return stream.response;
}
