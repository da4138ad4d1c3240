import { expect, test } from "vitest";
import EXAMPLE from "../../examples/AUDIENCE.md?raw";
import { audienceGuidance, parseAudience } from "../../src/library.ts";
import { edit } from "../support/briefs.js";
import { ENCODINGS } from "../support/encodings.js";

const codes = (text) => parseAudience(text).warnings.map(({ code }) => code);

test("a file in the official layout parses with no warnings", () => {
  const { json, warnings } = parseAudience(EXAMPLE);
  expect(warnings).toEqual([]);
  expect(json).toMatchObject({
    audiencemd: "0.1",
    title: "Owner-bakers",
    status: "draft",
    lastReviewed: "2026-12-01",
    primaryAudiences: [
      {
        name: "Single-shop owners",
        description: "They bake, serve and order supplies themselves.",
        needs: ["A bake list they can trust without checking it"],
        constraints: ["Ten spare minutes a day, on a phone"],
      },
    ],
    antiGoalsAndExclusions: ["Not for factories or supermarket chains", "Never shame a baker about waste"],
    evidence: [
      {
        source: "Shop visits, 2026-09",
        finding: "most owners plan on paper after closing.",
        date: "2026-09",
        confidence: "medium",
      },
    ],
  });
});

test.each(Object.entries(ENCODINGS))("%s with CRLF means the same", (_, encode) => {
  expect({ ...parseAudience(encode(EXAMPLE.replaceAll("\n", "\r\n"))).json, raw_markdown: EXAMPLE }).toEqual(
    parseAudience(EXAMPLE).json,
  );
});

test.each([
  "- **Source:** Calls\n  - **Finding:** They plan late\n  - **Confidence:** low to medium",
  "| Source | Finding | Confidence |\n|---|---|---|\n| Calls | They plan late | low to medium |",
  "### Calls\n\nThey plan late\n\nConfidence: low to medium",
])("evidence is read from %j", (evidence) => {
  expect(parseAudience(`## Evidence\n\n${evidence}`).json.evidence).toEqual([
    { source: "Calls", finding: "They plan late", confidence: "low", confidenceAsWritten: "low to medium" },
  ]);
});

test("early files need no front matter and no quotes", () => {
  expect(codes(EXAMPLE.replace(/^---.*?---/s, ""))).toEqual([]);
  expect(codes(edit(EXAMPLE, '"0.1"', "0.1"))).toEqual([]);
});

test.each([
  ["unknown_version", edit(EXAMPLE, '"0.1"', "2.0")],
  ["invalid_front_matter", edit(EXAMPLE, "status: draft", "status: [draft")],
  ["unknown_status", edit(EXAMPLE, "status: draft", "status: live")],
  ["invalid_date", edit(EXAMPLE, "2026-12-01", "01/02/2026")],
  ["missing_section", edit(EXAMPLE, "## Motivations", "## Elsewhere")],
  ["missing_exclusions", edit(EXAMPLE, "## Anti-goals and exclusions", "## Elsewhere")],
  ["noncanonical_heading", edit(EXAMPLE, "## Primary audiences", "## Primary user")],
  ["empty_section", edit(EXAMPLE, "- Flour and energy cost more each year", "")],
  ["placeholder", edit(EXAMPLE, "Flour and energy cost more each year", "TODO")],
  ["evidence_mixed", edit(EXAMPLE, "most owners plan", "we assume owners plan")],
  ["evidence_mixed", edit(EXAMPLE, "## Assumptions", "## Evidence and assumptions")],
  ["unsupported_demographic", edit(EXAMPLE, "They bake,", "Mostly women aged 35 to 50. They bake,")],
])("warns of %s", (code, text) => {
  expect(codes(text)).toEqual([code]);
});

test("informal headings are understood", () => {
  const { json } = parseAudience(
    "# Docs\n\n## Primary audience\nOn-call engineers.\n\n## Tone and level of detail\nAvoid:\n- jargon\n\n## What this is NOT\n- A tutorial\n",
  );
  expect(json).toMatchObject({
    primaryAudiences: [{ description: "On-call engineers." }],
    languageAndTone: ["Avoid: jargon"],
    antiGoalsAndExclusions: ["A tutorial"],
  });
});

test.each([
  "Just one paragraph about readers.",
  "# Who\n\n### Primary user\nGardeners\n\n### Oddities\nThey read at night",
  "# Público\n\n## Público principal\nTodo el equipo\n\n## Notas\nSobre todo en móvil",
  "# 読者\n\n初めて使う人",
])("%j is accepted, fills the schema's required fields and loses no text", (text) => {
  const { json, warnings } = parseAudience(text);
  expect(
    [json.title, json.summary, json.primaryAudiences[0].name, json.primaryAudiences[0].description].every(Boolean),
  ).toBe(true);
  for (const line of text.split("\n")) expect(audienceGuidance(json)).toContain(line.replace(/^#+ /, ""));
  expect(warnings.map(({ code }) => code)).toContain("missing_section");
  expect(warnings.map(({ code }) => code)).not.toContain("placeholder");
});

test("guidance keeps primary from secondary, and evidence from assumptions", () => {
  expect(audienceGuidance(parseAudience(EXAMPLE).json)).toMatch(
    /write for these.*Single-shop.*must not steer.*Bookkeepers.*hard constraints.*factories.*\(known\).*Shop visits.*not verified.*Waste matters/s,
  );
});
