import {
  Client,
  type PriorDiscovery,
  ProtocolError,
  StreamableHTTPClientTransport,
  type Tool,
} from "@modelcontextprotocol/client";
import { z } from "zod";
import { BoundedCache } from "../../../checks/text/bounded-cache.ts";
import { AppError } from "../../../platform/errors.ts";
import { fetchOutbound } from "../../../platform/outbound.ts";
import { VERSION } from "../../../platform/version.ts";
import { Auth, authHeaders, forgetToken, requireReachable } from "../auth.ts";
import { defineTarget, type Link, MAX_RESULT_BYTES, type OfferedTool, type ToolResult } from "../target-type.ts";

const Config = z.strictObject({ url: z.url().max(2000), auth: Auth.optional() });
type Config = z.output<typeof Config>;

interface Session {
  prior: PriorDiscovery;
  sessionId?: string;
  protocolVersion?: string | undefined;
}

/** One for each caller, since a server can keep state in a session. */
const sessions = new BoundedCache<Session>(2000);
const MAX_LIST_BYTES = 8 * MAX_RESULT_BYTES;

function sessionOf(client: Client, transport: StreamableHTTPClientTransport): Session {
  const discover = client.getProtocolEra() === "modern" && client.getDiscoverResult();
  if (discover) return { prior: { kind: "modern", discover } };
  // With an empty id the client skips the handshake and sends no session header, which suits a stateless server.
  return {
    prior: { kind: "legacy" },
    sessionId: transport.sessionId ?? "",
    protocolVersion: client.getNegotiatedProtocolVersion(),
  };
}

async function withClient<T>({ url, auth }: Config, link: Link, work: (client: Client) => Promise<T>): Promise<T> {
  const key = `${link.stamp} ${link.caller?.person} ${link.caller?.agent}`;
  const known = link.caller && sessions.get(key);
  const last: { status?: number; failure?: unknown } = {};
  const credentials = await authHeaders(auth, url, link);
  const fetch = async (address: string | URL, init: RequestInit = {}): Promise<Response> => {
    // A stream for the server's own messages could not outlive this request.
    if (init.method === "GET") return new Response(null, { status: 405 });
    const headers = { ...Object.fromEntries(new Headers(init.headers)), ...credentials };
    const request = {
      method: init.method,
      headers,
      body: init.body as string,
      timeoutMs: link.timeoutMs,
      maxBytes: link.caller ? MAX_RESULT_BYTES : MAX_LIST_BYTES,
    };
    const { response } = await fetchOutbound(link.env, String(address), request).catch((failure: unknown) =>
      Promise.reject(Object.assign(last, { failure }).failure),
    );
    last.status = response.status;
    return response;
  };
  const client = new Client({ name: "briefgate", version: VERSION }, { versionNegotiation: { mode: "auto" } });
  const transport = new StreamableHTTPClientTransport(new URL(url), {
    fetch,
    sessionId: known?.sessionId,
    protocolVersion: known?.protocolVersion,
  });
  let isConnected = false;
  try {
    await client.connect(transport, { prior: known?.prior, timeout: link.timeoutMs });
    isConnected = true;
    if (link.caller && !known) sessions.set(key, sessionOf(client, transport));
    return await work(client);
  } catch (error) {
    const wasTurnedAway = last.status === 400 || last.status === 401 || last.status === 404;
    if (last.status === 401) forgetToken(auth, link);
    if (isConnected && error instanceof ProtocolError && !(known && wasTurnedAway)) throw error;
    sessions.delete(key);
    // A restarted server has forgotten the session. It ran nothing, so starting again is safe.
    if (known && wasTurnedAway) return await withClient({ url, auth }, link, work);
    if (last.failure instanceof AppError) throw last.failure;
    if (last.status && last.status >= 300)
      throw new AppError("upstream_error", `The target answered HTTP ${last.status}.`);
    throw new AppError("upstream_error", "The target gave no valid MCP reply in time.");
  } finally {
    if (!link.caller) await transport.terminateSession().catch(() => undefined);
    await client.close();
  }
}

export const mcp = defineTarget({
  config: Config,
  isLive: true,
  prepare: async (config, { env }) => ({ config, destination: requireReachable(env, config.url, config.auth) }),

  async list(config, link): Promise<OfferedTool[]> {
    const { tools } = await withClient(config, link, (client) =>
      client.listTools(undefined, { timeout: link.timeoutMs }),
    ).catch((error: unknown) => {
      throw error instanceof ProtocolError
        ? new AppError("upstream_error", `The target refused to list its tools (${error.code}).`)
        : error;
    });
    return tools.map(({ name, title, description, inputSchema, outputSchema, annotations }) => ({
      name,
      title,
      description,
      inputSchema,
      outputSchema,
      annotations,
    }));
  },

  call(config, { name, definition: { inputSchema }, args }, link): Promise<ToolResult> {
    const options = { timeout: link.timeoutMs, toolDefinition: { name, inputSchema } as Tool };
    return withClient(config, link, (client) => client.callTool({ name, arguments: args }, options)).then(
      ({ content, structuredContent, isError }) => ({ content, structuredContent, isError }),
      (error: unknown) =>
        error instanceof ProtocolError
          ? { isError: true, content: [{ type: "text", text: error.message }] }
          : Promise.reject(error),
    );
  },
});
