import { createHmac } from "node:crypto";
import { Webhook } from "standardwebhooks";
import { afterAll, expect, test } from "vitest";
import { BRAND, CLAIMS } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { callBack, startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";

const receiver = await startReceiver();
afterAll(receiver.close);
const server = useServer({ OUTBOUND_ALLOW: receiver.host });
const GOOD = "We serve 2,400 farms.";

async function ask(team, text = GOOD, more = {}) {
  return (await team.post(`/api/v1/content/${(await team.save(text, more)).id}/approval-requests`)).id;
}
const statusOf = async (team, id) => (await team.get(`/api/v1/approvals/${id}`)).status;

async function setUp(settings = {}, ...script) {
  const [team, inbox] = [await server.workspace(), receiver.inbox(...script)];
  const hook = await team.post("/api/v1/webhooks", {
    url: inbox.url,
    events: ["approval.requested"],
    can_approve: true,
    ...settings,
  });
  const requested = async (...draft) => {
    const index = inbox.requests.length;
    await ask(team, ...draft);
    const { text, headers } = await inbox.nth(index);
    return new Webhook(hook.secret).verify(text, headers).data;
  };
  return { team, inbox, ...hook, requested };
}

test("20 callbacks at once, approving and rejecting, give one decision and one audit row", async () => {
  const { team, secret, requested } = await setUp();
  const { approval_id, callback_url, subject } = await requested();
  expect(subject).toMatchObject({ text: GOOD, revision: 1 });
  const decisions = Array.from({ length: 20 }, (_, index) => (index % 2 ? "approved" : "rejected"));
  const statuses = await Promise.all(
    decisions.map((decision, index) =>
      callBack(callback_url, secret, { approval_id, decision, decided_by: `person ${index}` }),
    ),
  );
  const approval = await team.get(`/api/v1/approvals/${approval_id}`);
  expect(statuses).toEqual(decisions.map((decision) => (decision === approval.status ? 200 : 409)));
  expect([
    approval.decisions.length,
    (await team.actions()).filter((action) => action === "approval.decided").length,
  ]).toEqual([1, 1]);
});

test("forged, stale, altered and misdirected callbacks change nothing", async () => {
  const [{ team, secret, requested }, stranger] = [await setUp(), await setUp()];
  const [{ approval_id, callback_url: url }, other, theirs] = [
    await requested(),
    await requested(),
    await stranger.requested(),
  ];
  const yes = { approval_id, decision: "approved" };
  const minutes = (count) => ({ at: new Date(Date.now() + count * 60_000) });
  expect(
    await Promise.all([
      fetch(url, { method: "POST", body: JSON.stringify(yes) }).then(({ status }) => status),
      callBack(url, stranger.secret, yes),
      callBack(url, secret, yes, minutes(-6)),
      callBack(url, secret, yes, minutes(6)),
      callBack(
        url,
        secret,
        { ...yes, decision: "rejected" },
        { tamper: (text) => text.replace("rejected", "approved") },
      ),
      callBack(url, secret, { ...yes, approval_id: other.approval_id }),
      callBack(theirs.callback_url.replace(theirs.approval_id, approval_id), stranger.secret, yes),
    ]),
  ).toEqual([401, 401, 401, 401, 401, 422, 404]);
  expect([await statusOf(team, approval_id), await statusOf(team, other.approval_id)]).toEqual(["pending", "pending"]);
});

test("a webhook without can_approve cannot decide", async () => {
  const { secret, requested } = await setUp({ can_approve: false });
  const { approval_id, callback_url } = await requested();
  expect(await callBack(callback_url, secret, { approval_id, decision: "approved" })).toBe(403);
});

test.each([
  ["Project Quokka is near.", {}],
  [GOOD, { title: "Project Quokka" }],
  ["Project Quokka is near.", { content_type: "internal" }],
])("a draft with private words is not sent out, nor approved outside: %s %j", async (...draft) => {
  const { inbox, secret, requested } = await setUp();
  const { approval_id, callback_url } = await requested(...draft);
  expect(inbox.requests[0].text).not.toContain("Quokka");
  expect(await callBack(callback_url, secret, { approval_id, decision: "approved" })).toBe(409);
});

test("a delivery is retried, logged and replayed under one id", async () => {
  const { team, inbox, id } = await setUp({ events: ["brief.*"] }, 500);
  await team.save(GOOD);
  await team.ok("PUT", "/api/v1/briefs/larkspur", `${BRAND}\nMore.`);
  await server.retryJob();
  const log = async () => (await team.get(`/api/v1/webhooks/${id}/deliveries`)).items;
  await eventually(async () => (await log())[0].status === "delivered");
  const [delivery, ...others] = await log();
  expect([delivery, others]).toMatchObject([{ type: "brief.updated", attempts: 2, outcome: "HTTP 200" }, []]);
  await team.post(`/api/v1/webhooks/${id}/deliveries/${delivery.id}/replay`);
  expect((await inbox.nth(2)).body).toMatchObject({ type: "brief.updated", data: { id: "larkspur" } });
  expect(inbox.requests.map(({ headers }) => headers["webhook-id"])).toEqual(Array(3).fill(delivery.id));
});

test("after a rotation both secrets work, until the overlap ends", async () => {
  const { team, inbox, id, secret: first, requested } = await setUp();
  const { secret: second } = await team.post(`/api/v1/webhooks/${id}/rotate`);
  const { approval_id, callback_url } = await requested();
  expect(new Webhook(second).verify(inbox.requests[0].text, inbox.requests[0].headers).type).toBe("approval.requested");
  const { secret: third } = await team.post(`/api/v1/webhooks/${id}/rotate`, { overlap_hours: 0 });
  expect(
    await Promise.all(
      [first, second, third].map((secret) => callBack(callback_url, secret, { approval_id, decision: "approved" })),
    ),
  ).toEqual([401, 401, 200]);
  expect((await server.dump()) + JSON.stringify(await team.get("/api/v1/webhooks"))).not.toMatch(/whsec_|hush-token/);
});

test("a Slack click decides only if Slack signed it and the clicker may approve", async () => {
  const [team, channel, replies, signing_secret] = [
    await server.workspace(),
    receiver.inbox(),
    receiver.inbox(),
    "slack-signing-secret",
  ];
  for (const role of ["reviewer", "viewer"])
    await team.post("/api/v1/members", { email: `${role}@team.example`, role });
  const members = { UREVIEWER: "reviewer@team.example", UVIEWER: "viewer@team.example" };
  const { request_url } = await team.ok("PUT", "/api/v1/slack", { webhook_url: channel.url, signing_secret, members });
  const id = await ask(team, `${GOOD} <!channel>`);
  const { blocks } = (await channel.nth(0)).body;
  expect(blocks.find(({ text }) => text?.text.includes("<!channel>")).text.type).toBe("plain_text");
  const click = async (user, secret = signing_secret, age = 0) => {
    const body = String(
      new URLSearchParams({
        payload: JSON.stringify({
          user: { id: user },
          actions: [blocks.at(-1).elements[0]],
          response_url: replies.url,
        }),
      }),
    );
    const timestamp = Math.floor(Date.now() / 1000) - age;
    const headers = {
      "x-slack-request-timestamp": timestamp,
      "x-slack-signature": `v0=${createHmac("sha256", secret).update(`v0:${timestamp}:${body}`).digest("hex")}`,
    };
    return [(await fetch(request_url, { method: "POST", headers, body })).status, await statusOf(team, id)];
  };
  expect([await click("UREVIEWER", "wrong"), await click("UREVIEWER", signing_secret, 400)]).toEqual(
    Array(2).fill([401, "pending"]),
  );
  expect([await click("UVIEWER"), await click("USTRANGER")]).toEqual(Array(2).fill([200, "pending"]));
  expect((await replies.nth(0)).body.text).toContain("not mapped");
  expect(await click("UREVIEWER")).toEqual([200, "approved"]);
});

test("an endpoint that never answers holds up no other job", async () => {
  const [slow, quick] = [await setUp({}, "hang"), await setUp()];
  await slow.requested();
  await quick.requested();
  expect((await slow.team.get(`/api/v1/webhooks/${slow.id}/deliveries`)).items).toMatchObject([
    { attempts: 1, outcome: null },
  ]);
});

test("a webhook and Slack are told the verdict and the open claims", async () => {
  const { team, requested } = await setUp();
  const channel = receiver.inbox();
  await team.ok("PUT", "/api/v1/slack", {
    webhook_url: channel.url,
    signing_secret: "slack-signing-secret",
    members: {},
  });
  const note = /To confirm: "We repair barn roofs on farms\." .*Nearest fact: .*2,400 farms/;
  const { subject } = await requested(`${GOOD} ${CLAIMS.open}`);
  expect(subject, "the webhook").toMatchObject({ verdict: "needs_review", open_claims: 1 });
  expect(subject.notes.at(-1), "its notes").toMatch(note);
  const said = (await channel.nth(0)).body.blocks.map(({ text }) => text?.text).join("\n");
  expect(said, "Slack's verdict").toContain("Check: 1 to confirm.");
  expect(said, "Slack's notes").toMatch(note);

  const many = await requested(`${CLAIMS.open} `.repeat(25));
  expect(many.subject.notes.at(-1), "a long list is cut").toContain("And 5 more");
  const pitch = await requested("Our workshop opens with new benches.", { content_type: "pitch" });
  expect(pitch.subject.notes.at(-1), "a pitch's claim").toContain("cannot be shown here");
  expect(JSON.stringify(pitch), "a pitch's nearest facts").not.toContain("Tromsø");
});
