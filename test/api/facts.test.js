import { describe, expect, test } from "vitest";
import { BRAND, edit, OPERATOR } from "../support/briefs.js";
import { callTool, eventually } from "../support/caller.js";
import { useServer } from "../support/server.js";

const server = useServer();
const FITTERS = "We employ 37 fitters.";
const NEW_PRICE = "Plans start at $89 a month.";

const check = (team, text, more = {}) => team.post("/api/v1/check", { text, brand_voice_id: "larkspur", ...more });
const verdict = async (team, text, more) => (await check(team, text, more)).verdict;
const addFact = (team, text, more = {}) => team.post("/api/v1/facts", { brand_voice_id: "larkspur", text, ...more });
const textsOf = async (team, query) => (await team.get(`/api/v1/facts?${query}`)).items.map(({ text }) => text);

describe("a confirmed fact", () => {
  test("supports its brand's drafts at once, under its confirmer's name, until it is withdrawn", async () => {
    const team = await server.workspace();
    expect(await verdict(team, FITTERS), "before").toBe("blocked");

    const { id, status } = await addFact(team, FITTERS);
    expect(status, "from the owner").toBe("confirmed");
    expect((await check(team, FITTERS)).claims, "the claim").toMatchObject([
      { status: "supported", by: "person", evidence: [{ fact_id: id, origin: { kind: "fact", id }, text: FITTERS }] },
    ]);
    expect((await check(team, "We employ 73 fitters.")).findings, "another figure").toMatchObject([{ fix: "37" }]);
    expect(await verdict(team, FITTERS, { brand_voice_id: "zoe" }), "for another brief").toBe("blocked");
    expect((await team.get("/api/v1/facts?origin=fact")).items, "who and when").toMatchObject([
      { id, confirmed_by: "Owner key", confirmed_at: expect.stringMatching(/^20/) },
    ]);
    expect((await addFact(team, FITTERS)).id, "the same words again").toBe(id);

    await team.ok("DELETE", `/api/v1/facts/${id}`);
    expect(await verdict(team, FITTERS), "withdrawn").toBe("blocked");
    expect(await textsOf(team, "status=withdrawn"), "its record").toEqual([FITTERS]);
  });

  test("of the operator counts for its brands", async () => {
    const team = await server.workspace();
    await addFact(team, FITTERS, { brand_voice_id: "zoe" });
    expect(await verdict(team, FITTERS)).toBe("verified");
  });

  test("ends when it expires, and cannot expire in the past", async () => {
    const team = await server.workspace();
    const late = await team.send("POST", "/api/v1/facts", {
      brand_voice_id: "larkspur",
      text: FITTERS,
      expires_at: "2020-01-01",
    });
    expect(late.body.errors, "a past date").toMatchObject([{ field: "expires_at" }]);

    await addFact(team, FITTERS, { expires_at: new Date(Date.now() + 1500).toISOString() });
    await eventually(async () => (await verdict(team, FITTERS)) === "blocked");
    expect(await textsOf(team, "status=expired"), "its record").toEqual([FITTERS]);
  });

  test("never clears a leak, and is then shown to no one who may not read the secret", async () => {
    const team = await server.workspace();
    const reviewer = await team.keyWith(["APPROVE_CONTENT", "MANAGE_CONTENT"]);
    const leak = "Project Quokka brings 12 new vans.";
    const { warnings } = await addFact(reviewer, leak);
    expect(warnings, "the reply").toMatchObject([{ code: "fact_leaks" }]);
    expect(
      (await check(team, leak)).findings.map(({ rule }) => rule),
      "the draft",
    ).toContain("leak.private");
    expect(JSON.stringify(await check(reviewer, "We bring 12 new vans.")), "as evidence").not.toContain("Quokka");
    expect(await textsOf(reviewer, "q=vans"), "in a search").toEqual([]);
    expect((await team.get("/api/v1/facts?q=vans")).items, "for the owner").toMatchObject([
      { text: leak, withheld: true },
    ]);
  });

  test("that is private supports internal text only, and is kept from the rest", async () => {
    const team = await server.workspace();
    const secret = "We are moving to Wolverhampton in 2028.";
    const { id } = await addFact(team, secret, { scope: "private" });
    expect(await verdict(team, secret, { content_type: "internal" }), "internal text").toBe("verified");
    expect((await check(team, "See you in Wolverhampton.")).findings, "public text").toMatchObject([
      { rule: "leak.private" },
    ]);

    const reviewer = await team.keyWith(["APPROVE_CONTENT"]);
    expect(await textsOf(reviewer, "q=Wolverhampton"), "a reviewer's search").toEqual([]);
    expect((await reviewer.send("GET", "/api/v1/facts?scope=private")).status, "asking for the scope").toBe(403);
    expect((await reviewer.send("DELETE", `/api/v1/facts/${id}`)).status, "withdrawing it").toBe(404);
  });
});

describe("a proposal", () => {
  test("from a writer supports nothing until a reviewer confirms it, in their own words", async () => {
    const team = await server.workspace();
    const writer = await team.keyWith(["MANAGE_CONTENT"]);
    const { id, status } = await addFact(writer, "We employ 36 fitters.");
    expect([status, await verdict(team, "We employ 36 fitters.")], "proposed").toEqual(["proposed", "blocked"]);
    expect((await writer.send("POST", `/api/v1/facts/${id}/confirm`, {})).status, "by its writer").toBe(403);

    await (await team.keyWith(["APPROVE_CONTENT"])).post(`/api/v1/facts/${id}/confirm`, { text: FITTERS });
    expect(await verdict(team, FITTERS), "confirmed").toBe("verified");
  });

  test("is all that an MCP client can make, even with the owner's key", async () => {
    const team = await server.workspace();
    const client = await team.mcp();
    const { tools } = await client.listTools();
    expect(
      tools.map(({ name }) => name).filter((name) => name.includes("fact")),
      "the tools",
    ).toEqual(["search_facts", "propose_fact"]);
    const proposed = await callTool(client, "propose_fact", { brand_voice_id: "larkspur", text: FITTERS });
    expect(proposed.status, "its status").toBe("proposed");

    const search = async (q) =>
      (await callTool(client, "search_facts", { brand_voice_id: "larkspur", q })).items.map(({ text }) => text);
    expect(await search("37 fitters"), "a proposal is not found").not.toContain(FITTERS);
    expect(await search("Quokka merger"), "nor is a private fact").toEqual([]);
    expect((await search("monthly plan price"))[0], "the brief is").toBe("Plans start at $79 a month.");
    await client.close();
  });
});

describe("a fact that contradicts an older one", () => {
  test("waits until someone says which stands, and then sets aside every older one", async () => {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/sources/leaflet?brand_voice_id=larkspur", "Our plans start at $79 a month.");
    const { id, status, conflicts } = await addFact(team, NEW_PRICE);
    expect([status, conflicts.map(({ origin }) => origin.kind).sort()], "asked").toEqual([
      "proposed",
      ["section", "source"],
    ]);
    expect(await verdict(team, NEW_PRICE), "meanwhile").toBe("blocked");

    await team.post(`/api/v1/facts/${id}/confirm`, { replaces: conflicts.map(({ fact_id }) => fact_id) });
    expect(await verdict(team, NEW_PRICE), "the new price").toBe("verified");
    expect((await check(team, "Plans start at $79 a month.")).findings, "the old price").toMatchObject([
      { fix: "$89" },
    ]);
    expect(await textsOf(team, "brand_voice_id=larkspur&q=plans month"), "a search").toEqual([NEW_PRICE]);
  });

  test("ends an older confirmed fact for good", async () => {
    const team = await server.workspace();
    const older = await addFact(team, FITTERS);
    const newer = await addFact(team, "We employ 41 fitters.", { replaces: [older.id] });
    await team.ok("DELETE", `/api/v1/facts/${newer.id}`);
    expect([await verdict(team, FITTERS), await textsOf(team, "status=replaced")]).toEqual(["blocked", [FITTERS]]);
  });

  test("is asked about although another source agrees with it, and can replace only a fact that exists", async () => {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/sources/leaflet?brand_voice_id=larkspur", NEW_PRICE);
    const { id, conflicts } = await addFact(team, NEW_PRICE);
    expect(conflicts, "the brief's").toMatchObject([{ text: "Plans start at $79 a month." }]);
    const { body } = await team.send("POST", `/api/v1/facts/${id}/confirm`, { replaces: ["fact_unknown"] });
    expect(body.errors, "an unknown id").toMatchObject([{ field: "replaces" }]);
  });

  test.each([
    ["Revenue grew 20% last year.", "Revenue grew 25% last year.", "proposed"],
    ["Our shop is in Kendal.", "Our shop is in Keswick.", "proposed"],
    ["Anna Holt is a fitter.", "Ben Cole is a fitter.", "confirmed"],
    ["We fitted 650 roofs in 2024.", "We fitted 700 roofs in 2025.", "confirmed"],
  ])("after %j, %j is %s", async (older, newer, status) => {
    const team = await server.workspace();
    await addFact(team, older);
    expect((await addFact(team, newer)).status).toBe(status);
  });

  test("can stand beside it", async () => {
    const team = await server.workspace();
    expect((await addFact(team, NEW_PRICE, { keep_both: true })).status).toBe("confirmed");
  });
});

describe("the list of facts", () => {
  test("pages through every origin once, with the items that use each", async () => {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/sources/vans?brand_voice_id=larkspur", "Van,Range\nKite,210 km\nWren,340 km");
    await addFact(team, FITTERS);
    await team.post("/api/v1/fact-proposals", { brand_voice_id: "larkspur", text: "We paint gates." });
    const item = await team.save("The Wren has a range of 340 km.");

    const paged = [];
    for (let cursor = ""; cursor !== null; ) {
      const page = await team.get(
        `/api/v1/facts?${new URLSearchParams({ brand_voice_id: "larkspur", limit: 7, cursor })}`,
      );
      paged.push(...page.items);
      cursor = page.next_cursor;
    }
    expect(paged, "in pages or at once").toEqual(
      (await team.get("/api/v1/facts?brand_voice_id=larkspur&limit=200")).items,
    );
    expect([...new Set(paged.map(({ status, origin }) => `${status} ${origin.kind}`))], "their order").toEqual([
      "proposed fact",
      "confirmed fact",
      "confirmed section",
      "confirmed source",
    ]);
    expect(paged.find(({ text }) => text.includes("Quokka")).scope, "a private section's").toBe("private");
    expect(
      paged.find(({ text }) => text.includes("340")),
      "a cell's uses",
    ).toMatchObject({ use_count: 1, used_by: [{ id: item.id }] });
  });

  test("names sources that say otherwise than one another, or than the brief", async () => {
    const team = await server.workspace();
    const put = (id, text) => team.ok("PUT", `/api/v1/sources/${id}?brand_voice_id=larkspur`, text);
    const conflicts = async () =>
      (await team.get("/api/v1/fact-conflicts?brand_voice_id=larkspur")).items.map(({ facts }) =>
        facts
          .map(({ origin }) => origin.id)
          .sort()
          .join(),
      );
    await put("prices", "Plan,Monthly price\nOrchard,$120\nMeadow,$240");
    await put("leaflet", "The Orchard plan costs $120 a month. We serve 2,400 farms.");
    expect(await conflicts(), "when they agree").toEqual([]);

    await put("leaflet", "The Orchard plan costs $150 a month. Larkspur Solar serves 1,900 farms.");
    expect((await conflicts()).sort(), "when they do not").toEqual(["brand-context,leaflet", "leaflet,prices"]);
  });
});

describe("a source", () => {
  test("of a brand counts for its drafts unnamed, and keeps the brand through uploads and rollbacks", async () => {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/sources/staff", FITTERS);
    expect(await verdict(team, FITTERS), "with no brand").toBe("blocked");
    await team.ok("PUT", "/api/v1/sources/staff?brand_voice_id=larkspur", FITTERS);
    expect(await verdict(team, FITTERS), "with one").toBe("verified");
    expect(await verdict(team, FITTERS, { brand_voice_id: "zoe" }), "for another brief").toBe("blocked");

    await team.ok("PUT", "/api/v1/sources/staff", "We employ 41 fitters.");
    expect(await verdict(team, "We employ 41 fitters."), "a later upload").toBe("verified");
    await team.post("/api/v1/sources/staff/rollback", { version: 1 });
    expect(await verdict(team, FITTERS), "a rollback to before it had one").toBe("verified");
    await team.ok("PATCH", "/api/v1/sources/staff", { brand_voice_id: null });
    expect(await verdict(team, FITTERS), "taken from the brand").toBe("blocked");
    expect(
      (await team.send("PUT", "/api/v1/sources/staff?brand_voice_id=nobody", FITTERS)).status,
      "an unknown brand",
    ).toBe(404);
  });
});

test("a trusted site's pages need no source, and no other host passes for it", async () => {
  const team = await server.workspace();
  const passes = async (url) => (await check(team, `Read ${url} today.`)).passed;
  expect(await passes("https://growers.example/news/7"), "before").toBe(false);
  await team.ok("PUT", `/api/v1/briefs/larkspur/trusted-sites/${encodeURIComponent("https://www.Growers.example/")}`);
  for (const url of ["https://growers.example/news/7", "https://www.growers.example/a?b=c"])
    expect(await passes(url), url).toBe(true);
  for (const url of [
    "https://growers.example.evil.test/",
    "https://notgrowers.example/",
    "https://growers.example@evil.test/",
    "https://user.growers.example/",
  ])
    expect(await passes(url), url).toBe(false);
  await team.ok("DELETE", "/api/v1/briefs/larkspur/trusted-sites/growers.example");
  expect(await passes("https://growers.example/news/7"), "no longer trusted").toBe(false);
});

test("among many briefs, which are searched in the index, each one's secrets are still kept", async () => {
  const team = await server.workspace();
  const client = (index) =>
    edit(
      OPERATOR.replaceAll("zoe-marchand", `client-${index}`),
      "Project Quokka",
      `Project Zephyrine${"x".repeat(index)}`,
    );
  for (let index = 0; index < 25; index++) await team.ok("PUT", `/api/v1/briefs/client-${index}`, client(index));
  const { findings } = await check(team, "Ask about Project Zephyrinexxxxxxx.");
  expect(findings, "another client's codename").toMatchObject([
    { rule: "leak.private", message: expect.stringContaining('"client-7"') },
  ]);
  expect(await verdict(team, "Larkspur Solar serves 2,400 farms in five counties."), "ordinary copy").toBe("verified");
  await team.ok("PUT", "/api/v1/briefs/larkspur", edit(BRAND, "2,400", "2,500"));
  expect(await verdict(team, "Larkspur Solar serves 2,500 farms."), "after a change").toBe("verified");
});
