import { writeFileSync } from "node:fs";
import { styleText } from "node:util";
import { MAX_TEXT_BYTES } from "../checks/check.ts";
import { Checker } from "../checks/checker.ts";
import type { CheckResult, Family, Finding } from "../checks/types.ts";
import { parseBrief } from "../formats/brief/parse.ts";
import { decodeText } from "../formats/decode.ts";
import { MAX_SOURCE_BYTES } from "../formats/limits.ts";
import type { DraftFormat } from "../formats/reading/format.ts";
import { parseSource } from "../formats/source/parse.ts";
import { familyOf, loadFile } from "./documents.ts";
import { formatOfFile, withoutFrontMatter } from "./draft-file.ts";
import { EXIT_FINDINGS, EXIT_MISUSE, Failure } from "./failure.ts";
import { located, printJson } from "./report.ts";

export interface CheckOptions {
  brief?: string[];
  source?: string[];
  type?: string;
  checks?: Family[];
  fix?: boolean;
  strict?: boolean;
  format?: "text" | "json" | "github";
  draftFormat?: DraftFormat;
  json?: boolean;
  github?: boolean;
}

interface Checked extends CheckResult {
  file: string;
  /** Whether `--fix` changed the file. The findings are then those that remain. */
  fixed: boolean;
  text: string;
}

function checkerFor({ brief: briefs = [], source: sources = [], checks }: CheckOptions): Checker {
  if (briefs.length + sources.length === 0 && !checks)
    throw new Failure("Name a brief with --brief, or facts with --source.");
  const [brief, parent] =
    briefs.length > 0 ? familyOf(briefs.map((file) => loadFile(file, parseBrief, EXIT_MISUSE))) : [];
  const readSource = (bytes: Uint8Array): string => parseSource(bytes) && decodeText(bytes, MAX_SOURCE_BYTES).text;
  return new Checker({
    brief,
    parent,
    sources: sources.map((id) => ({ id, text: loadFile(id, readSource, EXIT_MISUSE) })),
  });
}

function applyFixes(text: string, findings: readonly Finding[]): string {
  let [result, position] = ["", 0];
  for (const { start, end, fix } of findings) {
    if (fix === undefined || start < position) continue;
    [result, position] = [result + text.slice(position, start) + fix, end];
  }
  return result + text.slice(position);
}

/** Keeps a byte-order mark and UTF-16. A legacy code page becomes UTF-8. */
function encodeLike(original: Uint8Array, text: string): Uint8Array {
  if (original[0] === 0xff) return Buffer.from(`\uFEFF${text}`, "utf16le");
  if (original[0] === 0xfe) return Buffer.from(`\uFEFF${text}`, "utf16le").swap16();
  return Buffer.from(original[0] === 0xef && original[1] === 0xbb ? `\uFEFF${text}` : text);
}

function checkFile(file: string, checker: Checker, { type, checks, fix, draftFormat }: CheckOptions): Checked {
  const { bytes, original } = loadFile(
    file,
    (bytes) => ({ bytes, original: decodeText(bytes, 2 * MAX_TEXT_BYTES + 2).text }),
    EXIT_MISUSE,
  );
  if (Buffer.byteLength(original) > MAX_TEXT_BYTES)
    throw new Failure(`${file} is larger than the limit of ${MAX_TEXT_BYTES / 1024} KiB.`);
  const format = draftFormat ?? formatOfFile(file);
  const run = (text: string): CheckResult =>
    checker.check(withoutFrontMatter(text), { contentType: type, format, checks });
  let [text, result] = [original, run(original)];
  // A reply lists only so many findings of one rule, so fixing goes on until none is left.
  while (fix && applyFixes(text, result.findings) !== text) {
    text = applyFixes(text, result.findings);
    result = run(text);
  }
  if (text !== original) writeFileSync(file, encodeLike(bytes, text));
  return { file, ...result, fixed_text: applyFixes(text, result.findings), fixed: text !== original, text };
}

function annotation(file: string, { severity, line, column, rule, message }: Finding): string {
  const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
  const path = escapeData(file).replace(/[:,]/g, encodeURIComponent);
  return `::${severity} file=${path},line=${line},col=${column},title=${rule}::${escapeData(message)}`;
}

/** Logs outlive drafts, so a line with private or personal text is not shown. */
function readable({ file, text, findings }: Checked): string[] {
  const lines = text.split(/\r\n?|\n/);
  const sensitive = findings
    .filter(({ rule }) => /^(?:leak|pii)\./.test(rule))
    .map(
      (finding) => [finding.line, finding.line + text.slice(finding.start, finding.end).split("\n").length] as const,
    );
  return findings.map((finding) => {
    const { severity, line, column, start, end, rule, message } = finding;
    const head = located(file, styleText(severity === "error" ? "red" : "yellow", severity), {
      line,
      column,
      message: `${message} ${styleText("dim", `[${rule}]`)}`,
    });
    if (start === end || sensitive.some(([from, to]) => line >= from && line < to)) return head;
    const from = Math.max(0, column - 41);
    const excerpt = (lines[line - 1] ?? "").slice(from, from + 100).replace(/\p{Cc}/gu, " ");
    const indent = column - 1 - from;
    return `${head}\n    ${excerpt}\n    ${" ".repeat(indent)}${"^".repeat(Math.max(1, Math.min(end - start, excerpt.length - indent)))}`;
  });
}

export function check(files: string[], options: CheckOptions): void {
  if (options.fix && files.includes("-"))
    throw new Failure("--fix needs files. For standard input, read fixed_text from --json.");
  const checker = checkerFor(options);
  const results = files.map((file) => checkFile(file, checker, options));
  const findings = results.flatMap((result) => result.findings);
  const errors = findings.filter(({ severity }) => severity === "error").length;
  if (errors > 0 || (options.strict && findings.length > 0)) process.exitCode = EXIT_FINDINGS;
  const format = options.json
    ? "json"
    : (options.format ?? (options.github || process.env.GITHUB_ACTIONS === "true" ? "github" : "text"));
  if (format === "json") {
    const reports = results.map(({ text: _, ...report }) => report);
    printJson(reports.length === 1 ? reports[0] : reports);
    return;
  }
  for (const result of results) {
    if (result.fixed) console.log(`${result.file}: fixed.`);
    for (const line of format === "github"
      ? result.findings.map((finding) => annotation(result.file, finding))
      : readable(result))
      console.log(line);
  }
  const unjudged = [...new Set(results.flatMap((result) => result.not_checked))];
  if (unjudged.length > 0)
    console.log(`\nFor a person to judge:\n${unjudged.map((rule) => `  - ${rule.replace(/\s+/g, " ")}`).join("\n")}`);
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  console.log(
    `\n${counted(errors, "error")} and ${counted(findings.length - errors, "warning")} in ${counted(files.length, "file")}.`,
  );
}
