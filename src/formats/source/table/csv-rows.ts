import Papa from "papaparse";
import { describeBytes } from "../../limits.ts";
import { refuse } from "../../notes.ts";
import type { Row } from "./row.ts";

/** The parser sees this much at a time, which bounds the size of a row. */
const WINDOW = 512 * 1024;
// A spreadsheet has the same bounds.
const MAX_COLUMNS = 16_384;
const MAX_ROWS = 1_048_576;
const ERROR_VALUE = /^#(?:N\/A|NV|NULL!|DIV\/0!|VALUE!|WERT!|REF!|NAME\?|NUM!|SPILL!|CALC!|#+)$/;

/** Full-width figures as plain ones, on one line. */
export function cleanCell(cell: string): string {
  if (!/[^ -~]|^[ #]| $| {2}/.test(cell)) return cell;
  const text = cell
    .replace(/[０-９％＄￥￡]|(?<=[０-９\d])[．，／－：](?=[０-９\d])/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\u200B\u200E\u200F\u00AD]/g, "")
    .replace(/\s+/g, " ")
    .trim();
  return ERROR_VALUE.test(text) ? "" : text;
}

/** `="0123"` and `'0123` keep a spreadsheet from reading text as a number. */
function unguarded(cell: string): string {
  if (cell[0] !== "=" && cell[0] !== "'") return cell;
  return cell.replace(/^="(.*)"$/, "$1").replace(/^'(?=[\d=+@-])/, "");
}

function countLines(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    if (text[at] === "\n") count++;
  }
  return count;
}

/** Hands over the rows one at a time, since all of them would take many times the memory of the file. */
export function forEachRow(text: string, delimiter: string, visit: (row: Row) => void): void {
  let line = 1;
  let count = 0;
  let isAfterGap = false;
  const readRow = (raw: string[]): void => {
    if (++count > MAX_ROWS) refuse("too_large", line, `The file has over ${MAX_ROWS} rows. Split it.`);
    const width = raw.findLastIndex((cell) => cell.trim() !== "") + 1;
    if (width > MAX_COLUMNS) refuse("too_large", line, `This row has over ${MAX_COLUMNS} columns. Drop some.`);
    const cells = raw.slice(0, width).map((cell) => cell && unguarded(cleanCell(cell)));
    const isBlank = cells.every((cell) => cell === "") || (width === 1 && /^#(?: |$)/.test(cells[0] ?? ""));
    if (!isBlank) visit({ cells, line, isAfterGap });
    isAfterGap = isBlank;
  };
  for (let start = 0; start < text.length; ) {
    const window = text.slice(start, start + WINDOW);
    const isLast = start + WINDOW >= text.length;
    let used = 0;
    Papa.parse<string[]>(window, {
      delimiter,
      newline: "\n",
      // The fast mode splits all its input into lines first.
      fastMode: false,
      step({ data, errors, meta }): void {
        const mayBeCut = !isLast && meta.cursor >= window.length;
        if (mayBeCut && used > 0) return;
        if (errors.some(({ code }) => code === "MissingQuotes")) {
          refuse("csv", line, "A quoted cell never ends. Close its quotation mark.");
        }
        if (mayBeCut) refuse("too_large", line, `This row is over ${describeBytes(WINDOW)}. Shorten or split it.`);
        readRow(data);
        line += countLines(window, used, meta.cursor);
        used = meta.cursor;
      },
    });
    start = isLast ? text.length : start + used;
  }
}
