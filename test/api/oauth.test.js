import { createHash } from "node:crypto";
import { Client, StreamableHTTPClientTransport, UnauthorizedError } from "@modelcontextprotocol/client";
import { describe, expect, test } from "vitest";
import { Caller, callTool, eventually } from "../support/caller.js";
import { collect } from "../support/events.js";
import { join, Person } from "../support/person.js";
import { useServer } from "../support/server.js";

// Nothing listens at these addresses, and nothing is sent to them: the redirect is only read, and the fetch is answered here.
const REDIRECT = "http://127.0.0.1:9/callback";
const DOCUMENT = "https://app.example/client.json";
const outboundService = ({ url }) =>
  url === DOCUMENT
    ? Response.json({
        client_id: DOCUMENT,
        client_name: "Documented App",
        redirect_uris: [REDIRECT],
        token_endpoint_auth_method: "none",
      })
    : new Response(null, { status: 404 });
const server = useServer({}, { outboundService });
const VERIFIER = "v".repeat(50);

async function token(fields, headers) {
  const response = await fetch(`${server.url}/oauth/token`, {
    method: "POST",
    body: new URLSearchParams(fields),
    headers,
  });
  return { status: response.status, ...(await response.json().catch(() => ({}))) };
}

async function register(client_name = "Test App") {
  return (
    await new Caller(server.url).post("/oauth/register", {
      client_name,
      redirect_uris: [REDIRECT],
      token_endpoint_auth_method: "none",
      grant_types: ["authorization_code", "refresh_token"],
    })
  ).client_id;
}

function authorizeUrl(client_id, more = {}) {
  const code_challenge = createHash("sha256").update(VERIFIER).digest("base64url");
  return `/oauth/authorize?${new URLSearchParams({ response_type: "code", client_id, redirect_uri: REDIRECT, state: "xyz", code_challenge, code_challenge_method: "S256", ...more })}`;
}

async function connect(person, client_id, more, form = {}) {
  const { location } = await person.post(authorizeUrl(client_id, more), { decision: "allow", ...form });
  const exchange = {
    grant_type: "authorization_code",
    code: new URL(location).searchParams.get("code"),
    client_id,
    redirect_uri: REDIRECT,
    code_verifier: VERIFIER,
  };
  const tokens = await token(exchange);
  return Object.assign(new Caller(server.url, tokens.access_token), {
    tokens,
    exchange,
    refresh: () => token({ grant_type: "refresh_token", refresh_token: tokens.refresh_token, client_id }),
  });
}

test.each(["/mcp", "/api/v1/mcp"])("the official client signs in knowing only the URL %s", async (path) => {
  const person = await join(await server.workspace(), "editor");
  const saved = {};
  const keep = (name) => (value) => Object.assign(saved, { [name]: value });
  const authProvider = {
    redirectUrl: REDIRECT,
    clientMetadata: {
      client_name: "Official Client",
      redirect_uris: [REDIRECT],
      token_endpoint_auth_method: "none",
      grant_types: ["authorization_code", "refresh_token"],
    },
    clientInformation: () => saved.client,
    saveClientInformation: keep("client"),
    tokens: () => saved.tokens,
    saveTokens: keep("tokens"),
    codeVerifier: () => saved.verifier,
    saveCodeVerifier: keep("verifier"),
    discoveryState: () => saved.discovery,
    saveDiscoveryState: keep("discovery"),
    redirectToAuthorization: keep("url"),
  };
  const transport = () => new StreamableHTTPClientTransport(new URL(path, server.url), { authProvider });
  const first = transport();
  await expect(new Client({ name: "t", version: "1" }).connect(first)).rejects.toThrow(UnauthorizedError);
  expect((await new Person(server.url).request(saved.url)).location).toMatch(/^\/console\/sign-in\?next=%2Foauth/);
  expect((await person.request(saved.url)).text).toMatch(/Connect Official Client\?.*team-\d.*127\.0\.0\.1.*mcp:full/s);
  await first.finishAuth(new URL((await person.post(saved.url, { decision: "allow" })).location).searchParams);

  const client = new Client({ name: "t", version: "1" });
  await client.connect(transport());
  expect((await callTool(client, "list_brand_voices")).items).toHaveLength(2);
  await client.close();
});

describe("a granted token", () => {
  test("works on MCP only, within its scopes, and reads private sections only by consent", async () => {
    const [person, clientId] = [await join(await server.workspace(), "owner"), await register()];
    const readPrivate = (caller) =>
      caller.rpc("tools/call", { name: "get_brand_voice", arguments: { id: "zoe", scope: "private" } });
    const app = await connect(person, clientId, { scope: "mcp:tools:read" });
    expect((await app.send("GET", "/api/v1/briefs")).status).toBe(401);
    expect((await readPrivate(app)).body.error.code).toBe(-32603);
    const write = await app.rpc("tools/call", { name: "save_content", arguments: {} });
    expect([write.status, write.body.error.code]).toEqual([403, -32603]);
    expect(write.headers.get("www-authenticate")).toMatch(
      /error="insufficient_scope", scope="mcp:tools:write", resource_metadata=/,
    );
    expect((await readPrivate(await connect(person, clientId, {}, { private: "true" }))).text).toContain("Quokka");
  });

  test("is refreshed, and ends with its stream when the client revokes it", async () => {
    const team = await server.workspace();
    const client_id = await register();
    const { access_token, refresh_token } = await (await connect(await join(team, "editor"), client_id)).refresh();
    const app = new Caller(server.url, access_token);
    const stream = collect(await app.fetch("GET", "/mcp"));
    expect((await token({ token: refresh_token, client_id })).status).toBe(200);
    expect((await app.rpc("ping")).status).toBe(401);
    await eventually(() => !stream.isOpen);
    expect((await team.get("/api/v1/clients")).items).toEqual([]);
  });

  test.each(["client", "member"])("ends when an owner removes the %s", async (what) => {
    const team = await server.workspace();
    const person = await join(team, "editor");
    const app = await connect(person, await register());
    expect((await app.rpc("ping")).status).toBe(200);
    await team.ok(
      "DELETE",
      what === "member"
        ? `/api/v1/members/${person.id}`
        : `/api/v1/clients/${(await team.get("/api/v1/clients")).items[0].id}`,
    );
    expect([(await app.rpc("ping")).status, (await app.refresh()).error]).toEqual([401, "invalid_grant"]);
  });
});

test("a client can be described by a document at its own URL", async () => {
  const person = await join(await server.workspace(), "viewer");
  expect((await person.request(authorizeUrl(DOCUMENT))).text).toMatch(/Documented App.*app\.example/s);
  expect((await (await connect(person, DOCUMENT)).rpc("ping")).status).toBe(200);
  expect((await person.request(authorizeUrl("https://localhost/client.json"))).status).toBe(422);
});

test("consent needs PKCE, a registered address and this session's token", async () => {
  const [person, clientId] = [await join(await server.workspace(), "viewer"), await register("<b>App</b>")];
  expect((await person.request(authorizeUrl(clientId))).text).toContain("&lt;b&gt;App");
  for (const bad of [
    { code_challenge: "" },
    { code_challenge_method: "plain" },
    { redirect_uri: "https://elsewhere.example/" },
  ]) {
    expect(await person.post(authorizeUrl(clientId, bad), { decision: "allow" })).toMatchObject({
      status: 400,
      location: null,
    });
  }
  expect((await person.post(authorizeUrl(clientId), { decision: "allow", csrf: "" })).status).toBe(403);
  expect((await person.post(authorizeUrl(clientId), { decision: "deny" })).location).toContain(
    "error=access_denied&state=xyz",
  );
  expect((await token((await connect(person, clientId)).exchange)).error).toBe("invalid_grant");
});

test("a key is also a machine client, with its secret in the body or in Basic", async () => {
  const key = await server.owner.keyWith(["VIEW_COMPANIES"], { scopes: ["mcp:tools"] });
  const grant = { grant_type: "client_credentials" };
  const inBody = await token({ ...grant, client_id: key.id, client_secret: key.key, scope: "mcp:tools:read" });
  const inBasic = await token(grant, { authorization: `Basic ${btoa(`${key.id}:${key.key}`)}` });
  expect([inBody.scope, inBasic.scope]).toEqual(["mcp:tools:read", "mcp:tools"]);
  expect((await token({ ...grant, client_id: key.id, client_secret: "wrong" })).error).toBe("invalid_client");
  expect((await token({ ...grant, client_id: key.id, client_secret: key.key, scope: "mcp:full" })).error).toBe(
    "invalid_scope",
  );
  const machine = new Caller(server.url, inBody.access_token);
  expect([(await machine.rpc("ping")).status, (await machine.send("GET", "/api/v1/briefs")).status]).toEqual([
    200, 401,
  ]);
  await server.owner.ok("DELETE", `/api/v1/keys/${key.id}`);
  expect((await machine.rpc("ping")).status).toBe(401);
});
