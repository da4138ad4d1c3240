import { afterAll, describe, expect, test } from "vitest";
import { PNG, startBedrock } from "../support/bedrock-double.js";
import { eventually } from "../support/caller.js";
import { listen, sendJson } from "../support/loopback.js";
import { useServer } from "../support/server.js";
import { hasValidSignature } from "../support/sigv4.js";

const bedrock = await startBedrock();
const PAGES = {
  "/": '<h1>Otter Boats</h1><p>Otter Boats builds wooden canoes in Whitby.</p><p><a href="/about">About</a></p>',
  "/about": "<p>Otter Boats has built 310 canoes.</p>",
};
const site = await listen(({ url }, response) =>
  response.writeHead(200, { "content-type": "text/html" }).end(`<!doctype html><body>${PAGES[url]}</body>`),
);
afterAll(() => Promise.all([bedrock.close(), site.close()]));
const server = useServer({ ...bedrock.settings, OUTBOUND_ALLOW: site.host });
const GOOD = "We serve 2,400 farms.";
const THROTTLED = { error: "ThrottlingException", status: 429 };

test.each([
  ["revise_content", {}],
  ["seo_content_optimize", { keywords: ["farm solar"] }],
])("%s saves the next revision, and keeps the item's leak out of the prompt", async (slug, settings) => {
  const team = await server.workspace();
  const { id } = await team.save("Project Quokka is effortless.");
  bedrock.answer(GOOD);
  expect((await team.run(slug, { content_id: id, ...settings })).assets).toMatchObject([
    { id, revision: 2, text: GOOD },
  ]);
  expect(bedrock.calls[0].text).not.toContain("Quokka");
});

test("analyze_content judges the rules that the checker cannot", async () => {
  bedrock.answer((body) => {
    const [, number] = /(\d+)\. any forecast/.exec(body.messages[0].content[0].text);
    return JSON.stringify({
      summary: "Clear enough.",
      rules: [{ number: Number(number), followed: false, reason: "It predicts prices." }],
    });
  });
  const { assets } = await (await server.workspace()).run("analyze_content", {
    text: "Power will cost more. It is effortless.",
  });
  expect(assets[0].data).toMatchObject({
    passed: false,
    rules: expect.arrayContaining([
      expect.objectContaining({ rule: expect.stringContaining("forecast"), followed: false }),
    ]),
  });
});

test.each(["marketplace_awareness", "deal_influence_tracking", "partner_intelligence"])(
  "%s cites real sources, or says that there are none",
  async (slug) => {
    const team = await server.workspace();
    bedrock.answer("The webinar led to 14 deals (source: gossip).", "The webinar led to 14 deals (source: deals).");
    expect([(await team.run(slug, {})).assets[0].text, bedrock.calls]).toEqual([
      expect.stringContaining("no sources"),
      [],
    ]);
    await team.ok("PUT", "/api/v1/sources/deals", "The webinar led to 14 deals.");
    await team.ok("PUT", "/api/v1/sources/plans?scope=private", "The Marzipan deal is at risk.");
    expect(await team.run(slug, {})).toMatchObject({
      steps: [{ healed: true }],
      assets: [{ data: { sources: ["deals"] } }],
    });
    expect(bedrock.calls[0].text).not.toContain("Marzipan");
  },
);

test("draft_brief proposes a valid brief with only what the pages say", async () => {
  const team = await server.workspace({ empty: true });
  bedrock.answer(
    "- name: Otter Boats\n- Otter Boats has built 900 canoes.",
    "- name: Otter Boats\n- Otter Boats has built 310 canoes.",
  );
  const [{ text }] = (await team.run("draft_brief", { url: site.url })).assets;
  expect([text.includes("310 canoes"), text.includes("900 canoes")]).toEqual([true, false]);
  expect((await team.send("PUT", "/api/v1/briefs/otter-boats", text)).status).toBeLessThan(300);
});

test("generate_image stores a PNG for its workspace alone, and refuses a leak", async () => {
  const team = await server.workspace();
  const { id, assets } = await team.run("generate_image", { prompt: "A barn roof." });
  const path = `/api/v1/executions/${id}/images/${assets[0].id}`;
  expect((await team.get(path)).base64).toBe(PNG);
  expect((await server.owner.send("GET", path)).status).toBe(404);
  expect((await team.run("generate_image", { prompt: "A banner for Project Quokka." })).error.code).toBe(
    "guardrail_blocked",
  );
});

test("fetch_external_url stores a page, and only one that may be fetched", async () => {
  const team = await server.workspace();
  await team.run("fetch_external_url", { url: `${site.url}/about`, source_id: "otter" });
  expect(JSON.stringify(await team.get("/api/v1/sources/otter/file"))).toContain("310 canoes");
  await expect(team.run("fetch_external_url", { url: `${bedrock.url}/guardrails` })).rejects.toThrow(/answered 4/);
});

describe("a workflow", () => {
  const plan = (...steps) =>
    JSON.stringify({ steps: steps.map(([capability, settings]) => ({ capability, settings })) });
  const TWO_STEPS = plan(["generate_text", { prompt: "Write." }], ["revise_content", { content_id: "{{step1.id}}" }]);
  async function teamWithAgent() {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/agents/writer", {
      name: "Writer",
      capabilities: ["generate_text", "revise_content"],
    });
    return team;
  }
  const start = async (team) =>
    (await team.post("/api/v1/executions", { slug: "run_workflow", settings: { goal: "Launch." }, agent_id: "writer" }))
      .execution_id;

  test("runs each step under its own guardrail, and after an outage repeats no finished step", async () => {
    const team = await teamWithAgent();
    await team.ok("PUT", "/api/v1/capabilities/revise_content/guardrail", { guardrail_id: "enterprise" });
    bedrock.answer(TWO_STEPS, GOOD, THROTTLED, THROTTLED, THROTTLED, "Zoë fits panels.");
    const path = `/api/v1/executions/${await start(team)}`;
    await server.retryJob();
    await eventually(async () => (await team.get(path)).finished_at);
    const { steps, credits } = await team.get(path);
    expect(steps.map((step) => [step.status, step.guardrail.id, step.model_calls])).toEqual([
      ["completed", null, 1],
      ["completed", null, 1],
      ["completed", "enterprise", 1],
    ]);
    expect([credits, (await team.get("/api/v1/usage")).credits]).toEqual([11, 11]);
    expect(bedrock.calls.at(-1).body.messages[0].content[0].text).toContain(GOOD);
  });

  test.each([
    ["a capability that the agent lacks", plan(["generate_image", { prompt: "x" }])],
    ["wrong settings", plan(["generate_text", {}])],
    ["a later step's result", plan(["generate_text", { prompt: "{{step2}}" }])],
    ["a wider reader", plan(["generate_text", { prompt: "x", content_type: "internal" }])],
  ])("with %s does not run", async (_, reply) => {
    bedrock.answer(reply, reply);
    const execution = await (await teamWithAgent()).run("run_workflow", { goal: "Launch." }, { agent_id: "writer" });
    expect(execution).toMatchObject({ error: { code: "invalid_plan" }, credits: 0, assets: [] });
  });

  test("that is cancelled keeps and charges nothing of the step under way", async () => {
    const team = await teamWithAgent();
    const started = start(team);
    bedrock.answer(TWO_STEPS, async () => (await team.post(`/api/v1/executions/${await started}/cancel`)) && GOOD);
    const path = `/api/v1/executions/${await started}`;
    await eventually(async () => (await team.get(path)).status === "cancelled");
    await eventually(async () => (await server.hurryJobs().then(() => server.rows("SELECT 1 FROM jobs"))).length === 0);
    expect([(await team.get(path)).credits, (await team.get(`${path}/assets`)).items, bedrock.calls.length]).toEqual([
      2,
      [],
      2,
    ]);
  });
});

test("concurrent runs keep to the monthly cap", async () => {
  const team = await server.workspace();
  await team.ok("PATCH", "/api/v1/workspace", { monthly_credit_cap: 12 });
  bedrock.answer(...Array(12).fill(GOOD));
  await Promise.allSettled(Array.from({ length: 4 }, () => team.run("generate_text", { prompt: "Write." })));
  expect((await team.get("/api/v1/usage")).credits).toBe(10);
  await expect(team.run("generate_text", { prompt: "Write." })).rejects.toThrow("credit_cap_reached");
});

test("an agent's prompt rolls back, and its success rate comes from its runs", async () => {
  const team = await server.workspace();
  for (const system_prompt of ["Be sunny.", "Be stern."])
    await team.ok("PUT", "/api/v1/agents/writer", { name: "Writer", system_prompt, capabilities: ["generate_text"] });
  await team.post("/api/v1/agents/writer/rollback", { version: 1 });
  bedrock.answer(GOOD, { text: GOOD, stopReason: "max_tokens" });
  for (const _ of [1, 2]) await team.run("generate_text", { prompt: "Write." }, { agent_id: "writer" });
  expect(bedrock.calls[0].text).toContain("Be sunny.");
  expect(await team.get("/api/v1/agents/writer")).toMatchObject({ version: 3, success_rate: 0.5 });
});

describe("with no model", async () => {
  const seller = {
    accessKeyId: "AKIDSELLERTESTONLY",
    secretAccessKey: "seller-secret",
    region: "us-east-1",
    service: "aws-marketplace",
  };
  const catalog = await listen((request, response) => {
    if (!hasValidSignature(request, seller)) return sendJson(response, 403, {});
    if (request.method === "GET")
      return sendJson(response, 200, { DetailsDocument: { Description: { ShortDescription: "Meters for barns" } } });
    const isLast = !!JSON.parse(request.body).NextToken;
    sendJson(response, 200, {
      EntitySummaryList: [{ EntityId: isLast ? "prod-b" : "prod-a", Visibility: isLast ? "Limited" : "Public" }],
      NextToken: isLast ? null : "more",
    });
  });
  afterAll(catalog.close);
  const bare = useServer({ AWS_ENDPOINT_URL: catalog.url });

  test("compose_bio uses the brief's own words, and the catalogue says what else can run", async () => {
    const team = await bare.workspace();
    expect((await team.run("compose_bio", {})).assets).toMatchObject([
      { text: "Zoë fits panels.", status: "generated" },
    ]);
    const { items } = await team.get("/api/v1/capabilities");
    expect(items.filter(({ available }) => available).map(({ slug }) => slug)).toEqual(
      expect.arrayContaining(["compose_bio", "fetch_external_url"]),
    );
    expect(items.find(({ slug }) => slug === "generate_text").available).toBe(false);
  });

  test("Marketplace listings become sources, with the workspace's own credentials", async () => {
    const team = await bare.workspace();
    await expect(team.run("sync_marketplace_listings", {})).rejects.toThrow(/credentials/);
    await team.ok("PUT", "/api/v1/workspace/aws-credentials", {
      access_key_id: seller.accessKeyId,
      secret_access_key: seller.secretAccessKey,
    });
    const { assets } = await team.run("sync_marketplace_listings", {});
    expect(assets.map(({ data }) => [data.source_id, data.scope])).toEqual([
      ["marketplace-prod-a", "public"],
      ["marketplace-prod-b", "private"],
    ]);
    expect(await bare.dump()).not.toContain(seller.secretAccessKey);
  });
});
