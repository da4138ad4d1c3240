import { expect, test } from "vitest";
import { useServer } from "../support/server.js";

// The day's limit is the one under test, because its window cannot close during a slow run.
const server = useServer({ RATE_LIMIT_PER_DAY: "60" });
const ping = { jsonrpc: "2.0", id: 1, method: "ping" };

test("50 concurrent callers get exactly the limit, across surfaces", async () => {
  const key = await server.owner.keyWith([]);
  const call = (n) => (n % 2 ? key.rpc("ping") : key.send("GET", "/api/v1/workspace"));
  const replies = (
    await Promise.all(Array.from({ length: 50 }, async (_, n) => [await call(n), await call(n), await call(n)]))
  ).flat();
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(60);
  const refused = replies.filter(({ status }) => status === 429);
  expect(refused).toHaveLength(90);
  expect(refused.every(({ headers }) => Number(headers.get("retry-after")) > 0)).toBe(true);
  expect((await (await server.owner.keyWith([])).rpc("ping")).status).toBe(200);
});

test("each entry of a batch counts", async () => {
  const key = await server.owner.keyWith([]);
  const statuses = [];
  for (const size of [40, 40, 20, 1]) statuses.push((await key.send("POST", "/mcp", Array(size).fill(ping))).status);
  expect(statuses).toEqual([200, 429, 200, 429]);
});

test("allowance is leased in blocks, and what another isolate took is gone", async () => {
  const key = await server.owner.keyWith([]);
  await key.rpc("ping");
  await key.rpc("ping");
  expect(await server.rows("SELECT used FROM rate_limits WHERE key = ? AND span = 'day'", key.id)).toEqual([
    { used: 6 },
  ]);
  await server.rows("UPDATE rate_limits SET used = 60 WHERE key = ? AND span = 'day'", key.id);
  const statuses = [];
  for (let n = 0; n < 5; n++) statuses.push((await key.rpc("ping")).status);
  expect(statuses).toEqual([200, 200, 200, 200, 429]);
});
