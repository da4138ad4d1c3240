import { isValue } from "../text/tables.ts";
import { endsSentence, joinWrapped } from "../text/wrapping.ts";
import { nextBand } from "./bands.ts";
import { type Block, carriesOn, lineOf, paragraphsOf, startsItem } from "./blocks.ts";
import { between, coverOf, type Extent, extentOf, type Row, type Run, rowsOf } from "./geometry.ts";
import type { Rules } from "./lines.ts";
import { columnOf, isRuledBetween, tableOf } from "./table.ts";

const MAX_DEPTH = 6;
const MAX_COLUMNS = 60;
const MAX_CARDS = 6;
const PRICE = /\p{Sc} ?\d|\d ?\p{Sc}|\b(?:USD|EUR|GBP|CHF)\b/u;

/** A page's runs, or a column's, as blocks in the order that they are read. */
export function blocksOf(runs: readonly Run[], rules: Rules, depth = 0): Block[] {
  const rows = rowsOf(runs);
  if (depth > MAX_DEPTH) return paragraphsOf(rows);
  const blocks: Block[] = [];
  let done = 0;
  for (let band = nextBand(rows, 0, rules.upright); band; band = nextBand(rows, done, rules.upright)) {
    append(blocks, paragraphsOf(rows.slice(done, band.start)));
    append(blocks, blocksOfBand(rows.slice(band.start, band.end), rules, depth));
    done = band.end;
  }
  append(blocks, paragraphsOf(rows.slice(done)));
  return blocks;
}

function append(blocks: Block[], more: readonly Block[]): void {
  for (const [index, block] of more.entries()) {
    const last = blocks.at(-1);
    if (index === 0 && last?.kind === "paragraph" && block.kind === "paragraph" && carriesOn(last, block)) {
      Object.assign(last, { text: joinWrapped(last.text, block.text), endsFull: block.endsFull });
      last.lines += block.lines;
    } else blocks.push(block);
  }
}

/** Text that stands side by side is cards, columns that are read one after another, or a table. */
function blocksOfBand(rows: readonly Row[], rules: Rules, depth: number): Block[] {
  const runs = rows.flatMap((row) => row.runs);
  const extents = coverOf(runs, 1);
  const isOneColumn = extents.length === 1 && rows.filter((row) => row.runs.length > 1).length < 2;
  if (isOneColumn || extents.length > MAX_COLUMNS || rows.some((row) => row.runs.length > MAX_COLUMNS))
    return paragraphsOf(rows);
  const columns = extents.map((): Run[] => []);
  for (const run of runs) columns[columnOf(run, extents)]?.push(run);
  if (areCards(columns)) return cardsOf(columns, extents);
  const ruled = rows.filter(
    (row, index) => index > 0 && isRuledBetween(rows[index - 1] ?? row, row, rules.level, extents),
  );
  const split = ruled.length >= 2 ? -1 : columns.findIndex((_, index) => index > 0 && isGutter(columns, index));
  if (split < 0) return rows.length === 1 ? loneRow(rows, rules) : [tableOf(rows, rules.level)];
  const blocks = blocksOf(columns.slice(0, split).flat(), rules, depth + 1);
  append(blocks, blocksOf(columns.slice(split).flat(), rules, depth + 1));
  return blocks;
}

function loneRow(rows: readonly Row[], rules: Rules): Block[] {
  const [label, ...rest] = rows[0]?.runs ?? [];
  if (rest.some(({ text }) => isValue(text)) && !label?.text.endsWith(":")) return [tableOf(rows, rules.level)];
  if (rest.length === 1 && label && (label.text.endsWith(":") || label.text.length < 20)) return paragraphsOf(rows);
  return rows.flatMap(({ runs }) => runs.flatMap((run) => paragraphsOf(rowsOf([run]))));
}

/** Whether lines fill their column and run on from one to the next. */
function isProse(column: readonly Run[]): boolean {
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
function isGutter(columns: readonly Run[][], index: number): boolean {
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

/** Cards are alike from the first on, where a table's first column holds labels. */
function areCards(columns: readonly Run[][]): boolean {
  if (columns.length < 2 || columns.length > MAX_CARDS || columns.some((column) => column.length < 2)) return false;
  const hasLargeType = (column: readonly Run[]): boolean => {
    const sizes = column.map(({ size }) => size);
    return Math.max(...sizes.slice(0, 3)) > 1.25 * Math.min(...sizes.slice(0, 6));
  };
  const hasFigure = (column: readonly Run[]): boolean => column.slice(0, 4).some(({ text }) => isValue(text));
  const hasOnePrice = (column: readonly Run[]): boolean => {
    const prices = column.filter(({ text }) => PRICE.test(text) || /^(?:free|custom)$/i.test(text));
    return prices.length > 0 && prices.length <= column.length / 2 && column.indexOf(prices[0] as Run) <= 3;
  };
  if (columns.some((column) => column.length > 30)) return false;
  if (columns.every(hasOnePrice) && !columns.some(isProse)) return true;
  const [first = []] = columns;
  const isOneSize = columns.every((column) => Math.abs((column[0]?.size ?? 0) - (first[0]?.size ?? 0)) < 6);
  return (
    isOneSize &&
    columns.every(hasLargeType) &&
    columns.filter(hasFigure).length > columns.length / 2 &&
    (hasFigure(first) || hasOnePrice(first))
  );
}

/** Each card as a row that its name opens, or as one statement if it is a figure over its caption. */
function cardsOf(columns: readonly Run[][], extents: readonly Extent[]): Block[] {
  const cards = columns.map((column) => {
    const paragraphs = paragraphsOf(rowsOf(column));
    const texts: string[] = [];
    for (const { text, isItem } of paragraphs) {
      const isCaption = /^[\p{Ll}/]/u.test(text) && texts.length > 0;
      texts.push(isCaption ? `${texts.pop()} ${text}` : isItem ? text.replace(/^[^\p{L}\d✗✘☐] /u, "") : text);
    }
    return { paragraphs, texts };
  });
  if (cards.some(({ texts }) => /^\W?\d/.test(texts[0] ?? ""))) {
    const size = Math.min(...columns.flat().map((run) => run.size));
    return cards.flatMap(({ paragraphs: [first], texts }) =>
      first ? [{ ...first, text: texts.join(" "), size, isBold: false, isItem: true }] : [],
    );
  }
  const rows = cards.map(({ texts }) =>
    /popular|best value|recommended/i.test(texts[0] ?? "") ? [...texts.slice(1), ...texts.slice(0, 1)] : texts,
  );
  const width = Math.max(...rows.map((row) => row.length));
  return [{ kind: "table", names: [], rows, columns: Array.from({ length: width }, () => extentOf(extents)) }];
}
