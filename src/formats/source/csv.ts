import type { Reading } from "./source.ts";
import { spokenKey } from "./table/columns.ts";
import { Conventions } from "./table/conventions.ts";
import { bodyOf, shapeOf } from "./table/csv-dialect.ts";
import { forEachRow } from "./table/csv-rows.ts";
import { RowsWriter } from "./table/rows-writer.ts";
import { textAllowance } from "./table/text-buffer.ts";

export { spokenKey };

export function looksLikeCsv(text: string): boolean {
  const { rows, agreement, delimiter } = shapeOf(text);
  const header = rows.find((row) => row.filter((cell) => cell.trim() !== "").length > 1) ?? [];
  const isProse =
    header.some((cell) => cell.length > 60 || /^\s*[-*#>] |(?<!\b(?:No|Nr))[.!?]$|: /.test(cell.trimEnd())) ||
    (delimiter === "," && header.some((cell) => /^\d{3}\b/.test(cell)));
  return (
    rows.length >= 2 &&
    agreement >= 0.6 &&
    header.length > 1 &&
    !isProse &&
    !/^\s*\|?\s*:?-{3}/m.test(text.slice(0, 2000))
  );
}

/** Reads the file twice, since its last row may be the one that shows how numbers and dates are written. */
export function readCsv(text: string): Reading & { markdown: string } {
  const shape = shapeOf(text);
  const body = bodyOf(text, shape);
  const conventions = new Conventions(shape.delimiter);
  forEachRow(body, shape.delimiter, (row) => conventions.learn(row));
  const writer = new RowsWriter(textAllowance(), {
    readName: spokenKey,
    readCell: (cell, name, column, line) => conventions.read(cell, name, column, line),
  });
  forEachRow(body, shape.delimiter, (row) => writer.add(row));
  return { markdown: writer.end(), warnings: conventions.warnings };
}
