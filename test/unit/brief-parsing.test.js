import { describe, expect, test } from "vitest";
import { BRIEF_FORMATS, renderBrief } from "../../src/features/briefs/render.ts";
import { briefJson, parseBrief, viewBrief } from "../../src/library.ts";
import { BRAND, edit, OPERATOR, PREAMBLE } from "../support/briefs.js";
import { ENCODINGS } from "../support/encodings.js";

const HEADING = "## Board Minutes";
const ENTRY = "  board-minutes: private\n";
const UNINDEXED = edit(OPERATOR, ENTRY, "");
const withHeading = (heading, text = OPERATOR) => edit(text, HEADING, heading);
const inCredentials = (line) => edit(OPERATOR, "- Certified electrician", `${line}\n- Certified electrician`);
const inMinutes = (lines) => edit(OPERATOR, "- Project Quokka", `${lines}\n- Project Quokka`);

function meaning(file) {
  const { frontmatter, sections } = briefJson(viewBrief(parseBrief(file), "public"));
  return { frontmatter, sections };
}

function errorsOf(file) {
  try {
    parseBrief(file);
  } catch (error) {
    return error.errors;
  }
  throw new Error("The brief was accepted.");
}

test("the clean file reads as written", () => {
  const { frontmatter, sections } = meaning(OPERATOR);
  expect(frontmatter).toMatchObject({ operator_version: "2.10.0", last_updated: "2026-10-05" });
  expect(Object.keys(frontmatter.sections)).toEqual(["identity", "credentials", "public-links", "voice-rules"]);
  expect(sections.identity.fields).toEqual({
    name: "Zoë Marchand",
    title: "Founder, Larkspur Solar",
    bio_short: "Zoë fits panels.",
    email: "hi@larkspur.example",
  });
  expect(sections.credentials.list).toHaveLength(3);
  expect(sections["voice-rules"].subsections).toEqual({
    "banned-phrases": { list: ["move the needle", "we're delighted", "e.g."] },
    "banned-characters": { list: ["em dash (—)", "exclamation mark"] },
    "tone-rules": { fields: { sentence_length_max: "22", max_words_per_pitch: "50" } },
  });
});

describe("a file as people save it means the same", () => {
  test.each([
    ...Object.entries(ENCODINGS).map(([name, encode]) => [name, encode(OPERATOR)]),
    ["CRLF", OPERATOR.replaceAll("\n", "\r\n")],
    ["CR", OPERATOR.replaceAll("\n", "\r")],
    ["blank lines first", `\n \n${OPERATOR}`],
    ["spaces after ---", OPERATOR.replaceAll("---\n", "---  \n")],
    ["no final newline", OPERATOR.trimEnd()],
    ["no-break spaces", OPERATOR.replaceAll(" ", "\u00A0")],
    ["tabs in the index", OPERATOR.replace(/^ {2}/gm, "\t")],
    ["in a fence", `\`\`\`markdown\n${OPERATOR}\`\`\`\n`],
    ["in a chat's reply", `Here it is:\n\n~~~\n${OPERATOR}~~~\n\nAnything else?`],
    ["* bullets", OPERATOR.replace(/^-(?= |$)/gm, "*")],
    ["+ bullets", OPERATOR.replace(/^-(?= |$)/gm, "+")],
    ["numbered credentials", OPERATOR.replace(/^- (?=15|Certified|Held)/gm, "1. ")],
    ["bold keys", edit(edit(OPERATOR, "- name:", "- **Name:**"), "- title:", "- **Title**:")],
    ["fields without bullets", OPERATOR.replace(/^- (name|title|bio_short|email):/gm, "**$1:**")],
    ...["Bio Short", "bio-short", "BioShort"].map((key) => [key, edit(OPERATOR, "bio_short", key)]),
    ...["2026/10/05", "5 October 2026", "Oct 5th, 2026", '"2026-10-05"', "2026-10-05T09:30:00Z"].map((date) => [
      date,
      edit(OPERATOR, "2026-10-05", date),
    ]),
    [
      "quoted values",
      edit(OPERATOR.replace(/^( *[\w-]+): (.+)$/gm, '$1: "$2"'), "name: Zoë Marchand", 'name: "Zoë Marchand"'),
    ],
  ])("%s", (_, file) => {
    expect(meaning(file)).toEqual(meaning(OPERATOR));
  });
});

describe("a section stays private", () => {
  test.each([
    ...["Private", "PRIVATE", "“private”", "private # the Quokka deal"].map((scope) => [
      scope,
      edit(OPERATOR, ": private", `: ${scope}`),
    ]),
    ...["Board Minutes", "board_minutes", "BoardMinutes"].map((key) => [key, edit(OPERATOR, "board-minutes", key)]),
    ...[
      "Board Minutes\n---",
      "  ## Board Minutes",
      "    ## Board Minutes",
      "## Board Minutes ##",
      "## **Board Minutes**",
      "## Board Minutes:",
      "## 🗒️ Board Minutes",
      "## 3. Board minutes {#bm}",
      "## Board&nbsp;Minutes",
      "<br>\n## Board Minutes",
    ].map((heading) => [heading, withHeading(heading)]),
    ...[
      "[private]",
      "[Private]",
      "(private)",
      "{private}",
      "<private>",
      "- private",
      "— PRIVATE",
      "[privte]",
      "[confidential]",
      "(internal only)",
      "(do not share)",
      "<!-- private -->",
      "🔒",
      "\\[private\\]",
      "`private`",
      "[private",
      "[privado]",
      "[public] [private]",
    ].map((tag) => [`only the tag ${tag}`, withHeading(`${HEADING} ${tag}`, UNINDEXED)]),
    ["a tag in front", withHeading("## [Private] Board Minutes", UNINDEXED)],
    ["a heading that says so", withHeading("## Private Minutes", UNINDEXED)],
    ["the tag is stricter", withHeading(`${HEADING} [private]`, edit(OPERATOR, ": private", ": public"))],
    ["the index is stricter", withHeading(`${HEADING} [public]`)],
    ...[HEADING, "## Board Minutes (continued)", "## More board minutes", "## Baord Minutes"].map((again) => [
      `again as ${again}`,
      `${OPERATOR}\n${again}\n- Quokka again\n`,
    ]),
    ["a public heading in its fence", inMinutes("```\n## Public Links\n```")],
    ["a public heading in a list's fence", inMinutes("- x\n  ```\n## Public Links\n  ```\n```")],
    ["a public heading in its comment", inMinutes("<!--\n## Public Links\n-->")],
    ["a heading in its quotation", inMinutes("> ## Public Links\n")],
    ["an H1 inside it", inMinutes("# Appendix")],
    ["a rule that underlines a sentence", inMinutes("Agreed in May\n---")],
    ["a heading under one of its bullets", inMinutes("- Item\n  ## Detail")],
    ["a comment above its entry", edit(OPERATOR, ENTRY, `  # About Quokka\n${ENTRY}`)],
    [
      "an index on one line",
      OPERATOR.replace(/sections:\n( {2}.*\n)+/, "sections: {identity: public, board-minutes: private}\n"),
    ],
    ["an index with nothing else", OPERATOR.replace(/sections:\n( {2}.*\n)+/, `sections:\n${ENTRY}`)],
  ])("%s", (_, file) => {
    const brief = parseBrief(file);
    for (const reader of ["public", "pitch-shareable"]) {
      for (const format of BRIEF_FORMATS)
        expect(renderBrief(brief, undefined, reader, format)).not.toMatch(/Quokka|minutes/i);
    }
    expect(viewBrief(brief, "private").markdown).toContain("Quokka");
    expect(briefJson(viewBrief(parseBrief(viewBrief(brief, "public").markdown), "private")).sections).toEqual(
      meaning(file).sections,
    );
  });

  test("a disagreement is a warning", () => {
    expect(parseBrief(withHeading(`${HEADING} [public]`)).warnings).toMatchObject([
      { code: "scope_conflict", line: 34 },
    ]);
  });
});

describe("a brief is refused", () => {
  test.each([
    ...[
      "## Board Minuets of May",
      "## Governance",
      "### Board Minutes",
      "**Board Minutes**",
      "##Board Minutes",
      "# Board Minutes",
    ].map((heading) => [heading, withHeading(heading), 14, /"board-minutes".*nearest is/]),
    ["an unclosed fence", inCredentials("```"), 14, /"board-minutes".*Board Minutes.*code fence/],
    ["the scope secret", edit(OPERATOR, ": private", ": secret"), 14, /unknown scope "secret"/],
    ["no scope", edit(OPERATOR, ": private", ":"), 14, /has no scope/],
    ["a key twice", edit(OPERATOR, ENTRY, `${ENTRY}  board-minutes: public\n`), 15, /also on line 14/],
    ["a key twice in two spellings", edit(OPERATOR, ENTRY, `${ENTRY}  Board_Minutes: public\n`), 15, /also on line 14/],
    ["section: for sections:", edit(OPERATOR, "sections:", "section:"), 8, /Name it "sections"/],
    ["an entry that lost its indent", edit(OPERATOR, ENTRY, ENTRY.trimStart()), 14, /seems meant to hide/],
    ["an entry that is commented out", edit(OPERATOR, ENTRY, `  #${ENTRY}`), 14, /hides nothing/],
    ["an entry below the front matter", edit(UNINDEXED, "---\n\n", `---\n${ENTRY}\n`), 15, /meant to be private/],
    [
      "a list of private sections",
      edit(UNINDEXED, "sections:", "private_sections: [board-minutes]\nsections:"),
      8,
      /seems meant to hide/,
    ],
    ["a private file", edit(OPERATOR, "sections:", "visibility: private\nsections:"), 8, /seems meant to hide/],
    ["broken YAML", edit(OPERATOR, "identity: public", "identity: [public"), 10, /not valid YAML/],
    ["---js", edit(OPERATOR, "---", "---js"), 1, /must be YAML/],
    ["an ambiguous date", edit(OPERATOR, "2026-10-05", "05/10/2026"), 7, /ambiguous/],
    ["no such date", edit(OPERATOR, "2026-10-05", "2026-02-30"), 7, /no such date/],
    ["no preamble", edit(OPERATOR, PREAMBLE, ""), 16, /Add a preamble/],
    ["no credentials", edit(OPERATOR, "## Credentials", "## Career"), 16, /Add "## Credentials"/],
    ["a tag that is no scope", withHeading(`${HEADING} [team]`, UNINDEXED), 33, /\[team\] is not a scope/],
    ...[
      "### Salary [private]",
      "- phone: 555 0100 (private)",
      "- [confidential] the sale",
      "<!-- private -->",
      "**PRIVATE**",
      "- visibility: private",
      "- Confidential: the sale",
      "Keep this section private.",
      "### Board Minutes",
      "# Internal only",
      "<details><summary>Private</summary>",
      "<!--\n## Old plans\n-->",
    ].map((line) => [line, inCredentials(line), 31, /seems meant to/]),
    [
      "an alias bomb",
      edit(
        OPERATOR,
        "sections:",
        `a0: &a0 [x]\n${[1, 2, 3, 4, 5].map((n) => `a${n}: &a${n} [${`*a${n - 1},`.repeat(9)}]`).join("\n")}\nsections:`,
      ),
      2,
      /aliases/,
    ],
    [
      "deep nesting",
      edit(OPERATOR, "sections:", `deep: ${"[".repeat(20_000)}${"]".repeat(20_000)}\nsections:`),
      8,
      /nested/,
    ],
    ["a PDF", Buffer.from("%PDF-1.7"), 1, /a PDF/],
    ["mixed encodings", Buffer.concat([Buffer.from(OPERATOR), Buffer.from([0xe9])]), 62, /another encoding/],
    ["too much", OPERATOR + "x".repeat(512 * 1024), 1, /512 KiB/],
  ])("%s", (_, file, line, cause) => {
    // Twice, because a parser that caches could accept a broken file the second time.
    for (const errors of [errorsOf(file), errorsOf(file)]) {
      expect(errors).toContainEqual(expect.objectContaining({ line, message: expect.stringMatching(cause) }));
    }
  });
});

describe("talk of privacy is not a request to hide", () => {
  test.each([
    "- Advised a private equity fund",
    "- Built internal tools (mostly in Go)",
    "- confidential",
    "- ownership: private",
    "- Never quote sections marked [private]",
    "- The tag `[private]` hides a section",
    "### Hidden fees",
  ])("%s", (line) => {
    expect(viewBrief(parseBrief(inCredentials(line)), "public").markdown).toContain(line);
  });

  test("a heading with a hiding word is public once the index says so", () => {
    const file = `${edit(OPERATOR, ENTRY, `${ENTRY}  private-clients: public\n`)}\n## Private Clients\n- Barns\n`;
    expect(meaning(file).sections["private-clients"].list).toEqual(["Barns"]);
  });
});

describe("views", () => {
  test("with nothing hidden, Markdown is the upload from its front matter on", () => {
    const open = edit(BRAND, /pitch-shareable/g, "public").replaceAll("\n", "\r\n");
    expect(viewBrief(parseBrief(ENCODINGS["UTF-16 LE"](`\r\n${open}`)), "public").markdown).toBe(open);
  });

  test("otherwise only hidden sections and their entries are cut", () => {
    const expected = edit(edit(OPERATOR, ENTRY, ""), /## Board Minutes.*?(?=## Public)/s, "");
    expect(viewBrief(parseBrief(OPERATOR), "pitch-shareable").markdown).toBe(expected);
  });

  test("legacy tags, unknown sections, extra front matter and block values are kept", () => {
    const { frontmatter, sections } = briefJson(viewBrief(parseBrief(BRAND), "pitch-shareable"));
    expect(frontmatter.logoUrl).toBe("https://larkspur.example/mark.svg");
    expect(sections["notes-for-assistants"].raw_markdown).toBe("- Link to this file.");
    expect(sections["press-kit"].fields.bio_long).toBe(
      "Zoë Marchand fitted panels for 15 years,\nthen founded Larkspur Solar.",
    );
  });

  test("an empty field stays empty", () => {
    expect(meaning(edit(OPERATOR, "- website:", "- linkedin:\n- website:")).sections["public-links"].fields).toEqual({
      linkedin: "",
      website: "https://larkspur.example",
    });
  });

  test("operator_id names a brand's parent, and a journalist needs no sections", () => {
    expect(parseBrief(edit(BRAND, "parent_operator_id", "operator_id")).frontmatter.parent_operator_id).toBe(
      "zoe-marchand",
    );
    const journalist = `---\nspec_version: 0.1.0\ndocument_type: journalist-brief\njournalist_id: sam\nlast_updated: 2026-01-02\nsections:\n  beat: public\n---\n${PREAMBLE}\n\n## Beat\n- Energy\n`;
    expect(meaning(journalist).sections.beat.list).toEqual(["Energy"]);
  });
});
