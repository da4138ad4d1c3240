import { rmSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { serve } from "../support/command.js";
import { docxOf, xlsxOf } from "../support/office-files.js";
import { pdfOf, SCAN } from "../support/pdf-files.js";
import { PASSWORD } from "../support/person.js";
import { scratchFolder } from "../support/start.js";
import { pageOf, startWebsite } from "../support/website.js";
import { openBrowser } from "./browser.js";

// A marketer builds up the example brand's facts. Each test goes on from where the last one ended.
const cwd = scratchFolder();
const site = await startWebsite();
site.pages = { "/": pageOf("<h1>Fernhill</h1><p>The Oven plan costs $95 a month.</p>") };
const server = await serve([], { cwd, env: { OUTBOUND_ALLOW: site.host } });
const { page, inspect, press, follow, fill, see, close } = await openBrowser();
afterAll(async () => {
  await Promise.all([close(), server.stop(), site.close()]);
  rmSync(cwd, { recursive: true });
});

const attach = (label, name, bytes) =>
  page.getByLabel(label).setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(bytes) });

async function publish(title, text) {
  const { id } = await server.ai.save(text, { brand_voice_id: "fernhill", title });
  await server.owner.approve(id);
  await server.owner.post(`/api/v1/content/${id}/publish`, { channels: ["feed"] });
}

test("a workbook and a site become a brand's sources", async () => {
  await page.goto(server.printed("Sign in"));
  await fill("Your name", "Ada Example");
  await fill("Email", "ada@team.example");
  await fill("Password", PASSWORD);
  await press("Set password and sign in");

  await follow("Sources");
  const rows = [
    ["Plan", "Monthly price"],
    ["Oven", "$90"],
    ["Mill", "$180"],
  ];
  await attach("Upload a file", "Price list.xlsx", xlsxOf([{ name: "Prices", rows }]));
  await page.getByLabel("It counts for").selectOption("fernhill");
  await press("Add source");
  await see("Monthly price: $180");
  await inspect("workbook");

  await follow("Sources");
  await follow("Websites");
  await fill("Address", site.url);
  await page.getByLabel("It counts for").selectOption("fernhill");
  await press("Read the site");
  await see("1 page");
  await fill("Site", "https://millers.example/");
  await press("Trust it");
  await see("millers.example");
  await inspect("sites");
});

test("an open claim in a Word draft is confirmed in the writer's own words, and the draft is checked again", async () => {
  await follow("Check");
  await page.getByLabel("Brief", { exact: true }).selectOption("fernhill");
  await attach("Or start from a file", "leaflet.pdf", pdfOf(["We bake bread.", [SCAN]]));
  await see("Page 2 could not be read");
  await attach("Or start from a file", "post.docx", docxOf(["The Mill plan costs $180 a month. We have 14 trainers."]));
  await see("1 to fix");
  await press("This is true");
  expect(await page.getByLabel("The fact").inputValue(), "the words that it starts from").toBe("We have 14 trainers.");
  await fill("The fact", "Fernhill has 14 trainers.");
  await inspect("this-is-true");
  await press("Confirm");
  await see("Every claim matches a fact");
  expect(await page.getByLabel("Draft").inputValue(), "the draft is still there").toContain("14 trainers");
});

test("a fact that contradicts an older one asks which stands", async () => {
  await fill("Draft", "Fernhill has 16 trainers.");
  await see("1 to fix");
  await press("This is true");
  await press("Confirm");
  await see("Which stands?");
  await inspect("which-stands");
  await press("The new one");
  await see("Every claim matches a fact");
});

test("the Facts page has each fact's origin and uses, the proposals and the conflicts", async () => {
  await publish("Meet the trainers", "Fernhill has 16 trainers. Fernhill serves 340 bakeries.");
  await server.ai.post("/api/v1/fact-proposals", {
    brand_voice_id: "fernhill",
    text: "Fernhill runs <b>night</b> classes.",
  });
  await follow("Facts");
  await see("Confirmed by Ada Example");
  await see("1 item");
  await inspect("facts");

  await follow("Proposals (1)");
  await inspect("proposals");
  await press("Confirm");
  await see("No proposals are waiting");

  await follow("Conflicts");
  await page.getByLabel("Brand").selectOption("fernhill");
  await press("Compare");
  await see('sheet "Prices"');
  await inspect("conflicts");
  await press("This one stands");
  await see("No conflicts found");
});

test("a brief's change is shown before it is saved, and Home then lists what is out of date", async () => {
  await page.goto(`${server.url}/console/briefs/fernhill`);
  const editor = page.locator("textarea");
  await editor.fill((await editor.inputValue()).replaceAll("340", "360"));
  await press("Save and publish");
  await see("would become wrong");
  expect((await server.owner.get("/api/v1/briefs/fernhill")).version, "it is not saved yet").toBe(1);
  await inspect("impact");
  await press("Save anyway");
  await see("Saved as version 2");

  await expect.poll(async () => (await server.owner.get("/api/v1/outdated")).items.length, { timeout: 15_000 }).toBe(1);
  await follow("Home");
  await see("Meet the trainers");
  await inspect("home-outdated");
  await follow("See all");
  await press("Dismiss");
  await see("Nothing is out of date");
});
