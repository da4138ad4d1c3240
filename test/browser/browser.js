import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { AxeBuilder } from "@axe-core/playwright";
import { chromium } from "playwright-core";
import { expect } from "vitest";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const SIZES = { desktop: { width: 1280, height: 860 }, phone: { width: 390, height: 800 } };

/** A page in the Chromium on PATH. Set SCREENSHOTS to a folder to keep a picture of each page that is inspected. */
export async function openBrowser() {
  const executablePath = process.env.PATH.split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error("Install Chromium, and put it on PATH.");
  const browser = await chromium.launch({ executablePath, args: ["--disable-quic"] });
  const page = await (
    await browser.newContext({ viewport: SIZES.desktop, locale: "en-GB", timezoneId: "UTC" })
  ).newPage();
  page.setDefaultTimeout(15_000);
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("dialog", (dialog) => dialog.accept());

  /** Light at desktop width and dark at phone width: no serious axe finding, no sideways scroll, no console error. */
  async function inspect(name) {
    for (const [size, colorScheme] of [
      ["phone", "dark"],
      ["desktop", "light"],
    ]) {
      await page.setViewportSize(SIZES[size]);
      await page.emulateMedia({ colorScheme });
      const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
      const serious = violations
        .filter(({ impact }) => impact === "serious" || impact === "critical")
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
      const overflows = await page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
      expect
        .soft({ serious, overflows, errors: errors.splice(0) }, `${name} at ${size} width`)
        .toEqual({ serious: [], overflows: false, errors: [] });
      await page.evaluate(() => scrollTo(0, 0));
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: join(process.env.SCREENSHOTS, `${size}-${name}.png`),
          fullPage: true,
          caret: "initial",
        });
    }
  }

  const press = (name) => page.getByRole("button", { name, exact: true }).first().click();
  const follow = (name) => page.getByRole("link", { name, exact: true }).first().click();
  const fill = (label, value) => page.getByLabel(label, { exact: true }).first().fill(value);
  const see = (text) => page.getByText(text).locator("visible=true").first().waitFor();
  return { page, inspect, press, follow, fill, see, errors, close: () => browser.close() };
}
