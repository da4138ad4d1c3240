import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Profile } from "../../src/features/partners/profile.ts";
import { scoresOf, traitsOf } from "../../src/features/partners/scoring.ts";
import { harmonizeTones, mergeVoices } from "../../src/features/partners/voice.ts";

const profile = (fields) => Profile.parse({ company_name: "A", ...fields });
const score = (a, b, analysis) => scoresOf(traitsOf(profile(a)), traitsOf(profile(b)), analysis);
const A = {
  icp_definition: {
    company_size_range: [50, 500],
    industries: ["Farming", "farming", "Food"],
    geographic_regions: ["UK", "EU"],
    technologies: ["AWS"],
  },
  target_markets: ["uk", "no"],
  product_categories: ["solar", "storage"],
};
const B = {
  icp_definition: {
    company_size_range: [200, 1000],
    industries: ["FARMING "],
    geographic_regions: ["EU", "UK"],
    technologies: ["aws", "SAP", "Xero"],
  },
  target_markets: ["UK"],
  product_categories: ["storage", "meters", "billing"],
};

test("scores equal the values worked out from the formulas", () => {
  // Size 300/950 × 25 = 7.89, industry 1/2 × 30, geography 25, technology 1/3 × 20 = 6.67: 54.56.
  expect(score(A, B)).toMatchObject({
    icp_overlap: { score: 55, breakdown: { company_size: 8, industry: 15, geography: 25, technology: 7 } },
    market: { score: 50 },
    product_fit: { score: null, competitive_overlap: 0.25 },
  });
  // (0.4 × 55 + 0.25 × 50) / 0.65 = 53.08.
  expect(score(A, B).overall).toBe(53);
  // (80 × 0.4 + 60 × 0.3 + 70 × 0.3) × 0.75 = 53.25, and 0.4 × 55 + 0.35 × 53 + 0.25 × 50 = 53.05.
  expect(
    score(A, B, { complementarity_score: 80, integration_potential: 60, customer_use_case_fit: 70 }),
  ).toMatchObject({ overall: 53, product_fit: { score: 53 } });
});

test("equal one-point sizes overlap wholly, and only an overlap above 0.7 disqualifies", () => {
  const sized = { icp_definition: { company_size_range: [10, 10] } };
  const selling = (count) => ({ product_categories: [..."abcdefghij"].slice(0, count) });
  expect([
    score(sized, sized).icp_overlap.score,
    score(selling(10), selling(7)).disqualified,
    score(selling(10), selling(8)).disqualified,
    score({}, {}).overall,
  ]).toEqual([25, false, true, null]);
});

test("scores are symmetric, and within 0 to 100", async () => {
  const list = fc.array(fc.constantFrom("a", "A", "b", "c ", "d"), { maxLength: 5 });
  const icp_definition = fc.record({
    company_size_range: fc.tuple(fc.nat(9), fc.nat(9)).map((sizes) => sizes.sort()),
    industries: list,
    geographic_regions: list,
    technologies: list,
  });
  const any = fc.record({ icp_definition, target_markets: list, product_categories: list }, { requiredKeys: [] });
  await fc.assert(
    fc.property(any, any, (a, b) => {
      expect(score(a, b)).toEqual(score(b, a));
      expect(Math.abs((score(a, b).overall ?? 0) - 50)).toBeLessThanOrEqual(50);
    }),
    { seed: 20261220, numRuns: 500 },
  );
});

test.each([
  [["Formal"], ["casual"], ["professional", "business-casual", "approachable"]],
  [
    ["formal", "bold"],
    ["formal", "Bold"],
    ["professional", "formal", "bold"],
  ],
  [["playful"], [], ["casual", "playful"]],
  [[], [], []],
])("tones %j and %j become %j", (a, b, merged) => expect(harmonizeTones(a, b)).toEqual(merged));

test("where one side wants what the other avoids, it is avoided and the conflict is shown", () => {
  const [a, b] = [{ do: ["Use emojis", "Be brief"] }, { avoid: ["emoji"] }].map((messaging_guidelines) =>
    profile({ brand_voice: { messaging_guidelines } }),
  );
  expect(mergeVoices(a, b).messaging_guidelines).toMatchObject({
    do: ["Be brief"],
    avoid: ["emoji"],
    conflicts_resolved: [{ do: "Use emojis", avoid: "emoji" }],
  });
});
