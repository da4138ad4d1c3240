import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { eventually } from "../support/caller.js";
import { serve } from "../support/command.js";
import { listen } from "../support/loopback.js";
import { PASSWORD, secondOwner } from "../support/person.js";
import { scratchFolder } from "../support/start.js";
import { openBrowser } from "./browser.js";

// One person's first hour. Each test goes on from where the last one ended.
const cwd = scratchFolder();
const callbacks = [];
const app = await listen(({ url }, response) => response.end(String(callbacks.push(url))));
const server = await serve([], { cwd });
const { page, inspect, press, follow, fill, see, close } = await openBrowser();
afterAll(async () => {
  await Promise.all([close(), server.stop(), app.close()]);
  rmSync(cwd, { recursive: true });
});

test("the printed link sets a password", async () => {
  await page.goto(server.printed("Sign in"));
  await inspect("welcome");
  await fill("Your name", "Ada Example");
  await fill("Email", "ada@team.example");
  await fill("Password", PASSWORD);
  await press("Set password and sign in");
  await see("Three steps");
  await inspect("home");
});

test("a brief is made from answers, and previewed for each reader", async () => {
  await follow("Make a brief");
  await fill("Name", "Otter Boats");
  await fill("Facts that an AI may state", "We have built 120 canoes\nPrices start at $900");
  await fill("Words you never use", 'unsinkable\n"utilize" (say "use")');
  await page.getByLabel("Exclamation marks").check();
  await fill("For journalists only", "A kayak comes in May");
  await fill("For your team only", "Project Narwhal is the sale of the yard");
  await inspect("new-brief");
  await press("Create brief");
  await see("Saved as version 1");
  const shown = () => page.locator("#preview").innerText();
  expect(await shown()).not.toMatch(/kayak|Narwhal/);
  await page.getByText("The team", { exact: true }).click();
  expect(await shown()).toMatch(/kayak.*Narwhal/s);
  await inspect("brief");

  const editor = page.locator("textarea");
  const text = await editor.inputValue();
  await editor.fill(text.replace("team-notes: private", "team-notes: secret"));
  await see('unknown scope "secret"');
  await editor.fill(text.replace("120 canoes", "125 canoes"));
  await press("Save and publish");
  await see("Saved as version 2");
  await follow("Versions");
  await see("+- We have built 125 canoes");
  await inspect("versions");
  await follow("Share links");
  await press("Create link");
  await see("Here is the link");
  await inspect("shares");
});

test("a draft is marked as it is typed, and fixed with a click", async () => {
  await follow("Check");
  await fill(
    "Draft",
    "We have built 125 canoes, and 4,000 paddlers love them!\n\nUtilize our unsinkable hulls. Ask about Project Narwhal.",
  );
  await see("This draft does not pass");
  expect(await page.locator("#marks mark.error").allTextContents()).toEqual([
    "4,000",
    "!",
    "Utilize",
    "unsinkable",
    "Project Narwhal",
  ]);
  await see("5 to fix");
  await inspect("check");
  await press("Change to “Use”");
  await expect.poll(() => page.locator("#marks").textContent()).toContain("Use our");
  await fill("Title", "Spring launch");
  await press("Save to the board");
  await see("Saved to the board");
  await inspect("item");
});

test("each claim is marked by its status, beside its facts", async () => {
  await follow("Check");
  await page.getByLabel("Brief", { exact: true }).selectOption("fernhill");
  await fill(
    "Draft",
    "Fernhill serves 340 bakeries in four countries. Plans start at $588 a year.\n\nCustomers cut unsold bread by 35% in their first year.\n\nFernhill also orders flour for bakeries.",
  );
  await see("1 to fix");
  const marks = (status) => page.locator(`#marks mark.${status}`).allTextContents();
  expect(await marks("supported"), "supported").toHaveLength(2);
  expect((await marks("contradicted")).join(""), "contradicted").toContain("Customers cut unsold bread");
  expect(await marks("unverified"), "open").toEqual(["Fernhill also orders flour for bakeries."]);
  await page.locator("summary", { hasText: "$588" }).click();
  await see("“Plans start at $49 a month.”");
  await inspect("claims");
  await page.locator("li.unverified").getByRole("button", { name: "Show" }).click();
  expect(
    await page.locator("textarea").evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)),
    "Show selects the sentence",
  ).toBe("Fernhill also orders flour for bakeries.");
  await press("Change to “28%”");
  await see("1 to confirm");
  expect(await page.locator("#results .badge.good").count(), "nothing is green").toBe(0);
});

test("the board moves cards by drag and by keyboard, and follows other people's changes", async () => {
  await follow("Board");
  const column = (name) => page.getByRole("region", { name });
  const card = (title) => page.locator(".card", { hasText: title });
  await card("Spring launch").dragTo(column("Ready"));
  await see("cannot be ready until it passes its check");
  await server.ai.save("We have built 125 canoes.", { brand_voice_id: "otter-boats", title: "<i>From an AI</i>" });
  await card("<i>From an AI</i>").dragTo(column("In review"));
  await column("In review").getByRole("link").press("Shift+ArrowRight");
  await column("Ready").locator("a:focus").waitFor();
  await card("Spring launch").getByRole("checkbox").check();
  await inspect("board");
  await page.getByLabel("Move the selected to").selectOption("review");
  await press("Move");
  await see("1 item moved");
  await follow("Spring launch");
  await fill("Reason", "Agreed with the yard");
  await press("Override");
  await see("accepted this revision's errors");
  await follow("Revision 1");
  await inspect("revision");
});

test("an AI client is connected by signing in and consenting", async () => {
  await press("Sign out");
  const redirect_uri = `${app.url}/callback`;
  const { client_id } = await server.ai.post("/oauth/register", {
    client_name: "Example Editor",
    redirect_uris: [redirect_uri],
    token_endpoint_auth_method: "none",
  });
  const code_challenge = createHash("sha256").update("v".repeat(50)).digest("base64url");
  await page.goto(
    `${server.url}/oauth/authorize?${new URLSearchParams({ response_type: "code", client_id, redirect_uri, code_challenge, code_challenge_method: "S256" })}`,
  );
  await inspect("sign-in");
  await fill("Email", "ada@team.example");
  await fill("Password", PASSWORD);
  await press("Sign in");
  await see("Connect Example Editor?");
  await inspect("consent");
  await press("Allow");
  await eventually(() => callbacks.some((url) => url.startsWith("/callback?code=")));
  await page.goto(`${server.url}/console/connect`);
  await see("Example Editor for Ada Example");
});

test("a source is uploaded from a file", async () => {
  await follow("Sources");
  await page
    .getByLabel("Upload a file")
    .setInputFiles({ name: "Price List.csv", mimeType: "text/csv", buffer: Buffer.from("boat;price\nCanoe;$900\n") });
  await press("Add source");
  await see("Saved as version 1");
  await inspect("source");
});

test("a bio is generated, and an agent and a guardrail are set up", async () => {
  await follow("Generate");
  await follow("Start: Compose a bio");
  await inspect("generate-form");
  await press("Run for 0 credits");
  await see("Completed");
  await inspect("execution");
  await server.owner.ok("PUT", "/api/v1/agents/writer", { name: "Writer", capabilities: ["compose_bio"] });
  await follow("Agents");
  await follow("Writer");
  await inspect("agent");
  await follow("Chat with it");
  await inspect("chat");
  await follow("Your memory");
  await inspect("memory");
  await follow("Guardrails");
  await follow("Production");
  await fill("Blocked words", "jackpot");
  await press("Save");
  await see("Saved.");
  await inspect("guardrail");
  expect((await server.owner.get("/api/guardrails/available")).guardrails[1].rules.blocked_words).toEqual(["jackpot"]);
});

test("a draft is approved, by a guest and by its author, then published and scheduled", async () => {
  await server.owner.ok("PATCH", "/api/v1/workspace", { required_approvals: 2 });
  await follow("Board");
  await follow("About Otter Boats");
  await press("Ask for approval");
  await fill("Their name", "Sam Example");
  await press("Make a link");
  const link = await page.locator(".copyable pre").textContent();
  await inspect("approval");
  await press("Approve");
  await see("1 of 2");
  const request = page.url();
  await page.goto(link);
  await inspect("approval-link");
  await press("Approve");
  await see("Thank you");
  await page.goto(request);
  await follow("Open the item");
  await fill("When", "2099-03-04T09:30");
  await press("Publish");
  await see("Scheduled.");
  await page.goto(`${server.url}/console/calendar?month=2099-03`);
  await inspect("calendar");
  await follow("About Otter Boats");
  await press("Publish");
  await see("Published.");
  await inspect("published-item");
  await follow("feed");
  await see("125 canoes");
  await inspect("post");
  await page.goto(`${server.url}/console/channels?type=sendgrid`);
  for (const [label, value] of [
    ["API key", "SG.example"],
    ["From", "news@otter.example"],
    ["To", "a@otter.example, b@otter.example"],
  ])
    await fill(label, value);
  await press("Save channel");
  await see("to a list of 2");
});

test("a target is added, a policy is made from the form and simulated, and a held call is shown", async () => {
  await follow("Gateway");
  await follow("Stripe");
  await fill("Name", "pay");
  await fill("Restricted API key", "rk_test_example");
  await press("Save target");
  await inspect("target");
  await follow("pay___create_refund");
  await inspect("tool");
  await follow("Gateway");
  await follow("Policies");
  await inspect("policies");
  await page.getByLabel("Effect").selectOption("approval");
  for (const [label, value] of [
    ["Tools or targets", "pay___create_payment"],
    ["Only when the argument", "amount"],
    ["Value", "5000"],
  ])
    await fill(label, value);
  await press("Review it");
  await fill("Name", "small-payments");
  await press("What would this have done?");
  await see("0 of the last 0 calls");
  await inspect("policy");
  await press("Save policy");
  await follow("Simulator");
  await fill("Tool", "pay___create_payment");
  await fill("Arguments, as JSON", '{"amount": 900}');
  await press("Simulate");
  await see("It would wait for a person.");
  await inspect("simulator");
  await server.ai.use("pay___create_payment", {
    amount: 900,
    currency: "usd",
    customer: "cus_1",
    payment_method: "pm_1",
  });
  await follow("Calls");
  await inspect("calls");
  await follow("Approvals");
  await follow("pay___create_payment");
  await see('"amount": 900');
  await inspect("held-call");
  await press("Reject");
});

test("a profile is matched, and an outside partner accepts by link", async () => {
  await server.owner.post("/api/v1/partners", {
    company_name: "Heron Paddles",
    outside: true,
    target_markets: ["UK"],
    icp_definition: { industries: ["leisure"] },
  });
  await follow("Partners");
  for (const [label, value] of [
    ["Company", "Otter Boats"],
    ["Markets", "UK\nNorway"],
    ["Customers' industries", "Leisure"],
    ["Tones", "casual"],
  ])
    await fill(label, value);
  await press("Save profile");
  await inspect("matches");
  await press("Invite");
  await press("Make their link");
  const [link, relationship] = [await page.locator(".copyable pre").textContent(), page.url().replace("/link", "")];
  await page.goto(link);
  await inspect("partner-link");
  await press("Accept");
  await see("The relationship is active");
  await page.goto(relationship);
  await fill("Campaign", "Launch");
  await inspect("relationship");
  await press("Make a plan");
  await inspect("plan");
});

test("removing a member shows what they leave behind", async () => {
  const sam = await secondOwner(server.owner);
  await sam.post("/api/v1/briefs/fernhill/shares", { label: "For a journalist" });
  await sam.post("/api/v1/members", { email: "new@team.example", role: "viewer" });
  await page.goto(`${server.url}/console/team`);
  await page
    .getByRole("row", { name: /Sam owner/ })
    .getByRole("button", { name: "Remove" })
    .click();
  await see("Left by removed members");
  await inspect("left-behind");
  await follow("For a journalist");
  await see("Revoke");
});

test("every other page is sound", async () => {
  const inMenu = await page.locator("#menu nav a").evaluateAll((links) => links.map((link) => link.pathname));
  for (const path of [
    ...inMenu.filter((path) => !/check|board/.test(path)),
    "/console/new-brief/file",
    "/console/audiences/fernhill",
    "/b/main/otter-boats/brief.md",
  ]) {
    await page.goto(server.url + path);
    await inspect(path.slice(1).replaceAll("/", "-"));
  }
});
