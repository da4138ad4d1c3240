import { isValue } from "../text/tables.ts";
import { endsSentence } from "../text/wrapping.ts";
import { between, coverOf, type Extent, extentOf, overlap, type Row, type Rule } from "./geometry.ts";

/** Rows, by index, that stand in two or more columns. */
export interface Band {
  start: number;
  end: number;
}

const MIN_GUTTER = 3;
const MAX_COVER = 100;

/** The first band from a row on. One wide gap in one line of a paragraph is not a band. */
export function nextBand(rows: readonly Row[], from: number, uprights: readonly Rule[]): Band | undefined {
  for (let seed = from; seed < rows.length; seed++) {
    if (!isSideBySide(rows, seed, seed + 1)) continue;
    const band = bandFrom(rows, seed, from, uprights);
    const sideBySide = rows.slice(seed, band.end).filter((_, index) => !isAlone(rows, seed + index));
    if (sideBySide.length > 1 || coverOf(rows[seed]?.runs ?? [], 1.5 * (rows[seed]?.size ?? 0)).length > 1) return band;
  }
  return undefined;
}

/** A band runs on for as long as some gutter stays clear. */
function bandFrom(rows: readonly Row[], seed: number, earliest: number, uprights: readonly Rule[]): Band {
  let cover = coverOf(rows[seed]?.runs ?? [], MIN_GUTTER);
  let end = seed + 1;
  let widestGap = 0;
  let fullRows = 0;
  for (let row = rows[end]; row && cover.length < MAX_COVER; row = rows[++end]) {
    const above = rows[end - 1] ?? row;
    const next = coverOf([...cover, ...row.runs], MIN_GUTTER);
    const gap = (row.y - row.size - above.y) / Math.min(row.size, above.size);
    if (above.runs.length > 1) fullRows++;
    const isSpaced = gap > Math.max(0.7, 1.2 * widestGap);
    const isOther =
      gap > Math.max(3.5, 2 * widestGap) ||
      isHeading(rows, end, cover, gap) ||
      (fullRows > 1 && startsAnew(above, row, cover, isSpaced));
    if (next.length < 2 || (isOther && !areInOneGrid(above, row, cover, uprights))) break;
    cover = next;
    widestGap = Math.max(widestGap, gap);
  }
  end = startOfWhatFollows(rows, seed, end);
  while (end - 1 > seed && isAfterword(rows, end - 1, cover)) end--;
  let start = seed;
  while (start > earliest && opensColumn(rows, start - 1, cover)) start--;
  return { start, end };
}

/** Whether a row has two runs, or is level with part of its neighbour and beside it. */
function isSideBySide(rows: readonly Row[], index: number, neighbourIndex: number): boolean {
  const [row, neighbour] = [rows[index], rows[neighbourIndex]];
  if (!row) return false;
  if (row.runs.length > 1) return true;
  if (!neighbour || Math.abs(neighbour.y - row.y) > 1.05 * Math.max(row.size, neighbour.size)) return false;
  return neighbour.runs.every((run) => overlap(run, extentOf(row.runs)) < -MIN_GUTTER);
}

function isAlone(rows: readonly Row[], index: number): boolean {
  return !isSideBySide(rows, index, index - 1) && !isSideBySide(rows, index, index + 1);
}

/** Whether a rule between columns runs on from one row to the next, whole or a cell at a time. */
function areInOneGrid(above: Row, row: Row, cover: readonly Extent[], uprights: readonly Rule[]): boolean {
  const inner = between(uprights, ({ at }) => at, cover[0]?.right ?? 0, cover.at(-1)?.left ?? 0);
  return inner
    .filter(({ from, to }) => from < above.y && to > above.y - 1)
    .some(
      ({ at, to }) =>
        to > row.y || inner.some((next) => Math.abs(next.at - at) < 1 && next.from < to + 2 && next.to > row.y),
    );
}

function isHeading(rows: readonly Row[], index: number, cover: readonly Extent[], gap: number): boolean {
  const [above, row] = [rows[index - 1], rows[index]];
  if (!above || !row || !isAlone(rows, index) || gap < 0.4) return false;
  return row.size > 1.12 * above.size && row.runs.every(({ left }) => left < (cover[0]?.right ?? 0));
}

/** Other columns, or a new header, start something else even if a gutter happens to run on through it. */
function startsAnew(above: Row, row: Row, cover: readonly Extent[], isSpaced: boolean): boolean {
  const hasValue = ({ runs }: Row): boolean => runs.some(({ text }) => isValue(text));
  const startsLeaders = row.runs[0]?.hasLeader && above.runs.length > row.runs.length && !above.runs[0]?.hasLeader;
  const areHeadings = row.runs.length > 1 && row.runs.every(({ size }) => size > 1.12 * above.size);
  if (startsLeaders || (areHeadings && hasValue(above) && !hasValue(row))) return true;
  const misfits = row.runs.filter((run) => cover.filter((column) => overlap(column, run) > 0).length !== 1);
  const isHeader = row.runs.length > 1 && row.runs.every(({ isBold }) => isBold) && !hasValue(row) && hasValue(above);
  return isSpaced && (misfits.length >= row.runs.length / 2 || isHeader);
}

/** Short lines under a table or some cards leave a gutter clear too. They start further left, or after a gap. */
function startOfWhatFollows(rows: readonly Row[], seed: number, end: number): number {
  let alone = end;
  while (alone - 1 > seed && isAlone(rows, alone - 1)) alone--;
  const sideBySide = rows.slice(seed, alone).flatMap(({ runs }) => runs);
  if (alone - seed < 2 || !rows[alone - 1]?.runs.some(({ text }) => isValue(text))) return end;
  const columns = coverOf(sideBySide, MIN_GUTTER);
  const tail = rows.slice(alone, end);
  const bridges = tail.some((row) => columns.filter((column) => overlap(column, extentOf(row.runs)) > 0).length > 1);
  const first = tail.findIndex(
    (row, index) =>
      extentOf(row.runs).left < (columns[0]?.left ?? 0) - 1.5 || (bridges && isAfterword(rows, alone + index, columns)),
  );
  return first < 0 ? end : alone + first;
}

/** A note under a table, or the line that introduces what comes next. */
function isAfterword(rows: readonly Row[], index: number, cover: readonly Extent[]): boolean {
  const [above, row] = [rows[index - 1], rows[index]];
  const [run] = row?.runs ?? [];
  if (!above || !row || !run || !isAlone(rows, index) || run.left > (cover[0]?.right ?? 0)) return false;
  return (
    row.y - above.y > 1.7 * row.size &&
    (above.runs.length > 1 || endsSentence(run.text)) &&
    !/^[\p{Ll}•✓]/u.test(run.text) &&
    !isValue(run.text)
  );
}

/** A line above the others that belongs to a column after the first: the top of a wrapped cell, or of a longer column. */
function opensColumn(rows: readonly Row[], index: number, cover: readonly Extent[]): boolean {
  const [row, below] = [rows[index], rows[index + 1]];
  const [run] = row?.runs ?? [];
  if (!row || !below || !run || below.y - row.y > 2.2 * Math.max(row.size, below.size)) return false;
  const crossed = cover.filter((column) => overlap(column, run) > 0);
  return crossed.length > 0 && crossed[0] !== cover[0] && (crossed.length === 1 || row.size <= below.size * 1.05);
}
