// Edits each brand's brief a line at a time, checks every draft again, and compares that with the drafts that footprints pick.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { differenceOfBriefs } from "../../src/checks/changes/brief-difference.ts";
import { footprintOf } from "../../src/checks/changes/footprint.ts";
import { touchTest } from "../../src/checks/changes/triggers.ts";
import { Rulebook } from "../../src/checks/rulebook.ts";
import { Checker, parseBrief } from "../../src/library.ts";
import { jsonLinesOf, share } from "./rows.js";

const EDITS_PER_BRAND = 36;

/** Each gives the brief's lines with one of them changed. The last hides it in a private section. */
const EDITS = [
  (lines, at) =>
    lines.with(
      at,
      lines[at].replace(/\d+/, (digits) => String(Number(digits) + 3)),
    ),
  (lines, at) => lines.toSpliced(at, 1),
  (lines, at) => lines.with(at, lines[at].replace(/ (is|are|can) /, " $1 not ")),
  (lines, at) => [...lines.toSpliced(at, 1), "", "## Late Notes [private]", "", lines[at]],
];

function* editsOf(brief) {
  const lines = brief.split("\n");
  const bodyStart = lines.indexOf("---", 1);
  const facts = [...lines.keys()].filter((at) => at > bodyStart && /^[^#>|].{25}/.test(lines[at]));
  for (let count = 0; count < EDITS_PER_BRAND; count++) {
    const at = facts[Math.floor((count * facts.length) / EDITS_PER_BRAND)];
    const edited = EDITS[count % EDITS.length](lines, at).join("\n");
    if (edited !== brief) yield edited;
  }
}

const cardOf = ({ verdict, findings, claims }) =>
  `${verdict} ${findings.filter(({ severity }) => severity === "error").length} ${claims.filter(({ status }) => status === "unverified").length}`;

function* outcomesOf({ brief, parent, sources }, texts) {
  const checkerOf = (text) => new Checker({ brief: text, parent, sources });
  const original = checkerOf(brief);
  const drafts = texts.map((text) => ({ text, check: original.check(text) }));
  const footprints = drafts.map(({ text, check }) => footprintOf({ title: "", text }, check.claims));
  for (const edited of editsOf(brief)) {
    const after = parseBrief(edited);
    const difference = differenceOfBriefs(parseBrief(brief), after);
    const { identity, facts } = new Rulebook(after, parseBrief(parent), "public");
    const standpoint = { countsHere: true, nameWords: identity.nameWords, isPublic: (form) => facts.mentions(form) };
    const touches = difference ? touchTest(difference, standpoint) : () => true;
    const checker = checkerOf(edited);
    for (const [index, { text, check }] of drafts.entries()) {
      const now = checker.check(text);
      const isPicked = touches(footprints[index]);
      yield {
        text,
        edited,
        isPicked,
        hasNewCard: cardOf(now) !== cardOf(check),
        isNewlyBlocked: check.passed && !now.passed,
      };
    }
  }
}

function changeOutcomes(folder) {
  const byBrand = Map.groupBy(jsonLinesOf(join(folder, "drafts.jsonl")), ({ brand }) => brand);
  return [...byBrand].flatMap(([brand, rows]) => {
    const file = (kind) => readFileSync(join(folder, "brands", `${brand}.${kind}.md`), "utf8");
    const documents = { brief: file("brand"), parent: file("operator"), sources: [file("source")] };
    return [
      ...outcomesOf(
        documents,
        rows.map(({ text }) => text),
      ),
    ];
  });
}

export function scoreChanges(folder) {
  const outcomes = changeOutcomes(folder);
  const picked = (among) => {
    const count = among.filter(({ isPicked }) => isPicked).length;
    return `${share(count, among.length)}% (${count} of ${among.length})`;
  };
  return [
    "After an edit of the brief, the drafts that are checked again:",
    `  of those that it newly blocks: ${picked(outcomes.filter(({ isNewlyBlocked }) => isNewlyBlocked))}`,
    `  of those whose card it changes: ${picked(outcomes.filter(({ hasNewCard }) => hasNewCard))}`,
    `  of all: ${picked(outcomes)}`,
  ].join("\n");
}
