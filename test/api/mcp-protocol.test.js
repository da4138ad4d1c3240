import { expect, test } from "vitest";
import { Caller } from "../support/caller.js";
import { useServer } from "../support/server.js";

const server = useServer();
const request = (method, params, id = 1) => ({ jsonrpc: "2.0", id, method, params });
const hello = { protocolVersion: "2025-11-25", capabilities: {}, clientInfo: { name: "test", version: "1" } };

test.each([
  ["broken JSON", "{oops", -32700],
  ["an empty body", "", -32700],
  ["no jsonrpc", { id: 1, method: "ping" }, -32600],
  ["no method", { jsonrpc: "2.0", id: 1 }, -32600],
  ["a bare number", "7", -32600],
  ["an empty batch", [], -32600],
  ["an unknown method", request("nothing/here"), -32601],
  ["an unknown tool", request("tools/call", { name: "nothing" }), -32602],
  ["a call with no name", request("tools/call", {}), -32602],
  ["a read with no URI", request("resources/read", {}), -32602],
  ["initialize with no version", request("initialize", {}), -32602],
  ["params that are a string", request("tools/list", "x"), -32600],
  ["a bad cursor", request("tools/list", { cursor: "nonsense" }), -32602],
  ["a cursor that is a number", request("tools/list", { cursor: 5 }), -32602],
])("%s gets its standard code", async (_, body, code) => {
  expect((await server.owner.send("POST", "/mcp", body)).body.error.code).toBe(code);
});

test("a missing or wrong key is 401", async () => {
  for (const key of [undefined, "wrong"]) expect((await new Caller(server.url, key).rpc("ping")).status).toBe(401);
});

test("bad arguments are a tool error that names field, expected and received", async () => {
  const { result } = (
    await server.owner.rpc("tools/call", { name: "move_content", arguments: { id: true, status: "done" } })
  ).body;
  expect(result.isError).toBe(true);
  expect(result.structuredContent).toBeUndefined();
  expect(JSON.parse(result.content[0].text).message).toMatch(
    /id: .*expected string, received boolean.*status: .*expected one of.*received "done"/,
  );
});

test("a session belongs to its credential and ends on DELETE", async () => {
  const session = { "mcp-session-id": (await server.owner.rpc("initialize", hello)).headers.get("mcp-session-id") };
  expect(
    (await server.owner.send("POST", "/mcp", { jsonrpc: "2.0", method: "notifications/initialized" }, session)).status,
  ).toBe(202);
  expect((await (await server.owner.keyWith([])).rpc("ping", {}, session)).status).toBe(404);
  expect((await server.owner.send("DELETE", "/mcp", undefined, session)).status).toBe(204);
  expect((await server.owner.rpc("ping", {}, session)).status).toBe(404);
  expect((await server.owner.rpc("ping")).status).toBe(200);
});
