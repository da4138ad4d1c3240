import { afterAll, expect, test } from "vitest";
import { edit, OPERATOR } from "../support/briefs.js";
import { jointItem } from "../support/partnership.js";
import { startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";

const receiver = await startReceiver();
afterAll(receiver.close);
const server = useServer({ OUTBOUND_ALLOW: receiver.host });
const GOOD = "We serve 2,400 farms.";
const notesIn = async (caller, path) => (await caller.get(`${path}/history`)).history.flatMap(({ note }) => note ?? []);

test("a partner reads the notes that hold nothing hidden, and loses one when its fact is hidden later", async () => {
  const team = await server.workspace();
  const { partner, path, relationship } = await jointItem(server, team);
  await team.post(`${path}/revisions`, { content: { text: GOOD }, revision_notes: "Ask Wolsingham about the roof." });
  await team.ok("PATCH", `${path}/approval`, {
    decision: "changes_requested",
    revision: 2,
    comment: "Wait for Project Quokka.",
  });
  expect(await notesIn(team, path), "the writer's side").toEqual([
    "Ask Wolsingham about the roof.",
    "Wait for Project Quokka.",
  ]);
  expect(await notesIn(partner, path), "the partner").toEqual([
    "Ask Wolsingham about the roof.",
    expect.stringContaining("withheld"),
  ]);

  await team.ok("PUT", "/api/v1/briefs/zoe", edit(OPERATOR, "Denholm Batteries", "Wolsingham Batteries"));
  expect((await notesIn(partner, path)).join(), "after the name is hidden").not.toContain("Wolsingham");

  await partner.post(`${path}/revisions`, { content: { text: GOOD }, revision_notes: "Is it Project Quokka?" });
  const partnersWriter = await partner.keyWith(["MANAGE_CONTENT"]);
  expect((await notesIn(partnersWriter, path)).at(-1), "a guess is not confirmed").toBe("Is it Project Quokka?");

  const paused = await team.send("PATCH", relationship, { status: "paused", reason: "Until Project Quokka closes." });
  expect(paused.body.code, "a reason for pausing").toBe("check_failed");
});

test("what was written on an internal item stays internal when it becomes a blog post", async () => {
  const team = await server.workspace();
  const ai = await team.keyWith(["MANAGE_CONTENT"]);
  await team.ok("PUT", "/api/v1/sources/gannet-terms?scope=private", "The terms are agreed.");
  await team.ok("PUT", "/api/v1/sources/report", "We fit barns.");
  const { id } = await team.save(GOOD, { sources: ["We fit sheds."] });
  const path = `/api/v1/content/${id}`;
  await team.post("/api/v1/content", {
    id,
    text: "We repair barn roofs.",
    content_type: "internal",
    sources: ["We fit sheds.", "We repair barn roofs for Gannet."],
    source_ids: ["gannet-terms", "report"],
  });
  await team.post(`${path}/revisions`, { content: { text: "We repair roofs." }, revision_notes: "Gannet wants less." });
  await (await team.keyWith(["APPROVE_CONTENT", "MANAGE_COMPANIES"])).ok("PATCH", `${path}/approval`, {
    decision: "rejected",
    revision: 3,
    comment: "Ask Gannet.",
  });
  const saved = await team.post("/api/v1/content", { id, text: "We repair barn roofs.", content_type: "blog_post" });
  expect(JSON.stringify(saved), "the check of the blog post").not.toMatch(/gannet/i);

  const paths = [path, `${path}/history`, `${path}/revisions/4`, "/api/v1/approvals"];
  for (const each of paths) expect(JSON.stringify(await ai.get(each)), each).not.toMatch(/gannet/i);
  expect(await ai.get(path), "what was never private").toMatchObject({
    sources: ["We fit sheds."],
    source_ids: ["report"],
  });
  expect(await notesIn(team, path), "a manager's history").toEqual(
    expect.arrayContaining(["Gannet wants less.", "Ask Gannet."]),
  );
});

test("a comment that names a private fact is withheld from a key that may not read those", async () => {
  const team = await server.workspace();
  const ai = await team.keyWith(["MANAGE_CONTENT"]);
  const manager = await team.keyWith(["APPROVE_CONTENT", "MANAGE_COMPANIES"]);
  const { id } = await ai.save("We have 77 vans.");
  const path = `/api/v1/content/${id}`;
  const request = await ai.post(`${path}/approval-requests`, { comment: "Is it Project Quokka?" });
  await manager.post(`${path}/override`, { revision: 1, reason: "Denholm Batteries lends us the vans." });
  await manager.post(`/api/v1/approvals/${request.id}/decision`, {
    decision: "rejected",
    comment: "Wait for Denholm Batteries.",
  });
  for (const each of [path, `${path}/history`, "/api/v1/approvals", `/api/v1/approvals/${request.id}`]) {
    expect(JSON.stringify(await ai.get(each)), `${each}, to the AI`).not.toContain("Denholm");
    expect(JSON.stringify(await team.get(each)), `${each}, to a manager`).toContain("Denholm");
  }
  expect((await ai.get(`/api/v1/approvals/${request.id}`)).comment, "its own comment").toBe("Is it Project Quokka?");
});

test("an internal item's text, title and override reach no webhook, board or audit reader that may not read it", async () => {
  const team = await server.workspace();
  const admin = await team.keyWith(["MANAGE_WORKSPACE", "MANAGE_CONTENT"]);
  const inbox = receiver.inbox();
  await admin.post("/api/v1/webhooks", { url: inbox.url, events: ["approval.requested"] });
  const { id } = await team.save("We may drop Gannet after 77 days.", { title: "On Gannet", content_type: "internal" });
  await team.post(`/api/v1/content/${id}/override`, { revision: 1, reason: "Gannet agreed." });
  await team.post(`/api/v1/content/${id}/approval-requests`);
  expect((await inbox.nth(0)).text, "the webhook").not.toContain("Gannet");
  expect(JSON.stringify(await admin.get("/api/v1/audit")), "the audit log").not.toContain("Gannet");

  await team.post("/api/v1/content", { id, text: GOOD, content_type: "blog_post" });
  expect((await admin.get(`/api/v1/content/${id}`)).title, "the blog post's title").toBe("We serve 2,400 farms");
});
