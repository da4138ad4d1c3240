import { describe, expect, test } from "vitest";
import { Checker } from "../../src/library.ts";
import { check, errorsOf, statusesOf } from "../support/claims.js";

describe("one step of arithmetic on facts", () => {
  test.each([
    ["a sum", "We taught 2,700 students in total in 2024 and 2025.", "1200 + 1500 = 2700"],
    ["a difference", "We taught 300 more students in 2025 than in 2024.", "1500 − 1200 = 300"],
    ["a percent change", "The number of students grew by 25% in 2025.", "= 25"],
    ["a share", "About 33% of our boats are canoes.", "100 × 30 ÷ 90"],
    ["years since", "Saltmere was founded ten years ago.", "2026 − 2016 = 10"],
    ["another period", "Dabbler costs £180 a year.", "15 × 12 = 180"],
  ])("%s is shown as evidence: %j", (_kind, text, working) => {
    const { claims, passed } = check(text);
    expect(passed, "it passes").toBe(true);
    expect(claims, "the claim").toMatchObject([{ status: "supported", reason: expect.stringContaining(working) }]);
  });

  test.each(["Gift cards are valid for a year.", "We have nearly 25 staff.", "We own more than 80 boats."])(
    "another unit or a fair rounding is supported: %j",
    (text) => {
      expect(statusesOf(text)).toEqual(["supported"]);
    },
  );

  test.each([
    ["We taught 400 more students in 2025 than in 2024.", "400"],
    ["The number of students grew by 35% in 2025.", "35%"],
    ["Dabbler costs £150 a year.", "£150"],
    ["We own more than 100 boats.", "100"],
  ])("a wrong sum is an error: %j", (text, figure) => {
    expect(errorsOf(text)).toEqual([expect.stringContaining(`grounding.number: ${figure}`)]);
  });
});

describe("a figure that needs no source", () => {
  const HARMLESS = [
    ["a supposition", "Imagine you have 45 minutes before the tide turns."],
    ["a figure of speech", "There are a thousand ways to fall in."],
    ["a list that counts itself", "Here are 3 tips:\n\n- Look up\n- Sit tall\n- Breathe"],
    ["a thread number", "2/7 Keep your knees loose."],
    ["a date stamp", "Last updated: 28 November 2026"],
    ["a dateline", "PELLAN, 30 November 2026 -- The water is cold."],
    ["a model name", "It looks good on an iPhone 15."],
    ["an identifier", "Ask us about CVE-2026-31431 on ubuntu-20.04."],
    ["a title's period", "Our newsletter, May 2025"],
    ["a word that only looks like one", "Ask us about one second-hand van."],
    ["published contact details", "Call 01632 960 417 or email hello@saltmere.example."],
    ["a page that a source gives by a relative link", "See https://saltmere.example/tides."],
  ];

  test.each(HARMLESS)("%s passes: %j", (_kind, text) => {
    expect(errorsOf(text)).toEqual([]);
  });

  test.each(HARMLESS)("%s opens no hole for the next", (_kind, text) => {
    expect(errorsOf(`${text}\n\nWe have 31 staff.`)).toEqual(["grounding.number: 31 → 24"]);
  });

  test.each([
    ["2/7 We have 31 staff.", "31"],
    ["Did you know that we own 400 boats?", "400"],
    ["Imagine learning with our 70 coaches.", "70"],
    ["Here are 3 tips from our 70 coaches.", "70"],
    ["Call 01632 960 999.", "01632 960 999"],
    ["See https://saltmere.example/offers.", "/offers"],
  ])("nor within its own sentence: %j", (text, wrong) => {
    expect(errorsOf(text)).toEqual([expect.stringContaining(wrong)]);
  });
});

test.each([
  ["The target is £240,000. We have raised £144,000.", "We have raised 60% of the money."],
  ["We gave 20 grants of £2,000 each, and paid £1.5 million in wages.", "We gave £40,000 in grants."],
  ["97% of moves had no damage.", "Only 3% of moves had damage."],
  ["Deposits are insured up to £250,000.", "Deposits are insured up to a quarter of a million pounds."],
  ["The parka weighs 32 oz.", "The parka weighs two pounds."],
  ["The crew costs £155 an hour.", "Four hours with the crew cost £620."],
  [
    "We repaired 1,500 boats in 2024 and 2,100 in 2025.",
    "We repaired more boats in 2025, up from 1,500 the year before.",
  ],
  ["It does not cover accidental damage, which is repaired for £35.", "We repair accidental damage for £35."],
  ["Gifts are matched from December 1 to December 31.", "We match gifts from December 1 to 31."],
  ["Positions refresh every 15 minutes.", "Our positions refresh four times an hour."],
  ["The median stay was 18 days, down from 24.", "Our median stay got six days shorter."],
  ["There is no café yet; one is planned for 2027.", "We will open a café."],
  ["We never cancel for rain, only for lightning or fog.", "We cancel only for lightning or fog."],
  ["Aldo Draycott founded it and retired in 2016, when Imke Draycott took over.", "Aldo Draycott founded it."],
  ["Delivery costs £3.95 and is free on orders of £35 or more.", "It's £3.95, or free when you spend £35 or more."],
  ["The table is 200 × 95 cm.", "Our table is two metres long."],
  ["It does not work in freezers. A freezer model is planned for 2028.", "We plan a freezer model for 2028."],
  ["A 25% non-refundable deposit secures the date.", "A 25% deposit secures the date."],
  ["The appeal for a new base opened with a target of £400,000.", "Our appeal for a new base has a £400,000 target."],
  ["We run 14 trips: 8 by day and 6 by night.", "We run 14 trips."],
])("given %j, %j passes", (source, text) => {
  expect(errorsOf(text, { checker: new Checker({ sources: [source] }) })).toEqual([]);
});

test.each(["Hi there,", "Have you ever capsized?", "Keep your knees loose.", "Thanks for reading."])(
  "%j asserts nothing, and is not listed",
  (text) => {
    expect(check(text)).toMatchObject({ claims: [], verdict: "verified" });
  },
);

test("a time zone does not start a sentence", () => {
  const text = "We close at 5 p.m. Eastern on Friday.";
  expect(check(text).claims).toMatchObject([{ start: 0, end: text.length }]);
});

test.each(["Adult membership is £48 a month.", "We have 2,800 members."])(
  "a row about something else does not contradict %j",
  (text) => {
    const checker = new Checker({
      sources: ["Option,Price per month,Guest passes\nStudent membership,£36,1\nDay ticket,£9,0"],
    });
    expect(statusesOf(text, { checker })).toEqual(["unverified"]);
  },
);

test("figures that stand together in brackets or in a row are one error", () => {
  expect(errorsOf("Our revenue was £2,750 (+46%)."), "brackets").toEqual(["grounding.number: £2,750 (+46%)"]);
  expect(errorsOf("| Size | Day | Week |\n|---|---|---|\n| Small | £71 | £333 |"), "a row").toEqual([
    "grounding.number: £71 | £333",
  ]);
  expect(errorsOf("We have 77 vans and 91 trailers."), "apart").toHaveLength(2);
});
