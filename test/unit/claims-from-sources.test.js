import { describe, expect, test } from "vitest";
import { Checker } from "../../src/library.ts";
import { TODAY } from "../support/claims.js";

const verdictOf = (source, text) => new Checker({ sources: [source] }).check(text, { today: TODAY }).verdict;

const PLANS = "### Basic\n\n$9 per month\n\n- 3 users\n\n### Pro\n\n$49 per month\n\n- 10 users";
const MENU = "## Menu\n\n- Chowder: $8.50\n- Mackerel: $12.00";
const LOSSES = 'Year,Profit\n2024,"($1,200)"\n2025,-$300';
const RATES = "Plan,Discount,Growth\nEssential,10%,4%\nBusiness,25%,11%";

test.each([
  [PLANS, "Pro costs $49 per month.", "verified"],
  [PLANS, "Basic costs $49 per month.", "blocked"],
  [MENU, "Chowder costs $8.50.", "verified"],
  [MENU, "Chowder costs $12.", "blocked"],
  [RATES, "Business has a discount of 25%.", "verified"],
  ["The webinar is on 21 January 2027.", "The webinar is on 8 November 2026.", "blocked"],
])("against %j, %j is %s", (source, text, verdict) => {
  expect(verdictOf(source, text)).toBe(verdict);
});

test.each(["Business has a discount of 15%.", "Business has growth of 7%."])(
  "the gap between two rates does not support %j",
  (text) => {
    expect(verdictOf(RATES, text)).not.toBe("verified");
  },
);

test("two rates may still be compared", () => {
  expect(verdictOf(RATES, "The Business discount is 15% more than the Essential discount.")).not.toBe("blocked");
});

test.each(["We made a profit of $1,200 in 2024.", "We made a profit of $300 in 2025."])(
  "a loss does not support %j",
  (text) => {
    expect(verdictOf(LOSSES, text)).not.toBe("verified");
  },
);

describe("a source that is read in pieces", () => {
  test("keeps a table's column names to its last row", () => {
    const rows = Array.from({ length: 700 }, (_, index) => `| Part ${index} | ${"plain ".repeat(16)} | $1 |`);
    const table = ["| Item | Finish | Price |", "|---|---|---|", ...rows, "| Weathervane | Gilt | $340 |"].join("\n");
    const { claims } = new Checker({ sources: [table] }).check("A weathervane costs $340.");
    expect(claims).toMatchObject([{ status: "supported", evidence: [{ text: "Weathervane, Price: $340" }] }]);
  });

  test("loses no sentence of one long line", () => {
    const source = `${"We fit roofs. ".repeat(2340)}We employ 47 fitters. ${"We mend gutters. ".repeat(2500)}`;
    expect(verdictOf(source, "We employ 47 fitters.")).toBe("verified");
  });
});
