import { afterAll, expect, test } from "vitest";
import { edit, OPERATOR } from "../support/briefs.js";
import { listen } from "../support/loopback.js";
import { useServer } from "../support/server.js";
import { largeDocument } from "../support/upstream.js";

const MIB = 1024 * 1024;
const site = await listen(({ url }, response) => {
  if (url === "/loop") response.writeHead(302, { location: "/loop" }).end();
  else if (url !== "/slow") response.end("x".repeat(MIB + 1));
});
afterAll(site.close);
const server = useServer({ OUTBOUND_ALLOW: site.host });

const put = (path, body) => (team) => team.send("PUT", `/api/v1/${path}`, body);
const post = (path, body) => (team) => team.send("POST", `/api/v1/${path}`, body);
const nested = (levels) => "[".repeat(levels) + "]".repeat(levels);
const inFrontMatter = (yaml) => put("briefs/b", edit(OPERATOR, "sections:", `${yaml}\nsections:`));
const ALL = "permit (principal, action, resource);";
const api = (operations) => ({ type: "openapi", spec: largeDocument(operations, site.url) });

/** Makes as many as are allowed, and gives the reply to one more. */
const oneTooMany = (limit, make) => async (team) => {
  for (let index = 0; index < limit; index++) expect((await make(index)(team)).status).toBeLessThan(300);
  return make(limit)(team);
};
const call = (args) => async (team) => {
  await put("targets/t", api(1))(team);
  await team.policy("all", ALL);
  return post("tools/t___update_invoice_0/call", { arguments: args })(team);
};
/** Gives the reply to one more source. Only the others' rows are made, since indexing so much would take minutes. */
const besideSources = (count, length, query) => async (team) => {
  await put("briefs/zoe", OPERATOR)(team);
  expect((await put(`sources/first?${query}`, "A note.")(team)).status, "the first source").toBe(200);
  await server.rows(
    `WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < ?2)
     INSERT INTO documents (workspace_id, kind, id, version, file, bytes, scope, summary, created_at, updated_at)
     SELECT workspace_id, kind, 'copy' || n, version, file, bytes, scope, json_set(summary, '$.length', ?3), created_at, updated_at
     FROM documents, copies WHERE id = 'first' AND workspace_id = (SELECT id FROM workspaces WHERE slug = ?1)`,
    team.slug,
    count,
    length,
  );
  return put(`sources/last?${query}`, "A note.")(team);
};

// In the order of the table in docs/reference.md.
test.concurrent.for([
  ["a request's size", 413, post("check", " ".repeat(4 * MIB + 1))],
  ["a request's depth", 400, post("check", nested(66))],
  ["a brief", 413, put("briefs/b", "x".repeat(MIB / 2 + 1))],
  ["front matter's size", 422, inFrontMatter(`note: ${"x".repeat(128 * 1024)}`)],
  ["front matter's aliases", 422, inFrontMatter(`one: &a [x]\nmany: [${"*a,".repeat(60)}]`)],
  ["front matter's depth", 422, inFrontMatter(`deep: ${nested(18)}`)],
  ["a source", 413, put("sources/s", "x".repeat(10 * MIB + 1))],
  ["a source's depth", 422, put("sources/s", `${'{"a":'.repeat(18)}1${"}".repeat(18)}`)],
  ["hidden sources", 413, besideSources(1000, 1, "scope=private")],
  ["hidden sources' text", 413, besideSources(4, 16 * MIB, "scope=private")],
  ["a brand's sources", 413, besideSources(1000, 1, "brand_voice_id=zoe")],
  ["a brand's text", 413, besideSources(4, 16 * MIB, "brand_voice_id=zoe")],
  ["a fact", 422, post("facts", { brand_voice_id: "zoe", text: "x".repeat(1001) })],
  ["a site's pages", 422, put("sites/s", { url: site.url, max_pages: 201 })],
  ["sources named by a draft", 422, post("check", { text: "x", source_ids: [..."abcdefghijklmnopqrstu"] })],
  ["a draft", 413, post("check", { text: "x".repeat(MIB / 4 + 1) })],
  ["a draft's own sources", 413, post("check", { text: "x", sources: ["x".repeat(MIB + 1)] })],
  ["an MCP batch", 413, (team) => team.send("POST", "/mcp", Array(101).fill({}))],
  ["a bulk move", 422, post("content/bulk-move", { status: "review", ids: Array(101).fill("a") })],
  ["a page", 422, (team) => team.send("GET", "/api/v1/audit?limit=201")],
  ["webhooks", 409, oneTooMany(20, () => post("webhooks", { url: site.url, events: ["alert.fired"] }))],
  ["targets", 409, oneTooMany(30, (index) => put(`targets/t${index}`, api(1)))],
  ["policies", 409, oneTooMany(200, (index) => put(`policies/p${index}`, { definition: ALL }))],
  ["a target's tools", 413, put("targets/t", api(1001))],
  ["a call's arguments", 413, call({ id: "x".repeat(MIB / 4) })],
  ["a call's result", 413, call({ id: "1" })],
  ["a policy", 422, put("policies/p", { definition: ALL.repeat(300) })],
  [
    "a statement's operators",
    422,
    put("policies/p", { definition: ALL.replace(";", ` when { 1${" + 1".repeat(151)} > 0 };`) }),
  ],
  ["an import's time", 504, post("sources/s/import", { url: `${site.url}/slow` })],
  ["an import's redirects", 502, post("sources/s/import", { url: `${site.url}/loop` })],
])("past the limit on %s, the answer is %i", { timeout: 90_000 }, async ([, status, attempt]) => {
  expect((await attempt(await server.workspace({ empty: true }))).status).toBe(status);
});

test("a tool whose definition is too large is left out, and named", async () => {
  const tools = [{ name: "small" }, { name: "large", description: "x".repeat(64 * 1024) }];
  const { body } = await put("targets/t", {
    type: "lambda",
    function_arn: "arn:aws:lambda:eu-west-1:111122223333:function:f",
    tools,
  })(server.owner);
  expect(body).toMatchObject({ tools: 1, skipped: ["t___large"] });
});
