import { isValue } from "../text/tables.ts";
import { endsSentence } from "../text/wrapping.ts";
import { lineOf, startsItem } from "./blocks.ts";
import { between, extentOf, type Run, rowsOf } from "./geometry.ts";

/** Whether lines fill their column and run on from one to the next. */
export function isProse(column: readonly Run[]): boolean {
  const lines = rowsOf(column).map(lineOf);
  const { left, right } = extentOf(lines);
  const full = lines.filter((line) => line.right - line.left > 0.7 * (right - left) && line.text.length >= 18);
  const runningOn = lines.filter(({ text }) => /^[\p{Ll}\p{Lo}]/u.test(text));
  const hasSentences = lines.some(({ text }) => /[.!?。](?:["”]?$| \p{Lu})/u.test(text));
  return full.length >= Math.max(1, 0.4 * lines.length) && runningOn.length >= 0.2 * lines.length && hasSentences;
}

function isList(column: readonly Run[]): boolean {
  return (
    column.filter(({ text }) => startsItem(text) && /\p{L}/u.test(text) && !/^\d/.test(text)).length >=
    Math.max(2, column.length / 3)
  );
}

/** Whether the gap before a column parts two things that have nothing to do with each other's rows. */
export function isGutter(columns: readonly Run[][], index: number): boolean {
  const [before = [], after = []] = columns.slice(index - 1);
  const [flowsBefore, flowsAfter] = [before, after].map((column) => isProse(column) || isList(column));
  if (!flowsBefore && !flowsAfter) return areUnaligned(columns.slice(0, index), columns.slice(index));
  const left = columns.slice(0, index).flat();
  const right = columns.slice(index).flat();
  if (flowsBefore && flowsAfter) return !(index > 1 && startsBeside(columns[0] ?? [], after));
  if (flowsAfter) return !startsBeside(left, after);
  // Descriptions and their prices, with a header at most.
  const amounts = after.filter(({ text }) => isValue(text));
  const isPriced = amounts.length > 0.5 * after.length && amounts.length <= 2 * paragraphStarts(before).length;
  const isOneSize = after.every(({ size }) => size < 1.3 * (before[0]?.size ?? 0));
  return (
    !(isPriced && isOneSize) && !(index > 1 && (startsBeside(right, before) || startsBeside(columns[0] ?? [], before)))
  );
}

function paragraphStarts(prose: readonly Run[]): Run[] {
  const lines = rowsOf(prose).map(lineOf);
  const { left, right } = extentOf(lines);
  return lines.filter((line, index) => {
    const above = lines[index - 1];
    if (!above || line.y - above.y > 1.7 * line.size) return true;
    return !/^\p{Ll}/u.test(line.text) && (endsSentence(above.text) || above.right - left < 0.7 * (right - left));
  });
}

/** Whether labels each stand beside a paragraph of their own, as a table's do. */
function startsBeside(labels: readonly Run[], prose: readonly Run[]): boolean {
  const starts = paragraphStarts(prose);
  const heads = rowsOf(labels).filter(({ runs }) => !/^\p{Ll}/u.test(runs[0]?.text ?? ""));
  const aligned = heads.filter(
    ({ y, size }) => between(starts, (start) => start.y, y - 1.4 * size, y + 0.5 * size).length > 0,
  );
  return aligned.length >= Math.max(2, 0.7 * heads.length) && aligned.length >= 0.5 * starts.length;
}

/** Two tables, or a table and a sidebar, share few baselines. So do cells centred on their row, but only in one column. */
function areUnaligned(left: readonly Run[][], right: readonly Run[][]): boolean {
  if (left.length < 2 || right.length < 2) return false;
  const [leftRows = [], rightRows = []] = [left, right].map((side) =>
    rowsOf(side.flat()).filter(({ runs }) => runs.length > 1),
  );
  const aligned = leftRows.filter(({ y }) => rightRows.some((row) => Math.abs(row.y - y) < 1));
  const fewest = Math.min(leftRows.length, rightRows.length);
  return fewest >= 3 && aligned.length < 0.4 * fewest && right[0]?.some(({ text }) => isValue(text)) === false;
}
