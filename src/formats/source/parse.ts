import { decodeText } from "../decode.ts";
import { describeBytes, MAX_SOURCE_BYTES, MAX_SOURCE_TEXT } from "../limits.ts";
import { refuse } from "../notes.ts";
import { csvToMarkdown, looksLikeCsv } from "./csv.ts";
import { htmlToMarkdown } from "./html.ts";
import { jsonToMarkdown, readJson } from "./json.ts";
import type { Source, SourceFormat } from "./source.ts";

/** Blanks a chat's code fence around data, or an exporter's comments above it, and keeps the line numbers. */
function unwrapped(text: string): string {
  const trimmed = text.trimEnd();
  const isFenced = /^\s*```(?:json|csv|tsv|html)\s/i.test(text) && trimmed.endsWith("\n```");
  return (isFenced ? trimmed.slice(0, -3).replace(/```\w+/, "") : text).replace(
    /^(?:\/\/.*\r?\n)+(?=[[{])/,
    (comments) => comments.replace(/.+/g, ""),
  );
}

function detectFormat(text: string): SourceFormat {
  const start = text.trimStart().slice(0, 2000);
  if (/^(?:\{\s*["}]|\[\s*[{[\]"])/.test(start) || (/^\[\s*-?\d/.test(start) && "value" in readJson(text)))
    return "json";
  if (
    /^<(?:!doctype|\?xml|!--|[a-z][a-z\d]*[\s>])/i.test(start) &&
    /<\/[a-z][a-z\d]*>|<(?:p|br|li)>/i.test(text) &&
    !/^#{1,6} /m.test(start)
  )
    return "html";
  if (/^#{1,6} /m.test(start)) return "markdown";
  return looksLikeCsv(text) ? "csv" : "text";
}

/** Reads a source of facts. Its format is told from its content unless given. `url` is where HTML came from. */
export function parseSource(
  input: Uint8Array | string,
  options: { format?: SourceFormat | undefined; url?: string | undefined } = {},
): Source {
  const { text: decoded, warnings } = decodeText(input, MAX_SOURCE_BYTES);
  const text = unwrapped(decoded);
  const format = options.format ?? detectFormat(text);
  const markdown = toMarkdown(text, format, options.url);
  if (markdown.trim() === "") refuse("empty", 1, "The source has no text.");
  if (markdown.length > MAX_SOURCE_TEXT) {
    refuse(
      "too_large",
      1,
      `With its column names on every row, the source is over ${describeBytes(MAX_SOURCE_TEXT)}. Drop columns or split it.`,
    );
  }
  return { format, markdown, warnings };
}

function toMarkdown(text: string, format: SourceFormat, url: string | undefined): string {
  if (format === "csv") return csvToMarkdown(text);
  if (format === "html") {
    const { markdown, tooDeep } = htmlToMarkdown(text, url);
    return tooDeep ? refuse("html", 1, "The HTML is nested too deeply to read.") : markdown;
  }
  if (format !== "json") return text.replace(/\r\n?/g, "\n");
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
