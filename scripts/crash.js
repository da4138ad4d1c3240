// Kills the server 20 times at random moments under mixed load, then checks that nothing was lost or done twice.
import assert from "node:assert/strict";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import stripeMock from "stripe-stateful-mock";
import { eventually } from "../test/support/caller.js";
import { startChannels } from "../test/support/channel-doubles.js";
import { serve } from "../test/support/command.js";
import { scratchFolder } from "../test/support/start.js";

const [cwd, channels, stripe] = [
  scratchFolder(),
  await startChannels(),
  stripeMock.createExpressApp().listen(0, "127.0.0.1"),
];
await once(stripe, "listening");
const stripeUrl = `http://127.0.0.1:${stripe.address().port}`;
const env = {
  OUTBOUND_ALLOW: `${channels.host},${new URL(stripeUrl).host}`,
  RATE_LIMIT_PER_MINUTE: "999999",
  RATE_LIMIT_BURST: "99999",
};
const inStripe = async (path, fields) =>
  (
    await fetch(`${stripeUrl}/v1${path}`, {
      method: fields ? "POST" : "GET",
      headers: { authorization: "Bearer sk_test_crash" },
      body: fields && new URLSearchParams(fields),
    })
  ).json();
const acknowledged = { saves: [], posts: [], runs: [], refunds: [] };
const charges = [];
let serial = 0;
const uniqueText = () => `Hello ${String(++serial).replace(/\d/g, (digit) => "bcdfghjklm"[digit])}.`;

const LOADS = [
  async ({ ai }) => acknowledged.saves.push((await ai.save(uniqueText(), { brand_voice_id: "fernhill" })).id),
  async ({ ai }) =>
    acknowledged.runs.push(
      (await ai.post("/api/v1/executions", { slug: "compose_bio", wait_seconds: 1 })).execution_id,
    ),
  async ({ ai, owner }) => {
    const { id } = await ai.save(uniqueText(), { brand_voice_id: "fernhill" });
    await owner.ok("PATCH", `/api/v1/content/${id}/approval`, { decision: "approved" });
    acknowledged.posts.push(
      (
        await ai.post(`/api/v1/content/${id}/schedule`, {
          channels: ["social"],
          publish_time: new Date().toISOString(),
        })
      ).scheduled_jobs[0].id,
    );
  },
  async ({ ai, owner }) => {
    const { id: charge } = await inStripe("/charges", { amount: 5000, currency: "usd", source: "tok_visa" });
    charges.push(charge);
    const { content } = await ai.post("/api/v1/tools/pay___create_refund/call", { arguments: { charge, amount: 100 } });
    await owner.post(`/api/v1/approvals/${JSON.parse(content[0].text).approval_id}/decision`, { decision: "approved" });
    acknowledged.refunds.push(charge);
  },
];

let server = await serve([], { cwd, env });
try {
  await server.owner.ok("PUT", "/api/v1/channels/social", { type: "linkedin", config: channels.configs.linkedin });
  await server.owner.ok("PUT", "/api/v1/targets/pay", { type: "stripe", api_key: "sk_test_crash", url: stripeUrl });
  await server.owner.policy("all", "permit (principal, action, resource);");
  for (let kill = 0; kill < 20; kill++) {
    const loading = Promise.allSettled(
      LOADS.map(async (load) => {
        for (;;) await load(server);
      }),
    );
    await setTimeout(300 + Math.random() * 900);
    await server.stop("SIGKILL");
    for (const { reason } of await loading) assert.doesNotMatch(String(reason), /answered \d/);
    server = await serve([], { cwd, env });
  }
  const { owner } = server;
  const lists = [
    "executions?status=queued",
    "executions?status=running",
    "publications?status=scheduled",
    "publications?status=sending",
    "tool-calls?status=running",
  ];
  const isIdle = async () =>
    (await Promise.all(lists.map((list) => owner.get(`/api/v1/${list}`)))).every(({ items }) => items.length === 0);
  await setTimeout(32_000);
  await eventually(isIdle, 90_000);
  for (const id of acknowledged.saves) await owner.get(`/api/v1/content/${id}`);
  for (const id of acknowledged.runs) assert.equal((await owner.get(`/api/v1/executions/${id}`)).status, "completed");
  for (const charge of charges)
    assert.ok(
      (acknowledged.refunds.includes(charge) ? [100] : [0, 100]).includes(
        (await inStripe(`/charges/${charge}`)).amount_refunded,
      ),
      charge,
    );
  const inDoubt = (await owner.get("/api/v1/publications?status=outcome_unknown")).items.length;
  assert.equal(new Set(channels.posts).size, channels.posts.length, "A post went out twice.");
  assert.ok(channels.posts.length + inDoubt >= acknowledged.posts.length, "A post was lost.");
  console.log(
    `20 kills. Acknowledged and found: ${Object.entries(acknowledged)
      .map(([kind, ids]) => `${ids.length} ${kind}`)
      .join(", ")}. Posts left to a person: ${inDoubt}.`,
  );
} finally {
  await Promise.all([server.stop(), channels.close(), stripe.close(), stripe.closeAllConnections()]);
  rmSync(cwd, { recursive: true, force: true });
}
