import { isValue } from "../text/tables.ts";
import { joinWrapped } from "../text/wrapping.ts";
import { nextBand } from "./bands.ts";
import { type Block, carriesOn, paragraphsOf } from "./blocks.ts";
import { areCards, cardsOf } from "./cards.ts";
import { coverOf, type Extent, type Row, type Run, rowsOf } from "./geometry.ts";
import { isGutter } from "./gutters.ts";
import type { Rules } from "./lines.ts";
import { columnOf, columnsOf, isRuledBetween, tableOf } from "./table.ts";

const MAX_DEPTH = 6;
const MAX_COLUMNS = 60;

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
  // One line that runs under two cards must not make them one.
  const apart = columnsOf(rows);
  if (apart.length > extents.length && areCards(sortedInto(apart, runs)))
    return cardsOf(sortedInto(apart, runs), apart);
  const columns = sortedInto(extents, runs);
  if (areCards(columns)) return cardsOf(columns, extents);
  const ruled = rows.filter(
    (row, index) => index > 0 && isRuledBetween(rows[index - 1] ?? row, row, rules.level, extents),
  );
  const gutter = ruled.length >= 2 ? -1 : columns.findIndex((_, index) => index > 0 && isGutter(columns, index));
  const split = arePriceLists(columns) ? 2 : gutter;
  if (split < 0) return rows.length === 1 ? loneRow(rows, rules) : [tableOf(rows, rules.level)];
  const blocks = blocksOf(columns.slice(0, split).flat(), rules, depth + 1);
  append(blocks, blocksOf(columns.slice(split).flat(), rules, depth + 1));
  return blocks;
}

function sortedInto(extents: readonly Extent[], runs: readonly Run[]): Run[][] {
  const columns = extents.map((): Run[] => []);
  for (const run of runs) columns[columnOf(run, extents)]?.push(run);
  return columns;
}

function loneRow(rows: readonly Row[], rules: Rules): Block[] {
  const [label, ...rest] = rows[0]?.runs ?? [];
  const isTableRow = rest.length > 2 || rest.some(({ text }) => isValue(text));
  if (isTableRow && !label?.text.endsWith(":")) return [tableOf(rows, rules.level)];
  if (rest.length === 1 && label && (label.text.endsWith(":") || label.text.length < 20)) return paragraphsOf(rows);
  return rows.flatMap(({ runs }) => runs.flatMap((run) => paragraphsOf(rowsOf([run]))));
}

/** Names and prices, twice or more across the page, as on a menu. One table would give each column its own name. */
function arePriceLists(columns: readonly Run[][]): boolean {
  if (columns.length < 4 || columns.length % 2 > 0) return false;
  const alternates = columns.every((column, index) => {
    const share = column.filter(({ text }) => isValue(text)).length / column.length;
    return index % 2 === 0 ? share < 0.3 : share > 0.6 && column.length > 1;
  });
  const [first = "", second = ""] = [columns[1]?.[0]?.text, columns[3]?.[0]?.text];
  return alternates && (first === second || (isValue(first) && isValue(second)));
}
