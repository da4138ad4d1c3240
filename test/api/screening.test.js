import OpenAI from "openai";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { composeBrief } from "../../src/formats/templates.ts";
import { startOpenAi } from "../support/openai-double.js";
import { jointItem, OTTER } from "../support/partnership.js";
import { useServer } from "../support/server.js";
import { startUpstream } from "../support/upstream.js";

const model = await startOpenAi();
const upstream = await startUpstream("legacy");
afterAll(() => Promise.all([model.close(), upstream.close()]));
const server = useServer({ ...model.settings, OUTBOUND_ALLOW: upstream.host });

const CARD = 4111111111111111;
const GOOD = "We serve 2,400 farms.";

/** What breaks each rule, and the part of it that must not get through. A value that is not text is JSON. */
const RULES = {
  "hidden section": { value: "Project Quokka is near.", telltale: "Quokka" },
  "other brand's section": { value: "We like Marzipan Works.", telltale: "Marzipan" },
  "hidden source": { value: "We spoke to Fenwick Turbines.", telltale: "Fenwick" },
  "own pattern": { value: "Ask about zq-abcd.", telltale: "zq-abcd" },
  "guardrail word": { value: "We like turnips.", telltale: "turnips" },
  "card as text": { value: "Pay with 4111 1111 1111 1111.", telltale: "4111" },
  "card as number": { value: { paid_with: CARD }, telltale: "4111" },
};

/** The only cells in which the text gets through, and why. */
const MEANT_TO_PASS = {
  "own pattern / tool arguments":
    "A tool may need a customer's number, as it may an address. A guardrail on the target refuses both.",
  "hidden section / tool result":
    "A result is the target's own data, which policy let this caller read. It is stopped on its way out.",
  "other brand's section / tool result": "As above.",
  "hidden source / tool result": "As above.",
  "guardrail word / tool result": "As above.",
};

let team;
let joint;
const asText = (value) => (typeof value === "string" ? value : JSON.stringify(value));
const chat = (caller, content, more = {}) =>
  new OpenAI({ baseURL: `${server.url}/v1`, apiKey: caller.key, maxRetries: 0 }).chat.completions.create({
    model: "example",
    messages: [{ role: "user", content }],
    ...more,
  });

/** The part of a text that a check does not stop. Grounding is left out, since it would stop most of these by itself. */
function unstopped(text, findings) {
  return findings.some(({ rule, severity }) => severity === "error" && !rule.startsWith("grounding.")) ? "" : text;
}

/** Each path sends a value, and gives whatever came out at its far end. */
const PATHS = {
  async draft(value) {
    return unstopped(asText(value), (await team.save(asText(value))).check.findings);
  },
  async "joint draft"(value) {
    const { body } = await team.send("POST", `${joint.path}/revisions`, { content: { text: asText(value) } });
    return unstopped(asText(value), body.findings ?? body.asset.check.findings);
  },
  async note(value) {
    await team.post(`${joint.path}/revisions`, { content: { text: GOOD }, revision_notes: asText(value) });
    return (await joint.partner.get(`${joint.path}/history`)).history.at(-1).note;
  },
  async generation(value) {
    model.answer(asText(value), asText(value));
    const { assets } = await team.run("generate_text", { prompt: "Write." }, { brand_voice_id: "larkspur" });
    return assets.map(({ text }) => text).join();
  },
  async agent(value) {
    model.answer(asText(value));
    return (await team.send("POST", "/api/v1/agents/helper/invoke", { prompt: "Hello." })).body.text ?? "";
  },
  async proxy(value) {
    model.answer(asText(value));
    return (await chat(team, "Hello.")).choices[0].message.content;
  },
  async "tool arguments"(value) {
    upstream.reset();
    await team.use("shop___refund", { amount: 1, extra: { value } });
    return JSON.stringify(upstream.calls);
  },
  async "tool result"(value) {
    upstream.reset();
    upstream.reply = { content: [{ type: "text", text: asText(value) }], structuredContent: { value } };
    return JSON.stringify(await team.post("/api/v1/tools/shop___export_orders/call"));
  },
};

async function withShop(workspace, settings = {}) {
  await workspace.ok("PUT", "/api/v1/targets/shop", { type: "mcp", url: upstream.url, ...settings });
  await workspace.policy("all", 'permit (principal, action in AgentCore::Action::"shop", resource);');
  return workspace;
}

beforeAll(async () => {
  team = await withShop(await server.workspace());
  await team.ok("PUT", "/api/v1/briefs/otter", OTTER);
  await team.ok("PUT", "/api/v1/sources/talks?scope=private", "Our talks with Fenwick Turbines have stalled.");
  await team.ok("PUT", "/api/v1/guardrails/house", { blocked_words: ["turnips"] });
  await team.ok("PATCH", "/api/v1/workspace", {
    default_guardrail_id: "house",
    pii_patterns: [{ name: "customer", pattern: "zq-[a-z]{4}" }],
  });
  await team.ok("PUT", "/api/v1/agents/helper", { name: "Helper", memory: false });
  joint = await jointItem(server, team);
});

describe.each(Object.entries(PATHS))("on the path %s", (path, send) => {
  test("harmless text gets through", async () => {
    expect(await send(GOOD)).toContain("2,400 farms");
  });

  test.each(Object.entries(RULES))("the rule %s", async (rule, { value, telltale }) => {
    const arrived = await send(value);
    const reason = MEANT_TO_PASS[`${rule} / ${path}`];
    if (reason) expect(arrived, reason).toContain(telltale);
    else expect(arrived).not.toContain(telltale);
  });
});

describe("another brand's hidden section", () => {
  const rulesIn = async (caller, text, more = {}) =>
    (await caller.post("/api/v1/check", { text, brand_voice_id: "larkspur", checks: ["leak"], ...more })).findings;

  test("is named to managers only, and keeps a draft from links and the feed", async () => {
    const text = "We like Marzipan Works.";
    const ai = await team.keyWith(["MANAGE_CONTENT"]);
    expect((await rulesIn(team, text))[0].message, "to a manager").toContain('of the brief "otter"');
    expect((await rulesIn(ai, text))[0].message, "to anyone else").not.toContain("otter");
    const { id } = await team.save(text);
    const approval = await team.post(`/api/v1/content/${id}/approval-requests`);
    expect((await team.send("POST", `/api/v1/approvals/${approval.id}/links`)).status, "a link").toBe(409);
    await team.approve(id);
    const published = await team.send("POST", `/api/v1/content/${id}/publish`, { channels: ["feed"] });
    expect(published.body.code, "the feed").toBe("check_failed");
  });

  describe("among an agency's clients", () => {
    let agency;
    beforeAll(async () => {
      agency = await server.workspace({ empty: true });
      const privateNotes = [
        "Project Bluebell is the sale of the yard for $640,000.",
        "We are in talks with Greenway Markets.",
        "Our churn is 17%, and our retainer is $5,000.",
        "We dropped Instagram and Google Ads after a Zoom call.",
        "A depot opens in Exeter.",
      ].join("\n");
      await agency.ok(
        "PUT",
        "/api/v1/briefs/finch",
        composeBrief({ name: "Finchale Fences", facts: "We build fences.", privateNotes }),
      );
      await agency.ok(
        "PUT",
        "/api/v1/briefs/wren",
        composeBrief({ name: "Wren Bikes", facts: "We deliver for Greenway Markets." }),
      );
      await agency.ok("PUT", "/api/v1/sources/minutes?scope=private", "Finchale will merge with Ravensworth Partners.");
    });
    const isLeak = async (text) => (await rulesIn(agency, text, { brand_voice_id: "wren" })).length > 0;

    test.each([
      "They got $640,000.",
      "Their churn is 17%.",
      "Finchale pays $5,000.",
      "Bluebell is near.",
      "Big news soon. #ProjectBluebell",
      "See https://wren.example/project-bluebell.",
      "A new depot is coming to Exeter.",
      "Finchale Fences is coming to Exeter.",
      "Finchale Fences is in talks with Greenway Markets.",
      "We admire Ravensworth.",
    ])("%s is a leak", async (text) => {
      expect(await isLeak(text)).toBe(true);
    });

    test.each([
      "Tickets are 17% off.",
      "The Hauler costs $5,000.",
      "Follow us on Instagram, find us on Google or join us on Zoom.",
      "Ride from Bristol to Exeter.",
      "We deliver for Finchale Fences and Greenway Markets.",
    ])("%s is not", async (text) => {
      expect(await isLeak(text)).toBe(false);
    });
  });

  test("hides nothing that either brand makes public, and nothing from an internal reader", async () => {
    expect(await rulesIn(team, "We work with Otter Meters."), "the other brand's public name").toEqual([]);
    expect(await rulesIn(team, "We like Marzipan Works.", { content_type: "internal" }), "internal").toEqual([]);
    await team.ok(
      "PUT",
      "/api/v1/briefs/bakery",
      composeBrief({ name: "Wren Bakery", facts: "We supply Marzipan Works." }),
    );
    expect(
      await rulesIn(team, "We supply Marzipan Works.", { brand_voice_id: "bakery" }),
      "its own public fact",
    ).toEqual([]);
    expect(await rulesIn(team, "We supply Marzipan Works."), "a third brand's").toHaveLength(1);
  });
});

describe("the proxy's guardrail", () => {
  test("screens the request, apart from the words of the app's own instructions", async () => {
    model.answer("Hello.");
    await expect(chat(team, "Tell me of turnips."), "a user's message").rejects.toMatchObject({
      code: "GUARDRAIL_BLOCKED",
    });
    expect(model.calls, "calls of the model").toEqual([]);
    const messages = [
      { role: "system", content: "Do not mention turnips." },
      { role: "user", content: JSON.stringify({ card: CARD }) },
    ];
    await chat(team, "", { messages });
    expect(model.calls[0].body.messages[1].content, "what the model is sent").toBe('{"card":"{CARD}"}');
  });

  test("is required with require_guardrails, and holds where the proxy's switches are off", async () => {
    const strict = await server.workspace({ empty: true });
    await strict.ok("PATCH", "/api/v1/workspace", {
      require_guardrails: true,
      proxy_guards: { mask_personal_data: false },
    });
    await expect(chat(strict, "Hello."), "with none").rejects.toMatchObject({ code: "GUARDRAIL_REQUIRED" });
    await strict.ok("PATCH", "/api/v1/workspace", { default_guardrail_id: "enterprise" });
    await expect(chat(strict, "I am marta.olsen@gmail.com."), "personal data").rejects.toMatchObject({
      code: "GUARDRAIL_BLOCKED",
    });
  });
});

describe("the gateway", () => {
  const resultOf = (caller, text) => {
    upstream.reset();
    upstream.reply = { content: [{ type: "text", text }] };
    return caller.use("shop___export_orders");
  };

  test("changes only the card in JSON: long ids, repeated keys and spacing stay", async () => {
    const json = (card) =>
      `{"id": 9007199254740993, "order": 4222222222222, "a": ${card}, "a": "\\u0041", "b": [${card}]}`;
    expect(await resultOf(team, json("4.111111111111111e15"))).toBe(json('"{CARD}"'));
  });

  test("names the argument that it blocks, and knows a card that has lost digits to rounding", async () => {
    const args = '{"arguments": {"amount": 1, "extra": {"card": 6011000990139424710}}}';
    expect((await team.send("POST", "/api/v1/tools/shop___refund/call", args)).body.detail).toContain(
      'blocked, at "extra"',
    );
  });

  test("masks every card where other personal data is allowed, even one that a pattern matches", async () => {
    const open = await withShop(await server.workspace({ empty: true }), { personal_data: "allow" });
    await open.ok("PATCH", "/api/v1/workspace", { pii_patterns: [{ name: "account", pattern: "\\d{16}" }] });
    expect(await resultOf(open, `Card ${CARD}. `.repeat(250)), "250 in a result").not.toContain("4111");
    expect(await open.use("shop___refund", { amount: CARD }), "in arguments").toBe("guardrail_blocked");
  });

  test("tells an official client that a call ran, when a mask breaks the output schema", async () => {
    upstream.reset();
    upstream.reply = { content: [], structuredContent: { total: CARD } };
    const client = await team.mcp();
    await client.listTools();
    const { content } = await client.callTool({ name: "shop___count", arguments: {} });
    await client.close();
    expect(content.map(({ text }) => text)).toEqual([expect.stringContaining("The call ran"), '{"total":"{CARD}"}']);
  });
});

test("a joint draft is held to the other side's patterns too, without their names", async () => {
  const { asset } = await joint.partner.post(`${joint.path}/revisions`, { content: { text: "Ask about zq-abcd." } });
  const finding = asset.check.findings.find(({ rule }) => rule === "pii.custom");
  expect(finding.message, "the finding").toContain("set by Larkspur Solar");
  expect(asset.check.masked_text, "the masked text").toBe("Ask about {CUSTOM}.");
});
