import { afterAll, describe, expect, test } from "vitest";
import { eventually } from "../support/caller.js";
import { useServer } from "../support/server.js";
import { startStripe } from "../support/stripe-double.js";

const stripe = await startStripe();
afterAll(stripe.close);
const server = useServer({ OUTBOUND_ALLOW: stripe.host });
const TARGET = { type: "stripe", api_key: "sk_test_example", url: stripe.url };
const UNHELD = { approval_operations: [] };

async function setUp(settings = {}) {
  const team = await server.workspace({ empty: true });
  await team.ok("PUT", "/api/v1/targets/pay", { ...TARGET, ...settings });
  await team.policy("all", 'permit (principal, action in AgentCore::Action::"pay", resource);');
  const reviewer = await team.keyWith(["APPROVE_CONTENT"]);
  const hold = async (tool, args) => {
    const { content } = await team.post(`/api/v1/tools/pay___${tool}/call`, { arguments: args });
    return `/api/v1/approvals/${JSON.parse(content[0].text).approval_id}`;
  };
  const approve = (path) => reviewer.post(`${path}/decision`, { decision: "approved" });
  const resultOf = async (path) => (await eventually(async () => (await team.get(path)).result)).content[0].text;
  return { team, hold, approve, resultOf, refund: (args, caller = team) => caller.use("pay___create_refund", args) };
}
const keysSent = () => new Set(stripe.posts.map(({ key }) => key)).size;

describe("a charge's cap holds", () => {
  test("over three held refunds that are approved together", async () => {
    const { hold, approve, resultOf } = await setUp();
    const charge = stripe.newCharge();
    const requests = [];
    for (const idempotency_key of "abc")
      requests.push(await hold("create_refund", { charge: charge.id, amount: 9000, idempotency_key }));
    await Promise.all(requests.map(approve));
    const results = await Promise.all(requests.map(resultOf));
    expect(
      results.filter((text) => text.includes("over the cap")),
      "refusals",
    ).toHaveLength(2);
    expect(charge.amount_refunded, "refunded").toBe(9000);
  });

  test("over eight at once, which fill it exactly, counting what was refunded elsewhere", async () => {
    const { refund } = await setUp(UNHELD);
    const charge = Object.assign(stripe.newCharge(), { amount_refunded: 4000 });
    await Promise.all(
      [..."abcdefgh"].map((idempotency_key) => refund({ charge: charge.id, amount: 2000, idempotency_key })),
    );
    expect(charge.amount_refunded).toBe(10_000);
  });

  test("and a refund that Stripe refuses takes none of it", async () => {
    const { refund } = await setUp(UNHELD);
    const charge = stripe.newCharge();
    expect(await refund({ charge: charge.id, amount: 9000, reason: "fraudulent" }), "the first").toBe(400);
    await refund({ charge: charge.id, amount: 9000 });
    expect(charge.amount_refunded, "the second").toBe(9000);
  });
});

test("a repeat is found whoever makes it, even once the target's key is renewed", async () => {
  const { team, refund } = await setUp(UNHELD);
  const charge = stripe.newCharge();
  const args = { charge: charge.id, amount: 3000 };
  const first = await refund(args);
  expect(await refund(args, await team.keyWith(["USE_TOOLS"])), "a second key's reply").toBe(first);
  await team.ok("PUT", "/api/v1/targets/pay", { ...TARGET, ...UNHELD, api_key: "sk_test_renewed" });
  expect(await refund(args), "the reply with the renewed key").toBe(first);
  expect(charge.amount_refunded, "refunded").toBe(3000);
});

describe("a temporary error", () => {
  test.each([409, 429, "drop"])("%s is tried again at once, under the same key", async (fault) => {
    const { refund } = await setUp(UNHELD);
    const charge = stripe.newCharge(fault);
    expect(await refund({ charge: charge.id, amount: 9000 }), "the reply").toContain("succeeded");
    expect([stripe.posts.length, keysSent(), charge.amount_refunded], "tries, keys and refunded").toEqual([2, 1, 9000]);
  });

  test("that lasts is not stored, and the same call later gets the answer, though it had run", async () => {
    const { team, refund } = await setUp(UNHELD);
    const charge = stripe.newCharge("drop", 409, 409);
    const args = { charge: charge.id, amount: 9000 };
    const { body } = await team.send("POST", "/api/v1/tools/pay___create_refund/call", { arguments: args });
    expect(body, "the error").toMatchObject({
      code: "target_busy",
      detail: expect.stringContaining("same call again"),
    });
    expect((await team.get("/api/v1/tool-calls")).items, "its record").toMatchObject([{ status: "outcome_unknown" }]);
    expect(await refund(args), "the repeat").toContain("succeeded");
    expect([keysSent(), charge.amount_refunded], "keys and refunded").toEqual([1, 9000]);
  });

  test("leaves an approved call waiting, with no result", async () => {
    const { hold, approve, resultOf } = await setUp();
    const charge = stripe.newCharge(429, 429, 429);
    await approve(await hold("create_refund", { charge: charge.id, amount: 9000 }));
    await server.retryJob();
    const request = await hold("create_refund", { charge: charge.id, amount: 9000 });
    expect(await resultOf(request), "the result").toContain("succeeded");
    expect([stripe.posts.length, keysSent(), charge.amount_refunded], "tries, keys and refunded").toEqual([4, 1, 9000]);
  });
});

test("a change of price keeps the quantity that the approver sees, or does not run", async () => {
  const { team, hold, approve, resultOf } = await setUp();
  stripe.item = { id: "si_1", price: "price_old", quantity: 50 };
  const request = await hold("change_subscription_item", { id: "si_1", price: "price_new" });
  expect((await team.get(request)).arguments, "what the approver sees").toEqual({
    id: "si_1",
    price: "price_new",
    quantity: 50,
  });
  await approve(request);
  await resultOf(request);
  expect(stripe.item, "the item").toMatchObject({ price: "price_new", quantity: 50 });

  const later = await hold("change_subscription_item", { id: "si_1", price: "price_newer" });
  stripe.item.quantity = 60;
  await approve(later);
  expect(await resultOf(later), "when seats were added meanwhile").toContain("has changed at the target");
  expect(stripe.item, "the item then").toMatchObject({ price: "price_new", quantity: 60 });
});

test.each([
  ["key", 0, { api_key: "sk_test_another" }],
  ["address", 0, { url: `${stripe.url}/v1` }],
  ["time limit and caps", 100, { timeout_seconds: 10, refund_caps: { usd: 20_000 } }],
])("after a change of the target's %s, an approved call refunds %i", async (_, refunded, change) => {
  const { team, hold, approve, resultOf } = await setUp();
  const charge = stripe.newCharge();
  const args = { charge: charge.id, amount: 100 };
  const request = await hold("create_refund", args);
  await team.ok("PUT", "/api/v1/targets/pay", { ...TARGET, ...change });
  expect((await team.get(request)).notes.join().includes("will run nothing"), "the approver is warned").toBe(
    refunded === 0,
  );
  await approve(request);
  await resultOf(request);
  expect(charge.amount_refunded, "under the old approval").toBe(refunded);

  const again = await hold("create_refund", args);
  await approve(again);
  await resultOf(again);
  expect(charge.amount_refunded, "once it is asked for again").toBe(100);
});

test("a price can be changed, changed back and changed again in one day", async () => {
  const { team } = await setUp(UNHELD);
  stripe.item = { id: "si_1", price: "price_a", quantity: 5 };
  for (const price of ["price_b", "price_a", "price_b"]) {
    await team.use("pay___change_subscription_item", { id: "si_1", price });
    expect(stripe.item.price, `after asking for ${price}`).toBe(price);
  }
});
