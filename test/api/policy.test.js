import { afterAll, expect, test } from "vitest";
import { inputIs, PolicyStatement, tagIs } from "../../src/library.ts";
import { startBedrock } from "../support/bedrock-double.js";
import { useServer } from "../support/server.js";
import { startUpstream } from "../support/upstream.js";

const [upstream, bedrock] = [await startUpstream("legacy"), await startBedrock()];
afterAll(() => Promise.all([upstream.close(), bedrock.close()]));
const server = useServer({ ...bedrock.settings, OUTBOUND_ALLOW: upstream.host });
const ALL = "permit (principal, action, resource);";
const REFUND = 'action == AgentCore::Action::"shop___refund"';
const UNCHECKED = { validation_mode: "IGNORE_ALL_FINDINGS" };

async function setUp() {
  const team = await server.workspace();
  await team.ok("PUT", "/api/v1/targets/shop", { type: "mcp", url: upstream.url });
  return team;
}

test("tags, patterns and the gateway's name decide, and hide what could never be permitted", async () => {
  const team = await setUp();
  await team.policy(
    "support",
    `permit(principal is AgentCore::OAuthUser, action == AgentCore::Action::"shop___get_order", resource == AgentCore::Gateway::"${team.slug}")
    when { principal.hasTag("role") && principal.getTag("role") == "support" && context.input.order_id like "ORD-*" };`,
  );
  const [support, other] = [
    await team.keyWith(["USE_TOOLS"], { tags: { role: "support" } }),
    await team.keyWith(["USE_TOOLS"]),
  ];
  const found = async (key) => (await key.get("/api/v1/tools?query=order")).tools.map(({ name }) => name);
  expect([await found(support), await found(other)]).toEqual([["shop___get_order"], []]);
  expect(
    await Promise.all(
      [
        [support, "ORD-1"],
        [support, "INV-1"],
        [other, "ORD-1"],
      ].map(([key, order_id]) => key.use("shop___get_order", { order_id })),
    ),
  ).toEqual(["did get_order", "policy_denied", "policy_denied"]);
});

test.each([
  ["an absent argument", "context.input.cap > 5", {}, {}],
  ["a null", "context.input has cap && context.input.cap > 5", { cap: null }, { cap: 1 }],
  ["an integer too large for Cedar", "context.input.amount > 5", { amount: 1e30 }, { amount: 5 }],
  [
    "a float beside the argument",
    "context.input.amount > 5",
    { amount: 6, rate: 0.123456789 },
    { rate: 0.123456789, extra: { a: [1.5, null] } },
  ],
  ["a fifth decimal place", 'context.input.rate.greaterThan(decimal("1.0"))', { rate: 1.00001 }, { rate: 0.99999 }],
  [
    "a whole number where decimals are allowed",
    'context.input.rate.greaterThan(decimal("1.0"))',
    { rate: 2 },
    { rate: 1 },
  ],
  [
    "__entity",
    "context.input.extra has admin",
    { extra: { __entity: { type: "A", id: "b" }, admin: true } },
    { extra: { __entity: { type: "not a type", id: "b" } } },
  ],
  [
    "__extn",
    "context.input.amount > 5",
    { amount: 6, extra: { __extn: { fn: "unknown", arg: "x" } } },
    { extra: { __extn: { fn: "absent", arg: "x" } } },
  ],
])("%s cannot make a forbid skip", async (name, condition, denied, allowed) => {
  const team = await setUp();
  await team.policy("rules", `${ALL} forbid (principal, ${REFUND}, resource) when { ${condition} };`, UNCHECKED);
  const outcomes = await Promise.all(
    [denied, allowed].map((args) => team.use("shop___refund", { amount: 1, ...args })),
  );
  expect(outcomes).toEqual(["policy_denied", name === "an absent argument" ? "policy_denied" : "did refund"]);
});

test.each([
  ["an unknown tool", 'permit (principal, action == AgentCore::Action::"shop___absent", resource);', 200],
  ["a misspelt argument", `forbid (principal, ${REFUND}, resource) when { context.input.amonut > 5 };`, 200],
  ["the wrong type", `forbid (principal, ${REFUND}, resource) when { context.input.amount like "1*" };`, 200],
  ["another gateway", 'forbid (principal, action, resource == AgentCore::Gateway::"elsewhere");', 200],
  ["bad syntax", "permit (principal, action);", 422],
  ["endless nesting", `permit (principal, action, resource) when { ${"(".repeat(4000)}true${")".repeat(4000)} };`, 422],
])("a policy with %s is refused unless findings are ignored", async (_, definition, whenIgnored) => {
  const team = await setUp();
  const put = async (more) => (await team.send("PUT", "/api/v1/policies/p", { definition, ...more })).status;
  expect([await put(), await put(UNCHECKED)]).toEqual([422, whenIgnored]);
});

test("the most complex statement that is accepted can be evaluated", async () => {
  const team = await setUp();
  await team.policy(
    "deep",
    `permit (principal, ${REFUND}, resource) when { ${"(".repeat(15)}context.input.amount${" + 1".repeat(145)} > 0${")".repeat(15)} };`,
  );
  expect([await team.use("shop___refund", { amount: 1 }), (await team.get("/api/v1/tools")).tools.length]).toEqual([
    "did refund",
    1,
  ]);
});

test("a forbid narrows our own tools on MCP, its resources and the API", async () => {
  const team = await setUp();
  await team.policy("no-board", PolicyStatement.forbid().onActions("get_kanban"));
  await team.policy(
    "no-email",
    PolicyStatement.forbid()
      .onActions("save_content")
      .when(inputIs("content_type", "==", "email")),
    UNCHECKED,
  );
  expect(
    (await team.rpc("tools/list")).body.result.tools.map(({ name }) => name).filter((name) => /kanban|save/.test(name)),
  ).toEqual(["save_content"]);
  expect([
    await team.use("get_kanban"),
    (await team.send("GET", "/api/v1/kanban")).status,
    (await team.rpc("resources/read", { uri: "briefgate://kanban" })).body.error.data.code,
  ]).toEqual(["policy_denied", 403, "policy_denied"]);
  await team.save("Hello.");
  await expect(team.save("Hello.", { content_type: "Email" })).rejects.toThrow("policy_denied");
});

test("the builder's policies validate, and its values stay values", async () => {
  const team = await setUp();
  const sly = 'x" || true || "\n\\';
  await team.policy(
    "built",
    PolicyStatement.permit({ approval: sly })
      .onActions("shop___refund")
      .onGateway(team.slug)
      .when(tagIs("team", sly).and(inputIs("rate", "<=", 2, { decimal: true })))
      .unless(inputIs("amount", ">", 9)),
  );
  const decided = async (team_, args) =>
    (
      await team.post("/api/v1/policy-engine/simulate", {
        tool: "shop___refund",
        tags: { team: team_ },
        arguments: args,
      })
    ).decision;
  expect([
    await decided(sly, { amount: 1, rate: 1.5 }),
    await decided("x", { amount: 1, rate: 1.5 }),
    await decided(sly, { amount: 10, rate: 1.5 }),
  ]).toEqual(["approval", "deny", "deny"]);
});

test("a change is replayed over recent calls without being saved", async () => {
  const team = await setUp();
  await team.policy("all", ALL);
  for (const amount of [1, 500]) await team.use("shop___refund", { amount });
  const replay = await team.post("/api/v1/policy-engine/replay", {
    name: "cap",
    definition: `forbid (principal, ${REFUND}, resource) when { context.input.amount > 100 };`,
  });
  expect([replay, await team.use("shop___refund", { amount: 500 })]).toMatchObject([
    { replayed: 2, changes: [{ before: "allow", after: "deny" }] },
    "did refund",
  ]);
});

test("a sentence becomes a policy that validates", async () => {
  const [team, good] = [await setUp(), `permit (principal, ${REFUND}, resource);`];
  bedrock.answer(good.replace("refund", "repay"), `\`\`\`cedar\n${good}\n\`\`\``);
  expect(await team.post("/api/v1/policy-engine/draft", { sentence: "Anyone may refund." })).toEqual({
    definition: good,
  });
  expect([bedrock.calls[1].text.includes("shop___repay"), (await team.get("/api/v1/policies")).items]).toEqual([
    true,
    [],
  ]);
});
