import { isValue } from "../text/tables.ts";
import { joinWrapped, runsOn } from "../text/wrapping.ts";

/** A row of text, by column. */
export interface Line {
  cells: string[];
  size: number;
  isBold: boolean;
  /** From the baseline above, as a share of the type's size. */
  pitch: number;
  isUnderRule: boolean;
  /** A rule above it crosses the first column, whose cells may span several rows. */
  isUnderLabelRule: boolean;
}

/** What is usual in one table. */
interface Spacing {
  /** Between the lines of a cell, and between rows. They are the same in a table with no padding. */
  linePitch: number;
  rowPitch: number;
  longestLabel: number;
}

/** Lines joined into the rows that a reader sees. */
export function recordsOf(lines: readonly Line[]): Line[] {
  const ruled = lines.filter(({ isUnderRule }) => isUnderRule).length;
  const groups = groupsOf(lines, ({ isUnderRule }) => isUnderRule);
  const isGrid = ruled >= 2 && groups.filter(hasOneValueToAColumn).length > 0.7 * groups.length;
  const spacing = spacingOf(lines);
  const records: Line[] = [];
  for (const group of groups) {
    const isOneRecord =
      isGrid && hasOneValueToAColumn(group) && group.every(({ pitch }, index) => index === 0 || pitch < 1.9);
    for (const [index, line] of group.entries()) {
      const record = records.at(-1);
      if (record && index > 0 && (isOneRecord || isWrapOf(record, line, spacing))) {
        record.cells = record.cells.map((cell, column) => joinCell(cell, line.cells[column] ?? ""));
      } else records.push({ ...line });
    }
  }
  return records;
}

function spacingOf(lines: readonly Line[]): Spacing {
  const pitches = lines
    .slice(1)
    .map(({ pitch }) => pitch)
    .sort((a, b) => b - a);
  return {
    linePitch: Math.max(1.15, pitches.at(-1) ?? 0),
    rowPitch: pitches[Math.floor(pitches.length / 4)] ?? 0,
    longestLabel: Math.max(...lines.map(({ cells }) => cells[0]?.length ?? 0)),
  };
}

export function joinCell(cell: string, more: string): string {
  return cell && more ? joinWrapped(cell, more) : cell || more;
}

export function groupsOf(lines: readonly Line[], startsGroup: (line: Line) => boolean): Line[][] {
  const groups: Line[][] = [];
  for (const line of lines) {
    if (groups.length === 0 || startsGroup(line)) groups.push([]);
    groups.at(-1)?.push(line);
  }
  return groups;
}

function hasOneValueToAColumn(lines: readonly Line[]): boolean {
  const labelled = lines.filter(({ cells }) => cells.filter(Boolean).slice(1).some(isValue));
  const [first, second] = labelled;
  return lines.length <= 12 && !(first && second && clash(first, second));
}

function clash(a: Line, b: Line): boolean {
  return a.cells.some((cell, column) => isValue(cell) && isValue(b.cells[column] ?? ""));
}

/** Whether a line is the rest of the cells above it. */
function isWrapOf(record: Line, line: Line, { linePitch, rowPitch, longestLabel }: Spacing): boolean {
  const isRowApart = line.pitch > 1.8 || (line.pitch > 1.3 * linePitch && line.pitch > 0.9 * rowPitch);
  if (isRowApart || clash(record, line)) return false;
  // Cells that are centred on their row's height sit half a line apart.
  if (line.pitch < 0.95) return true;
  const shared = line.cells.flatMap((cell, column) => (cell && record.cells[column] ? [column] : []));
  const runOn = shared.filter((column) => runsOn(record.cells[column] ?? "", line.cells[column] ?? ""));
  const isPartial = line.cells.includes("");
  const isTight = line.pitch < 0.87 * rowPitch;
  if (line.cells[0] === "") return isTight || !line.cells.some(isValue);
  if (isTight && (isPartial || record.isBold === line.isBold)) return true;
  const isLabelWrapped = runOn[0] === 0 && (!/^\p{Ll}/u.test(record.cells[0] ?? "") || isPartial);
  const [label = "", ...others] = line.cells;
  const isLabelFull = (record.cells[0]?.length ?? 0) + label.search(/ |$/) >= Math.max(longestLabel, 18);
  const isRestOfLabel = isLabelFull && line.pitch < 1.4 && line.isBold === record.isBold && !others.some(Boolean);
  return isLabelWrapped || isRestOfLabel || (line.size < 0.9 * record.size && isPartial);
}
