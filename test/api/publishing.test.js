import { Webhook } from "standardwebhooks";
import { afterAll, expect, test } from "vitest";
import { BRAND, edit } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { startChannels } from "../support/channel-doubles.js";
import { startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";

const [receiver, apis] = [await startReceiver(), await startChannels()];
afterAll(() => Promise.all([receiver.close(), apis.close()]));
const server = useServer({ OUTBOUND_ALLOW: `${receiver.host},${apis.host}` });
const GOOD = "We serve 2,400 farms.";
const RICH = `# Sun & <barns>\n\n**${GOOD}** See [our site](https://larkspur.example) (it is plain_text). #solar\n\n- Roofs\n- Sheds`;

async function setUp(channels, text = GOOD, more = {}) {
  const team = await server.workspace();
  for (const [id, channel] of Object.entries(channels))
    await team.ok("PUT", `/api/v1/channels/${id}`, { type: id, config: apis.configs[id], ...channel });
  const { id } = await team.save(text, more);
  await team.approve(id);
  const path = `/api/v1/content/${id}`;
  const publish = async (ids = Object.keys(channels)) => {
    const { body } = await team.send("POST", `${path}/publish`, { channels: ids });
    return body.results ?? body.code;
  };
  const all = async () => (await team.get("/api/v1/publications")).items;
  const reaches = (status) =>
    eventually(async () => (await all()).find((publication) => publication.status === status));
  return { team, id, path, publish, all, reaches };
}
const to = ({ url }, more = {}) => ({ webhook: { config: { url }, ...more } });

test("20 publishes at once send once, signed and with an idempotency key", async () => {
  const [inbox, secret] = [receiver.inbox(), `whsec_${btoa("a secret of 24 bytes ...")}`];
  const { team, path, publish } = await setUp(
    { webhook: { config: { url: inbox.url, secret }, utm: { source: "a b" } } },
    `${GOOD} See https://larkspur.example.`,
  );
  const results = (await Promise.all(Array.from({ length: 20 }, () => publish()))).flat();
  expect(results).toMatchObject(
    Array(20).fill({ channel: "webhook", status: "published", url: "https://site.example/post" }),
  );
  const [{ text, headers }, ...repeats] = inbox.requests;
  expect([new Webhook(secret).verify(text, headers).text, headers["idempotency-key"], repeats]).toEqual([
    `${GOOD} See https://larkspur.example?utm_source=a%20b.`,
    results[0].id,
    [],
  ]);
  expect((await team.get(path)).status).toBe("published");
  expect((await server.dump()) + JSON.stringify(await team.get("/api/v1/channels"))).not.toMatch(/whsec_|hush-token/);
});

test("the feed has a page and valid Atom, in which text stays text, until a post is taken down", async () => {
  const { team, publish } = await setUp({ feed: {} }, `${RICH}\u0008`, { title: "Sun & <barns>" });
  const [{ id, url }] = await publish();
  const page = await (await fetch(url)).text();
  expect([page.match(/<h1>.*?<\/h1>/g), page.includes(`<strong>${GOOD}</strong>`)]).toEqual([
    ["<h1>Sun &amp; &lt;barns&gt;</h1>"],
    true,
  ]);
  const atom = await (await fetch(url.replace(/\/con_\w+$/, ".xml"))).text();
  expect([atom.match(/<entry>/g).length, /<barns>|<strong>/.test(atom), atom.includes("\u0008")]).toEqual([
    1,
    false,
    false,
  ]);
  await team.post(`/api/v1/publications/${id}/cancel`);
  expect((await fetch(url)).status).toBe(404);
});

test("each channel sends its own format, by that API's rules", async () => {
  apis.reset();
  const { publish } = await setUp({ linkedin: { utm: { source: "li" } }, sendgrid: {}, wordpress: {} }, RICH, {
    title: "Sun & <barns>",
  });
  for (const channel of ["linkedin", "sendgrid", "wordpress"])
    expect(await publish([channel])).toMatchObject([{ status: "published" }]);
  expect(apis.posts).toMatchObject([
    `Sun & <barns>\n\n${GOOD} See our site (https://larkspur.example?utm_source=li) (it is plain_text). #solar\n\n• Roofs\n• Sheds`,
    {
      subject: "Sun & <barns>",
      personalizations: [{ to: [{ email: "a@farm.example" }] }, { to: [{ email: "b@farm.example" }] }],
    },
    { title: "Sun &amp; &lt;barns&gt;", content: expect.stringMatching(/^<p><strong>/) },
  ]);
  expect(await server.dump()).not.toMatch(/li-token|sg-key|abcd efgh/);
});

test("a text that is too long is refused before approval is asked", async () => {
  const { team, path, publish } = await setUp({ linkedin: {} }, `${GOOD}\n\n`.repeat(200));
  expect((await team.send("POST", `${path}/approval-requests`, { channels: ["linkedin"] })).body.detail).toContain(
    "LinkedIn takes 3000",
  );
  expect(await publish()).toBe("invalid_input");
});

test.each([
  ["a title", GOOD, { title: "Project Quokka" }],
  ["a pitch", "The Tromsø workshop opens with thirty benches.", { content_type: "pitch" }],
  ["an internal note", "Project Quokka is near.", { content_type: "internal" }],
  ["a mask", "Write to {EMAIL}.", {}],
])("%s that may not be public does not go out, though approved", async (_, text, more) => {
  expect(await (await setUp({ feed: {} }, text, more)).publish()).toBe("check_failed");
});

test("a channel's reader widens what may go out on it", async () => {
  const { publish } = await setUp(
    to(receiver.inbox(), { reader: "pitch-shareable" }),
    "The Tromsø workshop opens with thirty benches.",
    { content_type: "pitch" },
  );
  expect(await publish()).toMatchObject([{ status: "published" }]);
});

test("five attempts, from a minute and doubling, keep one key and repeat no other channel", async () => {
  const [failing, working] = [receiver.inbox(503, "drop", 503, 503, 503), receiver.inbox()];
  const { publish, all, reaches } = await setUp({
    ...to(failing),
    other: { type: "webhook", config: { url: working.url } },
  });
  expect(await publish()).toMatchObject([
    { channel: "other", status: "published" },
    { channel: "webhook", status: "retrying" },
  ]);
  for (const [index, minutes] of [1, 2, 4, 8].entries()) {
    const waitAfter =
      "SELECT round((due_at - ?) / 60000.0) AS minutes FROM jobs WHERE attempts = ? AND due_at > ?1 + 40000";
    expect(await eventually(async () => (await server.rows(waitAfter, Date.now(), index + 1))[0])).toEqual({ minutes });
    await server.hurryJobs();
  }
  await reaches("outcome_unknown");
  const keys = failing.requests.map(({ headers }) => headers["idempotency-key"]);
  expect([keys.length, new Set(keys).size, working.requests.length, (await all()).length]).toEqual([5, 1, 1, 2]);
});

test.each(["linkedin", "sendgrid"])("a lost reply from %s is never sent again until a person says so", async (type) => {
  apis.reset("drop");
  const { team, publish } = await setUp({ [type]: {} });
  const [{ id, status }] = await publish();
  await server.hurryJobs();
  expect([status, (await publish())[0].status, apis.posts.length]).toEqual(["outcome_unknown", "outcome_unknown", 1]);
  await team.post(`/api/v1/publications/${id}/settle`, { went_out: false });
  expect([(await publish())[0].status, apis.posts.length]).toEqual(["published", 2]);
});

test.each([
  ["wordpress", "drop"],
  ["linkedin", 429],
])("%s is safely tried again after %s", async (type, fault) => {
  apis.reset(fault);
  const { publish, reaches } = await setUp({ [type]: {} });
  await publish();
  await server.retryJob();
  expect([(await reaches("published")).attempts, apis.posts.length]).toEqual([2, 1]);
});

test("a refusal is final, and says what to change", async () => {
  const { publish } = await setUp({ linkedin: { config: { ...apis.configs.linkedin, version: "202401" } } });
  expect(await publish()).toMatchObject([{ status: "failed", error: expect.stringContaining("newer version") }]);
});

test.each([
  [
    "blocked",
    "the brief changes",
    ({ team }) => team.ok("PUT", "/api/v1/briefs/larkspur", edit(BRAND, "2,400 farms", "900 farms")),
  ],
  [
    "blocked",
    "more approvals are needed",
    ({ team }) => team.ok("PATCH", "/api/v1/workspace", { required_approvals: 2 }),
  ],
  ["cancelled", "it is cancelled", ({ team }, { id }) => team.post(`/api/v1/publications/${id}/cancel`)],
])("a scheduled post is %s if %s", async (status, _, change) => {
  const inbox = receiver.inbox();
  const world = await setUp(to(inbox));
  const { scheduled_jobs } = await world.team.post(`${world.path}/schedule`, {
    channels: ["webhook"],
    publish_time: "2099-01-01T09:00+02:00",
  });
  await change(world, scheduled_jobs[0]);
  await server.hurryJobs();
  await eventually(async () => (await server.rows("SELECT 1 FROM jobs")).length === 0);
  expect([await world.all(), inbox.requests]).toMatchObject([
    [{ status, publish_time: "2099-01-01T07:00:00.000Z" }],
    [],
  ]);
});

test("the capability publishes what is approved, and nothing else", async () => {
  const { team, id, reaches } = await setUp({});
  expect(
    (await team.run("publish_to_social_media", { content_id: (await team.save(GOOD)).id, channels: ["feed"] })).error
      .code,
  ).toBe("approval_required");
  await team.run("publish_to_social_media", { content_id: id, channels: ["feed"] });
  expect((await reaches("published")).content_id).toBe(id);
});

test("an HTML draft goes out as what its reader sees", async () => {
  const inbox = receiver.inbox();
  const draft = `<style>p { top: 99px }</style><!-- effortless --><p onclick="effortless()"><b>${GOOD}</b></p>`;
  const { team, path, publish } = await setUp({ feed: {}, ...to(inbox) }, draft);
  expect((await team.get(path)).format, "told from the text").toBe("html");
  const [{ url }] = await publish(["feed"]);
  await publish(["webhook"]);
  const html = `<p><strong>${GOOD}</strong></p>\n`;
  expect(await (await fetch(url)).text(), "feed").toContain(`<div>${html}</div>`);
  expect(JSON.parse(inbox.requests[0].text), "webhook").toMatchObject({
    text: `**${GOOD}**`,
    format: "markdown",
    html,
  });
});

test("a named format is kept with its revision, for later checks and for publishing", async () => {
  const { team, id, path, publish } = await setUp({ feed: {} }, `**${GOOD}**`, { format: "text" });
  const [{ url }] = await publish();
  expect(await (await fetch(url)).text(), "feed").toContain(`<p>**${GOOD}**</p>`);
  const text = `${GOOD} \`effortless\``;
  const check = await team.post("/api/v1/check", {
    text,
    format: "text",
    brand_voice_id: (await team.get(path)).brand_voice_id,
  });
  expect(check.passed, "check").toBe(false);
  await team.post("/api/v1/content", { id, text });
  expect(await team.get(path), "inherited").toMatchObject({ format: "text", check: { passed: false } });
  await team.post(`${path}/revisions`, { content: { text, format: "markdown" } });
  expect(await team.get(path), "changed").toMatchObject({ format: "markdown", check: { passed: true } });
  expect((await team.get(`${path}/revisions/1`)).format, "first revision").toBe("text");
  expect(await (await fetch(url)).text(), "feed after the change").toContain(`<p>**${GOOD}**</p>`);
  expect((await team.send("POST", "/api/v1/content", { id, text, format: "rtf" })).body.code, "unknown").toBe(
    "invalid_input",
  );
});
