import { afterAll, expect, test } from "vitest";
import { eventually } from "../support/caller.js";
import { guestItem } from "../support/partnership.js";
import { secondOwner } from "../support/person.js";
import { callBack, startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";

const receiver = await startReceiver();
afterAll(receiver.close);
const server = useServer({ OUTBOUND_ALLOW: receiver.host });
const GOOD = "We serve 2,400 farms.";

const statusAt = async (url) => (await fetch(url)).status;
const ask = async (team) => {
  const { id } = await team.save(GOOD);
  return { id, approval: (await team.post(`/api/v1/content/${id}/approval-requests`)).id };
};
const decideByHook = ({ id, secret }, approval_id) =>
  callBack(`${server.url}/hooks/${id}/approvals/${approval_id}`, secret, { approval_id, decision: "approved" });
const publish = (team, id) => team.send("POST", `/api/v1/content/${id}/publish`, { channels: ["feed"] });

test.each([
  ["removed", (team, id) => team.ok("DELETE", `/api/v1/members/${id}`)],
  ["made an editor", (team, id) => team.ok("PATCH", `/api/v1/members/${id}`, { role: "editor" })],
])("links, approving webhooks, invitations and approvals end when their maker is %s", async (_, depart) => {
  const team = await server.workspace();
  const sam = await secondOwner(team);
  const inbox = receiver.inbox();
  const open = await ask(team);
  const decided = await ask(team);
  const hook = await sam.post("/api/v1/webhooks", { url: inbox.url, events: ["content.deleted"], can_approve: true });
  expect(await decideByHook(hook, decided.approval), "the webhook, before").toBe(200);
  const links = {
    "approval link": (await sam.post(`/api/v1/approvals/${open.approval}/links`)).url,
    "guest's link": (await guestItem(sam)).url,
    invitation: (await sam.post("/api/v1/members", { email: "new@team.example", role: "owner" })).url,
  };
  const anothersLink = (await team.post(`/api/v1/approvals/${open.approval}/links`)).url;
  for (const [name, url] of Object.entries(links)) expect(await statusAt(url), `the ${name}, before`).toBe(200);

  await depart(team, sam.memberId);
  for (const [name, url] of Object.entries(links)) expect(await statusAt(url), `the ${name}`).toBe(404);
  expect(await statusAt(anothersLink), "another owner's link").toBe(200);
  expect(await decideByHook(hook, open.approval), "the webhook").toBe(403);
  expect((await publish(team, decided.id)).body.detail, "what it had approved").toContain("ended with the member");
  await team.ok("DELETE", `/api/v1/content/${open.id}`);
  await eventually(
    async () => (await team.get(`/api/v1/webhooks/${hook.id}/deliveries`)).items[0]?.status === "failed",
  );
  expect(inbox.requests, "deliveries to it").toEqual([]);

  const renewed = await team.post(`/api/v1/webhooks/${hook.id}/rotate`);
  const next = await ask(team);
  expect(await decideByHook(hook, next.approval), "the old secret, within the overlap").toBe(403);
  expect(await decideByHook(renewed, next.approval), "the new secret").toBe(200);
});

test("the owner is shown a removed member's share links and scheduled posts, until they are settled", async () => {
  const team = await server.workspace();
  const sam = await secondOwner(team);
  const schedule = async (caller, id) =>
    (await caller.post(`/api/v1/content/${id}/schedule`, { channels: ["feed"], publish_time: "2099-01-01" }))
      .scheduled_jobs[0].id;
  const share = await sam.post("/api/v1/briefs/larkspur/shares", { label: "For a journalist" });
  await team.post("/api/v1/briefs/larkspur/shares");
  const theirs = await team.save(GOOD);
  await team.approve(theirs.id);
  const scheduledByThem = await schedule(sam, theirs.id);
  const ours = await ask(team);
  await sam.post(`/api/v1/approvals/${ours.approval}/decision`, { decision: "approved" });
  const approvedByThem = await schedule(team, ours.id);

  const { left_behind } = await team.ok("DELETE", `/api/v1/members/${sam.memberId}`);
  const advice = Object.fromEntries(left_behind.map((item) => [item.id, item.advice]));
  expect(advice, "the reply").toEqual({
    [share.id]: expect.stringContaining("Revoke it"),
    [scheduledByThem]: expect.stringContaining("still go out"),
    [approvedByThem]: expect.stringContaining("no longer counts"),
  });
  expect((await team.get(`/api/v1/approvals/${ours.approval}`)).decisions, "their decision").toMatchObject([
    { counts: false },
  ]);

  await team.ok("DELETE", `/api/v1/briefs/larkspur/shares/${share.id}`);
  await team.post(`/api/v1/publications/${scheduledByThem}/cancel`);
  expect((await team.get("/api/v1/left-behind")).items, "the list").toMatchObject([
    { id: approvedByThem, member_name: "Sam owner" },
  ]);
  await (await team.keyWith(["APPROVE_CONTENT"])).post(`/api/v1/approvals/${ours.approval}/decision`, {
    decision: "approved",
  });
  expect((await publish(team, ours.id)).body.results, "with another's approval").toMatchObject([
    { status: "published" },
  ]);
});

test("an owner who leaves the workspace to someone whom they have only invited does not lock them out", async () => {
  const team = await server.workspace({ empty: true });
  const owner = await team.post("/api/v1/members", { email: "next@team.example", role: "owner" });
  const editor = await team.post("/api/v1/members", { email: "editor@team.example", role: "editor" });
  await team.ok("DELETE", `/api/v1/members/${(await team.get("/api/v1/me")).member_id}`);
  expect(await statusAt(owner.url), "the next owner's invitation").toBe(200);
  expect(await statusAt(editor.url), "any other").toBe(404);
});
