// Scores the checker on labelled data: npm run eval -- DIR. The method and the files' shapes are in docs/accuracy.md.
import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { Checker } from "../dist/node/library.js";
import { scoreClaims } from "./eval/claims.js";
import { scoreGrounding } from "./eval/grounding.js";
import { jsonLinesOf } from "./eval/rows.js";
import { scoreInjection, scorePii } from "./eval/screens.js";

const SCORERS = { grounding: scoreGrounding, pii: scorePii, benign: scoreInjection, injection: scoreInjection };

function fail(message) {
  console.error(`${message}
Usage: npm run eval -- DIR [YYYY-MM-DD] [--changes]
DIR has brands/ and drafts.jsonl, or grounding.*.jsonl, pii.*.jsonl, benign.*.jsonl or injection.*.jsonl.
The date is the day by which facts are judged planned or lapsed. Default: today.
--changes also edits each brief, and scores which drafts are then checked again.`);
  process.exit(2);
}

const [given, day] = process.argv.slice(2).filter((argument) => argument !== "--changes");
if (!given) fail("No folder was given.");
const folder = resolve(process.env.INIT_CWD ?? ".", given);
if (!existsSync(folder)) fail(`There is no folder ${folder}.`);
const today = day ? new Date(day) : new Date();
if (Number.isNaN(today.getTime())) fail(`"${day}" is not a date.`);

const scorerOf = (name) => name.endsWith(".jsonl") && SCORERS[name.split(/[.-]/)[0]];
const names = readdirSync(folder).sort();
const hasClaims = names.includes("brands") && names.includes("drafts.jsonl");
if (!hasClaims && !names.some(scorerOf)) fail(`${folder} has nothing to score.`);

if (hasClaims) console.log(scoreClaims(folder, Checker, today));
if (hasClaims && process.argv.includes("--changes"))
  console.log((await import("./eval/changes.js")).scoreChanges(folder));
for (const name of names.filter(scorerOf)) {
  const rows = jsonLinesOf(join(folder, name));
  console.log(`${name}, ${rows.length} rows: ${scorerOf(name)(rows, Checker)}`);
}
