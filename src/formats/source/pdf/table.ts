import { isValue, namesColumns, namesSizes } from "../text/tables.ts";
import type { Table } from "./blocks.ts";
import { between, type Extent, extentOf, overlap, type Row, type Rule, type Run } from "./geometry.ts";
import { groupsOf, joinCell, type Line, recordsOf } from "./records.ts";

const MAX_HEADER_LINES = 4;

/** Rows of text as a table, with each wrapped cell made whole. */
export function tableOf(rows: readonly Row[], rules: readonly Rule[]): Table {
  const columns = columnsOf(rows);
  const lines = rows.map((row, index): Line => {
    const above = rows[index - 1];
    return {
      cells: cellsOf(row, columns, index === 0),
      size: row.size,
      isBold: row.runs.every(({ isBold }) => isBold),
      pitch: above ? (row.y - above.y) / Math.max(row.size, above.size) : 0,
      isUnderRule: above !== undefined && isRuledBetween(above, row, rules, columns),
      isUnderLabelRule: above !== undefined && isRuledBetween(above, row, rules, columns.slice(0, 1)),
    };
  });
  const records = recordsOf(lines);
  const header = records.slice(0, headerLength(records));
  const names =
    header[0]?.cells.map((_, column) => header.map(({ cells }) => cells[column] ?? "").reduce(joinCell)) ?? [];
  return { kind: "table", names, rows: withLabelsSpread(records.slice(header.length)), columns };
}

/** How many of the first records name the columns. */
function headerLength(records: readonly Line[]): number {
  const [first, ...body] = records;
  if (!first || body.length === 0) return 0;
  const isSetApart = first.isBold && !body.at(-1)?.isBold && !first.cells.some((cell) => /\p{Sc} ?\d/u.test(cell));
  const isPairs =
    first.cells.length === 2 && !body.every(({ cells: [, value = ""] }) => isValue(value) || value === "");
  if (body.every(({ cells }) => namesSizes(first.cells, cells))) return 1;
  if (!isSetApart && (isPairs || !namesColumns(first.cells))) return 0;
  if (!body.some(({ cells }) => cells.some(isValue))) return 1;
  const isGrouping = new Set(first.cells).size < first.cells.length;
  const further = body.findIndex(({ cells, isBold }, index) => {
    const isNames = cells.slice(1).some(Boolean) && namesColumns(cells) && !cells.some((cell) => /^[✓✔✗✘]/.test(cell));
    const isLikeFirst =
      (cells[0] === "" && !cells.some(isValue)) || (isBold && isSetApart) || (isGrouping && index === 0);
    return !isNames || !isLikeFirst || index >= MAX_HEADER_LINES - 1;
  });
  return 1 + Math.max(further, 0);
}

/** A label in a cell that spans several ruled rows is true of each. */
function withLabelsSpread(records: readonly Line[]): string[][] {
  const groups = groupsOf(records, ({ isUnderLabelRule }) => isUnderLabelRule);
  return groups.flatMap((group) => {
    const labels = group.map(({ cells }) => cells[0]).filter(Boolean);
    const shared = groups.length > 1 && labels.length === 1 ? labels[0] : undefined;
    return group.map(({ cells }) => (shared ? cells.with(0, shared) : cells));
  });
}

/** The fullest rows set the columns, so that a cell which spans two does not make them one. */
export function columnsOf(rows: readonly Row[]): Extent[] {
  const columns: (Extent & { rows: Set<Row> })[] = [];
  for (const row of rows.toSorted((a, b) => b.runs.length - a.runs.length)) {
    for (const run of row.runs) {
      const [column, another] = columns.filter((candidate) => overlap(candidate, run) > 0);
      if (!column) columns.push({ left: run.left, right: run.right, rows: new Set([row]) });
      else if (!another) Object.assign(column, extentOf([column, run]), { rows: column.rows.add(row) });
    }
  }
  columns.sort((a, b) => a.left - b.left);
  // A name set left over figures set right makes two columns that no row has both of.
  const fullest = Math.max(...rows.map(({ runs }) => runs.length));
  while (columns.length > fullest) {
    const pairs = columns.slice(1).flatMap((right, index) => {
      const left = columns[index];
      return left && ![...left.rows].some((row) => right.rows.has(row)) ? [{ left, right, index }] : [];
    });
    const [nearest] = pairs.sort((a, b) => overlap(b.left, b.right) - overlap(a.left, a.right));
    if (!nearest) break;
    const { left, right, index } = nearest;
    columns.splice(index, 2, { ...extentOf([left, right]), rows: new Set([...left.rows, ...right.rows]) });
  }
  return columns.map(({ left, right }) => ({ left, right }));
}

export function columnOf(run: Extent, columns: readonly Extent[]): number {
  const overlaps = columns.map((column) => overlap(column, run));
  return overlaps.indexOf(Math.max(...overlaps));
}

function cellsOf({ runs }: Row, columns: readonly Extent[], isFirst: boolean): string[] {
  const cells = columns.map(() => "");
  const placesOf = (run: Run): number[] => {
    const crossed = columns.flatMap((column, index) => (overlap(column, run) > 0 ? [index] : []));
    if (crossed.length < 2) return [columnOf(run, columns)];
    return crossed[0] === 0 || !(isFirst || runs.length > 1) ? crossed.slice(0, 1) : crossed;
  };
  for (const run of runs) for (const index of placesOf(run)) cells[index] = `${cells[index]} ${run.text}`.trim();
  return cells;
}

/** Whether a rule parts two rows in most of some columns. An underline is no wider than its words. */
export function isRuledBetween(above: Row, below: Row, rules: readonly Rule[], columns: readonly Extent[]): boolean {
  const candidates = between(rules, ({ at }) => at, above.y + 0.1 * above.size, below.y - 0.6 * below.size);
  const crossed = columns.filter((column) =>
    candidates.some(({ from, to }) => overlap(column, { left: from, right: to }) > 0.8 * (column.right - column.left)),
  );
  return crossed.length >= Math.max(Math.min(2, columns.length), columns.length / 2);
}
