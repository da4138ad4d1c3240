import { expect, test } from "vitest";
import { BRAND, CLAIMS, edit } from "../support/briefs.js";
import { useServer } from "../support/server.js";

const server = useServer();
const GOOD = "We serve 2,400 farms.";
const move = (team, id, status) => team.send("POST", `/api/v1/content/${id}/move`, { status });

test("ready needs a pass against the brief as it is now", async () => {
  const team = await server.workspace();
  const { id, check } = await team.save(GOOD);
  expect(check.passed).toBe(true);
  await team.ok("PUT", "/api/v1/briefs/larkspur", edit(BRAND, "2,400", "2,600"));
  expect((await move(team, id, "ready")).body).toMatchObject({
    code: "check_failed",
    findings: [{ rule: "grounding.number" }],
  });
});

test("the title is checked too", async () => {
  const team = await server.workspace();
  expect((await team.save(GOOD, { title: "Project Quokka" })).check.findings).toMatchObject([
    { rule: "leak.private", field: "title" },
  ]);
});

test("a new revision takes an item out of ready, and a stale edit is refused", async () => {
  const team = await server.workspace();
  const { id } = await team.save(GOOD);
  await move(team, id, "ready");
  expect(await team.save("Effortless.", { id, base_revision: 1 })).toMatchObject({ revision: 2, status: "review" });
  expect((await team.send("POST", "/api/v1/assets", { id, text: GOOD, base_revision: 1 })).status).toBe(409);
});

test("an override covers only the errors that the reviewer saw", async () => {
  const team = await server.workspace();
  const { id } = await team.save(`Effortless. ${GOOD}`);
  const override = { revision: 1, reason: "It is the campaign's name." };
  expect(
    (await (await team.keyWith(["MANAGE_CONTENT"])).send("POST", `/api/v1/content/${id}/override`, override)).status,
  ).toBe(403);
  await team.post(`/api/v1/content/${id}/override`, override);
  expect((await move(team, id, "ready")).status).toBe(200);
  await team.ok("PUT", "/api/v1/briefs/larkspur", edit(BRAND, "2,400", "2,600"));
  expect((await move(team, id, "ready")).body.code).toBe("check_failed");
});

test("published needs approval unless the workspace waives it", async () => {
  const team = await server.workspace();
  const { id } = await team.save(GOOD);
  const selfSourced = await team.save("We fitted 900 barns.", { sources: ["We fitted 900 barns."] });
  expect((await move(team, id, "published")).body.code).toBe("approval_required");
  await team.ok("PATCH", "/api/v1/workspace", { required_approvals: 0 });
  expect((await move(team, id, "published")).status).toBe(200);
  expect((await move(team, selfSourced.id, "published")).body.code).toBe("approval_required");
});

test("a bulk move answers for each id, and the totals follow", async () => {
  const team = await server.workspace();
  const ids = [(await team.save(GOOD)).id, (await team.save("Effortless.")).id, "absent"];
  const { results } = await team.post("/api/v1/content/bulk-move", { ids, status: "ready" });
  expect(results.map((result) => result.error?.code ?? result.status)).toEqual(["ready", "check_failed", "not_found"]);
  expect(Object.values((await team.get("/api/v1/kanban")).columns).map(({ total }) => total)).toEqual([1, 0, 1, 0]);
});

test("a column pages without gaps or repeats", async () => {
  const team = await server.workspace();
  const saved = await Promise.all(Array.from({ length: 7 }, () => team.save(GOOD)));
  const seen = [];
  for (let cursor = ""; cursor !== null; ) {
    const { items, next_cursor } = (await team.get(`/api/v1/kanban?limit=3&cursor=${encodeURIComponent(cursor)}`))
      .columns.generated;
    seen.push(...items.map(({ id }) => id));
    cursor = next_cursor;
  }
  expect(seen.sort()).toEqual(saved.map(({ id }) => id).sort());
});

test("internal content exists only for those who may read private facts", async () => {
  const team = await server.workspace();
  const { id, check } = await team.save("Project Quokka is near.", { content_type: "Internal" });
  const ai = await team.keyWith(["MANAGE_CONTENT"]);
  expect(check.passed).toBe(true);
  expect((await ai.send("GET", `/api/v1/content/${id}`)).status).toBe(404);
  expect((await ai.get("/api/v1/kanban")).columns.generated).toMatchObject({ total: 0, items: [] });
  expect((await ai.send("POST", "/api/v1/check", { text: "x", content_type: "internal" })).status).toBe(403);
});

test("only those who manage briefs learn where a leak comes from", async () => {
  const team = await server.workspace();
  const draft = { text: "Project Quokka is near.", brand_voice_id: "larkspur" };
  expect((await team.post("/api/v1/check", draft)).findings[0].message).toContain("board-minutes");
  expect(JSON.stringify(await (await team.keyWith(["MANAGE_CONTENT"])).post("/api/v1/check", draft))).not.toContain(
    "board-minutes",
  );
  expect(await team.actions("action=check")).toEqual(["check.leak_found", "check.leak_found"]);
});

test("a workspace's own patterns are validated and checked", async () => {
  const team = await server.workspace();
  const setPattern = (pattern) =>
    team.send("PATCH", "/api/v1/workspace", { pii_patterns: [{ name: "meter", pattern }] });
  for (const bad of ["(", "(?=a)", "x*"])
    expect((await setPattern(bad)).body.errors).toMatchObject([{ field: "pii_patterns.0.pattern" }]);
  await setPattern("MTR-[0-9]+");
  expect((await team.post("/api/v1/check", { text: "Read MTR-77." })).masked_text).toBe("Read {CUSTOM}.");
});

test("every check has a verdict and claims, and a card keeps its verdict until it is saved or moved", async () => {
  const team = await server.workspace();
  const text = Object.values(CLAIMS).join(" ");
  const cardOf = async () => Object.values((await team.get("/api/v1/kanban")).columns).flatMap(({ items }) => items)[0];
  const saved = await team.save(text);
  const checks = {
    check: await team.post("/api/v1/check", { text, brand_voice_id: "larkspur" }),
    save: saved.check,
    read: (await team.get(`/api/v1/content/${saved.id}`)).check,
  };
  for (const [step, check] of Object.entries(checks))
    expect(check, step).toMatchObject({
      verdict: "blocked",
      claims: [
        { status: "supported", by: "rules", evidence: [{ origin: { kind: "section", id: "brand-context" } }] },
        { status: "unverified" },
        { status: "contradicted", evidence: [{ text: expect.stringContaining("2018") }] },
      ],
    });
  expect(await cardOf(), "saved").toMatchObject({ verdict: "blocked", errors: 1, open_claims: 1 });

  const { asset } = await team.post(`/api/v1/content/${saved.id}/revisions`, { content: { text: CLAIMS.open } });
  const open = { verdict: "needs_review", open_claims: 1 };
  expect(asset, "the revision's reply").toMatchObject({ ...open, check: { passed: true, verdict: "needs_review" } });
  expect(await cardOf(), "revised").toMatchObject(open);

  await team.ok("PUT", "/api/v1/briefs/larkspur", edit(BRAND, "The company raised", `${CLAIMS.open} It raised`));
  expect((await team.get(`/api/v1/content/${saved.id}`)).verdict, "an item is checked afresh").toBe("verified");
  await move(team, saved.id, "ready");
  expect(await cardOf(), "moved").toMatchObject({ verdict: "verified", open_claims: 0 });
});

test("a calling AI is told which claims to mend, in text that is still the JSON that it was", async () => {
  const team = await server.workspace();
  const draft = { title: "A draft", text: Object.values(CLAIMS).join(" "), brand_voice_id: "larkspur" };
  for (const name of ["check_content", "save_content"]) {
    const { content, structuredContent } = (await team.rpc("tools/call", { name, arguments: draft })).body.result;
    const parsed = JSON.parse(content[0].text);
    const { to_settle, ...told } = parsed.check ?? parsed;
    const { claims, ...released } = structuredContent.check ?? structuredContent;
    expect(claims, `${name}: structuredContent is whole`).toHaveLength(3);
    expect(told, `${name}: the text keeps the other fields`).toEqual(released);
    expect(parsed.id, `${name}: the item's id`).toBe(structuredContent.id);
    expect(to_settle, `${name}: what to mend`).toMatchObject([
      { status: "contradicted", claim: CLAIMS.contradicted, facts: [expect.stringContaining("2018")] },
      { status: "unverified", claim: CLAIMS.open, facts: expect.arrayContaining([expect.stringContaining("2,400")]) },
    ]);
  }
  const long = JSON.parse(await team.use("check_content", { ...draft, text: `${CLAIMS.open} `.repeat(40) }));
  expect([long.to_settle.length, long.more_to_settle], "a long list is cut").toEqual([30, 10]);
});
