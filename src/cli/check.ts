import { writeFileSync } from "node:fs";
import { MAX_TEXT_BYTES } from "../checks/check.ts";
import { Checker, type GivenSource } from "../checks/checker.ts";
import { marksSensitiveText } from "../checks/results.ts";
import { readerOf } from "../checks/rulebook.ts";
import type { CheckResult, Family } from "../checks/types.ts";
import { verdictOfFile } from "../features/content/verdicts.ts";
import { withFixes, withoutFacts } from "../features/screening/without-facts.ts";
import { parseBrief } from "../formats/brief/parse.ts";
import type { DraftFormat } from "../formats/reading/format.ts";
import { type DraftFile, type DraftPlace, readDraft } from "../formats/source/draft.ts";
import { readSource } from "../formats/source/read.ts";
import { asAnnotations, asText, type Printable, type Screened } from "./check-report.ts";
import { familyOf, loadFile, readFileWith } from "./documents.ts";
import { formatOfFile, withoutFrontMatter } from "./draft-file.ts";
import { EXIT_FINDINGS, EXIT_MISUSE, Failure } from "./failure.ts";
import { type Fixed, fixAll } from "./fix.ts";
import { located, printJson } from "./report.ts";

export interface CheckOptions {
  brief?: string[];
  source?: string[];
  trust?: string[];
  type?: string;
  checks?: Family[];
  fix?: boolean;
  strict?: boolean;
  format?: "text" | "json" | "github";
  draftFormat?: DraftFormat;
  json?: boolean;
  github?: boolean;
}

interface Checked extends Fixed {
  file: string;
  original: string;
  format: DraftFormat | undefined;
  places: DraftPlace[];
}

async function sourceIn(file: string): Promise<GivenSource> {
  const format = /\.[ct]sv$/i.test(file) ? "csv" : undefined;
  const source = await readFileWith(file, (bytes) => readSource(bytes, { format }), EXIT_MISUSE);
  for (const warning of source.warnings) console.error(located(file, "warning", warning));
  return { id: file, source };
}

async function checkerFor({ brief: briefs = [], source: files = [], trust, checks }: CheckOptions): Promise<Checker> {
  if (briefs.length + files.length === 0 && !checks)
    throw new Failure("Name a brief with --brief, or facts with --source.");
  const [brief, parent] =
    briefs.length > 0 ? familyOf(briefs.map((file) => loadFile(file, parseBrief, EXIT_MISUSE))) : [];
  const sources: GivenSource[] = [];
  for (const file of files) sources.push(await sourceIn(file));
  return new Checker({ brief, parent, sources, trustedSites: trust });
}

/** Keeps a byte-order mark and UTF-16. A legacy code page becomes UTF-8. */
function encodeLike(original: Uint8Array, text: string): Uint8Array {
  if (original[0] === 0xff) return Buffer.from(`\uFEFF${text}`, "utf16le");
  if (original[0] === 0xfe) return Buffer.from(`\uFEFF${text}`, "utf16le").swap16();
  return Buffer.from(original[0] === 0xef && original[1] === 0xbb ? `\uFEFF${text}` : text);
}

async function checkFile(
  file: string,
  checker: Checker,
  { type, checks, fix, draftFormat }: CheckOptions,
): Promise<Checked> {
  const read = async (bytes: Uint8Array): Promise<DraftFile & { bytes: Uint8Array }> => ({
    bytes,
    ...(await readDraft(bytes, MAX_TEXT_BYTES)),
  });
  const { bytes, text: original, format: readAs, places, warnings } = await readFileWith(file, read, EXIT_MISUSE);
  if (fix && readAs)
    throw new Failure(`--fix cannot write to ${file}, which is not a text file. Check it without --fix.`);
  for (const warning of readAs ? warnings : []) console.error(located(file, "warning", warning));
  const format = readAs ?? draftFormat ?? formatOfFile(file);
  const run = (text: string): CheckResult =>
    checker.check(withoutFrontMatter(text), { contentType: type, format, checks });
  const fixed = fix ? fixAll(original, run) : { text: original, result: run(original), fixes: [] };
  if (fixed.text !== original) writeFileSync(file, encodeLike(bytes, fixed.text));
  const result = { ...fixed.result, verdict: verdictOfFile(fixed.result, { warnings }) };
  return { file, format, original, places, ...fixed, result };
}

/** After `--fix`, the findings are those that remain. */
function asJson({ file, text, result, fixes, places }: Checked): object {
  const fixed_text = withFixes(text, result.findings);
  return { file, ...result, fixed_text, fixed: fixes.length > 0, fixes, ...(places.length > 0 && { places }) };
}

/** Anyone may read a log, whoever the draft is for and whichever checks were asked for. */
function printableOf(checked: Checked, checker: Checker, { type, checks }: CheckOptions): Printable {
  const { file, format, text, original, result, fixes, places } = checked;
  const showsFacts = readerOf(type) === "public";
  const screen = (draft: string): Screened => {
    const isScreened = showsFacts && !checks && draft === text;
    const { findings } = isScreened
      ? result
      : checker.check(withoutFrontMatter(draft), { format, checks: ["leak", "pii"] });
    return {
      text: draft,
      sensitive: findings.filter((finding) => marksSensitiveText(finding) && finding.end > finding.start),
    };
  };
  const current = screen(text);
  return {
    ...current,
    file,
    fixes,
    places,
    original: original === text ? current : screen(original),
    showsFacts,
    check: showsFacts ? result : withoutFacts(result, text),
  };
}

export async function check(files: string[], options: CheckOptions): Promise<void> {
  if (options.fix && files.includes("-"))
    throw new Failure("--fix needs files. For standard input, read fixed_text from --json.");
  const checker = await checkerFor(options);
  const results: Checked[] = [];
  for (const file of files) results.push(await checkFile(file, checker, options));
  const findings = results.flatMap(({ result }) => result.findings);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  // Someone who left grounding out did not ask for claims to be settled.
  const wantsClaims = options.checks?.includes("grounding") ?? true;
  const isClean =
    findings.length === 0 && (!wantsClaims || results.every(({ result }) => result.verdict === "verified"));
  if (errors > 0 || (options.strict && !isClean)) process.exitCode = EXIT_FINDINGS;
  const format = options.json
    ? "json"
    : (options.format ?? (options.github || process.env.GITHUB_ACTIONS === "true" ? "github" : "text"));
  if (format === "json") {
    const reports = results.map(asJson);
    printJson(reports.length === 1 ? reports[0] : reports);
    return;
  }
  const linesOf = format === "github" ? asAnnotations : asText;
  for (const checked of results) console.log(linesOf(printableOf(checked, checker, options)).join("\n"));
  const unjudged = [...new Set(results.flatMap(({ result }) => result.not_checked))];
  if (unjudged.length > 0)
    console.log(`\nFor a person to judge:\n${unjudged.map((rule) => `  - ${rule.replace(/\s+/g, " ")}`).join("\n")}`);
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  console.log(
    `\n${counted(errors, "error")} and ${counted(findings.length - errors, "warning")} in ${counted(files.length, "file")}.`,
  );
}
