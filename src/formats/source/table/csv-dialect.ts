import Papa from "papaparse";
import { isValue } from "./row.ts";

export interface Shape {
  delimiter: string;
  /** The sampled rows that have the commonest width. */
  rows: string[][];
  /** Their share of the sample. */
  agreement: number;
}

const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_ROWS = 50;
const SAMPLE_LENGTH = 64 * 1024;
/** Excel writes the separator on a first line of its own. */
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*(?=\r|\n)/i;
const LEADING_COMMENTS = /^(?:(?:"?#.*|[ \t,;]*)\r?\n){1,200}/;

function sampleOf(text: string, delimiter: string): string[][] {
  const { data } = Papa.parse<string[]>(text, { delimiter, newline: "\n", preview: 4 * SAMPLE_ROWS });
  return data.filter((row) => row.some((cell) => cell.trim() !== "")).slice(0, SAMPLE_ROWS);
}

/** The delimiter under which most rows have one width. */
export function shapeOf(text: string): Shape {
  const head = text.slice(0, SAMPLE_LENGTH).replace(/\r\n?/g, "\n");
  const declared = SEPARATOR_LINE.exec(head)?.[1];
  const body = head
    .replace(SEPARATOR_LINE, "")
    .replace(LEADING_COMMENTS, (lines) => lines.match(/^#[,;\t|].*\n/m)?.[0] ?? "");
  const shapes = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const sample = sampleOf(withoutPadding(body, delimiter), delimiter);
    const widths = [...new Set(sample.map((row) => row.length))].filter((width) => width > 1);
    const rows =
      widths.map((width) => sample.filter((row) => row.length === width)).sort((a, b) => b.length - a.length)[0] ?? [];
    return { delimiter, rows, agreement: rows.length / (sample.length || 1) };
  });
  // Decimal commas can split the rows of a semicolon file more evenly than its semicolons do.
  const score = ({ delimiter, agreement, rows }: Shape): number =>
    delimiter === "," && rows.every((row) => row.some((cell) => /[;\t]/.test(cell))) ? agreement / 2 : agreement;
  return shapes.reduce((best, shape) => (score(shape) > score(best) ? shape : best));
}

/** A space after the delimiter would keep a quoted cell from being one. */
function withoutPadding(text: string, delimiter: string): string {
  const padded = `${delimiter} "`;
  const opensCell = text
    .slice(0, SAMPLE_LENGTH)
    .split(padded)
    .slice(1)
    .some((rest) => /^[^",;\r\n]/.test(rest));
  return opensCell ? text.replaceAll(padded, `${delimiter}"`) : text;
}

/** A header may start with `#` too: `#,Name` or `# of seats,Plan`. */
function isHeaderLine(line: string, { delimiter, rows }: Shape): boolean {
  const cells = sampleOf(line, delimiter)[0] ?? [];
  if (cells.length !== rows[0]?.length || cells.some((cell) => cell.trim() === "")) return false;
  return cells[0] === "#" || rows[0].some((cell) => isValue(cell.trim()));
}

/** The text with an exporter's lines above the header left blank, so that the others keep their numbers. */
export function bodyOf(text: string, shape: Shape): string {
  const lines = /\r(?!\n)/.test(text) ? text.replace(/\r+\n|\r/g, "\n") : text;
  const body = lines.replace(SEPARATOR_LINE, "").replace(LEADING_COMMENTS, (comments) => {
    const last = comments.trimEnd().split("\n").at(-1) ?? "";
    return comments.replace(/.+/g, (line) => (line === last && isHeaderLine(line, shape) ? line : ""));
  });
  return withoutPadding(body.replaceAll("\uFEFF", ""), shape.delimiter);
}
