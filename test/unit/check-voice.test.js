import { describe, expect, test } from "vitest";
import { checkContent } from "../../src/library.ts";
import { BRAND, OPERATOR } from "../support/briefs.js";
import { errorsIn, larkspur, larkspurWith } from "../support/checker.js";

const banning = (...bullets) =>
  larkspurWith(`## Voice Rules\n### Banned phrases\n${bullets.map((bullet) => `- ${bullet}`).join("\n")}`);

describe("a banned phrase", () => {
  test.each([
    "Cutting Edge",
    "cutting‑edge",
    "cuttingedge",
    "effortlessly",
    "moved the needle",
    "moving the needles",
    "move the\nneedle",
    "move **the** needle",
    "We’re delighted",
    "we are delighted",
    "effort\u200Bless",
    "effort&shy;less",
    "&#101;ffortless",
    "effort<b>less",
    "𝗲𝗳𝗳𝗼𝗿𝘁𝗹𝗲𝘀𝘀",
    "еffortless",
    "harnessing",
    "e.g.",
  ])("is seen in %j", (phrase) => {
    expect(errorsIn(`😀 So ${phrase} today.`, "voice")).toEqual([`banned_phrase: ${phrase}`]);
  });

  test.each([
    "Set `effortless: true` now.",
    "```\neffortless!\n```",
    "See [this](https://larkspur.example/effortless).",
    "See https://larkspur.example/effortless now.",
    "An effort less than usual.",
    "They stopped cutting. Edge cases remain.",
    "- cutting\n- edge",
    "Wear a harness on the roof.",
    "![Roof](a.png)",
  ])("is not in %j", (text) => {
    expect(errorsIn(text, "voice")).toEqual([]);
  });

  test("is not hidden by an unclosed fence, or by a chat's fence around the draft", () => {
    for (const text of ["```\nIt is effortless.", "```markdown\nIt is effortless.\n```"])
      expect(errorsIn(text, "voice")).toEqual(["banned_phrase: effortless"]);
  });

  test.each([
    ["leading", "a leading firm", "we lead, and leads follow"],
    ["hard", "the hardest job", "hardly ever"],
    ["utilise", "we utilized it", "a utility"],
    ["synergies", "real synergy", "synthetic"],
    ["deep dive", "two deep-dives", "dive deep"],
    ["synergy, paradigm shift", "a paradigm shift", "a shift"],
    ["well, actually", "Well, actually, no", "it went well"],
    ['Say "people", not "resources"', "our resources", "our people"],
    ['"free" (except "gluten free")', "it is free", "it is gluten-free"],
    ["not just X, but Y", "not just a roof, but a plan", "not just yet"],
    ["#1", "we are #1", "step 1"],
    ["уникальный", "это уникальный дом", "неуникальный дом"],
    ["京都", "京都に行く", "東京都に行く"],
    ["혁신", "혁신을 만듭니다", "가죽 신발"],
    ["no emojis", "sunny 🌞", "© sunny"],
  ])("%j matches %j but not %j", (ban, hit, miss) => {
    const checker = banning(ban);
    expect([hit, miss].map((text) => errorsIn(text, "voice", { checker }).length)).toEqual([1, 0]);
  });
});

test.each([
  ["a—b", "—"],
  ["a &mdash; b", "&mdash;"],
  ["9–5", "–"],
  ["Hi!", "!"],
])("a banned character is seen in %j", (text, character) => {
  expect(errorsIn(text, "voice")).toEqual([`banned_character: ${character}`]);
});

describe("lengths", () => {
  const words = (count) => Array(count).fill("go").join(" ");

  test.each(["Dr. Who", "U.S. Farms", "$2.5M now", "18.0.2 now", "J. Smith", "approx. Ten", '"why?" he'])(
    "%s ends no sentence",
    (middle) => {
      expect(errorsIn(`${words(8)} ${middle} ${words(9)}.`, "voice")).toHaveLength(1);
      expect(errorsIn(`${words(8)} ${middle} ${words(8)}.`, "voice")).toEqual([]);
    },
  );

  test.each([". Go ", "\n\n", "\n- ", "\n# ", "\nGo ", " in the U.S. We "])("%j ends one", (gap) => {
    expect(errorsIn(`${words(12)}${gap}${words(12)}`, "voice")).toEqual([]);
  });

  test("a word limit applies to its own type of content", () => {
    const text = `${words(10)}. `.repeat(6);
    expect(["Pitch", "blog_post"].map((contentType) => errorsIn(text, "voice", { contentType }).length)).toEqual([
      1, 0,
    ]);
  });
});

test("fixes are applied only where they are safe", () => {
  const { fixed_text, findings } = larkspur.check("Harness the sun—today! Open 9–5. We are harnessing it.", {
    checks: ["voice"],
  });
  expect(fixed_text).toBe("Use the sun, today. Open 9 to 5. We are harnessing it.");
  expect(findings.at(-1)).not.toHaveProperty("fix");
});

test("lines and columns follow any line ending", () => {
  expect(larkspur.check("One.\r\n\r\n😀 effortless", { checks: ["voice"] }).findings).toMatchObject([
    { line: 3, column: 4, start: 11, end: 21 },
  ]);
});

test("rules that need judgement are listed, and hidden ones are enforced but not", () => {
  expect(larkspur.check("Hi.").not_checked).toEqual(["Short and sunny.", "any forecast of future energy prices"]);
  const result = larkspurWith(
    '## Tone Notes [private]\n### Banned phrases\n- "budget" (say "wombat")\n- any jab at Rivalco',
  ).check("A budget roof.");
  expect(result.passed).toBe(false);
  expect(JSON.stringify(result)).not.toMatch(/wombat|Rivalco/);
  expect(result.not_checked).toHaveLength(3);
});

test("the library takes a brief as text", () => {
  const { findings } = checkContent("It is effortless.", { brief: BRAND, parent: OPERATOR });
  expect(findings.map(({ rule }) => rule)).toEqual(["voice.banned_phrase"]);
});
