/** A row that has some text, from a CSV file, a sheet or a document's table. */
export interface Row {
  /** By column. An empty cell is "". */
  cells: string[];
  line: number;
  /** An empty row is above it. */
  isAfterGap: boolean;
  /** It is bold throughout, or marked as a header. */
  isEmphasised?: boolean;
  /** Its first cell is bold, and the others are not. */
  hasBoldLabel?: boolean;
  /** The columns that only repeat the cell to their left, with which they are merged. */
  merged?: ReadonlySet<number>;
}

export type CellKind = "empty" | "words" | "year" | "date" | "number";

const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|kr\.?|zł)`;
const NUMBER = new RegExp(
  String.raw`^[(<>~≈+−-]{0,2} ?${CURRENCY}? ?[(−-]?\.?\d[\d.,'’ ]*(?:E[+-]?\d+)?(?:[kmbx×]|bn| ?(?:million|billion))? ?(?:%|${CURRENCY})?[+)]?$`,
  "iu",
);
const DATE =
  /^(?:\d{1,4}[./-]\d{1,2}[./-]\d{1,4}(?:[ T].{4,20})?|(?:\d{1,2}[ -])?\p{L}{3,9}(?: \d{1,2},)?[ -](?:19|20)\d\d)$/u;

export function kindOf(cell: string | undefined): CellKind {
  if (!cell) return "empty";
  if (cell.length > 40) return "words";
  if (/^(?:19|20)\d\d$/.test(cell)) return "year";
  if (NUMBER.test(cell) && !/^\d{1,2}\.\d{1,2}\.\d{4}$/.test(cell)) return "number";
  return DATE.test(cell) ? "date" : "words";
}

export function isValue(cell: string | undefined): boolean {
  const kind = kindOf(cell);
  return kind !== "empty" && kind !== "words";
}

/** The columns in which a row has text of its own. */
export function filledColumns({ cells, merged }: Row): number[] {
  const columns: number[] = [];
  cells.forEach((cell, column) => {
    if (cell !== "" && !merged?.has(column)) columns.push(column);
  });
  return columns;
}

export function filledCells(row: Row): string[] {
  return filledColumns(row).map((column) => row.cells[column] ?? "");
}
