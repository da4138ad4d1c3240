import { asKey, type Column, columnsOf, isLabelsAndValues } from "./columns.ts";
import { columnNames, headerRows, isHeader, isPreamble, opensAnotherTable } from "./header.ts";
import { filledCells, filledColumns, isValue, kindOf, type Row } from "./row.ts";
import { type Unit, unitOf, withUnit } from "./units.ts";

/** Where what a table says is written. */
export interface TableSink {
  title(text: string): void;
  /** A label with its value, or any other text that has no columns. */
  item(text: string): void;
  /** `names` is the same array for every row of one table. */
  row(names: readonly string[], cells: readonly string[]): void;
}

export interface TableOptions {
  /** Rewrites a column's name. */
  readName?: (name: string) => string;
  /** Rewrites a cell, given the name of its column or its label. */
  readCell?: (cell: string, name: string, column: number, line: number) => string;
}

interface Table {
  columns: Column[];
  names: string[];
  header: string[];
  last: Row;
}

const LOOK_AHEAD = 12;
const MAX_TITLES = 20;
const MAX_TITLE_LENGTH = 120;
const NO_UNIT = unitOf("");

/** Finds the titles, headers and records among rows as they come, holding only a few at a time. */
export class TableReader {
  readonly #sink: TableSink;
  readonly #options: TableOptions;
  readonly #waiting: Row[] = [];
  #table: Table | undefined;
  /** The rows since the last gap have no header. */
  #isHeadless = false;
  #isAfterTitle = false;
  #titles = 0;
  #titleUnit: Unit | undefined;

  constructor(sink: TableSink, options: TableOptions = {}) {
    this.#sink = sink;
    this.#options = options;
  }

  add(row: Row): void {
    this.#waiting.push(row);
    if (this.#waiting.length > LOOK_AHEAD) this.#readNext();
  }

  end(): void {
    while (this.#waiting.length > 0) this.#readNext();
  }

  #readNext(): void {
    const row = this.#waiting.shift();
    if (!row) return;
    const isAlone = filledColumns(row).length === 1;
    const startsAfresh = row.isAfterGap || this.#isAfterTitle || (!this.#table && !this.#isHeadless);
    if (isAlone && (startsAfresh || row.merged?.size || !this.#table)) {
      this.#readLoneCell(row);
      return;
    }
    if (startsAfresh) this.#readOpening(row);
    else this.#readRecord(row);
    this.#isAfterTitle = false;
  }

  /** The waiting rows, as far as the gap that ends their table. */
  #below(): Row[] {
    const end = this.#waiting.findIndex((row, index) => index > 0 && row.isAfterGap);
    return this.#waiting.slice(0, end < 0 ? undefined : end);
  }

  #readLoneCell(row: Row): void {
    const [text = ""] = filledCells(row);
    const below = this.#below();
    const isAboveTable = this.#waiting.slice(0, 4).some((next) => filledColumns(next).length > 1);
    const groupsColumns = (filledColumns(row)[0] ?? 0) > (below[0] ? (filledColumns(below[0])[0] ?? 0) : Infinity);
    const unit = unitOf(text);
    if (isAboveTable && groupsColumns && row.merged?.size && headerRows(row, below).length > 1) {
      this.#openTable(row, below);
    } else if (isAboveTable && text.length <= MAX_TITLE_LENGTH && this.#titles++ < MAX_TITLES) {
      this.#sink.title(text);
      if (unit.scale || (row.isAfterGap && !this.#isAfterTitle && this.#table))
        this.#titleUnit = unit.scale ? unit : undefined;
      this.#isAfterTitle = true;
    } else if (!this.#table && !this.#isHeadless && !isAboveTable && namesAList(text, below)) {
      this.#openTable(row, below);
    } else {
      this.#sink.item(text);
      this.#isHeadless ||= !isAboveTable;
      this.#isAfterTitle = isAboveTable;
    }
  }

  #readOpening(row: Row): void {
    const below = this.#below();
    const table = this.#table;
    if (table && !opensAnotherTable(row, below, table.last, this.#isAfterTitle)) {
      const isNarrow = (each: Row): boolean => filledColumns(each).length <= 2;
      const isOwnBlock = below[0]?.isAfterGap === false || this.#isAfterTitle;
      if (isOwnBlock && !isNarrow(table.last) && [row, ...below].every(isNarrow)) {
        this.#table = undefined;
        this.#isHeadless = true;
      }
      this.#readRecord(row);
    } else if (isPreamble(row, this.#waiting)) {
      this.#table = undefined;
      this.#isHeadless = false;
      this.#readHeadless(row);
    } else if (below.length > 0 && isHeader(row, below)) {
      this.#openTable(row, below);
    } else {
      this.#isHeadless = true;
      this.#readHeadless(row);
    }
  }

  #openTable(row: Row, below: readonly Row[]): void {
    const rows = headerRows(row, below);
    this.#waiting.splice(0, rows.length - 1);
    const names = columnNames(rows).map((name) => this.#options.readName?.(name) ?? name);
    const columns = columnsOf(names, below.slice(rows.length - 1));
    this.#table = { columns, names: columns.map(({ unit }) => asKey(unit.name)), header: row.cells, last: row };
    this.#isHeadless = false;
    this.#isAfterTitle = false;
  }

  #readRecord(row: Row): void {
    const table = this.#table;
    if (!table) {
      this.#readHeadless(row);
      return;
    }
    // A long export repeats its header on every page.
    const isHeaderAgain = row.cells.every((cell, index) => cell === (table.header[index] ?? ""));
    if (isHeaderAgain && table.last.cells !== table.header && row.cells.length > 1) return;
    table.last = row;
    const { columns, names } = table;
    const isPair = isLabelsAndValues(columns);
    const labelText = row.cells[columns[0]?.index ?? 0] ?? "";
    const label = /[(%[]|\p{Sc}/u.test(labelText) ? unitOf(labelText) : { ...NO_UNIT, name: labelText };
    const cells = columns.map(({ index, unit }, position) => {
      const cell = this.#cell(row, index, isPair && position === 1 ? labelText : unit.name);
      return position === 0 && label.scale
        ? label.name
        : withUnit(cell, unit, label, position > 0 ? this.#titleUnit : undefined);
    });
    const strays = filledColumns(row).length > cells.filter(Boolean).length ? straysOf(row, columns) : "";
    if (isPair && cells[0] && cells[1]) this.#sink.item(pairOf(names, cells));
    else this.#sink.row(names, cells);
    if (strays) this.#sink.item(labelText ? `${asKey(labelText)}: ${strays}` : strays);
  }

  #readHeadless(row: Row): void {
    const columns = filledColumns(row);
    const cells = filledCells(row);
    const isPairAt = (at: number): boolean =>
      kindOf(cells[at]) === "words" && (cells.length === 2 || cells[at]?.endsWith(":") || isValue(cells[at + 1]));
    const isPairs = cells.length % 2 === 0 && cells.every((_, at) => at % 2 === 1 || isPairAt(at));
    const step = isPairs ? 2 : cells.length;
    for (let at = 0; at < cells.length; at += step) {
      const label = unitOf(cells[at] ?? "");
      const values = columns
        .slice(at + 1, at + step)
        .map((column) => withUnit(this.#cell(row, column, label.name), NO_UNIT, label, this.#titleUnit));
      this.#sink.item(values.length > 0 ? `${label.name.replace(/:$/, "")}: ${values.join("; ")}` : label.name);
    }
  }

  #cell({ cells, line }: Row, column: number, name: string): string {
    const cell = cells[column] ?? "";
    return cell && this.#options.readCell ? this.#options.readCell(cell, name, column, line) : cell;
  }
}

/** "Customers" above a single column of names. */
function namesAList(text: string, below: readonly Row[]): boolean {
  const isShort = (cell: string): boolean => cell.length <= 40 && !/[.!?]$|:/.test(cell);
  return below.length > 0 && !/\d/.test(text) && isShort(text) && below.every((row) => filledCells(row).every(isShort));
}

/** The cells of a row that are outside its table's columns. */
function straysOf(row: Row, columns: readonly Column[]): string {
  const inside = new Set(columns.map(({ index }) => index));
  return filledColumns(row)
    .filter((column) => !inside.has(column))
    .map((column) => row.cells[column])
    .join("; ");
}

function pairOf(names: readonly string[], [label = "", value = "", ...others]: readonly string[]): string {
  const unitAt = names.slice(2).findIndex((name) => /^units?$/i.test(name));
  const fields = others.flatMap((cell, at) => (cell && at !== unitAt ? [`${names[at + 2] || "note"}: ${cell}`] : []));
  const key = label.length > 80 ? label : asKey(label);
  return [`${key}: ${value} ${others[unitAt] ?? ""}`.trim(), ...fields].join("; ");
}
