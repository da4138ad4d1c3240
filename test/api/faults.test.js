import { setTimeout } from "node:timers/promises";
import { afterEach, expect, test } from "vitest";
import { BRAND, edit } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { failOnly, instrumented } from "../support/instrumented.js";
import { fillPath, oneOfEach, operationsOf } from "../support/records.js";
import { useServer } from "../support/server.js";

const server = useServer({}, instrumented());
afterEach(() => failOnly(server));
const CHANGED = edit(BRAND, "five counties", "six counties");
const CACHE_MS = 3100;
const briefOf = (team, id = "larkspur") => fetch(`${server.url}/b/${team.slug}/${id}/brief.md`);

test.each(["D1", "R2"])("with %s down, an upload fails clearly and leaves the old version whole", async (binding) => {
  const team = await server.workspace();
  await failOnly(server, binding);
  expect((await team.send("PUT", "/api/v1/briefs/larkspur", CHANGED)).body).toMatchObject({
    code: "internal_error",
    request_id: expect.any(String),
  });
  await failOnly(server);
  expect([
    (await team.get("/api/v1/briefs/larkspur/versions")).items.length,
    await (await briefOf(team)).text(),
  ]).toEqual([1, expect.stringContaining("five counties")]);
});

test("a write whose audit row fails leaves nothing", async () => {
  const team = await server.workspace();
  await server.rows("CREATE TRIGGER fault BEFORE INSERT ON audit_log BEGIN SELECT RAISE(ABORT, 'full'); END");
  await expect(team.save("Hello.")).rejects.toThrow("500");
  await server.rows("DROP TRIGGER fault");
  expect((await team.get("/api/v1/kanban")).columns.generated.total).toBe(0);
});

test("with D1 down the latest public brief is served, and a deleted one is not", async () => {
  const team = await server.workspace();
  await team.ok("PUT", "/api/v1/briefs/larkspur", CHANGED);
  await team.ok("DELETE", "/api/v1/briefs/zoe");
  await failOnly(server, "D1");
  await setTimeout(CACHE_MS);
  expect([await (await briefOf(team)).text(), (await briefOf(team, "zoe")).status]).toEqual([
    expect.stringContaining("six counties"),
    500,
  ]);
});

test("a view that KV lacks is rebuilt, and KV being down stops nothing", async () => {
  const team = await server.workspace();
  await failOnly(server, "KV");
  await team.ok("PUT", "/api/v1/briefs/larkspur", CHANGED);
  expect(await (await fetch(`${server.url}/b/${team.slug}/larkspur/brief.md?resolved=true`)).text()).toMatch(
    /^(?=.*six counties)(?=.*15 years)/s,
  );
});

test("a job that the queue lost runs once it is back", async () => {
  const team = await server.workspace();
  await failOnly(server, "queue");
  const { execution_id } = await team.post("/api/v1/executions", { slug: "compose_bio" });
  await failOnly(server);
  await eventually(async () => (await team.get(`/api/v1/executions/${execution_id}`)).status === "completed");
});

test("no request's query scans briefs, content, approvals or the audit log", async () => {
  const team = await server.workspace();
  await failOnly(server);
  const records = await oneOfEach(server, team, { execution: "compose_bio" });
  for (const { path } of (await operationsOf(server)).filter(({ method }) => method === "GET"))
    await team.send("GET", fillPath(path, records));
  const statements = [...new Map((await failOnly(server)).flat().map((each) => [each.statement, each])).values()];
  const scans = [];
  for (const { statement, params } of statements) {
    const plan = await server.rows(`EXPLAIN QUERY PLAN ${statement}`, ...params);
    const isScan = ({ detail }) =>
      /^SCAN (?:documents|document_versions|content\w*|audit_log|approvals|publications|[cdrap])\b(?! VIRTUAL)/.test(
        detail,
      ) && !/unsealed_audit/.test(detail);
    if (plan.some(isScan)) scans.push(statement.replace(/\s+/g, " ").slice(0, 160));
  }
  expect([statements.length > 80, scans]).toEqual([true, []]);
});
