import { afterAll, expect, test } from "vitest";
import { eventually } from "../support/caller.js";
import { listen, sendJson } from "../support/loopback.js";
import { useServer } from "../support/server.js";

const waiting = [];
const api = await listen((_, response) => waiting.push(response));
afterAll(api.close);
const server = useServer({ OUTBOUND_ALLOW: api.host });
const CALL = "/api/v1/tools/shop___ship/call";

async function setUp() {
  const team = await server.workspace({ empty: true });
  const spec = { openapi: "3.1.0", servers: [{ url: api.url }], paths: { "/ship": { post: { operationId: "ship" } } } };
  await team.ok("PUT", "/api/v1/targets/shop", { type: "openapi", spec });
  await team.policy("all", 'permit (principal, action in AgentCore::Action::"shop", resource);');
  const statuses = async () => (await team.get("/api/v1/tool-calls")).items.map(({ status }) => status).join();
  return { team, statuses, nextRequest: () => eventually(() => waiting.shift()) };
}

test("a call that may change something is recorded before it is sent, and its outcome though the caller has gone", async () => {
  const { team, statuses, nextRequest } = await setUp();
  const leaving = new AbortController();
  const headers = { authorization: `Bearer ${team.key}` };
  const call = fetch(team.url + CALL, { method: "POST", headers, signal: leaving.signal }).catch(() => "gone");
  const response = await nextRequest();
  expect(await statuses(), "while the target works").toBe("running");
  expect(await team.actions("action=tool"), "the audit log then").toEqual(["tool.started"]);
  leaving.abort();
  await call;
  sendJson(response, 200, {});
  await eventually(async () => (await statuses()) === "ok");
  expect(await team.actions("action=tool"), "the audit log after").toEqual(["tool.started", "tool.called"]);
});

test("a call that nothing finished is marked as of unknown outcome", async () => {
  const { team, statuses, nextRequest } = await setUp();
  const call = team.post(CALL);
  const response = await nextRequest();
  await server.rows("UPDATE tool_calls SET created_at = '2020' WHERE status = 'running'");
  await server.owner.post("/api/v1/maintenance");
  expect(await statuses()).toBe("outcome_unknown");
  sendJson(response, 200, {});
  await call;
});

test("a target's 429 does not spend the caller's idempotency key", async () => {
  const { team, nextRequest } = await setUp();
  const answeredWith = async (status) => {
    const call = team.post(CALL, { idempotency_key: "once" });
    sendJson(await nextRequest(), status, { shipped: status === 200 });
    return call;
  };
  expect((await answeredWith(429)).isError, "the first try").toBe(true);
  const reply = await answeredWith(200);
  expect(reply.structuredContent, "the second").toEqual({ shipped: true });
  expect(await team.post(CALL, { idempotency_key: "once" }), "a third is answered from the second").toEqual(reply);
});
