import * as fc from "fast-check";
import { expect, test } from "vitest";
import { BRIEF_FORMATS, renderBrief } from "../../src/features/briefs/render.ts";
import { FormatError, parseBrief } from "../../src/library.ts";
import { BRAND, PREAMBLE } from "../support/briefs.js";
import { ENCODINGS } from "../support/encodings.js";

const TITLES = ["Pricing Floor", "Q&A", "Année Prochaine", "Hiring", "Road Ahead", "Vendor Terms"];
const SOUND_HEADINGS = [
  (t) => `## ${t}`,
  (t) => `${t}\n---`,
  (t) => `  ## ${t} ##`,
  (t) => `## **${t}**`,
  (t) => `## ${t.toUpperCase()}:`,
];
const BROKEN_HEADINGS = [
  (t) => `### ${t}`,
  (t) => `# ${t}`,
  (t) => `**${t}**`,
  (t) => `##${t}`,
  (t) => `\t## ${t}`,
  (t) => `> ## ${t}`,
  (t) => `- ## ${t}`,
  (t) => `## x${t}`,
];
const SOUND_FILLERS = [
  "",
  "- a bullet",
  "```\n## Identity\n```",
  "~~~~\n```\n## Credentials\n~~~~",
  "# Aside",
  "A sentence\n---",
  "> ## Identity",
  "<div>",
  "- item\n  ## Nested",
  "### Deeper",
];
const BROKEN_FILLERS = ["```", "<!--", "~~~ text"];
const mostly = (sound, broken) =>
  fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...sound) }, { weight: 1, arbitrary: fc.constantFrom(...broken) });

const sectionArbitrary = fc.record({
  scope: fc.constantFrom("public", "pitch-shareable", "private"),
  declaredBy: fc.constantFrom("index", "tag", "both"),
  heading: mostly(SOUND_HEADINGS, BROKEN_HEADINGS),
  key: fc.constantFrom(
    (t) => t,
    (t) => t.toLowerCase().replaceAll(" ", "-"),
    (t) => t.replaceAll(" ", "_"),
  ),
  filler: mostly(SOUND_FILLERS, BROKEN_FILLERS),
  gap: fc.constantFrom("\n\n", "\n\n", "\n\n", "\n"),
});
const briefArbitrary = fc.record({
  sections: fc.array(sectionArbitrary, { minLength: 1, maxLength: TITLES.length }),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  wrapped: fc.boolean(),
});

const marker = (index) => `zqmarker${index}x`;

function fileOf({ sections, lineEnd, encoding, wrapped }) {
  const index = sections
    .flatMap((s, i) => (s.declaredBy === "tag" ? [] : `  ${s.key(TITLES[i])}: ${s.scope}\n`))
    .join("");
  const body = sections.map(
    (s, i) =>
      `${s.gap}${s.heading(s.declaredBy === "index" ? TITLES[i] : `${TITLES[i]} [${s.scope}]`)}\n${marker(i)} before\n\n${s.filler}\n\n${marker(i)} after`,
  );
  const text = `---\nspec_version: 0.1.0\ndocument_type: operator-brief\noperator_id: zoe-marchand\noperator_version: 1.0.0\nlast_updated: 2026-01-01\nsections:\n  identity: public\n${index}---\n${PREAMBLE}\n\n## Identity\n- name: Zoë\n\n## Credentials\n- One\n\n## Voice Rules\nPlain.${body.join("")}\n`;
  return ENCODINGS[encoding]((wrapped ? `\`\`\`md\n${text}\`\`\`` : text).replaceAll("\n", lineEnd));
}

test("no hidden marker reaches any format of a narrower view, or else the upload is refused", async () => {
  const brand = parseBrief(BRAND);
  const outcomes = { refused: 0, accepted: 0, publicShown: 0 };
  const property = fc.property(briefArbitrary, (generated) => {
    let brief;
    try {
      brief = parseBrief(fileOf(generated));
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      outcomes.refused++;
      return;
    }
    outcomes.accepted++;
    for (const [reader, allowed] of [
      ["public", ["public"]],
      ["pitch-shareable", ["public", "pitch-shareable"]],
    ]) {
      const views = BRIEF_FORMATS.flatMap((format) => [
        renderBrief(brief, undefined, reader, format),
        renderBrief(brand, brief, reader, format),
      ]).join();
      generated.sections.forEach(({ scope }, index) => {
        if (!allowed.includes(scope)) expect(views).not.toContain(marker(index));
        else if (views.includes(marker(index))) outcomes.publicShown++;
      });
    }
  });
  await fc.assert(property, { seed: 20261220, numRuns: 600 });
  // Refusing or hiding everything would also pass, so show that neither is what happened.
  expect(outcomes.accepted).toBeGreaterThan(300);
  expect(outcomes.refused).toBeGreaterThan(30);
  expect(outcomes.publicShown).toBeGreaterThan(300);
});
