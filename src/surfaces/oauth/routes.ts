import { Hono } from "hono";
import { cors } from "hono/cors";
import { authorizationServer, hasGrant, mcpResources, noteRevocation } from "../../features/access/grants.ts";
import { readBytes } from "../../platform/body.ts";
import { outboundProblem } from "../../platform/outbound-rule.ts";
import { spend } from "../../platform/rate-limit.ts";
import { type AppEnv, addressOf, type Http, runtimeOf } from "../http.ts";
import { consent } from "./consent.tsx";
import { grantToMachine, oauthReply } from "./machine.ts";

const MAX_BODY_BYTES = 64 * 1024;

/** The library knows one origin, and behind a proxy the request's own may be another. */
function toLibrary(c: Http, body?: Uint8Array, path = c.req.path): Promise<Response> {
  const runtime = runtimeOf(c);
  const request = new Request(runtime.origin + path, { method: c.req.method, headers: c.req.raw.headers, body });
  return authorizationServer(runtime).fetch(request, c.env, c.executionCtx as ExecutionContext);
}

async function serverMetadata(c: Http): Promise<Response> {
  const metadata = await (await toLibrary(c, undefined, "/.well-known/oauth-authorization-server")).json<{
    grant_types_supported: string[];
  }>();
  return c.json({ ...metadata, grant_types_supported: [...metadata.grant_types_supported, "client_credentials"] });
}

function resourceMetadata(c: Http, index: 0 | 1): Response {
  const { origin } = runtimeOf(c);
  // Clients ask for every scope listed here, and this one covers the others.
  return c.json({
    resource: mcpResources(origin)[index],
    authorization_servers: [origin],
    scopes_supported: ["mcp:full"],
    bearer_methods_supported: ["header"],
    resource_name: "Briefgate",
  });
}

async function token(c: Http): Promise<Response> {
  const runtime = runtimeOf(c);
  const body = await readBytes(c.req.raw, MAX_BODY_BYTES);
  const form = new URLSearchParams(new TextDecoder().decode(body));
  if (form.get("grant_type") === "client_credentials") return grantToMachine(runtime, c.req.raw, form);
  // The library fetches a client id that is a URL.
  const basic = Buffer.from(/^Basic (\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1] ?? "", "base64").toString();
  const clientIds = [...form.getAll("client_id"), new URLSearchParams(`id=${basic.split(":")[0]}`).get("id") ?? ""];
  const problem = clientIds
    .filter((id) => /^https?:/i.test(id))
    .map((id) => outboundProblem(id, c.env.OUTBOUND_ALLOW))
    .find(Boolean);
  if (problem) return oauthReply(401, { error: "invalid_client", error_description: problem });
  const revoked = form.has("grant_type") ? null : form.get("token");
  const wasLive = revoked !== null && (await hasGrant(c.env, revoked));
  const response = await toLibrary(c, body);
  if (revoked && response.ok) await noteRevocation(runtime, revoked, wasLive);
  return response;
}

async function register(c: Http): Promise<Response> {
  // Anyone may register, so one address may store only so many clients.
  await spend(c.env, `register ${addressOf(c)}`, [{ span: "hour", ms: 3_600_000, allowed: 200 }]);
  return toLibrary(c, await readBytes(c.req.raw, MAX_BODY_BYTES));
}

export const oauth = new Hono<AppEnv>();

for (const path of ["/.well-known/oauth-*", "/oauth/token", "/oauth/register"]) oauth.use(path, cors());
for (const suffix of ["", "/mcp", "/api/v1/mcp"]) {
  oauth.get(`/.well-known/oauth-authorization-server${suffix}`, serverMetadata);
  oauth.get(`/.well-known/oauth-protected-resource${suffix}`, (c) =>
    resourceMetadata(c, suffix.startsWith("/api") ? 1 : 0),
  );
}
oauth.post("/oauth/token", token);
oauth.post("/oauth/register", register);
oauth.route("/", consent);
