import { once } from "node:events";
import { createRemoteJWKSet, jwtVerify } from "jose";
import stripeMock from "stripe-stateful-mock";
import { afterAll, describe, expect, test } from "vitest";
import { listen, sendJson } from "../support/loopback.js";
import { useServer } from "../support/server.js";
import { hasValidSignature } from "../support/sigv4.js";
import { largeDocument } from "../support/upstream.js";

const requests = [];
const api = await listen((request, response) => {
  requests.push(request);
  if (request.url !== "/token") return sendJson(response, 200, { ok: true });
  sendJson(response, 200, {
    access_token: `granted-${requests.length}`,
    expires_in: /scope=brief/.test(request.body) ? 0.001 : 3600,
  });
});
const stripe = stripeMock.createExpressApp().listen(0, "127.0.0.1");
await once(stripe, "listening");
const stripeHost = `127.0.0.1:${stripe.address().port}`;
afterAll(() => Promise.all([api.close(), stripe.close(), stripe.closeAllConnections()]));
const server = useServer({
  OUTBOUND_ALLOW: `${api.host},${stripeHost}`,
  AWS_ENDPOINT_URL: api.url,
  AWS_ACCESS_KEY_ID: "DEPLOYMENT",
  AWS_SECRET_ACCESS_KEY: "deployment",
});

async function teamWith(target) {
  const team = await server.workspace({ empty: true });
  const saved = await team.ok("PUT", "/api/v1/targets/t", target);
  await team.policy("all", "permit (principal, action, resource);");
  requests.length = 0;
  return Object.assign(team, { saved });
}

const YAML = `\uFEFFopenapi: 3.0.3\r
servers: [{url: "${api.url}/{base}", variables: {base: {default: v2}}}]
paths:
  /pets/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      parameters:
        - {name: tag, in: query, schema: {type: array, items: {type: string}}}
        - {name: X-Trace, in: header, schema: {type: string}}
        - {name: Authorization, in: header, schema: {type: string}}
    put:
      operationId: pets.update
      requestBody: {required: true, content: {application/json: {schema: {allOf: [{$ref: "#/components/schemas/Pet"}]}}}}
    post:
      operationId: rename
      requestBody: {content: {application/x-www-form-urlencoded: {schema: {type: object, properties: {id: {type: string}}}}}}
components:
  parameters: {Id: {name: id, in: path, required: true, schema: {type: string}}}
  schemas:
    Pet:
      type: object
      required: [serial, age]
      properties:
        serial: {type: string, readOnly: true}
        age: {type: integer, minimum: 0, exclusiveMinimum: true}
        mother: {$ref: "#/components/schemas/Pet"}
        nick: {type: string, nullable: true}
`;

describe("an OpenAPI target", () => {
  test("sends path, query, header, JSON and form arguments", async () => {
    const team = await teamWith({
      type: "openapi",
      spec: YAML,
      auth: { type: "header", name: "X-Key", value: "pets-key" },
    });
    await team.use("t___get_pets_id", { id: "a/b?c", tag: ["x y", "z"], "X-Trace": "7" });
    await team.use("t___pets_update", { id: "1", age: 3, nick: null });
    await team.use("t___rename", { id: "1", body: { id: "a&b" } });
    expect(requests.map(({ method, url, body }) => `${method} ${url} ${body}`)).toEqual([
      "GET /v2/pets/a%2Fb%3Fc?tag=x+y&tag=z ",
      'PUT /v2/pets/1 {"age":3,"nick":null}',
      "POST /v2/pets/1 id=a%26b",
    ]);
    expect(requests[0].headers).toMatchObject({ "x-trace": "7", "x-key": "pets-key" });
  });

  test("refuses arguments that break the schema, or would reach another path or header", async () => {
    const team = await teamWith({ type: "openapi", spec: YAML });
    const gets = [
      { id: ".." },
      { id: "../admin" },
      { id: "" },
      { id: "1", Authorization: "x" },
      { id: "1", "X-Trace": "a\r\nb: c" },
    ];
    const outcomes = await Promise.all([
      ...gets.map((args) => team.use("t___get_pets_id", args)),
      team.use("t___pets_update", { id: "1", age: 0 }),
    ]);
    expect([outcomes, requests]).toEqual([Array(6).fill("invalid_input"), []]);
  });

  test.each([
    ["swagger: '2.0'", "OpenAPI 3.0"],
    ["{[", "neither JSON nor YAML"],
    [YAML.replace("schemas/Pet", "schemas/Cat"), "leads nowhere"],
  ])("that cannot be read says why: %#", async (spec, cause) => {
    await expect(teamWith({ type: "openapi", spec })).rejects.toThrow(cause);
  });

  test("of 500 operations imports, lists in pages, is searched and is called", async () => {
    const team = await teamWith({ type: "openapi", spec: largeDocument(500, api.url) });
    const client = await team.mcp();
    expect([
      team.saved.tools,
      (await client.listTools()).tools.filter(({ name }) => name.startsWith("t___")).length,
    ]).toEqual([500, 500]);
    const [{ name }] = JSON.parse(await team.use("search_tools", { query: "rerouting shipments" })).tools;
    expect([name, await team.use(name, { id: "1" })]).toEqual(["t___update_ticket_321", '{"ok":true}']);
    await client.close();
  });
});

describe("a target's credentials", () => {
  const oauth = { token_url: `${api.url}/token`, client_id: "id", client_secret: "hush" };
  async function twoCalls(auth) {
    const team = await teamWith({ type: "openapi", spec: YAML, auth });
    const ai = await team.keyWith(["USE_TOOLS"]);
    for (const id of ["1", "2"]) await ai.use("t___get_pets_id", { id });
    return { ai, sent: requests.map(({ url, headers }) => (url === "/token" ? "token" : headers.authorization)) };
  }
  const claimsOf = async (token, audience) =>
    (
      await jwtVerify(token, createRemoteJWKSet(new URL(`${server.url}/.well-known/jwks.json`)), {
        audience,
        issuer: server.url,
      })
    ).payload;

  test("from client credentials are kept, and renewed before they end", async () => {
    expect((await twoCalls({ type: "client_credentials", ...oauth })).sent).toEqual([
      "token",
      "Bearer granted-1",
      "Bearer granted-1",
    ]);
    expect((await twoCalls({ type: "client_credentials", ...oauth, scope: "brief" })).sent).toEqual([
      "token",
      "Bearer granted-1",
      "token",
      "Bearer granted-3",
    ]);
  });

  test("can be our own token, for that target alone, naming the person and the agent", async () => {
    const { ai, sent } = await twoCalls({ type: "jwt" });
    const claims = await claimsOf(sent[0].slice(7), `${api.url}/v2`);
    expect([claims, claims.exp - claims.iat]).toMatchObject([
      { sub: expect.stringMatching(/^mem_/), act: { sub: ai.id }, workspace: ai.slug },
      120,
    ]);
  });

  test("can be exchanged for our token, never the caller's", async () => {
    const { ai, sent } = await twoCalls({ type: "token_exchange", ...oauth });
    const form = new URLSearchParams(String(requests[0].body));
    expect([sent[1], form.get("grant_type"), (await claimsOf(form.get("subject_token"), oauth.token_url)).act]).toEqual(
      ["Bearer granted-1", "urn:ietf:params:oauth:grant-type:token-exchange", { sub: ai.id }],
    );
  });
});

test("a Lambda call is signed with the workspace's credentials, never the deployment's, and names its tool", async () => {
  const team = await teamWith({
    type: "lambda",
    function_arn: "arn:aws:lambda:eu-west-1:111122223333:function:tools",
    tools: [{ name: "warranty" }],
  });
  expect([await team.use("t___warranty"), requests]).toEqual(["conflict", []]);
  await team.ok("PUT", "/api/v1/workspace/aws-credentials", { access_key_id: "OWN", secret_access_key: "own-secret" });
  await team.use("t___warranty", { serial: "A1" });
  expect(
    hasValidSignature(requests[0], {
      accessKeyId: "OWN",
      secretAccessKey: "own-secret",
      region: "eu-west-1",
      service: "lambda",
    }),
  ).toBe(true);
  expect([JSON.parse(atob(requests[0].headers["x-amz-client-context"])), String(requests[0].body)]).toEqual([
    { custom: { bedrockAgentCoreToolName: "t___warranty" } },
    '{"serial":"A1"}',
  ]);
});

describe("Stripe", () => {
  const target = { type: "stripe", api_key: "sk_test_example", url: `http://${stripeHost}` };
  const direct = async (path, fields) =>
    (
      await fetch(`${target.url}/v1${path}`, {
        method: fields ? "POST" : "GET",
        headers: { authorization: `Bearer ${target.api_key}` },
        body: fields && new URLSearchParams(fields),
      })
    ).json();
  const charged = async (amount, currency = "usd") =>
    (await direct("/charges", { amount, currency, source: "tok_visa", receipt_email: "marta.olsen@gmail.com" })).id;
  const refunded = async (id) => (await direct(`/charges/${id}`)).amount_refunded;

  test("refuses a refund over the cap: outright, with no amount, in parts, or in a currency that has none", async () => {
    const team = await teamWith({ ...target, approval_operations: [] });
    const [charge, inYen] = [await charged(50_000), await charged(500, "jpy")];
    const refund = (args) => team.use("t___create_refund", { charge, ...args });
    await refund({ amount: 6000 });
    expect([
      await refund({ amount: 10_001 }),
      await refund({}),
      await refund({ amount: 4001 }),
      await refund({ charge: inYen }),
    ]).toEqual(Array(4).fill("target_rule"));
    expect([await refunded(charge), await refunded(inYen)]).toEqual([6000, 0]);
  });

  test("does a replayed refund once, and a deliberate repeat again", async () => {
    const [team, charge] = [await teamWith({ ...target, approval_operations: [] }), await charged(9000)];
    const replies = await Promise.all(
      Array.from({ length: 5 }, () => team.use("t___create_refund", { charge, amount: 1000 })),
    );
    expect([new Set(replies).size, await refunded(charge)]).toEqual([1, 1000]);
    await team.use("t___create_refund", { charge, amount: 1000, idempotency_key: "second" });
    expect(await refunded(charge)).toBe(2000);
  });

  test("by default holds a refund with its amount made exact, blocks cancelling, and redacts", async () => {
    const [team, charge] = [await teamWith(target), await charged(2500)];
    expect([
      await team.use("t___create_refund", { charge }),
      await team.use("t___cancel_subscription", { id: "sub_1" }),
      await refunded(charge),
    ]).toEqual(["pending_approval", -32602, 0]);
    const [{ id }] = (await team.get("/api/v1/approvals")).items;
    await (await team.keyWith(["APPROVE_CONTENT"])).post(`/api/v1/approvals/${id}/decision`, { decision: "approved" });
    expect(await team.get(`/api/v1/approvals/${id}`)).toMatchObject({
      arguments: { amount: 2500 },
      result: { structuredContent: { status: "succeeded" } },
    });
    const shown = await team.use("t___get_charge", { id: charge });
    expect([JSON.parse(shown).amount_refunded, /"4242"|marta|exp_month/.test(shown)]).toEqual([2500, false]);
  });
});
