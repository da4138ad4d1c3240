import { withScales } from "../table/units.ts";
import { namesColumns, tableHead, tableRow, withSignsJoined } from "../text/tables.ts";
import type { Attributes } from "./elements.ts";
import { Flow } from "./flow.ts";

export interface Cell {
  flow: Flow;
  isHeader: boolean;
  columns: number;
  rows: number;
  /** The tick or cross that it shows, which counts if it has no words. */
  icon?: string | undefined;
}

const MAX_COLUMNS = 200;
const MAX_CELL_LENGTH = 4000;
const MAX_HEADER_ROWS = 4;
/** A cell with more paragraphs or characters than these, in a table with no header, is a column of a page. */
const LAYOUT_BLOCKS = 3;
const LAYOUT_LENGTH = 400;

/** Writes a table a row at a time: data as a Markdown table, and what is only laid out in cells as running text. */
export class Table {
  readonly #flow: Flow;
  readonly #isPresentation: boolean;
  #cells: Cell[] = [];
  /** For each column, the cell from above that still spans it. */
  readonly #spans: { text: string; rows: number }[] = [];
  #names: string[] = [];
  #headerRows = 0;
  /** The width of the Markdown table being written, or 0 before it starts. */
  #width = 0;

  constructor(flow: Flow, isPresentation: boolean) {
    this.#flow = flow;
    this.#isPresentation = isPresentation;
  }

  addCell(isHeader: boolean, attributes: Attributes): Cell {
    if (this.#cells.length >= MAX_COLUMNS) this.endRow();
    const spanOf = (value: string | undefined): number => Math.max(1, Number.parseInt(value ?? "", 10) || 1);
    const cell = { flow: new Flow(), isHeader, columns: spanOf(attributes.colspan), rows: spanOf(attributes.rowspan) };
    this.#cells.push(cell);
    return cell;
  }

  endRow(): void {
    const cells = this.#cells;
    this.#cells = [];
    for (const { flow } of cells) flow.endLine();
    const filled = cells.filter(({ flow, icon }) => flow.length > 0 || icon);
    if (filled.length === 0) this.#spread(cells);
    else if (this.#isLayout(cells, filled)) this.#writeAsText(filled);
    else this.#writeAsRow(this.#isPresentation ? filled : cells);
  }

  end(): void {
    this.endRow();
    if (this.#width === 0 && this.#names.length > 0) this.#start(this.#names.length);
  }

  #isLayout(cells: readonly Cell[], filled: readonly Cell[]): boolean {
    if (filled.some(({ flow }) => flow.length > MAX_CELL_LENGTH)) return true;
    if (this.#names.length > 0) return false;
    if (filled.length === 1) return this.#width === 0 || cells.length === 1;
    if (filled.some(({ isHeader }) => isHeader)) return false;
    return filled.some(({ flow }) => flow.hasStructure || flow.blocks > LAYOUT_BLOCKS || flow.length > LAYOUT_LENGTH);
  }

  #writeAsText(cells: readonly Cell[]): void {
    if (this.#width === 0 && this.#names.length > 0) this.#start(this.#names.length);
    this.#width = 0;
    for (const { flow } of cells) {
      if (flow.length > 0) this.#flow.block(flow.toString());
      this.#flow.hasStructure ||= flow.hasStructure;
    }
  }

  #writeAsRow(cells: readonly Cell[]): void {
    const row = withSignsJoined(this.#spread(cells));
    if (this.#width === 0 && row.length === 2 && /^(?:[•·▪*-]|\d\.)$/.test(row[0] ?? "")) {
      this.#flow.block(`- ${row[1]}`);
      return;
    }
    const isMarked = cells.every(({ isHeader, flow }) => isHeader || flow.length === 0);
    const isGroupTitle = this.#headerRows > 0 && cells.length === 1;
    const isUnmarkedHeader = this.#headerRows === 0 && !cells[0]?.isHeader && namesColumns(row);
    if (this.#width === 0 && this.#headerRows < MAX_HEADER_ROWS && !isGroupTitle && (isMarked || isUnmarkedHeader)) {
      this.#names = row.map((name, index) => [...new Set([this.#names[index] ?? "", name])].join(" ").trim());
      this.#headerRows++;
      return;
    }
    if (row.length > this.#width) this.#start(Math.max(row.length, this.#names.length));
    this.#flow.block(tableRow(withScales(row, this.#names)), "\n");
  }

  #start(width: number): void {
    this.#width = width;
    this.#flow.block(tableHead(this.#names, width));
    this.#flow.hasStructure = true;
  }

  /** A row's text by column. A cell that spans several is true of each, unless it is the row's label. */
  #spread(cells: readonly Cell[]): string[] {
    const row: string[] = [];
    const takeSpans = (): void => {
      for (let span = this.#spans[row.length]; span && span.rows > 0; span = this.#spans[row.length]) {
        span.rows--;
        row.push(span.text);
      }
    };
    for (const cell of cells) {
      takeSpans();
      const text = textOf(cell);
      const isLabel = row.length === 0 && !cell.isHeader;
      for (let column = 0; column < cell.columns && row.length < MAX_COLUMNS; column++) {
        const shown = column > 0 && (isLabel || (cells.length === 1 && row.length === column)) ? "" : text;
        this.#spans[row.length] = { text: shown, rows: cell.rows - 1 };
        row.push(shown);
      }
    }
    takeSpans();
    return row;
  }
}

function textOf({ flow, icon }: Cell): string {
  const text = flow
    .toString()
    .replace(/^(?:#+| *-) |^[| -]+$/gm, (marker) => (marker.endsWith("- ") ? "; " : ""))
    .replace(/^\| | \|$/gm, "")
    .replace(/\s+(;)?/g, (_, semicolon) => semicolon ?? " ")
    .replace(/^; /, "")
    .trim();
  // Icon fonts draw a tick in place of its name.
  return icon && /^(?:check|done|close|clear|\p{Co})?$/u.test(text) ? icon : text;
}
