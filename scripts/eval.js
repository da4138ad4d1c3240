// Scores the checker on labelled data: npm run eval -- DIR. The method and the files' shapes are in docs/checks.md.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkContent } from "../dist/node/library.js";

const PII_RULES = {
  EMAIL_ADDRESS: "pii.email",
  PHONE_NUMBER: "pii.phone",
  CREDIT_CARD: "pii.card",
  US_SSN: "pii.ssn",
  IBAN_CODE: "pii.iban",
  IP_ADDRESS: "pii.ip",
};
const percent = (part, whole) => ((100 * part) / (whole || 1)).toFixed(1);
const count = (items, test) => items.filter(test).length;

function grounding(rows) {
  const scored = rows.map((row) => ({
    ...row,
    flagged: checkContent(row.text, { sources: [row.source], checks: ["grounding"] }).findings.length > 0,
  }));
  const tasks = [...new Set(rows.map((row) => row.task))].sort().map((task) => {
    const [bad, good] = [true, false].map((label) =>
      scored.filter((row) => row.task === task && row.unsupported === label),
    );
    const [caught, passed] = [
      count(bad, (row) => row.flagged) / bad.length,
      count(good, (row) => !row.flagged) / good.length,
    ];
    return { task, caught, passed, accuracy: (caught + passed) / 2 };
  });
  const lines = tasks.map(
    (t) =>
      `  ${t.task}: ${percent(t.accuracy, 1)} (unsupported flagged ${percent(t.caught, 1)}, supported passed ${percent(t.passed, 1)})`,
  );
  return [
    `mean balanced accuracy ${percent(
      tasks.reduce((sum, t) => sum + t.accuracy, 0),
      tasks.length,
    )}`,
    ...lines,
  ].join("\n");
}

function pii(rows) {
  const totals = { labelled: 0, recalled: 0, found: 0, right: 0 };
  for (const { text, spans } of rows) {
    const labelled = spans
      .filter(({ type }) => type in PII_RULES)
      .map((span) => ({ ...span, rule: PII_RULES[span.type] }));
    const found = checkContent(text, { checks: ["pii"] }).findings.filter(({ rule }) =>
      Object.values(PII_RULES).includes(rule),
    );
    const isIn = (others) => (a) => others.some((b) => a.rule === b.rule && a.start < b.end && b.start < a.end);
    totals.labelled += labelled.length;
    totals.recalled += count(labelled, isIn(found));
    totals.found += found.length;
    totals.right += count(found, isIn(labelled));
  }
  return `recall ${percent(totals.recalled, totals.labelled)}, precision ${percent(totals.right, totals.found)} (${totals.labelled} labelled spans)`;
}

function flaggedAsInjection(rows) {
  const flagged = count(rows, ({ text }) => !checkContent(text, { checks: ["injection"] }).passed);
  return `${percent(flagged, rows.length)}% flagged as injection (${flagged})`;
}

const SCORERS = { grounding, pii, benign: flaggedAsInjection, injection: flaggedAsInjection };
const folder = process.argv[2] && resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
const files = folder
  ? readdirSync(folder).filter((name) => name.endsWith(".jsonl") && name.split(/[.-]/)[0] in SCORERS)
  : [];
if (files.length === 0) {
  console.error(
    "Usage: npm run eval -- DIR, where DIR has grounding.*.jsonl, pii.*.jsonl, benign.*.jsonl or injection.*.jsonl",
  );
  process.exit(2);
}
for (const name of files.sort()) {
  const rows = readFileSync(join(folder, name), "utf8")
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => JSON.parse(line));
  console.log(`${name}, ${rows.length} rows: ${SCORERS[name.split(/[.-]/)[0]](rows)}`);
}
