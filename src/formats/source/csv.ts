import Papa from "papaparse";
import { fieldKeyOf } from "../names.ts";
import { refuse } from "../notes.ts";

const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_ROWS = 50;

function rowsOf(text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> {
  return Papa.parse<string[]>(text, { delimiter, preview, skipEmptyLines: "greedy" });
}

function prepare(text: string): { body: string; declared: string | undefined } {
  const body = text.replace(/\r\n?/g, "\n");
  // Excel writes the separator on a first line of its own.
  const [line = "", declared] = /^"?sep=(.)"?\n/i.exec(body) ?? [];
  return { body: "\n".repeat(line ? 1 : 0) + body.slice(line.length), declared };
}

/** The delimiter under which most rows have one width, that width, and the share of rows that have it. */
function shapeOf(text: string): { delimiter: string; rows: string[][]; agreement: number } {
  const { body, declared } = prepare(text.slice(0, 64 * 1024));
  const shapes = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const sample = rowsOf(body, delimiter, SAMPLE_ROWS).data;
    const widths = [...new Set(sample.map((row) => row.length))].filter((width) => width > 1);
    const rows =
      widths.map((width) => sample.filter((row) => row.length === width)).sort((a, b) => b.length - a.length)[0] ?? [];
    return { delimiter, rows, agreement: rows.length / (sample.length || 1) };
  });
  return shapes.reduce((best, shape) => (shape.agreement > best.agreement ? shape : best));
}

export function looksLikeCsv(text: string): boolean {
  const { rows, agreement, delimiter } = shapeOf(text);
  const header = rows.find(isHeader) ?? [];
  const isProse =
    header.some((cell) => cell.length > 60 || /^\s*[-*#>] |[.!?]$|: /.test(cell)) ||
    (delimiter === "," && header.some((cell) => /^\d{3}\b/.test(cell)));
  return (
    rows.length >= 2 &&
    agreement >= 0.6 &&
    header.length > 1 &&
    !isProse &&
    !/^\s*\|?\s*:?-{3}/m.test(text.slice(0, 2000))
  );
}

function isHeader(row: readonly string[]): boolean {
  return row.filter((cell) => cell.trim() !== "").length > 1;
}

/** Each row becomes one line that names its columns, so that a figure keeps what it measures. */
export function csvToMarkdown(text: string): string {
  const { body } = prepare(text);
  const { delimiter, rows: sample } = shapeOf(text);
  const { data, errors } = rowsOf(body, delimiter);
  const unclosed = errors.find(({ code }) => code === "MissingQuotes");
  if (unclosed)
    refuse(
      "csv",
      body.slice(0, unclosed.index).split("\n").length,
      "A quoted cell never ends. Close its quotation mark.",
    );
  const clean = (cell: string): string =>
    cell
      .replace(/\s+/g, " ")
      .trim()
      .replace(/^'(?=[\d=+-])/, "");
  const first = Math.max(
    0,
    data.findIndex((row) => isHeader(row) && row.length >= (sample[0]?.length ?? 0)),
  );
  // A row with gaps above a full row of words only groups the columns.
  const isGrouping =
    data[first]?.slice(1).includes("") &&
    data[first + 1]?.every((cell) => /^\D+$/.test(cell)) &&
    data.length > first + 2;
  const headerAt = first + (isGrouping ? 1 : 0);
  const names = (data[headerAt] ?? []).map((cell) => spokenKey(clean(cell)));
  const titles = data.slice(0, headerAt).map((row) => `# ${row.map(clean).join(" ").trim()}`);
  const lines = data.slice(headerAt + 1).map(
    (row) =>
      `- ${row
        .map((cell, index) => (names[index] ? `${names[index]}: ${clean(cell)}` : clean(cell)))
        .filter(Boolean)
        .join("; ")}`,
  );
  return [...titles, ...(lines.length > 0 ? lines : [names.join("; ")])].join("\n");
}

/** `onTimeRate` and `on_time_rate` read as `on time rate`. Units such as `(%)` are kept. */
export function spokenKey(key: string): string {
  return /^[\w-]+$/.test(key)
    ? fieldKeyOf(key.slice(0, 80)).replaceAll("_", " ")
    : key.slice(0, 80).replace(/\s+/g, " ");
}
