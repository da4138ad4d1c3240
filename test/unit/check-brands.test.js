import * as fc from "fast-check";
import { expect, test } from "vitest";
import { FAMILIES } from "../../src/checks/types.ts";
import { Checker, parseBrief } from "../../src/library.ts";
import { jsonLines, larkspur } from "../support/checker.js";

const files = import.meta.glob("../fixtures/brands/*/*", { query: "?raw", import: "default", eager: true });
const brands = [...new Set(Object.keys(files).map((path) => path.split("/").at(-2)))];

test.each(brands)("every draft for the %s brand gets its label", (brand) => {
  const file = (name) => files[`../fixtures/brands/${brand}/${name}`];
  const checker = new Checker({
    brief: parseBrief(file("brand.brief.md")),
    parent: parseBrief(file("operator.brief.md")),
  });
  const wrong = jsonLines(file("drafts.jsonl")).filter(({ text, error, content_type }) => {
    const { passed, findings } = checker.check(text, { contentType: content_type });
    return error ? !findings.some(({ rule, severity }) => rule === error && severity === "error") : !passed;
  });
  expect(wrong).toEqual([]);
});

test("any text gives findings that lie inside it, and masking leaves no personal data", async () => {
  const pieces = [
    "effortless",
    "—",
    "!",
    " ",
    "\n",
    "\r\n",
    "\n\n",
    "```",
    "`",
    "*",
    "_",
    "[",
    "](",
    ")",
    '"',
    " said ",
    "&amp;",
    "&#0;",
    "<b>",
    "<!--",
    "😀",
    "\uD83D",
    "İ",
    "字",
    "$72k",
    "1,2",
    ".",
    "# ",
    "- ",
    "> ",
    "|",
    " a@b.example ",
    "Quokka",
    "certified",
    "won the award",
    "constructor",
    "__proto__",
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 30 }).map((parts) => parts.join(""));
  const property = fc.property(text, (draft) => {
    const { findings, supported, masked_text } = larkspur.check(draft, { checks: FAMILIES });
    for (const { start, end } of [...findings, ...supported])
      expect(0 <= start && start < end && end <= draft.length).toBe(true);
    expect(masked_text).not.toContain("a@b.example");
  });
  await fc.assert(property, { seed: 4, numRuns: 2000 });
});
