import Papa from "papaparse";

/** CSV whose cells stay text in a spreadsheet: one that could start a formula gets a leading apostrophe. */
export function writeCsv(header: readonly string[], rows: readonly (readonly string[])[]): string {
  // The mark tells Excel that it is UTF-8.
  return `\uFEFF${Papa.unparse([header, ...rows] as string[][], { escapeFormulae: /^[\s\p{Cc}]*[=+\-@＝＋－＠]|^[\t\r]/u, quotes: true })}\r\n`;
}
