import { readDate } from "../dates.ts";
import type { FrontMatter, YamlValue } from "../front-matter.ts";
import { fieldKeyOf, slugOf, unquote } from "../names.ts";
import { type Note, note, quoted } from "../notes.ts";
import { type BriefFrontmatter, DOCUMENT_TYPES, type DocumentType } from "./types.ts";

export const SPEC_VERSION = "0.1.0";
export const SPEC_URL = "https://theintegrityframework.org/specs/brief-md/v0.1.0";

type Reading = { value: string } | { problem: string };

const matching =
  (pattern: RegExp, problem: string) =>
  (value: string): Reading =>
    pattern.test(value) ? { value } : { problem };
const slug = matching(/^[a-z0-9][a-z0-9-]{0,63}$/, "must be at most 64 lower-case letters, digits and hyphens");
const semver = matching(/^\d+\.\d+\.\d+$/, "must be three numbers, such as 1.0.0");

const READERS = new Map<string, (value: string) => Reading>([
  ["spec_version", (v) => (/^v?0\.1(?:\.0)?$/.test(v) ? { value: SPEC_VERSION } : { problem: "must be 0.1.0" })],
  ["spec_url", matching(/^https?:\/\/[\w.~:/?#@!$&'()*+,;=%-]+$/, `must be a URL, such as ${SPEC_URL}`)],
  ["document_type", readDocumentType],
  ["last_updated", readLastUpdated],
  ...["operator_id", "parent_operator_id", "brand_id", "journalist_id"].map((key) => [key, slug] as const),
  ...["operator_version", "brand_version", "journalist_version"].map((key) => [key, semver] as const),
]);

const EXAMPLES: Readonly<Record<string, string>> = {
  spec_version: SPEC_VERSION,
  spec_url: SPEC_URL,
  document_type: "operator-brief",
  last_updated: "YYYY-MM-DD",
  operator_version: "1.0.0",
  brand_version: "1.0.0",
  parent_operator_id: "your-operators-id",
};

const REQUIRED: Readonly<Record<DocumentType, readonly string[]>> = {
  "operator-brief": ["operator_id", "operator_version"],
  "brand-brief": ["brand_id", "parent_operator_id"],
  "journalist-brief": ["journalist_id"],
};

function readDocumentType(written: string): Reading {
  const value = DOCUMENT_TYPES.find((type) => type === slugOf(written));
  return value ? { value } : { problem: `must be one of ${DOCUMENT_TYPES.join(", ")}` };
}

function readLastUpdated(written: string): Reading {
  const date = readDate(written);
  return "iso" in date ? { value: date.iso } : { problem: `${date.problem}. Write it as YYYY-MM-DD` };
}

/** Validates and normalises the front matter's fields. `sections` is left empty for the caller to fill. */
export function readMetadata(frontMatter: FrontMatter, errors: Note[], warnings: Note[]): BriefFrontmatter {
  const top = frontMatter.lines[0]?.number ?? 1;
  const values = new Map<string, YamlValue>();
  for (const { key, value, line } of frontMatter.entries) {
    const name = fieldKeyOf(key);
    const read = READERS.get(name);
    if (!read) values.set(name === "sections" ? name : key, value);
    if (!read || value === "") continue;
    const reading = typeof value === "string" ? read(unquote(value.trim())) : { problem: "must be one value" };
    const shown = typeof value === "string" ? ` ${quoted(value)}` : "";
    if ("problem" in reading) errors.push(note("invalid_field", line, `${name}${shown} ${reading.problem}.`));
    if (values.has(name)) errors.push(note("duplicate_key", line, `${name} is given twice. Keep one.`));
    values.set(name, "value" in reading ? reading.value : value);
  }
  const type = DOCUMENT_TYPES.find((known) => known === values.get("document_type"));
  if (type === "brand-brief") readParent(values, top, errors);
  const missing = (keys: readonly string[]): Note[] =>
    keys
      .filter((key) => !values.has(key))
      .map((key) => note("missing_field", top, `Add "${key}: ${EXAMPLES[key] ?? "your-id"}" to the front matter.`));
  errors.push(...missing(["spec_version", "document_type", "last_updated", ...(type ? REQUIRED[type] : [])]));
  warnings.push(...missing(type === "brand-brief" ? ["spec_url", "brand_version"] : ["spec_url"]));
  return { ...Object.fromEntries(values), sections: {} } as BriefFrontmatter;
}

/** On a brand, `operator_id` is the older name of `parent_operator_id`. */
function readParent(values: Map<string, YamlValue>, line: number, errors: Note[]): void {
  const alias = values.get("operator_id");
  const parent = values.get("parent_operator_id");
  if (alias && !parent) values.set("parent_operator_id", alias);
  if (alias && parent && alias !== parent) {
    errors.push(note("invalid_field", line, "operator_id and parent_operator_id name different parents. Keep one."));
  }
}
