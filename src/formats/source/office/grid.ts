import type { Row } from "../table/row.ts";
import { TableReader } from "../table/table-reader.ts";
import type { Allowance } from "../table/text-buffer.ts";
import { tableRow } from "../text/tables.ts";
import { type Block, joinLines, prose } from "./blocks.ts";
import { figureThenCaption, isCaption, isFigure, withFiguresJoined } from "./figures.ts";

export interface GridCell {
  blocks: Block[];
  /** How many columns it covers. */
  span: number;
  /** It is merged with the cell above. */
  continuesAbove: boolean;
  /** Some of its text is not bold. */
  hasPlainText: boolean;
}

export interface GridRow {
  cells: GridCell[];
  isHeader: boolean;
}

const MAX_SPAN = 64;
const MAX_DATA_CELL_LENGTH = 600;

export function newCell(): GridCell {
  return { blocks: [], span: 1, continuesAbove: false, hasPlainText: false };
}

export function spanOf(written: string | undefined): number {
  return Math.min(Math.max(Number.parseInt(written ?? "", 10) || 1, 1), MAX_SPAN);
}

function textOf({ blocks }: GridCell): string {
  const lines = withFiguresJoined(blocks).map(({ text }) => text);
  return joinLines(lines, "; ");
}

/** A table that only arranges text on the page. */
function isLayout(rows: readonly GridRow[]): boolean {
  if (rows.length === 1 || rows.every(({ cells }) => cells.length <= 1)) return true;
  const holdsSection = ({ blocks }: GridCell): boolean =>
    blocks.some(({ kind }) => kind === "row") || (blocks.length > 1 && blocks[0]?.kind === "heading");
  const standsAlone = (cell: GridCell): boolean =>
    cell.blocks.length > 1 && (isFigure(cell.blocks[0]?.text ?? "") || textOf(cell).length > MAX_DATA_CELL_LENGTH);
  return rows.some(({ cells }) => cells.some(holdsSection)) || (rows[0]?.cells.every(standsAlone) ?? false);
}

function layoutBlocks({ cells }: GridRow): Block[] {
  const filled = cells.filter(({ blocks }) => blocks.length > 0);
  const blocks = filled.flatMap((cell) => withFiguresJoined(cell.blocks));
  if (blocks[0]?.text === "☐") return [];
  return filled.length === blocks.length ? withFiguresJoined(blocks) : blocks;
}

/** A row of big figures over a row of their captions. */
function captionedFigures(rows: readonly GridRow[]): Block[] | undefined {
  const [figures = [], captions = []] = rows.map(({ cells }) => cells.map(textOf).filter(Boolean));
  const fits = rows.length === 2 && figures.length === captions.length && figures.every(isFigure);
  if (!fits || !captions.every((caption) => isCaption(prose(caption)))) return undefined;
  return figures.map((figure, column) => prose(figureThenCaption(figure, captions[column] ?? "")));
}

/** The rows with their merged cells filled in, less those that are unticked to-dos. */
function* rowsOf(rows: readonly GridRow[]): Generator<Row> {
  // Beside ticked boxes a crossed one means no. Beside empty ones it means yes.
  const hasTicks = rows.some(({ cells }) => cells.some(({ blocks }) => blocks[0]?.text === "☑"));
  const answers = new Map(Object.entries({ "☐": "No", "☑": "Yes", "☒": hasTicks ? "No" : "Yes" }));
  let above: string[] = [];
  for (const row of rows) {
    const cells: string[] = [];
    const merged = new Set<number>();
    for (const cell of row.cells) {
      const text = cell.continuesAbove ? (above[cells.length] ?? "") : textOf(cell);
      for (let copy = 0; copy < cell.span; copy++) {
        if (copy > 0 && text) merged.add(cells.length);
        cells.push(text);
      }
    }
    above = cells;
    if (cells[0] === "☐" || cells.every((cell) => cell === "")) continue;
    const isEmphasised = row.isHeader || row.cells.every(({ hasPlainText }) => !hasPlainText);
    const hasBoldLabel = !isEmphasised && cells[0] !== "" && row.cells[0]?.hasPlainText === false;
    const answered = cells.map((cell) => answers.get(cell) ?? cell);
    yield { cells: answered, line: 1, isAfterGap: false, isEmphasised, hasBoldLabel, merged };
  }
}

export function tableHead(names: readonly string[]): Block {
  return { kind: "row", text: `${tableRow(names)}\n${tableRow(names.map(() => "---"))}`, level: 0 };
}

/** A table of a document or a slide. `copies` bounds the text that merged cells repeat. */
export function tableBlocks(rows: readonly GridRow[], copies: Allowance): Block[] {
  if (isLayout(rows)) return rows.flatMap(layoutBlocks);
  const figures = captionedFigures(rows);
  if (figures) return figures;
  const blocks: Block[] = [];
  let head: readonly string[] | undefined;
  const reader = new TableReader({
    title: (text) => blocks.push(prose(text)),
    item: (text) => blocks.push({ kind: "item", text, level: 0 }),
    row(names, cells): void {
      if (names !== head || blocks.at(-1)?.kind !== "row") blocks.push(tableHead(names));
      head = names;
      blocks.push({ kind: "row", text: tableRow(cells), level: 1 });
    },
  });
  for (const row of rowsOf(rows)) {
    copies.spend(row.cells.reduce((length, cell) => length + cell.length + 1, 0));
    reader.add(row);
  }
  reader.end();
  return blocks;
}
