import { expect, test } from "vitest";
import { CLAIMS } from "../support/briefs.js";
import { Caller, callTool } from "../support/caller.js";
import { join } from "../support/person.js";
import { useServer } from "../support/server.js";

const server = useServer();
const GOOD = "We serve 2,400 farms.";

async function setUp(text = GOOD, more = {}) {
  const team = await server.workspace();
  const [ai, reviewer] = [await team.keyWith(["MANAGE_CONTENT"]), await team.keyWith(["APPROVE_CONTENT"])];
  const { id } = await ai.save(text, more);
  const path = `/api/v1/assets/${id}`;
  const ask = async (body, asker = ai) => (await asker.post(`${path}/approval-requests`, body)).id;
  const decide = (caller, decision = "approved", body = {}) =>
    caller.send("PATCH", `${path}/approval`, { decision, ...body });
  const publish = async (channel = "feed") => {
    const { body } = await ai.send("POST", `${path}/publish`, { channels: [channel] });
    return body.code ?? body.results[0].status;
  };
  return {
    team,
    ai,
    reviewer,
    id,
    path,
    ask,
    decide,
    publish,
    statusOf: async (approval) => (await team.get(`/api/v1/approvals/${approval}`)).status,
  };
}

test("an AI asks over MCP, has no tool to approve, and reads the answer", async () => {
  const { team, ai, reviewer, id, path, decide, publish } = await setUp();
  const client = await ai.mcp();
  const asked = await callTool(client, "request_approval", { id });
  expect([asked.status, (await callTool(client, "request_approval", { id })).id, await publish()]).toEqual([
    "pending",
    asked.id,
    "approval_required",
  ]);
  expect(
    (await team.rpc("tools/list")).body.result.tools
      .map(({ name }) => name)
      .filter((name) => /approv|decide/.test(name)),
  ).toEqual(["request_approval", "get_approval"]);
  expect((await decide(reviewer, "approved", { comment: "Fine.", partner_id: 7 })).body).toMatchObject({
    ready_for_publishing: true,
    asset: { status: "ready" },
  });
  expect(await callTool(client, "get_approval", { id: asked.id })).toMatchObject({
    status: "approved",
    decisions: [{ comment: "Fine.", label: "7" }],
  });
  expect(await publish()).toBe("published");
  expect(
    (await ai.get(`${path}/history`)).history.map(({ action }) => action).filter((action) => action !== "moved"),
  ).toEqual(["created", "approval_requested", "approved", "scheduled", "published"]);
  await client.close();
});

test("a key cannot decide what it, or a key that it made, asked for or wrote", async () => {
  const { team, reviewer, ask, decide } = await setUp();
  expect((await decide(team)).status).toBe(403);
  const both = await team.keyWith(["MANAGE_CONTENT", "APPROVE_CONTENT"]);
  await ask({}, both);
  expect([(await decide(both)).status, (await decide(team)).status, (await decide(reviewer)).status]).toEqual([
    403, 403, 200,
  ]);
});

test("approvers are counted once each, whatever label they give", async () => {
  const { team, reviewer, ask, decide, publish } = await setUp();
  await team.ok("PATCH", "/api/v1/workspace", { required_approvals: 2 });
  await ask();
  for (const partner_id of ["a", "b"])
    expect((await decide(reviewer, "approved", { partner_id })).body.ready_for_publishing).toBe(false);
  expect([await publish(), (await decide(reviewer, "rejected")).status]).toEqual(["approval_required", 409]);
  await decide(await team.keyWith(["APPROVE_CONTENT"]));
  expect(await publish()).toBe("published");
});

test("editing after approval cannot publish, and a decision must name the revision", async () => {
  const { ai, reviewer, path, ask, decide, publish, statusOf } = await setUp();
  const first = await ask();
  await decide(reviewer);
  await ai.post(`${path}/schedule`, { channels: ["feed"], publish_time: "2099-01-01" });
  expect(
    (await ai.post(`${path}/revisions`, { content: { text: "Zoë fits panels." }, revision_notes: "Shorter." })).version,
  ).toBe(2);
  expect([await statusOf(first), await publish(), (await ai.get("/api/v1/publications")).items[0].status]).toEqual([
    "voided",
    "approval_required",
    "blocked",
  ]);
  expect((await ai.send("POST", `${path}/move`, { status: "published" })).body.code).toBe("approval_required");
  const second = await ask();
  expect((await reviewer.get(`/api/v1/approvals/${second}/review`)).last_seen_revision).toBe(1);
  const statuses = [];
  for (const revision of [undefined, 1, 2]) statuses.push((await decide(reviewer, "approved", { revision })).status);
  expect([...statuses, await publish()]).toEqual([422, 409, 200, "published"]);
});

test("an approval is for the channels that it names", async () => {
  const { team, reviewer, ask, decide, publish } = await setUp();
  await team.ok("PUT", "/api/v1/channels/site", { type: "webhook", config: { url: "https://site.example/in" } });
  const [narrow] = [await ask({ channels: ["feed"] }), await ask()];
  expect((await decide(reviewer)).status).toBe(409);
  await decide(reviewer, "approved", { approval_id: narrow });
  expect([await publish("site"), await publish("feed")]).toEqual(["approval_required", "published"]);
});

test.each([
  ["expired", (_, id) => server.rows("UPDATE approvals SET expires_at = '2020' WHERE id = ?", id)],
  ["cancelled", ({ ai }, id) => ai.post(`/api/v1/approvals/${id}/cancel`)],
  ["rejected", ({ decide, reviewer }) => decide(reviewer, "rejected")],
  ["changes_requested", ({ decide, reviewer }) => decide(reviewer, "changes_requested")],
])("a request that is %s cannot then be approved", async (status, close) => {
  const world = await setUp();
  const id = await world.ask();
  await close(world, id);
  expect([await world.statusOf(id), (await world.decide(world.reviewer)).status, await world.publish()]).toEqual([
    status,
    409,
    "approval_required",
  ]);
});

test("a later rejection outweighs an earlier approval", async () => {
  const { reviewer, ask, decide, publish } = await setUp();
  for (const decision of ["approved", "rejected"]) await decide(reviewer, decision, { approval_id: await ask() });
  expect(await publish()).toBe("approval_required");
});

test("a claim that rests on the author's own source always needs a person", async () => {
  const { team, ai, reviewer, decide, publish } = await setUp("We fitted 310 barns.", {
    sources: ["We fitted 310 barns."],
  });
  await team.ok("PATCH", "/api/v1/workspace", { required_approvals: 0 });
  expect(
    (await ai.post(`/api/v1/content/${(await ai.save(GOOD)).id}/publish`, { channels: ["feed"] })).results[0].status,
  ).toBe("published");
  expect(await publish()).toBe("approval_required");
  await decide(reviewer);
  expect(await publish()).toBe("published");
});

test("a link shows on GET, decides on POST, and ends when it is revoked", async () => {
  const { team, ask, statusOf } = await setUp(`${GOOD} <script>alert(1)</script>`);
  const id = await ask();
  const { url } = await team.post(`/api/v1/approvals/${id}/links`, { label: "Sam" });
  const page = await fetch(`${url}?decision=approved`);
  const html = await page.text();
  expect([
    html.includes(GOOD),
    html.includes("<script>alert"),
    page.headers.get("cache-control"),
    await statusOf(id),
  ]).toEqual([true, false, "no-store", "pending"]);
  const post = async (decision) =>
    (await fetch(url, { method: "POST", body: new URLSearchParams({ decision }) })).status;
  expect([await post("approved"), await post("approved"), await post("rejected"), await statusOf(id)]).toEqual([
    200,
    200,
    409,
    "approved",
  ]);
  expect(await server.dump()).not.toContain(url.split("/").at(-1));
  await team.ok("DELETE", `/api/v1/approvals/${id}/links`);
  expect((await fetch(url)).status).toBe(404);
});

test("a link stops showing a draft once its words become private", async () => {
  const { team, ask, statusOf } = await setUp("Marzipan Works is a friend.");
  const id = await ask();
  const { url } = await team.post(`/api/v1/approvals/${id}/links`);
  await team.ok("PUT", "/api/v1/sources/plans?scope=private", "We will buy Marzipan Works.");
  const reply = await fetch(url, { method: "POST", body: new URLSearchParams({ decision: "approved" }) });
  expect([reply.status, (await reply.text()).includes("Marzipan"), await statusOf(id)]).toEqual([
    409,
    false,
    "pending",
  ]);
  expect((await team.send("POST", `/api/v1/approvals/${id}/links`, {})).status).toBe(409);
});

test("a person may approve their own request, unless a second person is required", async () => {
  const { team, id, statusOf } = await setUp();
  const [author, colleague] = [await join(team, "reviewer"), await join(team, "reviewer")];
  const ask = async () => (await author.post(`/console/board/${id}/publish`, { ask: "true" })).location;
  const approve = async (person, page) => [
    (await person.post(page, { decision: "approved" })).status,
    await statusOf(page.split("/").at(-1)),
  ];
  expect(await approve(author, await ask())).toEqual([303, "approved"]);
  await team.ok("PATCH", "/api/v1/workspace", { require_second_person: true });
  const page = await ask();
  expect([await approve(author, page), await approve(colleague, page)]).toEqual([
    [403, "pending"],
    [303, "approved"],
  ]);
});

test("a key cannot approve what its own token asked for", async () => {
  const { team, id, decide } = await setUp();
  const key = await team.keyWith(["MANAGE_CONTENT", "APPROVE_CONTENT"]);
  const body = new URLSearchParams({ grant_type: "client_credentials", client_id: key.id, client_secret: key.key });
  const { access_token } = await (await fetch(`${server.url}/oauth/token`, { method: "POST", body })).json();
  await new Caller(server.url, access_token).rpc("tools/call", { name: "request_approval", arguments: { id } });
  expect((await decide(key)).status).toBe(403);
});

test("with require_verified, an open claim needs an approval that the workspace otherwise waives", async () => {
  const { team, ai, reviewer, id, path, decide, publish } = await setUp(CLAIMS.open);
  const published = async (item) =>
    (await ai.send("POST", `/api/v1/content/${item.id}/publish`, { channels: ["feed"] })).body.code ?? "published";
  await team.ok("PATCH", "/api/v1/workspace", { required_approvals: 0 });
  expect(await published(await ai.save(CLAIMS.open)), "off by default").toBe("published");

  const owner = await join(team, "owner");
  await owner.post("/console/settings", { name: "Team", required_approvals: 0, require_verified: "true" });
  expect((await team.get("/api/v1/workspace")).require_verified, "set in the console").toBe(true);
  expect(await published(await ai.save(GOOD)), "a verified item").toBe("published");
  expect(await publish(), "publishing an open claim").toBe("approval_required");
  expect((await ai.send("POST", `${path}/move`, { status: "published" })).body.code, "moving it").toBe(
    "approval_required",
  );
  expect((await ai.send("POST", `${path}/move`, { status: "ready" })).status, "ready follows passed").toBe(200);
  expect((await owner.request(`/console/board/${id}`)).text, "the item's page").not.toContain(">Publish</button>");

  const overridden = await ai.save(CLAIMS.contradicted);
  await reviewer.post(`/api/v1/content/${overridden.id}/override`, { revision: 1, reason: "It is a joke." });
  expect(await published(overridden), "an override confirms nothing").toBe("approval_required");
  await decide(reviewer);
  expect(await publish(), "once approved").toBe("published");
});

test("the approver is shown the open claims and their nearest facts, in the console and by link", async () => {
  const { team, ask } = await setUp(CLAIMS.open);
  const id = await ask();
  const { url } = await team.post(`/api/v1/approvals/${id}/links`);
  const pages = {
    console: (await (await join(team, "reviewer")).request(`/console/approvals/${id}`)).text,
    link: await (await fetch(url)).text(),
  };
  for (const [name, html] of Object.entries(pages)) {
    expect(html, name).toMatch(/1 to confirm.*We repair barn roofs.*serves 2,400 farms.*brand-context/s);
    expect(html, name).not.toContain("badge good");
  }
});

test.each([
  ["a pitch's facts", "Our workshop opens with new benches.", { content_type: "pitch" }, /Tromsø/],
  ["the author's own sources", "We fitted 310 barns.", { sources: ["We fitted 290 barns for Wexcombe."] }, /Wexcombe/],
])("a link is not shown %s", async (_, text, more, hidden) => {
  const { team, ask } = await setUp(text, more);
  const id = await ask();
  expect(JSON.stringify((await team.get(`/api/v1/approvals/${id}/review`)).check), "a member").toMatch(hidden);
  const html = await (await fetch((await team.post(`/api/v1/approvals/${id}/links`)).url)).text();
  expect(html, "the link shows the claim").toContain("cannot be shown here");
  expect(html, "the link").not.toMatch(hidden);
});

test("a channel for private readers shows its facts to nobody who may not read them", async () => {
  const { team, ai, reviewer, path, ask } = await setUp("Our floor for utility contracts is $70,000 a year.");
  const config = { url: "https://site.example/in" };
  await team.ok("PUT", "/api/v1/channels/wiki", { type: "webhook", config, reader: "private" });
  const review = `/api/v1/approvals/${await ask({ channels: ["wiki"] })}/review`;
  expect(JSON.stringify(await team.get(review)), "a manager's review").toContain("72,000");
  expect(JSON.stringify(await reviewer.get(review)), "a reviewer's").not.toMatch(/72,000|board-minutes/);
  const refusal = await ai.send("POST", `${path}/publish`, { channels: ["wiki"] });
  expect(refusal.body.code, "publishing").toBe("check_failed");
  expect(refusal.text, "the refusal").not.toContain("72,000");
});
