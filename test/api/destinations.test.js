import { afterAll, describe, expect, test } from "vitest";
import { edit, OPERATOR } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { startChannels } from "../support/channel-doubles.js";
import { guestItem, jointItem } from "../support/partnership.js";
import { startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";

const receiver = await startReceiver();
const apis = await startChannels();
afterAll(() => Promise.all([receiver.close(), apis.close()]));
const server = useServer({ OUTBOUND_ALLOW: `${receiver.host},${apis.host}` });
const GOOD = "We serve 2,400 farms. See https://larkspur.example.";

const putChannel = (team, id, channel) => team.ok("PUT", `/api/v1/channels/${id}`, channel);
const mail = (config = {}, more = {}) => ({
  type: "sendgrid",
  config: { ...apis.configs.sendgrid, ...config },
  ...more,
});

async function publish(team, id, channel) {
  const { body } = await team.send("POST", `/api/v1/content/${id}/publish`, { channels: [channel] });
  return body.code ?? body.results[0].status;
}

async function approvedMail(request) {
  const team = await server.workspace();
  await putChannel(team, "mail", mail());
  const { id } = await team.save(GOOD);
  const approval = await team.approve(id, request);
  apis.reset();
  return { team, id, approval };
}

describe("an approval covers its channel as it was", () => {
  test.each([
    ["recipients", (team) => putChannel(team, "mail", mail({ to: ["c@farm.example"] }))],
    ["UTM", (team) => putChannel(team, "mail", mail({}, { utm: { campaign: "spring" } }))],
    ["reader", (team) => putChannel(team, "mail", mail({}, { reader: "private" }))],
    ["whole self", (team) => team.ok("DELETE", "/api/v1/channels/mail").then(() => putChannel(team, "mail", mail()))],
  ])("a change of its %s needs a new one", async (_, change) => {
    const { team, id } = await approvedMail();
    await change(team);
    const { body } = await team.send("POST", `/api/v1/content/${id}/publish`, { channels: ["mail"] });
    expect(body.detail, "the refusal").toContain('"mail" was added or changed');
    expect(await publish(team, id, "feed"), "another channel").toBe("published");
    await team.approve(id);
    expect(await publish(team, id, "mail"), "once it is approved again").toBe("published");
  });

  test("a renewed key, or the same recipients in another order, does not", async () => {
    const { team, id } = await approvedMail({ channels: ["mail"] });
    const reordered = ["B@farm.example", "a@farm.example"];
    expect(
      (await putChannel(team, "mail", mail({ api_key: "old-key", to: reordered }))).approvals_ended,
      "the reply",
    ).toBe(false);
    await putChannel(team, "mail", mail());
    expect(await publish(team, id, "mail"), "publishing").toBe("published");
  });

  test("the approver sees where it goes, and a request for that channel alone is voided", async () => {
    const { team, id, approval } = await approvedMail({ channels: ["mail"] });
    const path = `/api/v1/approvals/${approval.id}`;
    const goes_to = "From hi@larkspur.example, to a list of 2";
    expect((await team.get(path)).destinations, "before").toEqual([{ channel: "mail", goes_to, changed: false }]);
    await putChannel(team, "mail", mail({ to: ["c@farm.example"] }));
    expect(await team.get(path), "after").toMatchObject({ status: "voided", destinations: [{ changed: true }] });
    const reviewer = await team.keyWith(["APPROVE_CONTENT"]);
    await reviewer.ok("PATCH", `/api/v1/content/${id}/approval`, { decision: "approved" });
    expect(await publish(team, id, "feed"), "a decision on the item keeps the request's channels").toBe(
      "approval_required",
    );
    expect(await publish(team, id, "mail"), "and covers the new recipients").toBe("published");
  });

  test("a request that was being read is not approved for the changed channel, and the next says who changed it", async () => {
    const team = await server.workspace();
    await putChannel(team, "mail", mail());
    const path = `/api/v1/content/${(await team.save(GOOD)).id}`;
    await team.post(`${path}/approval-requests`, { channels: ["mail"] });
    await putChannel(team, "mail", mail({ to: ["a@farm.example", "c@farm.example"] }));
    const reviewer = await team.keyWith(["APPROVE_CONTENT"]);
    expect((await reviewer.send("PATCH", `${path}/approval`, { decision: "approved" })).status, "the decision").toBe(
      409,
    );
    const { id } = await team.post(`${path}/approval-requests`, { channels: ["mail"] });
    expect((await reviewer.get(`/api/v1/approvals/${id}`)).destinations[0].goes_to, "the next").toContain(
      "Changed by Owner key",
    );
  });

  test("a channel that is added later is not covered", async () => {
    const { team, id } = await approvedMail();
    await putChannel(team, "more", mail());
    expect(await publish(team, id, "more")).toBe("approval_required");
  });

  test("a scheduled post is blocked, and a post on the feed keeps its parameters", async () => {
    const { team, id } = await approvedMail();
    const { results } = await team.post(`/api/v1/content/${id}/publish`, { channels: ["feed"] });
    await team.post(`/api/v1/content/${id}/schedule`, { channels: ["mail"], publish_time: "2099-01-01" });
    await putChannel(team, "mail", mail({ to: ["c@farm.example"] }));
    await putChannel(team, "feed", { type: "feed", utm: { source: "later" } });
    await server.hurryJobs();
    await eventually(async () => (await team.get("/api/v1/publications?status=blocked")).items.length > 0);
    expect(apis.posts, "what was sent").toEqual([]);
    expect(await (await fetch(results[0].url)).text(), "the feed's page").not.toContain("utm_source");
  });
});

test("the words that a channel adds are screened when it is saved, and again before sending", async () => {
  const team = await server.workspace();
  const fieldRefused = async (channel) =>
    (await team.send("PUT", "/api/v1/channels/mail", channel)).body.errors?.[0].field;
  expect(await fieldRefused(mail({}, { utm: { campaign: "project_quokka_launch" } })), "a private name").toBe(
    "utm.campaign",
  );
  expect(await fieldRefused(mail({}, { utm: { campaign: "projectquokka" } })), "run together").toBe("utm.campaign");
  expect(await fieldRefused(mail({}, { utm: { term: "marta.olsen@gmail.com" } })), "an address").toBe("utm.term");
  expect(await fieldRefused(mail({ from_name: "Denholm Batteries" })), "the sender's name").toBe("config.from_name");

  await putChannel(team, "mail", mail({}, { utm: { campaign: "wolsingham-2027" } }));
  const { id } = await team.save(GOOD);
  await team.approve(id);
  await team.ok("PUT", "/api/v1/briefs/zoe", edit(OPERATOR, "Denholm Batteries", "Wolsingham Batteries"));
  expect(await publish(team, id, "mail"), "once the name is hidden").toBe("check_failed");
});

describe("a joint item's other side must approve a changed channel again", () => {
  const site = () => ({ type: "webhook", config: { url: receiver.inbox().url } });

  test("in its own workspace, where it is not told whom the channel reaches", async () => {
    const team = await server.workspace();
    const { partner, id, path } = await jointItem(server, team);
    const partnerApproves = async () => {
      const [request] = (await partner.get("/api/v1/approvals?status=pending")).items;
      await partner.post(`/api/v1/approvals/${request.id}/decision`, { decision: "approved" });
      return partner.get(`/api/v1/approvals/${request.id}`);
    };
    await putChannel(team, "site", site());
    await team.post(`${path}/revisions`, { content: { text: GOOD } });
    await team.approve(id, { channels: ["site"] });
    expect((await partnerApproves()).destinations, "the partner's view").toContainEqual({
      channel: "site",
      goes_to: null,
      changed: false,
    });
    await putChannel(team, "site", site());
    await team.approve(id, { channels: ["site"] });
    expect(await publish(team, id, "site"), "with the host's approval alone").toBe("approval_required");
    await partnerApproves();
    expect(await publish(team, id, "site"), "with both").toBe("published");
    await team.approve(id, { channels: ["feed"] });
    expect(await publish(team, id, "feed"), "a channel that the partner was not asked about").toBe("approval_required");
  });

  test("at its link, and the host cannot decide or withdraw for it", async () => {
    const team = await server.workspace();
    const { answer, id, path } = await guestItem(team);
    await putChannel(team, "site", site());
    await team.post(`${path}/revisions`, { content: { text: GOOD } });
    await team.approve(id);
    expect(await answer(`/${id}/2`, { decision: "approved" }), "the guest's yes").toBe(200);
    expect(await answer(`/${id}/2`, { decision: "rejected" }), "a change of mind").toBe(409);
    const [guests] = await server.rows("SELECT id FROM approvals WHERE subject_id = ? AND party IS NOT NULL", id);
    expect((await team.send("POST", `/api/v1/approvals/${guests.id}/cancel`)).status, "the host withdrawing it").toBe(
      404,
    );

    await putChannel(team, "site", site());
    await team.approve(id);
    await team.approve(id);
    expect(await publish(team, id, "site"), "with two of the host's approvals").toBe("approval_required");
    await answer(`/${id}/2`, { decision: "approved" });
    expect(await publish(team, id, "site"), "with the guest's new one").toBe("published");
  });
});

test("a guest's yes is for the channels that the page showed", async () => {
  const team = await server.workspace();
  const { url, answer, id, path } = await guestItem(team);
  const versionShown = async () => /name="version" value="(\w+)"/.exec(await (await fetch(url)).text())[1];
  await putChannel(team, "mail", mail());
  await team.post(`${path}/revisions`, { content: { text: GOOD } });
  await team.approve(id, { channels: ["feed"] });
  const stale = await versionShown();
  await putChannel(team, "feed", { type: "feed", utm: { source: "new" } });
  await team.approve(id, { channels: ["feed"] });
  expect(await answer(`/${id}/2`, { decision: "approved", version: stale }), "a form from before the change").toBe(409);
  expect(await answer(`/${id}/2`, { decision: "approved", version: await versionShown() }), "a fresh one").toBe(200);
  await team.approve(id, { channels: ["mail"] });
  expect(await publish(team, id, "mail"), "a channel that was not shown").toBe("approval_required");
  expect(await publish(team, id, "feed"), "the one that was").toBe("published");
});
