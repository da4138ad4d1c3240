import { binaryString, decodeText, refuseOver } from "../decode.ts";
import { describeBytes, MAX_SOURCE_BYTES, MAX_SOURCE_TEXT } from "../limits.ts";
import { refuse } from "../notes.ts";
import { looksLikeCsv, readCsv } from "./csv.ts";
import { EMAIL_HEAD_LENGTH, looksLikeEmail, readEmail } from "./email.ts";
import { declaredCharset, readHtml } from "./html.ts";
import { jsonToMarkdown, readJson } from "./json.ts";
import { readWriting } from "./markdown.ts";
import type { Reading, Source, SourceFormat } from "./source.ts";

/** Blanks a chat's code fence around data, or an exporter's comments above it, and keeps the line numbers. */
function unwrapped(text: string): string {
  const trimmed = text.trimEnd();
  const isFenced = /^\s*```(?:json|csv|tsv|html)\s/i.test(text) && trimmed.endsWith("\n```");
  return (isFenced ? trimmed.slice(0, -3).replace(/```\w+/, "") : text).replace(
    /^(?:\/\/.{0,1000}\r?\n){1,100}(?=[[{])/,
    (comments) => comments.replace(/.+/g, ""),
  );
}

/** An exporter's comments stand straight above the header. Markdown has further headings or sentences below. */
function isCommentedCsv(text: string, start: string): boolean {
  const rows = start.replace(/^(?:#.*(?:\r\n?|\n)(?:[ \t]*(?:\r\n?|\n))?)+/, "");
  return rows !== start && !/^#{1,6} |[.!?]$/m.test(rows) && looksLikeCsv(text);
}

function detectFormat(text: string): SourceFormat {
  if (looksLikeEmail(text.slice(0, EMAIL_HEAD_LENGTH))) return "email";
  const start = text.trimStart().slice(0, 2000);
  if (/^(?:\{\s*["}]|\[\s*[{[\]"])/.test(start) || (/^\[\s*-?\d/.test(start) && "value" in readJson(text)))
    return "json";
  if (
    /^<(?:!doctype|\?xml|!--|[a-z][a-z\d]*[\s>])/i.test(start) &&
    /<\/[a-z][a-z\d]*>|<(?:p|br|li)>/i.test(text) &&
    !/^#{1,6} /m.test(start)
  )
    return "html";
  if (/^#{1,6} /m.test(start)) return isCommentedCsv(text, start) ? "csv" : "markdown";
  return looksLikeCsv(text) ? "csv" : "text";
}

/** Reads a source of facts. Its format is told from its content unless given. `url` is where HTML came from. */
export function parseSource(
  input: Uint8Array | string,
  options: { format?: SourceFormat | undefined; url?: string | undefined } = {},
): Source {
  refuseOver(input, MAX_SOURCE_BYTES);
  const isBytes = typeof input !== "string";
  // Each part of an email has an encoding of its own, so the file is not decoded as a whole.
  const mayBeEmail = isBytes && (options.format ?? "email") === "email";
  if (mayBeEmail && looksLikeEmail(binaryString(input.subarray(0, EMAIL_HEAD_LENGTH))))
    return sourceOf("email", readEmail(input));
  const { format, reading } = readText(input, options.format, options.url);
  return sourceOf(format, reading);
}

/** Apart from `sourceOf`, so that the decoded file can be freed before the Markdown is joined up. */
function readText(
  input: Uint8Array | string,
  given: SourceFormat | undefined,
  url: string | undefined,
): { format: SourceFormat; reading: Reading } {
  const charset = typeof input === "string" ? undefined : declaredCharset(input);
  const { text: decoded, warnings } = decodeText(input, MAX_SOURCE_BYTES, charset);
  const text = unwrapped(decoded);
  const format = given ?? detectFormat(text);
  if (format === "email") return { format, reading: readEmail(new TextEncoder().encode(text)) };
  if (format !== "csv") return { format, reading: { markdown: toMarkdown(text, format, url), warnings } };
  const table = readCsv(text);
  return { format, reading: { ...table, warnings: [...warnings, ...table.warnings] } };
}

/** What a reader gave as a source, unless it is empty or too long. */
export function sourceOf(format: SourceFormat, reading: Reading): Source {
  const parts = "parts" in reading ? reading.parts.filter((part) => part.markdown !== "") : [];
  const markdown = "parts" in reading ? parts.map((part) => part.markdown).join("\n\n") : reading.markdown;
  if (markdown.length > MAX_SOURCE_TEXT) {
    refuse(
      "too_large",
      1,
      `With its column names on every row, the source is over ${describeBytes(MAX_SOURCE_TEXT)}. Drop columns or split it.`,
    );
  }
  if (markdown.trim() === "") refuse("empty", 1, "The file has no text.");
  return { format, markdown, ...(parts.length > 0 && { parts }), warnings: reading.warnings };
}

function toMarkdown(text: string, format: SourceFormat, url: string | undefined): string {
  if (format === "html") return readHtml(text, url);
  if (format !== "json") return readWriting(text, format === "text" ? "text" : "markdown");
  const json = readJson(text);
  return "value" in json
    ? jsonToMarkdown(json.value)
    : refuse("json", json.line, 'This is not valid JSON. Fix it, or store it with the format "text".');
}

/** A source that came with a draft is never refused: what cannot be read as data is read as text. */
export function readLeniently(text: string): Source {
  try {
    return parseSource(text);
  } catch {
    return { format: "text", markdown: text, warnings: [] };
  }
}
