import { expect, test } from "vitest";
import { exposureWarnings } from "../../src/formats/brief/exposure.ts";
import { assertNoLeak, briefJson, LeakError, parseBrief, resolveBrief, viewBrief } from "../../src/library.ts";
import { BRAND, edit, OPERATOR } from "../support/briefs.js";

const resolved = (reader, brand = BRAND, operator = OPERATOR) =>
  briefJson(resolveBrief(parseBrief(brand), parseBrief(operator), reader));

test("bans add up, the brand's tone wins, and the parent's facts are inherited", () => {
  const { sections } = resolved("public");
  const { subsections } = sections["voice-rules"];
  expect(subsections["banned-phrases"].list).toEqual(
    expect.arrayContaining(["move the needle", '"harness" as a verb (say "use")']),
  );
  expect(subsections["tone-rules"].fields).toEqual({ sentence_length_max: "18", max_words_per_pitch: "50" });
  expect([sections.identity.fields.name, sections["operator-identity"].fields.name]).toEqual([
    "Larkspur Solar",
    "Zoë Marchand",
  ]);
  expect(sections.credentials.list).toHaveLength(3);
});

test("each section keeps its own scope", () => {
  const hidden = (reader) =>
    Object.keys(resolved(reader).sections)
      .filter((key) => /press-kit|coming-soon|board-minutes/.test(key))
      .sort();
  expect(["public", "pitch-shareable", "private"].map(hidden)).toEqual([
    [],
    ["coming-soon", "press-kit"],
    ["board-minutes", "coming-soon", "press-kit"],
  ]);
});

test("a brand's hidden section does not shadow its parent's public one", () => {
  const brand = `${BRAND}\n## Credentials [private]\n- Wombat award pending\n`;
  expect(resolved("public", brand).sections.credentials.list).toHaveLength(3);
  expect(resolved("private", brand).sections.credentials.list).toEqual(["Wombat award pending"]);
});

test("hidden voice rules are not listed", () => {
  const json = JSON.stringify(resolved("public", BRAND, edit(OPERATOR, "voice-rules: public", "voice-rules: private")));
  expect(json).toContain("cutting-edge");
  expect(json).not.toContain("move the needle");
});

test("the resolved Markdown is itself a brief with the same sections", () => {
  const json = resolved("private", `${BRAND}\n\`\`\`\nleft open`);
  expect(parseBrief(json.raw_markdown).frontmatter.sections).toEqual(json.frontmatter.sections);
});

test("the no-leak assertion catches a renderer that lets hidden text through", () => {
  const brief = parseBrief(OPERATOR);
  expect(() => assertNoLeak([brief], "public", ["<li>Project Quokka is the merger</li>"])).toThrow(LeakError);
});

test("the no-leak assertion catches a parser that gets a scope wrong", () => {
  const brief = parseBrief(OPERATOR);
  for (const section of brief.sections) section.scope = "public";
  expect(() => viewBrief(brief, "public")).toThrow(LeakError);
});

test.each([
  ["its scope changes", edit(OPERATOR, ": private", ": pitch-shareable")],
  ["it is renamed", edit(edit(OPERATOR, "  board-minutes: private\n", ""), "Board Minutes", "Governance")],
  ["its heading is deleted", edit(edit(OPERATOR, "  board-minutes: private\n", ""), "## Board Minutes", "")],
])("a new version warns of a hidden section that shows because %s", (_, after) => {
  expect(exposureWarnings(parseBrief(OPERATOR), parseBrief(after))).toMatchObject([
    { code: "section_exposed", message: expect.stringContaining("Board Minutes") },
  ]);
  expect(exposureWarnings(parseBrief(after), parseBrief(OPERATOR))).toEqual([]);
});
