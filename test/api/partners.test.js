import { afterAll, expect, test } from "vitest";
import { composeBrief } from "../../src/formats/templates.ts";
import { startBedrock } from "../support/bedrock-double.js";
import { eventually } from "../support/caller.js";
import { listen } from "../support/loopback.js";
import { useServer } from "../support/server.js";

const OTTER = composeBrief({
  name: "Otter Meters",
  facts: "Otter Meters reads 310 meters.",
  bannedPhrases: "seamless",
  sentenceLength: "9",
  privateNotes: "We will buy Marzipan Works.",
});
const [bedrock, site] = [await startBedrock(), await listen((_, response) => response.end(OTTER))];
afterAll(() => Promise.all([bedrock.close(), site.close()]));
const [server, withModel] = [useServer({ OUTBOUND_ALLOW: site.host }), useServer(bedrock.settings)];
const JOINT = "Larkspur Solar serves 2,400 farms. Otter Meters reads 310 meters.";
const PLAN = { type: "launch", duration_weeks: 1 };
let count = 0;

async function partners(host = server) {
  const [a, b] = [await host.workspace(), await host.workspace({ empty: true })];
  await b.ok("PUT", "/api/v1/briefs/otter", OTTER);
  const shared = { industry: `Trade ${++count}`, target_markets: ["UK"] };
  const ours = (
    await a.post("/api/v1/partners", {
      ...shared,
      company_name: "Larkspur Solar",
      brand_voice_id: "larkspur",
      budget: 48_123,
    })
  ).id;
  const theirs = (
    await b.post("/api/v1/partners", {
      ...shared,
      company_name: "Otter Meters",
      brand_voice_id: "otter",
      budget: 97_531,
      listed: true,
    })
  ).id;
  const { matches } = await a.get(`/api/v1/partners/${ours}/matches?industry=trade+${count}`);
  const relationship = `/api/v1/relationships/${(await a.post("/api/v1/relationships", { partner_a_id: ours, partner_b_id: matches[0].partner.id })).relationship_id}`;
  return { a, b, ours, theirs, matches, relationship };
}

async function planned(host = server) {
  const world = await partners(host);
  await world.b.ok("PATCH", world.relationship, { status: "active" });
  const plan = await world.a.post(`${world.relationship}/plans`, { ...PLAN, budget: 48_123 });
  return { ...world, plan, ...helpers(world.a, plan) };
}

function helpers(host, plan) {
  const asset = `/api/v1/assets/${plan.assets[0].id}`;
  return {
    asset,
    write: (side, text) => side.send("POST", `${asset}/revisions`, { content: { text } }),
    approve: async (side, revision = 2) =>
      (await side.keyWith(["APPROVE_CONTENT"])).send("PATCH", `${asset}/approval`, { decision: "approved", revision }),
    publish: () =>
      host
        .send("POST", `${asset}/publish`, { channels: ["feed"] })
        .then(({ body }) => body.code ?? body.results[0].status),
  };
}

test("two workspaces go from a match to a joint post, one approval is not enough, and a third sees nothing", async () => {
  const { a, b, matches, relationship, plan, asset, write, approve, publish } = await planned();
  expect([matches, plan.note]).toMatchObject([
    [{ scores: { overall: 100, product_fit: { score: null } }, prediction: { method: "heuristic" } }],
    expect.stringContaining("slots"),
  ]);
  expect((await write(b, JOINT)).body.asset.check.findings).toEqual([]);
  await a.post(`${asset}/approval-requests`);
  expect((await b.get("/api/v1/approvals?status=pending")).items).toHaveLength(1);
  await approve(a);
  await approve(a);
  expect(await publish()).toBe("approval_required");
  expect([(await approve(b)).body.ready_for_publishing, await publish()]).toEqual([true, "published"]);
  const paths = [
    relationship,
    `/api/v1/plans/${plan.plan_id}`,
    `/api/v1/plans/${plan.plan_id}/publishing-status`,
    asset,
    `${asset}/history`,
  ];
  const [seenByA, seenByB] = await Promise.all([a, b].map((side) => Promise.all(paths.map((path) => side.get(path)))));
  expect(await (await fetch(seenByB[2].assets[0].published_urls[0])).text()).toContain("310 meters");
  expect([
    /97531|Marzipan/.test(JSON.stringify([seenByA, matches])),
    /48123|Quokka|Tromsø/.test(JSON.stringify(seenByB)),
  ]).toEqual([false, false]);
  const third = await server.workspace();
  expect(
    await Promise.all(
      [...paths, `/api/v1/matches/${matches[0].match_id}/scores`].map(
        async (path) => (await third.send("GET", path)).status,
      ),
    ),
  ).toEqual(Array(6).fill(404));
});

test("a pair has one relationship, and only the invited side accepts", async () => {
  const { a, b, ours, theirs, relationship } = await partners();
  const set = async (side, status) => (await side.send("PATCH", relationship, { status })).status;
  await a.ok("PATCH", `/api/v1/partners/${ours}`, { listed: true });
  expect((await b.send("POST", "/api/v1/relationships", { partner_a_id: theirs, partner_b_id: ours })).status).toBe(
    409,
  );
  expect([
    (await a.send("POST", `${relationship}/plans`, PLAN)).status,
    await set(a, "active"),
    await set(b, "active"),
    await set(b, "paused"),
    await set(a, "active"),
    await set(a, "ended"),
    await set(b, "active"),
  ]).toEqual([409, 403, 200, 200, 403, 200, 409]);
});

test("bans add up, the stricter limit wins, and a new revision or a pause stops the post", async () => {
  const { a, b, relationship, write, approve, publish } = await planned();
  const rules = (
    await write(a, "It is seamless and effortless, and we hope that you like it. We have 77 vans.")
  ).body.asset.check.findings.map(({ rule }) => rule);
  expect(rules.sort()).toEqual([
    "grounding.number",
    "voice.banned_phrase",
    "voice.banned_phrase",
    "voice.sentence_length",
  ]);
  await write(a, JOINT);
  await approve(b, 3);
  await write(a, "Otter Meters reads 310 meters.");
  await approve(a, 4);
  expect(await publish()).toBe("approval_required");
  await approve(b, 4);
  await b.ok("PATCH", relationship, { status: "paused" });
  expect(await publish()).toBe("conflict");
});

test("a guess at the other side's secret looks like any wrong guess, and is shown to its owner at approval", async () => {
  const { a, b, asset, write, approve, publish } = await planned();
  expect((await write(a, "Project Quokka is near.")).body.code).toBe("check_failed");
  const [wrong, right] = [await write(a, "We like Marmoset Works."), await write(a, "We like Marzipan Works.")].map(
    ({ body }) => body.asset.check.findings.map(({ rule }) => rule),
  );
  expect(right).toEqual(wrong);
  await approve(a, 3);
  expect([
    (await approve(b, 3)).body.findings,
    (await b.get(asset)).check.passed,
    (await a.get(asset)).errors,
    await publish(),
  ]).toMatchObject([[{ rule: "leak.private" }], false, 0, "approval_required"]);
});

test("an outside company, added from its brief, accepts and approves by link", async () => {
  const a = await server.workspace();
  const ours = (await a.post("/api/v1/partners", { company_name: "Larkspur Solar", brand_voice_id: "larkspur" })).id;
  const theirs = await a.post("/api/v1/partners", { brief_url: site.url });
  const relationship = `/api/v1/relationships/${(await a.post("/api/v1/relationships", { partner_a_id: ours, partner_b_id: theirs.id })).relationship_id}`;
  const { url } = await a.post(`${relationship}/link`);
  const answer = async (path, fields) =>
    (await fetch(url + path, { method: "POST", body: new URLSearchParams(fields) })).status;
  expect([
    theirs.company_name,
    (await a.send("PATCH", relationship, { status: "active" })).status,
    await answer("", { status: "active" }),
  ]).toEqual(["Otter Meters", 403, 200]);
  const plan = await a.post(`${relationship}/plans`, PLAN);
  const { write, approve, publish } = helpers(a, plan);
  await write(a, JOINT);
  await approve(a);
  expect(await (await fetch(url)).text(), "the guest sees the check").toMatch(
    /Every claim matches a fact.*brand-context/s,
  );
  const decide = (revision) => answer(`/${plan.assets[0].id}/${revision}`, { decision: "approved" });
  expect([await publish(), await decide(1), await decide(2), await publish()]).toEqual([
    "approval_required",
    409,
    200,
    "published",
  ]);
});

test("with a model, assets are written from public facts, and regenerating keeps approved work", async () => {
  bedrock.answer(JOINT, JOINT, "Otter Meters reads 310 meters.");
  const { a, b, plan, approve } = await planned(withModel);
  const reaches = (revisions) =>
    eventually(
      async () =>
        (await a.get(`/api/v1/plans/${plan.plan_id}`)).assets.map(({ revision }) => revision).join() === revisions,
    );
  await reaches("2,2");
  await approve(b);
  expect((await a.post(`/api/v1/plans/${plan.plan_id}/regenerate`, { focus: "Meters" })).executions).toHaveLength(1);
  await reaches("2,3");
  expect([
    bedrock.calls[0].text.includes("310 meters"),
    /Marzipan|Quokka|Tromsø|48123/.test(bedrock.calls.map(({ text }) => text).join()),
  ]).toEqual([true, false]);
});

test("the model judges only the top five, once, and again when a profile changes", async () => {
  const team = await withModel.workspace({ empty: true });
  const tools = async () =>
    (await team.rpc("tools/list")).body.result.tools.some(({ name }) => name === "find_matches");
  expect(await tools()).toBe(false);
  const ids = [];
  for (let index = 0; index < 9; index++)
    ids.push(
      (
        await team.post("/api/v1/partners", {
          company_name: `Firm ${index}`,
          industry: "Judged",
          target_markets: ["UK"],
        })
      ).id,
    );
  const callsToMatch = async () => {
    bedrock.answer(
      ...Array(9).fill(
        '{"complementarity_score": 80, "integration_potential": 60, "customer_use_case_fit": 70, "reasoning": "They fit."}',
      ),
    );
    const { matches } = await team.post(`/api/v1/partners/${ids[0]}/match-requests`, {
      filters: { industry: "Judged" },
    });
    return [bedrock.calls.length, matches.filter(({ scores }) => scores.product_fit.score === 71).length];
  };
  expect([await tools(), await callsToMatch(), await callsToMatch()]).toEqual([true, [5, 5], [0, 5]]);
  await team.ok("PATCH", `/api/v1/partners/${ids[1]}`, { product_description: "Now meters." });
  expect(await callsToMatch()).toEqual([1, 5]);
});

test("a joint check knows each side by name, and credits neither with the other's facts", async () => {
  const { a, b, asset, write } = await planned();
  const cases = [
    [JOINT, "verified"],
    ["Larkspur raised $3.5 million.", "verified"],
    ["Otter Meters reads 310 meters. Larkspur serves 2,400 farms.", "verified"],
    ["Otter Meters raised $3.5 million.", "needs_review"],
    ["Otter Meters serves 2,400 farms.", "blocked"],
    ["Larkspur Solar was founded in 2019.", "blocked"],
  ];
  for (const [text, verdict] of cases) expect((await write(a, text)).body.asset.verdict, text).toBe(verdict);
  expect((await b.get(asset)).check.fixed_text, "the fix").toBe("Larkspur Solar was founded in 2018.");

  await write(a, "Otter Meters will buy Marzipan Works.");
  const [guesser, owner] = await Promise.all([a, b].map((side) => side.get(asset)));
  expect(guesser, "the side that guessed").toMatchObject({ verdict: "needs_review", open_claims: 1 });
  expect(JSON.stringify(guesser.check.claims), "its evidence").not.toMatch(/team-notes|will buy/);
  expect(owner.check, "the secret's owner").toMatchObject({ verdict: "blocked", claims: [{ status: "unverified" }] });
  const { items } = (await a.get("/api/v1/kanban")).columns.generated;
  expect(items.find(({ id }) => id === guesser.id).verdict, "the shared card").toBe("needs_review");
});

test("a joint item is read in its format, by both sides", async () => {
  const { a, b, asset } = await planned();
  const revise = async (content) => (await a.post(`${asset}/revisions`, { content })).asset.check.passed;
  const text = `${JOINT} \`seamless\``;
  expect(await revise({ text, format: "markdown" }), "code in Markdown").toBe(true);
  expect(await revise({ text, format: "text" }), "backticks in plain text").toBe(false);
  expect(await revise({ text }), "the format is kept").toBe(false);
  expect(await b.get(asset), "the partner").toMatchObject({ format: "text", check: { passed: false } });
});
