import { afterAll, describe, expect, test } from "vitest";
import { BRAND, edit } from "../support/briefs.js";
import { eventually } from "../support/caller.js";
import { startReceiver } from "../support/receiver.js";
import { useServer } from "../support/server.js";

const receiver = await startReceiver();
afterAll(receiver.close);
const server = useServer({ OUTBOUND_ALLOW: receiver.host });

const PRICE = "Plans start at $79 a month.";
const FARMS = "Larkspur Solar serves 2,400 farms.";
const DEARER = edit(BRAND, "$79", "$89");

const outdated = async (team) => (await team.get("/api/v1/outdated")).items;
const putBrief = (team, text) => team.ok("PUT", "/api/v1/briefs/larkspur", text);
const feedOf = async (team) => (await fetch(`${server.url}/b/${team.slug}/larkspur/feed`)).text();

/** Waits until every change so far has had its first look. */
async function settled(team) {
  const waiting = `SELECT 1 FROM jobs JOIN workspaces w ON w.id = workspace_id
    WHERE w.slug = ? AND kind = 'recheck' AND payload NOT LIKE '%savedSince%' AND due_at < ? + 60000`;
  await eventually(async () => (await server.rows(waiting, team.slug, Date.now())).length === 0);
}

async function ready(team, text, more) {
  const { id } = await team.save(text, more);
  await team.post(`/api/v1/content/${id}/move`, { status: "ready" });
  return id;
}

async function published(team, text, channels = ["feed"], more = {}) {
  const { id } = await team.save(text, more);
  await team.approve(id, { channels });
  await team.post(`/api/v1/content/${id}/publish`, { channels });
  return id;
}

test.concurrent("a new price lists the ready, scheduled and published items with the old one, and tells a webhook once", async () => {
  const team = await server.workspace();
  const inbox = receiver.inbox();
  const [isReady, isPublished, draft] = [
    await ready(team, PRICE),
    await published(team, `${FARMS} ${PRICE}`),
    await team.save(PRICE),
  ];
  const { id: isScheduled } = await team.save(PRICE);
  await team.approve(isScheduled);
  await team.post(`/api/v1/content/${isScheduled}/schedule`, { channels: ["feed"], publish_time: "2099-01-01" });
  await published(team, FARMS);
  await team.post("/api/v1/webhooks", { url: inbox.url, events: ["content.outdated"] });

  await putBrief(team, DEARER);
  await settled(team);
  const items = await outdated(team);
  expect(
    items.map(({ id, status }) => [id, status]),
    "the list",
  ).toEqual([
    [isScheduled, "scheduled"],
    [isPublished, "published"],
    [isReady, "ready"],
  ]);
  const words = {
    problem: "contradicted",
    text: PRICE,
    was: [{ text: PRICE }],
    evidence: [{ text: "Plans start at $89 a month." }],
    fix: "$89",
  };
  expect(items[1].claims, "the old and new words").toMatchObject([words]);
  const { generated } = (await team.get("/api/v1/kanban")).columns;
  expect(
    generated.items.find(({ id }) => id === draft.id),
    "a draft's card",
  ).toMatchObject({ verdict: "blocked", errors: 1 });
  await inbox.nth(2);
  expect(inbox.requests.find(({ body }) => body.data.id === isPublished).body, "the event").toMatchObject({
    type: "content.outdated",
    data: { status: "published", claims: [words] },
  });

  await team.post("/api/v1/outdated/recheck");
  await settled(team);
  await putBrief(team, BRAND);
  await settled(team);
  expect(await outdated(team), "with the old price back").toEqual([]);
  expect(
    (await team.actions()).filter((action) => action === "content.outdated"),
    "the events in all",
  ).toHaveLength(3);
});

test.concurrent("only the items that a change touches are checked again", async () => {
  const team = await server.workspace();
  await team.ok(
    "PUT",
    "/api/v1/sources/prices?brand_voice_id=larkspur",
    "Plan,Monthly price\nOrchard,$120\nMeadow,$240",
  );
  await settled(team);
  const texts = [
    "The Orchard plan costs $120 a month.",
    "The Meadow plan costs $240 a month.",
    FARMS,
    "Our work is effortless.",
  ];
  for (const text of texts) await team.save(text);
  const checkedAfter = async (change) => {
    // A card that is checked again loses this mark. Its time is moved back, out of the second look's way.
    const ofTeam = "workspace_id = (SELECT id FROM workspaces WHERE slug = ?)";
    await server.rows(`UPDATE content SET warnings = 99, updated_at = '2020' WHERE ${ofTeam}`, team.slug);
    await change();
    await settled(team);
    const cards = await server.rows(`SELECT warnings FROM content WHERE ${ofTeam} ORDER BY id`, team.slug);
    return texts.filter((_, index) => cards[index].warnings !== 99);
  };

  const newPrice = () => team.ok("PUT", "/api/v1/sources/prices", "Plan,Monthly price\nOrchard,$130\nMeadow,$240");
  expect(await checkedAfter(newPrice), "a cell of a source").toEqual([texts[0]]);
  expect(await checkedAfter(() => putBrief(team, edit(BRAND, ', "effortless"', ""))), "a ban lifted").toEqual([
    texts[3],
  ]);
  expect(
    await checkedAfter(() => team.ok("PUT", "/api/v1/sources/other", "Orchard costs $5.")),
    "a source that no item uses",
  ).toEqual([]);
  const secret = () => team.ok("PUT", "/api/v1/sources/notes?scope=private", "We will buy Marzipan Foundry.");
  expect(await checkedAfter(secret), "a secret that none tells").toEqual([]);
});

test.concurrent("an expired fact leaves its post unsupported, until a reviewer dismisses that", async () => {
  const team = await server.workspace();
  const text = "We paint gates for free.";
  const { id: fact } = await team.post("/api/v1/facts", { brand_voice_id: "larkspur", text, expires_at: "2099-01-01" });
  const id = await published(team, text);
  await server.rows("UPDATE facts SET expires_at = '2020-01-01' WHERE id = ?", fact);
  await server.rows("UPDATE jobs SET due_at = 0 WHERE payload LIKE ? AND due_at > 4000000000000", `%${fact}%`);
  const [item] = await eventually(async () => ((await outdated(team)).length > 0 ? outdated(team) : undefined));
  expect(item, "listed").toMatchObject({ id, claims: [{ problem: "unsupported", was: [{ fact_id: fact, text }] }] });

  await team.post(`/api/v1/outdated/${id}/dismiss`);
  await team.post("/api/v1/outdated/recheck");
  await settled(team);
  expect(await outdated(team), "dismissed").toEqual([]);
});

test.concurrent("a post stays listed while its old revision is up, and not once the new one has replaced it", async () => {
  const team = await server.workspace();
  const id = await published(team, PRICE);
  await team.save("Ask us about prices.", { id });
  await putBrief(team, DEARER);
  await settled(team);
  expect(await outdated(team), "revised only").toMatchObject([{ id, revision: 1, status: "published" }]);
  await team.approve(id);
  await team.post(`/api/v1/content/${id}/publish`, { channels: ["feed"] });
  expect(await outdated(team), "published again").toEqual([]);
});

test.concurrent("an error that a reviewer accepted does not make an item outdated", async () => {
  const team = await server.workspace();
  const id = await ready(team, PRICE);
  await putBrief(team, DEARER);
  await settled(team);
  await team.post(`/api/v1/content/${id}/override`, { revision: 1, reason: "The old price holds for this offer." });
  await settled(team);
  expect(await outdated(team)).toEqual([]);
});

test.concurrent("a change of a brief can be seen before it is saved", async () => {
  const team = await server.workspace();
  await team.post("/api/v1/facts", { brand_voice_id: "larkspur", text: "We paint gates." });
  const id = await published(team, PRICE);
  await team.save(PRICE);
  await ready(team, FARMS);
  expect(await team.post("/api/v1/briefs/larkspur/impact", { text: DEARER }), "the preview").toMatchObject({
    items: [{ id, status: "published", claims: [{ fix: "$89" }] }],
    others_blocked: 1,
    is_complete: true,
  });
  expect([await outdated(team), (await team.get(`/api/v1/content/${id}`)).verdict], "nothing has changed").toEqual([
    [],
    "verified",
  ]);
});

describe.concurrent("a post that now leaks", () => {
  const TEXT = "Our friends at Marzipan Works make the brackets.";

  test("is off the feed when the upload is answered, which names it and where else it is up", async () => {
    const team = await server.workspace();
    const [blog, hook] = [receiver.inbox(), receiver.inbox()];
    await team.ok("PUT", "/api/v1/channels/blog", { type: "webhook", config: { url: blog.url } });
    await team.post("/api/v1/webhooks", { url: hook.url, events: ["content.outdated"] });
    const id = await published(team, TEXT, ["feed", "blog"]);
    await published(team, FARMS);

    const { warnings } = await team.ok("PUT", "/api/v1/sources/deals?scope=private", "We will buy Marzipan Works.");
    expect(warnings.map(({ code }) => code).sort(), "the warnings").toEqual(["post_leaks", "post_withheld"]);
    expect(warnings.find(({ code }) => code === "post_leaks").message, "the link to mend").toContain(
      "https://site.example/post",
    );
    const feed = await feedOf(team);
    expect([feed.includes("Marzipan"), feed.includes("2,400")], "the feed").toEqual([false, true]);
    expect((await fetch(`${server.url}/b/${team.slug}/larkspur/feed/${id}`)).status, "its own page").toBe(404);
    const [item] = await outdated(team);
    expect(item.publications.map(({ status }) => status).sort(), "the list").toEqual(["published", "withheld"]);
    expect((await hook.nth(0)).text, "the event").not.toContain("Marzipan");

    await team.post(`/api/v1/outdated/${id}/dismiss`);
    expect(await feedOf(team), "dismissed").not.toContain("Marzipan");
    await team.ok("DELETE", "/api/v1/sources/deals");
    await settled(team);
    expect(await feedOf(team), "with the secret gone").toContain("Marzipan");
  });

  test("because a section was made private is withheld too, and its old fact is not shown", async () => {
    const team = await server.workspace();
    await published(team, "The company raised $3.5 million.");
    const hidden = edit(
      edit(BRAND, "brand-context: public", "brand-context: private"),
      "Brand Context [public]",
      "Brand Context",
    );
    const { warnings } = await putBrief(team, hidden);
    expect(
      warnings.map(({ code }) => code),
      "the warnings",
    ).toContain("post_withheld");
    expect(JSON.stringify(await outdated(await team.keyWith(["MANAGE_CONTENT"]))), "the list").not.toContain("3.5");
  });

  test("is withheld even if a source that it names is gone", async () => {
    const team = await server.workspace();
    await team.ok("PUT", "/api/v1/sources/old", "We paint gates.");
    await published(team, TEXT, ["feed"], { source_ids: ["old"] });
    await team.ok("DELETE", "/api/v1/sources/old");
    await team.post("/api/v1/facts", {
      brand_voice_id: "larkspur",
      text: "We will buy Marzipan Works.",
      scope: "private",
    });
    expect(await feedOf(team)).not.toContain("Marzipan");
  });
});

test.concurrent("a price that is raised in one place of two leaves its post disputed, through other changes, until both agree", async () => {
  const team = await server.workspace();
  const putLeaflet = (price) =>
    team.ok("PUT", "/api/v1/sources/leaflet?brand_voice_id=larkspur", `Our plans start at ${price} a month.`);
  const problems = async () => {
    await settled(team);
    return (await outdated(team)).flatMap(({ claims }) => claims.map(({ problem }) => problem));
  };
  await putLeaflet("$79");
  await published(team, `${PRICE} ${FARMS}`);
  await putLeaflet("$89");
  expect(await problems(), "with the brief unchanged").toEqual(["disputed"]);
  await team.post("/api/v1/outdated/recheck");
  expect(await problems(), "checked again").toEqual(["disputed"]);
  await putBrief(team, DEARER);
  expect(await problems(), "with both changed").toEqual(["contradicted"]);
});

describe.concurrent("a post that the rules never found supported", () => {
  const briefWith = (facts) => edit(BRAND, PRICE, `${PRICE} ${facts}`);

  test.for([
    ["Our shop is in Kendal.", "Our shop is in Keswick.", "Come and visit our Kendal shop this weekend."],
    [
      "Returns are taken within 45 days.",
      "Returns are taken within 14 days.",
      "Changed your mind? You have 45 days to send it back.",
    ],
    [
      "The Orchard plan includes phone support.",
      "The Orchard plan includes email support.",
      "Upgrade to Orchard and get phone support whenever you need it.",
    ],
  ])("is listed when %j becomes %j, until it changes back", async ([before, after, post], { expect }) => {
    const team = await server.workspace();
    const change = async (facts) => {
      await putBrief(team, briefWith(facts));
      await settled(team);
      return outdated(team);
    };
    await change(before);
    const id = await ready(team, post);
    await ready(team, "Our shop has a plan for every barn.");
    const listed = [{ id, claims: [{ problem: "unsupported", was: [{ text: before }], now: { text: after } }] }];
    expect(await change(after), "after the change").toMatchObject(listed);
    await team.post("/api/v1/outdated/recheck", {});
    await settled(team);
    expect(await outdated(team), "after a later check").toMatchObject(listed);
    expect(await change(before), "changed back").toEqual([]);
  });

  test("is never shown a private fact as its old words", async ({ expect }) => {
    const team = await server.workspace();
    const put = (text) => team.ok("PUT", "/api/v1/sources/notes?brand_voice_id=larkspur&scope=private", text);
    await put("Our best plan includes phone support.");
    await ready(team, "Ask us about phone support.");
    await put("Our best plan includes email support.");
    await settled(team);
    expect(await outdated(team)).toEqual([]);
  });

  test("is listed when its fact goes and it no longer reads as a claim", async ({ expect }) => {
    const team = await server.workspace();
    await putBrief(team, briefWith("Towels are provided."));
    const id = await ready(team, "Towels are provided.");
    await putBrief(team, BRAND);
    await settled(team);
    expect(await outdated(team), "the list").toMatchObject([{ id, claims: [{ text: "Towels are provided." }] }]);
    expect((await team.get("/api/v1/kanban")).columns.ready.items, "its card").toMatchObject([
      { verdict: "needs_review" },
    ]);
  });
});

test("an old page that keeps the old price does not hide the new one", async () => {
  const team = await server.workspace();
  const put = (id, text) => team.ok("PUT", `/api/v1/sources/${id}?brand_voice_id=larkspur`, text);
  const cards = (price) => `### Quick Look\n\n$85\n\n### Full Survey\n\n${price}`;
  await put("cards", cards("$85"));
  await put("blog", "The Full Survey costs $85.");
  const id = await ready(team, "The Full Survey costs $85.");
  await ready(team, "The Quick Look costs $85.");
  await put("cards", cards("$95"));
  await settled(team);
  expect(await outdated(team)).toMatchObject([
    { id, claims: [{ problem: "disputed", evidence: [{ text: "Full Survey: $95" }] }] },
  ]);
});
