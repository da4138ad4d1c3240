import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Checker } from "../../dist/node/library.js";
import { checkDrafts, measuresOf } from "../../scripts/eval/claims.js";

const FOLDER = new URL("../fixtures/claims", import.meta.url);
const measures = measuresOf(checkDrafts(fileURLToPath(FOLDER), Checker, new Date("2026-12-20")));

function percentOf(name) {
  const [part, whole] = measures[name];
  return (100 * part) / whole;
}

test.each([
  ["false or leaking drafts with neither an error nor an open claim", 5],
  ["false or leaking drafts marked supported", 2],
  ["faithful full drafts blocked", 15],
  ["their sentences left unverified", 45],
])("%s: at most %d%%", (name, most) => {
  expect(percentOf(name)).toBeLessThanOrEqual(most);
});

test.each([
  ["contradicting drafts stopped by an error", 50],
  ["single restated facts verified", 40],
])("%s: at least %d%%", (name, least) => {
  expect(percentOf(name)).toBeGreaterThanOrEqual(least);
});
