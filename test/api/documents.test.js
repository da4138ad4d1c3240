import { afterAll, describe, expect, test } from "vitest";
import { edit, OPERATOR } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { listen } from "../support/loopback.js";
import { useServer } from "../support/server.js";

const offLimits = Object.assign(await listen((_, response) => response.end(String(offLimits.hits++))), { hits: 0 });
const site = await listen(({ url }, response) => {
  const redirects = { "/moved": "/.well-known/brief.md", "/escape": `${offLimits.url}/brief.md`, "/loop": "/loop" };
  if (redirects[url]) return response.writeHead(302, { location: redirects[url] }).end();
  if (url === "/huge") return response.write(OPERATOR, () => response.end("x".repeat(600_000)));
  if (url === "/stall") return response.write("---\n");
  return url === "/.well-known/brief.md" ? response.end(OPERATOR) : response.writeHead(404).end();
});
afterAll(() => Promise.all([site.close(), offLimits.close()]));
const server = useServer({ OUTBOUND_ALLOW: site.host });

test("versions can be listed, compared and rolled back, with a warning when that exposes a section", async () => {
  const team = await server.workspace();
  const exposed = await team.ok(
    "PUT",
    "/api/v1/briefs/zoe",
    edit(OPERATOR, "coming-soon: pitch-shareable", "coming-soon: public"),
  );
  expect(exposed.warnings).toMatchObject([
    { code: "section_exposed", message: expect.stringContaining("is now public") },
  ]);
  expect((await team.get("/api/v1/briefs/zoe/diff")).diff).toContain(
    "-  coming-soon: pitch-shareable\n+  coming-soon: public",
  );
  expect(await team.post("/api/v1/briefs/zoe/rollback", { version: 1 })).toMatchObject({ version: 3, warnings: [] });
  expect((await team.post("/api/v1/briefs/zoe/rollback", { version: 2 })).warnings).toMatchObject([
    { code: "section_exposed" },
  ]);
  expect((await team.get("/api/v1/briefs/zoe/versions")).items.map(({ version }) => version)).toEqual([4, 3, 2, 1]);
  expect((await team.get("/api/v1/briefs/zoe/file?version=3")).text).toBe(OPERATOR);
});

test("deleting removes the URL, the versions and the stored bytes", async () => {
  const team = await server.workspace();
  const { id } = await team.get("/api/v1/workspace");
  const files = await server.miniflare.getR2Bucket("FILES");
  await team.ok("DELETE", "/api/v1/briefs/zoe");
  expect((await fetch(`${server.url}/b/${team.slug}/zoe/brief.md`)).status).toBe(404);
  expect((await team.send("GET", "/api/v1/briefs/zoe/versions")).status).toBe(404);
  await eventually(async () => (await files.list({ prefix: `documents/${id}/` })).objects.length === 1);
});

test.each([
  ["briefs", 512],
  ["audiences", 512],
  ["sources", 10_240],
])("%s over %i KiB are 413", async (kind, kibibytes) => {
  expect((await server.owner.send("PUT", `/api/v1/${kind}/big`, "x".repeat(kibibytes * 1024 + 1))).status).toBe(413);
});

describe("import", () => {
  const importFrom = (url) => server.owner.send("POST", "/api/v1/briefs/imported/import", { url });

  test.each(["/", "/moved"])("finds the brief from %s", async (path) => {
    expect((await importFrom(site.url + path)).body).toMatchObject({ id: "imported", warnings: [] });
  });

  test.each([
    ["/escape", "url_not_allowed"],
    ["/loop", "upstream_error"],
    ["/absent", "upstream_error"],
    ["/huge", "too_large"],
    ["/stall", "upstream_timeout"],
  ])("%s is %s", async (path, code) => {
    expect((await importFrom(site.url + path)).body.code).toBe(code);
    expect(offLimits.hits).toBe(0);
  });

  test("a server that is not listed is never contacted, even if a name slips past the rule", async () => {
    expect((await importFrom(offLimits.url)).body.code).toBe("url_not_allowed");
    const { PUBLIC_NETWORK } = await server.miniflare.getBindings();
    expect(
      await PUBLIC_NETWORK.fetch(offLimits.url).then(
        ({ ok }) => ok,
        () => false,
      ),
    ).toBe(false);
    expect(offLimits.hits).toBe(0);
  });
});

describe("sources and audiences", () => {
  const rules = async (team, text, more) =>
    (await team.post("/api/v1/check", { text, brand_voice_id: "larkspur", ...more })).findings.map(({ rule }) => rule);

  test("a named source supports a claim", async () => {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/sources/report", "year,roofs\n2025,1250\n");
    expect(await rules(team, "We fitted 1,250 roofs.")).toEqual(["grounding.number"]);
    expect(await rules(team, "We fitted 1,250 roofs.", { source_ids: ["report"] })).toEqual([]);
  });

  test("a private source is leak-checked whether or not it is named, and keeps its scope", async () => {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/sources/deals?scope=private", "Talks with Vantorix are at $910,000.");
    expect((await team.ok("PUT", "/api/v1/sources/deals", "Talks with Vantorix are at $920,000.")).scope).toBe(
      "private",
    );
    expect(await rules(team, "Ask us about vantorix.")).toContain("leak.private");
    expect(
      await rules(team, "Talks are at $920k.", { source_ids: ["deals"], sources: ["Talks are at $920k."] }),
    ).toContain("leak.private");
    expect(await rules(team, "Talks are at $920k.", { source_ids: ["deals"], content_type: "internal" })).toEqual([]);
    expect((await (await team.keyWith(["VIEW_COMPANIES"])).get("/api/v1/sources")).items).toEqual([]);
  });

  test("an audience guides wording, bans nothing and supports no claim", async () => {
    const team = await server.workspace();
    const stored = await team.ok(
      "PUT",
      "/api/v1/audiences/larkspur",
      '## Primary user\n9,000 farms\n\n## Language and tone\n- Say "plain sailing"\n\n## Not for\n- Utilities',
    );
    expect(stored.warnings).toContainEqual(expect.objectContaining({ code: "noncanonical_heading", line: 1 }));
    expect(await rules(team, "It is plain sailing for 9,000 farms.")).toEqual(["grounding.number"]);
    const { result } = (await team.rpc("resources/read", { uri: "briefgate://audiences/larkspur" })).body;
    expect(JSON.parse(result.contents[0].text)).toMatchObject({
      rules: expect.stringContaining("Exclusions are constraints"),
      audience: { antiGoalsAndExclusions: ["Utilities"] },
    });
  });
});
