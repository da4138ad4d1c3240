import { basename } from "node:path";
import { parseAudience } from "../formats/audience/parse.ts";
import { briefJson } from "../formats/brief/json.ts";
import { refusingLeaks } from "../formats/brief/no-leak.ts";
import { parseBrief } from "../formats/brief/parse.ts";
import { resolveBrief } from "../formats/brief/resolve.ts";
import type { Brief } from "../formats/brief/types.ts";
import { viewBrief } from "../formats/brief/view.ts";
import { FormatError, type Note } from "../formats/notes.ts";
import { SCOPES, type Scope } from "../formats/scope.ts";
import { EXIT_FINDINGS, Failure, readInput } from "./failure.ts";
import { located, printJson } from "./report.ts";

export type Kind = "brief" | "audience" | "source";

/** By its name or its front matter. Anything in doubt is held to a brief's stricter rules. */
export function kindOf(file: string, bytes: Uint8Array): Kind {
  const start = new TextDecoder().decode(bytes.subarray(0, 4096)).replaceAll("\0", "");
  if (/^\s*document_type\s*:/m.test(start)) return "brief";
  return /audience/i.test(basename(file)) || /^audiencemd\s*:|^#+ *(?:AUDIENCE\.md|primary audiences?)/im.test(start)
    ? "audience"
    : "brief";
}

function failureOf(error: unknown, file: string, exitCode: number): unknown {
  if (!(error instanceof FormatError)) return error;
  return new Failure(error.errors.map((problem) => located(file, "error", problem)).join("\n"), exitCode);
}

/** Reads a file that another step needs, and stops with its errors if it is not valid. */
export function loadFile<Parsed>(file: string, parse: (bytes: Uint8Array) => Parsed, exitCode: number): Parsed {
  try {
    return parse(readInput(file));
  } catch (error) {
    throw failureOf(error, file, exitCode);
  }
}

/** The same, for a reader that takes its time. */
export function readFileWith<Read>(
  file: string,
  read: (bytes: Uint8Array) => Promise<Read>,
  exitCode: number,
): Promise<Read> {
  return read(readInput(file)).catch((error: unknown) => Promise.reject(failureOf(error, file, exitCode)));
}

/** Sorts one or two briefs into the one to write for and its parent, in whichever order they were given. */
export function familyOf(briefs: readonly Brief[]): [brief: Brief, parent: Brief | undefined] {
  const brand = briefs.find(({ frontmatter }) => frontmatter.document_type === "brand-brief");
  const [only, second] = briefs;
  if (only && !second) return [only, undefined];
  const parent = briefs.find(({ frontmatter }) => frontmatter.document_type === "operator-brief");
  if (!brand || !parent || briefs.length > 2)
    throw new Failure("Give one brief, or one operator-brief and one brand-brief.");
  const wanted = brand.frontmatter.parent_operator_id;
  const given = parent.frontmatter.operator_id;
  if (wanted !== given) throw new Failure(`The brand's parent is "${wanted}", but the operator brief is "${given}".`);
  return [brand, parent];
}

interface Validation {
  file: string;
  kind: Kind;
  valid: boolean;
  errors: Note[];
  warnings: Note[];
  /** Each section of a brief, with the scope that it ends up with. */
  sections?: Record<string, Scope>;
}

function validateOne(file: string, given: Kind | undefined): Validation {
  const bytes = readInput(file);
  const kind = given ?? kindOf(file, bytes);
  try {
    if (kind === "audience") return { file, kind, valid: true, errors: [], warnings: parseAudience(bytes).warnings };
    const brief = parseBrief(bytes);
    for (const scope of SCOPES) refusingLeaks(() => viewBrief(brief, scope));
    return {
      file,
      kind,
      valid: true,
      errors: [],
      warnings: brief.warnings,
      sections: Object.fromEntries(brief.sections.map(({ key, scope }) => [key, scope])),
    };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return { file, kind, valid: false, errors: error.errors, warnings: [] };
  }
}

export function validate(
  files: string[],
  { json, strict, kind }: { json?: boolean; strict?: boolean; kind?: Kind },
): void {
  const results = files.map((file) => validateOne(file, kind));
  if (results.some(({ valid, warnings }) => !valid || (strict && warnings.length > 0)))
    process.exitCode = EXIT_FINDINGS;
  if (json) printJson(results.length === 1 ? results[0] : results);
  for (const { file, kind: read, valid, errors, warnings, sections = {} } of json ? [] : results) {
    for (const problem of errors) console.log(located(file, "error", problem));
    for (const problem of warnings) console.log(located(file, "warning", problem));
    const hidden = Object.entries(sections)
      .filter(([, scope]) => scope !== "public")
      .map(([key, scope]) => `${key} (${scope})`);
    if (valid)
      console.log(
        `${file}: a valid ${read}.${read === "brief" ? ` Hidden from the public: ${hidden.join(", ") || "nothing"}.` : ""}`,
      );
  }
}

export function resolve(operator: string, brand: string, { scope, json }: { scope: Scope; json?: boolean }): void {
  const view = resolveBrief(
    ...familyOf([operator, brand].map((file) => loadFile(file, parseBrief, EXIT_FINDINGS))),
    scope,
  );
  if (json) printJson(briefJson(view));
  else process.stdout.write(view.markdown);
}
