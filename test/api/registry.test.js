import { afterAll, beforeAll, expect, test } from "vitest";
import { startBedrock } from "../support/bedrock-double.js";
import { Caller } from "../support/caller.js";
import { PERMISSIONS, TEAM_CAPABILITIES } from "../support/permissions.js";
import { BODIES, fillPath, oneOfEach, operationsOf } from "../support/records.js";
import { useServer } from "../support/server.js";

const bedrock = await startBedrock();
afterAll(bedrock.close);
const server = useServer(bedrock.settings);
const SCOPES = {
  "mcp:full": ["read", "write", "resources", "prompts"],
  "mcp:tools": ["read", "write"],
  "mcp:tools:write": ["read", "write"],
  "mcp:tools:read": ["read"],
  "mcp:resources": ["resources"],
  "mcp:prompts": ["prompts"],
};

/** These need a record that only a finished job makes. Their own tests try a stranger. */
const TESTED_APART = ["get_execution_image"];

let operations;
let tools;
beforeAll(async () => {
  operations = await operationsOf(server);
  tools = (await server.owner.rpc("tools/list")).body.result.tools.map(({ name }) => name);
});

/** Calls every operation with input that changes nothing, and returns the names of those refused with `code`. */
async function refused(caller, code) {
  const replies = await Promise.all(
    operations.map(({ method, path }) =>
      caller.send(method, fillPath(path, {}), method === "GET" || method === "DELETE" ? undefined : { not_a_field: 1 }),
    ),
  );
  return operations.filter((_, index) => replies[index].body.code === code).map(({ name }) => name);
}

/** The same on MCP, where what is listed must be exactly what can be called. */
async function expectTools(caller, denied) {
  const allowed = tools.filter((name) => !denied.includes(name));
  expect((await caller.rpc("tools/list")).body.result.tools.map(({ name }) => name)).toEqual(allowed);
  const replies = await caller.post(
    "/mcp",
    tools.map((name, id) => ({
      jsonrpc: "2.0",
      id,
      method: "tools/call",
      params: { name, arguments: { not_a_field: 1 } },
    })),
  );
  expect(replies.map((reply) => reply.error?.code)).toEqual(
    tools.map((name) => (allowed.includes(name) ? undefined : -32603)),
  );
}

const namesWhere = (test) => operations.filter(({ name }) => test(PERMISSIONS.get(name))).map(({ name }) => name);
const listed = async (caller, method, key) =>
  (await caller.rpc(method)).body.result[key].map((entry) => entry.uri ?? entry.name);

test("with no credential, every operation is refused", async () => {
  expect(await refused(new Caller(server.url), "unauthorized")).toHaveLength(operations.length);
});

test.each(Object.entries(SCOPES))("the scope %s allows only %j", async (scope, allowed) => {
  const key = await (await server.workspace({ empty: true })).keyWith(TEAM_CAPABILITIES, { scopes: [scope] });
  const denied = namesWhere(({ access }) => !allowed.includes(access));
  expect(await refused(key, "insufficient_scope")).toEqual(denied);
  await expectTools(key, denied);
  expect((await listed(key, "resources/list", "resources")).length > 0).toBe(allowed.includes("resources"));
  expect((await listed(key, "prompts/list", "prompts")).length > 0).toBe(allowed.includes("prompts"));
  expect((await key.rpc("resources/read", { uri: "briefgate://kanban" })).status).toBe(
    allowed.includes("resources") ? 200 : 403,
  );
  expect((await key.rpc("prompts/get", { name: "content-review" })).status).toBe(
    allowed.includes("prompts") ? 200 : 403,
  );
});

test.each([undefined, ...TEAM_CAPABILITIES])("the capability %s allows only what names it", async (capability) => {
  const key = await (await server.workspace({ empty: true })).keyWith(capability ? [capability] : []);
  const denied = namesWhere(({ anyOf }) => anyOf.length > 0 && !anyOf.includes(capability));
  expect(
    (await refused(key, "forbidden")).filter((name) => denied.includes(name) || capability !== "MANAGE_WORKSPACE"),
  ).toEqual(denied);
  await expectTools(key, denied);
  const seesBoard = capability === "MANAGE_CONTENT";
  expect((await listed(key, "resources/list", "resources")).includes("briefgate://kanban")).toBe(seesBoard);
  expect((await listed(key, "prompts/list", "prompts")).includes("content-review")).toBe(seesBoard);
  for (const reply of [
    await key.rpc("resources/read", { uri: "briefgate://kanban" }),
    await key.rpc("prompts/get", { name: "content-review" }),
  ])
    expect(reply.body.error?.code).toBe(seesBoard ? undefined : -32603);
});

test("every operation has its permissions written down, and OpenAPI states the same", () => {
  expect(operations.map(({ name }) => name).sort(), "the operations").toEqual([...PERMISSIONS.keys()].sort());
  for (const { name, spec } of operations) {
    const { access, anyOf } = PERMISSIONS.get(name);
    expect(spec["x-scope"], `the scope of ${name}`).toBe(`mcp:tools:${access}`);
    expect(spec["x-team-capabilities"].toSorted(), `the capabilities of ${name}`).toEqual(anyOf.toSorted());
  }
});

test("another workspace's records do not exist", async () => {
  const [team, stranger] = [await server.workspace(), await server.workspace({ empty: true })];
  const records = await oneOfEach(server, team);
  // These make a record under the id that they are given, in the caller's own workspace, or are the same for everyone.
  const isOwn = ({ method, name }) => method === "PUT" || /^import_|capability/.test(name);
  for (const { method, path, name } of operations.filter(
    (operation) => operation.path.includes("{") && !isOwn(operation) && !TESTED_APART.includes(operation.name),
  )) {
    const url = fillPath(path, records);
    expect(url, name).not.toContain("absent");
    if (method === "GET") expect((await team.send(method, url)).status, name).toBe(200);
    expect((await stranger.send(method, url, BODIES[name])).status, name).toBe(404);
  }
  const theirIds = Object.values(records).filter((id) => typeof id === "string");
  for (const { path, name } of operations.filter(
    (operation) => operation.method === "GET" && !operation.path.includes("{"),
  )) {
    const { text } = await stranger.send("GET", path);
    expect(
      theirIds.filter((id) => text.includes(`"${id}"`)),
      name,
    ).toEqual([]);
  }
});
