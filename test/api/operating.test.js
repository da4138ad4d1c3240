import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { startBedrock } from "../support/bedrock-double.js";
import { Caller, eventually } from "../support/caller.js";
import { briefgate } from "../support/command.js";
import { docxOf } from "../support/office-files.js";
import { startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";
import { OWNER_KEY, scratchFolder } from "../support/start.js";

const [bedrock, receiver, cwd] = [await startBedrock(), await startReceiver(), scratchFolder()];
afterAll(() => Promise.all([bedrock.close(), receiver.close(), rmSync(cwd, { recursive: true })]));
const collector = receiver.inbox();
const server = useServer({
  ...bedrock.settings,
  OUTBOUND_ALLOW: receiver.host,
  OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
  OTEL_EXPORTER_OTLP_HEADERS: "Authorization=Basic%20cGs6c2s=",
});
const elsewhere = useServer();
const GOOD = "We serve 2,400 farms.";
const command = ({ url, key }, ...args) => briefgate([...args, "--url", url, "--key", key, "--json"], { cwd });
const maintain = (body) => server.owner.post("/api/v1/maintenance", body);

test("one trace follows a request through its job, guardrail and model, with no content", async () => {
  const [team, traceId] = [await server.workspace(), "ab".repeat(16)];
  bedrock.answer(GOOD);
  await team.ok(
    "POST",
    "/api/v1/executions",
    { slug: "generate_text", settings: { prompt: "Mention narwhals." } },
    { traceparent: `00-${traceId}-${"cd".repeat(8)}-01` },
  );
  const spans = () =>
    collector.requests
      .flatMap(({ body }) => body.resourceSpans[0].scopeSpans[0].spans)
      .filter((span) => span.traceId === traceId);
  const chat = await eventually(
    () => spans().some(({ name }) => name === "POST") && spans().find(({ name }) => name.startsWith("chat")),
  );
  const ancestry = (span) =>
    span ? [span.name, ...ancestry(spans().find(({ spanId }) => spanId === span.parentSpanId))] : [];
  expect(ancestry(chat).slice(1)).toEqual(["job execution", "execute_capability", "POST"]);
  expect(chat.attributes).toContainEqual({ key: "gen_ai.usage.input_tokens", value: { intValue: "100" } });
  expect([
    spans().some(({ name }) => name === "guardrail output"),
    collector.requests[0].headers.authorization,
  ]).toEqual([true, "Basic cGs6c2s="]);
  expect(collector.requests.map(({ text }) => text).join()).not.toMatch(/narwhal|2,400|111122223333/);
});

test("/metrics counts the workspace's own checks, heals, credits and fetches", async () => {
  const team = await server.workspace();
  bedrock.answer("Effortless.", GOOD);
  await Promise.all([
    team.save("Effortless."),
    team.run("generate_text", { prompt: "Write." }),
    fetch(`${server.url}/b/${team.slug}/zoe/brief.md`),
  ]);
  const lines = [
    'checks_total{outcome="blocked"} 1',
    'blocking_findings_total{rule="voice.banned_phrase"} 1',
    'heals_total{capability="generate_text"} 1',
    'credits_total{capability="generate_text"} 5',
    'brief_fetches_total{brief="zoe"} 1',
  ];
  await eventually(() =>
    team.send("GET", "/metrics").then(({ text }) => lines.every((line) => text.includes(`briefgate_${line}\n`))),
  );
  expect([
    (await fetch(`${server.url}/metrics`)).status,
    (await server.owner.send("GET", "/metrics")).text.includes("zoe"),
  ]).toEqual([401, false]);
});

test("the three alerts fire as webhook events, once", async () => {
  const [team, inbox] = [await server.workspace(), receiver.inbox()];
  await team.post("/api/v1/webhooks", { url: inbox.url, events: ["alert.fired"] });
  await team.ok("PUT", "/api/v1/channels/site", { type: "webhook", config: { url: receiver.inbox(400).url } });
  bedrock.answer();
  await Promise.all(Array.from({ length: 5 }, () => team.run("generate_text", { prompt: "Write." })));
  const { id } = await team.save(GOOD);
  await team.post(`/api/v1/content/${id}/approval-requests`);
  await server.rows("UPDATE approvals SET created_at = '2020-01-01' WHERE subject_id = ?", id);
  await team.approve(id);
  await team.post(`/api/v1/content/${id}/publish`, { channels: ["site"] });
  await maintain();
  await maintain();
  await inbox.nth(2);
  expect(inbox.requests.map(({ body }) => body.data.id).sort()).toEqual([
    "approval.time_to_decision_hours",
    "content.generation.failures",
    "publishing.success_rate",
  ]);
  expect(await team.actions("action=alert.fired")).toHaveLength(3);
});

test("runs are judged on demand or by sample, and compared across an agent's versions", async () => {
  const team = await server.workspace();
  const judged = (score) => JSON.stringify({ score, explanation: "Because." });
  const runWith = async (system_prompt) =>
    (await team.ok("PUT", "/api/v1/agents/writer", { name: "Writer", system_prompt })) &&
    team.run("generate_text", { prompt: "Write." }, { agent_id: "writer" });
  await team.ok("PUT", "/api/v1/evaluators/brevity", { question: "Is it brief?" });
  bedrock.answer(GOOD, judged(0.25), GOOD, ...Array(4).fill(judged(0.75)));
  await team.post(`/api/v1/executions/${(await runWith("One.")).id}/evaluations`, { evaluators: ["brevity"] });
  await team.ok("PATCH", "/api/v1/workspace", { evaluation_sample_rate: 1 });
  await runWith("Two.");
  const { by_version } = await eventually(() =>
    team.get("/api/v1/evaluations").then((read) => read.latest.length === 5 && read),
  );
  expect(by_version.filter(({ evaluator }) => evaluator === "brevity")).toMatchObject([
    { agent_version: 1, mean: 0.25 },
    { agent_version: 2, mean: 0.75 },
  ]);
});

test.each([
  ["changed", "UPDATE audit_log SET actor_name = 'Other' WHERE seq = ?"],
  ["changed and unsealed", "UPDATE audit_log SET actor_name = 'Other', hash = NULL WHERE seq = ?"],
  ["removed", "DELETE FROM audit_log WHERE seq = ?"],
  [
    "cut off",
    "DELETE FROM audit_log WHERE seq >= ?1 AND workspace_id = (SELECT workspace_id FROM audit_log WHERE seq = ?1)",
  ],
])("verify-audit passes across the archive, and finds a row that was %s", async (_, tamper) => {
  const team = await server.workspace();
  await maintain({ archive_audit_before: new Date(Date.now() + 1).toISOString() });
  for (const text of ["One.", "Two.", "Three."]) await team.save(text);
  const { items } = await team.get("/api/v1/audit");
  const intact = JSON.parse((await command(team, "verify-audit")).stdout);
  expect([items.length, intact.ok, intact.rows > 3]).toEqual([3, true, true]);
  await server.rows(tamper, Number(items[1].id));
  await maintain();
  expect((await command(team, "verify-audit")).status).toBe(1);
});

test("retention removes what is old and keeps what is not", async () => {
  await server.rows("INSERT INTO match_analyses VALUES ('old', '{}', '2020'), ('new', '{}', '2999')");
  await server.rows(
    "INSERT INTO proxy_requests SELECT id, value, '', 'passed', NULL, '', 0, 0, '' FROM (SELECT id FROM workspaces LIMIT 1), (SELECT value FROM json_each('[\"req_00\", \"req_zz\"]'))",
  );
  await maintain();
  expect(await server.rows("SELECT key FROM match_analyses UNION ALL SELECT id FROM proxy_requests")).toEqual([
    { key: "new" },
    { key: "req_zz" },
  ]);
});

test("a workspace is exported, and imported whole into another deployment", async () => {
  const team = await server.workspace();
  await team.ok("PUT", "/api/v1/sources/plans?scope=private", "We will buy Marzipan Works.");
  await team.ok("PUT", "/api/v1/sources/staff?brand_voice_id=larkspur", docxOf(["We employ 37 fitters."]));
  await team.ok("PUT", "/api/v1/briefs/larkspur/trusted-sites/growers.example");
  await team.post("/api/v1/facts", { brand_voice_id: "larkspur", text: "We own 9 vans.", expires_at: "2099-01-01" });
  await team.post("/api/v1/fact-proposals", { brand_voice_id: "larkspur", text: "We own 4 cranes." });
  const { id } = await team.save(`${GOOD} We own 9 vans. We paint gates.`, { format: "text" });
  await team.approve(id);
  await team.post(`/api/v1/content/${id}/publish`, { channels: ["feed"] });
  expect((await command(team, "export", "team.jsonl")).status).toBe(0);
  const target = { url: elsewhere.url, key: OWNER_KEY };
  expect([
    (await command(target, "import", "team.jsonl", "--slug", "main")).status,
    (await command(target, "import", "team.jsonl")).status,
    (await command(target, "import", "team.jsonl")).status,
  ]).toEqual([2, 0, 2]);
  const moved = Object.assign(Object.create(team), { url: elsewhere.url });
  for (const path of [
    "briefs/zoe/file",
    "sources/plans/file",
    "kanban",
    `content/${id}`,
    `content/${id}/history`,
    "approvals",
    "publications",
    "members",
    "facts?brand_voice_id=larkspur&limit=200",
    "briefs/larkspur/trusted-sites",
  ])
    expect(await moved.get(`/api/v1/${path}`), path).toEqual(await team.get(`/api/v1/${path}`));
  expect([await moved.actions(), (await command(moved, "verify-audit")).status]).toEqual([await team.actions(), 0]);

  const verdict = async (text) => (await moved.post("/api/v1/check", { text, brand_voice_id: "larkspur" })).verdict;
  expect(await verdict("We own 9 vans. We employ 37 fitters."), "a fact and a source").toBe("verified");
  expect(await verdict("We own 4 cranes."), "a proposal").toBe("blocked");
  const [vans] = (await moved.get("/api/v1/facts?origin=fact&q=vans")).items;
  await moved.ok("DELETE", `/api/v1/facts/${vans.id}`);
  await eventually(async () => (await moved.get("/api/v1/outdated")).items[0]?.id === id);
});

test("push --brand makes a file a source for all of a brand's drafts", async () => {
  const team = await server.workspace();
  writeFileSync(join(cwd, "Staff list.docx"), docxOf(["We employ 37 fitters."]));
  expect((await command(team, "push", "Staff list.docx", "--brand", "larkspur")).status, "the upload").toBe(0);
  const { verdict } = await team.post("/api/v1/check", { text: "We employ 37 fitters.", brand_voice_id: "larkspur" });
  expect(verdict, "a draft").toBe("verified");
});

test("an export made by 0.1 imports, and none of its cards is verified", async () => {
  const file = fileURLToPath(new URL("../fixtures/released/export-0.1.jsonl", import.meta.url));
  const { status, stdout } = await command({ url: elsewhere.url, key: OWNER_KEY }, "import", file, "--slug", "old");
  expect(status, "the import").toBe(0);
  const team = new Caller(elsewhere.url, JSON.parse(stdout).key);
  const { generated, published } = (await team.get("/api/v1/kanban")).columns;
  expect(generated.items, "the card with an error").toMatchObject([{ verdict: "blocked", open_claims: null }]);
  expect(published.items, "the card that passed").toMatchObject([{ verdict: "needs_review", open_claims: null }]);
  expect(await team.get(`/api/v1/content/${published.items[0].id}`), "checked afresh").toMatchObject({
    text: GOOD,
    format: "markdown",
    verdict: "verified",
  });
  expect((await team.get("/api/v1/workspace")).require_verified, "the setting's default").toBe(false);
});
