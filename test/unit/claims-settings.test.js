import { describe, expect, test } from "vitest";
import { Checker } from "../../src/library.ts";
import { briefOf, check, checkerOf, errorsOf, statusesOf } from "../support/claims.js";

const FACTS = `# Gyms

## Portland

- Opened in 2018
- Has a sauna
- Open 6am to 11pm on weekdays

## Bend

- Opened in 2021
- Free parking
- Open 10am to 10pm every day

# Memberships

| Plan | Joining fee | Yoga classes |
|---|---|---|
| Off-Peak | $30 | No |
| Family | None | Yes |

A day pass is $22 for adults and $14 for kids under 13. Students get 15% off the Family plan.
Dogs are welcome on the patio but not inside the gym. We don't offer childcare. We run two climbing gyms in Oregon.`;
const options = { checker: new Checker({ sources: [FACTS] }) };
const lastStatusOf = (text) => statusesOf(text, options).at(-1);

describe("what stands under one of a range of headings is true of that one only", () => {
  test.each([
    ["## Bend\n\n- Free parking", "supported"],
    ["Portland has a sauna.", "supported"],
    ["Bend is open 10am to 10pm every day.", "supported"],
    ["## Portland\n\n- Free parking", "contradicted"],
    ["Open 10am to 10pm every day.", "unverified"],
    ["Portland opened in 2021.", "contradicted"],
  ])("%j is %s", (text, status) => {
    expect(lastStatusOf(text)).toBe(status);
  });

  test("its evidence names the heading", () => {
    expect(check("Portland has a sauna.", options).claims[0].evidence[0].text).toBe("Portland: Has a sauna");
  });
});

test.each([
  ["Off-Peak", "✓", "contradicted"],
  ["Off-Peak", "❌", "supported"],
  ["Family", "✅", "supported"],
])("a table's cell for %s that holds only %s is %s", (plan, mark, status) => {
  expect(lastStatusOf(`| | ${plan} |\n|---|---|\n| Yoga classes | ${mark} |`)).toBe(status);
});

test.each([
  ["a column's name", "## Off-Peak\n\n- Yoga classes"],
  ["a wider group, from the heading", "Members get 15% off the Family plan."],
  ["a discount on anything", "Students get 15% off."],
  ["a welcome without its exception", "Dogs are welcome."],
  ["a denial that is struck out", "We ~~don't~~ offer childcare."],
])("%s is not supported: %j", (_kind, text) => {
  expect(lastStatusOf(text)).toMatch(/unverified|contradicted/);
});

test.each(["We run two gyms in Oregon.", "No joining fee on the Family plan."])("%j is supported", (text) => {
  expect(lastStatusOf(text)).toBe("supported");
});

test.each(["## Kids under 13\n\nA day pass is $14.", "- Warm up for 10 minutes.\n- Rest 2 to 3 minutes."])(
  "%j passes",
  (text) => {
    expect(errorsOf(text, options)).toEqual([]);
  },
);

test("a private code is a leak in a link's query", () => {
  const checker = checkerOf(briefOf("Saltmere Kayaks", "We rent kayaks.", "- Staff discount code: PADDLE40"));
  const errors = errorsOf("[Join](https://saltmere.example/?utm_campaign=PADDLE40)", { checker });
  expect(errors).toEqual([expect.stringMatching(/^leak\.private/)]);
});
