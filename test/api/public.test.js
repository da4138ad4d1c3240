import { get } from "node:http";
import { text as readText } from "node:stream/consumers";
import { beforeAll, describe, expect, test } from "vitest";
import { BRAND, edit, OPERATOR } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { useServer } from "../support/server.js";

const server = useServer();
let team;
beforeAll(async () => {
  team = await server.workspace();
});
const urlOf = (owner, id, file = "brief.md") => `${server.url}/b/${owner.slug}/${id}/${file}`;
const textAt = async (url, headers) => (await fetch(url, { headers })).text();

/** Node's fetch always sends Accept and will not set Host. */
function rawGet(url, headers) {
  return new Promise((resolve) =>
    get(url, { headers }, async (r) => resolve({ status: r.statusCode, headers: r.headers, text: await readText(r) })),
  );
}

describe("negotiation", () => {
  test.each([
    ...[undefined, "*/*", "text/*", "text/plain", "text/markdown", "text/markdown; charset=UTF-8"].map((accept) => [
      accept,
      "text/markdown",
    ]),
    ["application/json, text/plain, */*", "application/json"],
    ["text/markdown;q=0.2, application/json", "application/json"],
    ["text/markdown;q=0, */*", "application/json"],
    ["application/vnd.brief+json", "application/vnd.brief+json;version=0.1.0"],
    ['application/vnd.brief+json; version="0.1.0"', "application/vnd.brief+json;version=0.1.0"],
    ["text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8", "text/html"],
    ["text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", "text/html"],
  ])("Accept: %s", async (accept, type) => {
    const reply = await rawGet(urlOf(team, "zoe"), accept ? { accept } : {});
    expect(reply.headers["content-type"].startsWith(type)).toBe(true);
    expect(reply.headers.vary).toMatch(/Accept/);
    expect(reply.text).toContain("Zoë");
    expect(JSON.stringify(reply)).not.toMatch(/Quokka|Tromsø|board-minutes/);
  });

  test.each(["application/vnd.brief+json;version=9.9.9", "image/png"])(
    "Accept: %s is 406 and lists what there is",
    async (accept) => {
      expect(JSON.parse(await textAt(urlOf(team, "zoe"), { accept }))).toMatchObject({
        status: 406,
        available: expect.arrayContaining(["text/markdown", "text/html"]),
      });
    },
  );

  test("each format has its own ETag, which also works as If-Match", async () => {
    const url = urlOf(team, "larkspur");
    const tags = await Promise.all(
      ["md", "json", "vnd", "html"].map(async (name) => (await fetch(`${url}?format=${name}`)).headers.get("etag")),
    );
    expect(new Set(tags).size).toBe(4);
    expect((await rawGet(url, { "if-none-match": `"other", W/${tags[0].replace("W/", "")}` })).status).toBe(304);
    expect((await rawGet(url, { "if-none-match": tags[0], accept: "application/json" })).status).toBe(200);
    expect((await team.send("PUT", "/api/v1/briefs/larkspur", BRAND, { "if-match": tags[1] })).status).toBe(200);
  });

  test("HEAD, CORS and Link", async () => {
    const head = await fetch(urlOf(team, "zoe"), { method: "HEAD" });
    expect([head.status, await head.text(), head.headers.get("access-control-allow-origin")]).toEqual([200, "", "*"]);
    const [, path] = /<([^>]+)>; rel="alternate"; type="application\/json"/.exec(head.headers.get("link"));
    expect(JSON.parse(await textAt(server.url + path)).frontmatter.operator_id).toBe("zoe-marchand");
    expect(
      (await fetch(urlOf(team, "zoe"), { method: "OPTIONS" })).headers.get("access-control-allow-headers"),
    ).toContain("If-None-Match");
    expect((await fetch(urlOf(team, "absent"))).status).toBe(404);
  });

  test("no query string widens the view", async () => {
    expect(await textAt(`${urlOf(team, "larkspur")}?resolved=true&scope=private`)).not.toMatch(/Quokka|Tromsø/);
  });
});

test("the press page keeps the author's text as text", async () => {
  const own = await server.workspace({ empty: true });
  const hostile = "</script><img src=x onerror=alert(1)>";
  await own.ok(
    "PUT",
    "/api/v1/briefs/zoe",
    edit(
      edit(OPERATOR, "name: Zoë Marchand", `name: ${hostile}`),
      "- 15 years",
      `- [a](javascript:alert(1)) [b](JaVaScRiPt&colon;x) ![c](data:text/html,x) ${hostile}`,
    ),
  );
  const page = await fetch(`${urlOf(own, "zoe")}?format=html`);
  const html = await page.text();
  expect(html).not.toMatch(/<img|href="javascript/i);
  expect(html.match(/<\/script>/g)).toHaveLength(1);
  expect(JSON.parse(/ld\+json">(.*?)<\/script>/.exec(html)[1])).toEqual(
    expect.objectContaining({ "@type": "Person", name: hostile }),
  );
  expect(page.headers.get("content-security-policy")).toMatch(/^default-src 'none'/);
});

test("a brand waits for its parent, then follows it", async () => {
  const own = await server.workspace({ empty: true });
  expect((await own.ok("PUT", "/api/v1/briefs/larkspur", BRAND)).warnings).toMatchObject([{ code: "parent_missing" }]);
  const check = () => own.post("/api/v1/check", { text: "Hello.", brand_voice_id: "larkspur" });
  expect(await check()).toMatchObject({
    passed: false,
    findings: [{ message: expect.stringMatching(/parent brief "zoe-marchand" is missing/) }],
  });
  const resolved = () => textAt(`${urlOf(own, "larkspur")}?resolved=true`);
  await own.ok("PUT", "/api/v1/briefs/any-id", OPERATOR);
  expect([(await check()).passed, await resolved()]).toEqual([true, expect.stringContaining("15 years")]);
  await own.ok("PUT", "/api/v1/briefs/any-id", edit(OPERATOR, "credentials: public", "credentials: private"));
  expect(await resolved()).not.toContain("15 years");
});

test("a write by another isolate shows without a restart, and KV holds only public text", async () => {
  const own = await server.workspace();
  await own.ok("PUT", "/api/v1/briefs/zoe", edit(OPERATOR, "15 years", "16 years"));
  expect(await textAt(urlOf(own, "zoe"))).toContain("16 years");
  await server.rows(
    "UPDATE documents SET file = (SELECT file FROM document_versions v WHERE v.workspace_id = documents.workspace_id AND v.id = 'zoe' AND v.version = 1) WHERE id = 'zoe' AND version = 2 AND workspace_id = (SELECT id FROM workspaces WHERE slug = ?)",
    own.slug,
  );
  await eventually(async () => (await textAt(urlOf(own, "zoe"))).includes("15 years"));
  const views = await server.miniflare.getKVNamespace("VIEWS");
  const stored = await Promise.all((await views.list()).keys.map(({ name }) => views.get(name)));
  expect(stored.join()).toContain("16 years");
  expect(stored.join()).not.toMatch(/Quokka|Tromsø/);
});

describe("share links", () => {
  test("add pitch-shareable sections, count views, and stop at once", async () => {
    const { id, url } = await team.post("/api/v1/briefs/zoe/shares", { label: "For Sam" });
    const response = await fetch(url, { headers: { accept: "text/html" } });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "cache-control": "no-store",
      "referrer-policy": "no-referrer",
      "x-robots-tag": expect.stringContaining("noindex"),
    });
    for (const text of [await response.text(), await textAt(url)])
      expect([text.includes("Tromsø"), text.includes("Quokka")]).toEqual([true, false]);
    expect((await team.get("/api/v1/briefs/zoe/shares")).items).toMatchObject([{ id, label: "For Sam", views: 2 }]);
    const token = url.split("/").at(-2);
    expect((await fetch(`${server.url}/api/v1/briefs`, { headers: { authorization: `Bearer ${token}` } })).status).toBe(
      401,
    );
    expect(await server.dump()).not.toContain(token);
    await team.ok("DELETE", `/api/v1/briefs/zoe/shares/${id}`);
    expect((await fetch(url)).status).toBe(404);
  });

  test("expire, and die with their brief", async () => {
    const own = await server.workspace();
    const [expired, live] = [await own.post("/api/v1/briefs/zoe/shares"), await own.post("/api/v1/briefs/zoe/shares")];
    await server.rows("UPDATE shares SET expires_at = '2020' WHERE id = ?", expired.id);
    expect([(await fetch(expired.url)).status, (await fetch(live.url)).status]).toEqual([404, 200]);
    await own.ok("DELETE", "/api/v1/briefs/zoe");
    await own.ok("PUT", "/api/v1/briefs/zoe", OPERATOR);
    expect((await fetch(live.url)).status).toBe(404);
  });
});

test("a host serves its workspace's documents, once the deployment's owner assigns it", async () => {
  const [own, other] = [await server.workspace(), await server.workspace()];
  const at = (path) => rawGet(server.url + path, { host: "Larkspur.example" });
  const path = "/api/v1/hosts/larkspur.example";
  expect((await own.send("PUT", path, { brief_id: "larkspur" })).status).toBe(403);
  expect((await at("/brief.md")).status).toBe(404);
  await server.owner.ok("PUT", path, { workspace: own.slug });
  await own.ok("PUT", path, { brief_id: "larkspur" });
  expect((await other.send("PUT", path, { workspace: other.slug, brief_id: "larkspur" })).status).toBe(403);
  for (const file of ["/brief.md", "/.well-known/brief.md"])
    expect((await at(file)).text).toContain("brand_id: larkspur");

  await own.ok("PUT", "/api/v1/audiences/larkspur", "Farmers.");
  expect([(await at("/AUDIENCE.md")).status, (await fetch(urlOf(own, "larkspur", "AUDIENCE.md"))).status]).toEqual([
    404, 404,
  ]);
  expect((await at("/llms.txt")).text).not.toContain("AUDIENCE");
  await own.ok("PUT", "/api/v1/audiences/larkspur?scope=public", "Farmers.");
  expect((await at("/AUDIENCE.md")).text).toBe("Farmers.");
  expect((await at("/llms.txt")).text).toMatch(/^# Larkspur Solar\n.*larkspur\.example\/brief\.md.*AUDIENCE\.md/s);
});
