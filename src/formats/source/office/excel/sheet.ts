import { dateToSerial } from "numfmt";
import { cleanCell } from "../../table/csv-rows.ts";
import type { Row } from "../../table/row.ts";
import type { Allowance } from "../../table/text-buffer.ts";
import { blocksOf, joinLines } from "../blocks.ts";
import { refuseTooLarge } from "../errors.ts";
import { Runs } from "../runs.ts";
import { type Attributes, isTrue, type XmlHandler } from "../xml.ts";
import { columnOf, type Layout, MAX_COLUMNS, type Range } from "./layout.ts";
import { type CellText, RichText, type SharedStrings } from "./strings.ts";
import type { CellStyle, CellStyles } from "./styles.ts";

export interface Workbook {
  strings: SharedStrings;
  styles: CellStyles;
  /** Bounds the work on cells that cost the file nothing: gaps, merges and repeated strings. */
  work: Allowance;
  isFrom1904: boolean;
}

const MAX_MERGED_COLUMNS = 256;
const MAX_ROW_LENGTH = 512 * 1024;
const BOXES = new Map(Object.entries({ "☐": "No", "☑": "Yes" }));

/** Reads a sheet's cells as they are shown, and hands over each visible row. */
export class Sheet implements XmlHandler {
  /** The first cell whose formula was saved without its result. */
  uncalculated: string | undefined;
  readonly #workbook: Workbook;
  readonly #layout: Layout;
  readonly #write: (row: Row) => void;
  readonly #hiddenColumns = new Uint8Array(MAX_COLUMNS);
  readonly #inline = new RichText();
  #merges: (Range & { text: string })[] = [];
  #row = { number: 0, isHidden: false, length: 0, cells: [] as string[], bold: [] as boolean[] };
  #cell: { attributes: Attributes; column: number; value: string; hasFormula: boolean };
  #isAfterGap = false;

  constructor(workbook: Workbook, layout: Layout, write: (row: Row) => void) {
    this.#workbook = workbook;
    this.#layout = layout;
    this.#write = write;
    this.#cell = { attributes: {}, column: -1, value: "", hasFormula: false };
  }

  open(name: string, attributes: Attributes, parent: string): "skip" | undefined {
    if (name === "c") {
      const column = attributes.r ? columnOf(attributes.r) : this.#cell.column + 1;
      this.#cell = { attributes, column, value: "", hasFormula: false };
    } else if (name === "row" && parent === "sheetData") this.#openRow(attributes);
    else if (name === "f") this.#cell.hasFormula = true;
    else if (name === "col" && (isTrue(attributes.hidden) || Number(attributes.width) === 0)) {
      this.#hiddenColumns.fill(1, Math.max(Number(attributes.min) - 1, 0), Number(attributes.max));
    } else if (name !== "v") return this.#inline.open(name, attributes, parent);
    return undefined;
  }

  close(name: string, text: string, parent: string): void {
    if (name === "v") this.#cell.value = text;
    else if (name === "c") this.#closeCell();
    else if (name === "row" && parent === "sheetData") this.#closeRow();
    else this.#inline.close(name, text);
  }

  #openRow({ r, hidden, ht }: Attributes): void {
    const number = Number(r) || this.#row.number + 1;
    const isFiltered = this.#layout.filtered.some(({ top, bottom }) => number > top && number <= bottom);
    this.#isAfterGap ||= number > this.#row.number + 1;
    const isHidden = (isTrue(hidden) || Number(ht) === 0) && !isFiltered;
    this.#row = { number, isHidden, length: 0, cells: [], bold: [] };
    this.#cell.column = -1;
  }

  #closeCell(): void {
    const { attributes, column, value, hasFormula } = this.#cell;
    const style = this.#workbook.styles.at(Number(attributes.s ?? 0));
    const shown = this.#shown(style);
    const isVisible = !this.#row.isHidden && this.#hiddenColumns[column] === 0;
    if (isVisible && hasFormula && value === "" && attributes.t !== "str") this.uncalculated ??= attributes.r ?? "A1";
    if (shown === "" || style.isBlanked || column < 0 || column >= MAX_COLUMNS) return;
    const key = `${this.#row.number} ${column}`;
    const link = this.#layout.links.get(key);
    const text = link && link !== shown ? `${shown} (${link})` : shown;
    const merge = this.#layout.merges.get(key);
    if (merge) this.#merges.push({ ...merge, text });
    if (!isVisible) return;
    this.#put(column, text);
    this.#row.bold.push(style.font.isBold === true);
  }

  #shown({ font, writeNumber }: CellStyle): string {
    const { attributes, value } = this.#cell;
    const { strings, isFrom1904 } = this.#workbook;
    if (attributes.t === "inlineStr") return this.#text(this.#inline.take(), font) || cleanCell(value);
    if (value === "" || attributes.t === "e") return "";
    if (attributes.t === "s") return this.#text(strings.at(Number(value)), font);
    if (attributes.t === "str") return this.#text({ text: value, whenStruck: "" }, font);
    if (font.isStruck) return "";
    if (attributes.t === "b") return isTrue(value) ? "TRUE" : "FALSE";
    if (attributes.t === "d") {
      const serial = /^\d{4}-/.test(value) ? dateToSerial(value.split(/\D/, 6).map(Number)) : undefined;
      return serial && !isFrom1904 && attributes.s ? writeNumber(serial) : cleanCell(value);
    }
    return Number.isFinite(Number(value)) ? writeNumber(Number(value)) : cleanCell(value);
  }

  #text({ text, whenStruck }: CellText, font: CellStyle["font"]): string {
    let shown = font.isStruck ? whenStruck : text;
    this.#workbook.work.spend(shown.length);
    if (shown.length === 1) {
      const symbol = new Runs();
      symbol.add(shown, { font: font.name });
      shown = symbol.text();
    }
    if (/[\n☐☑☒]/.test(shown))
      shown = joinLines(
        blocksOf(shown, "prose", 0).map((block) => block.text),
        " ",
      );
    return cleanCell(shown);
  }

  #put(column: number, text: string): void {
    const row = this.#row;
    row.length += text.length;
    if (row.length > MAX_ROW_LENGTH) refuseTooLarge(`row ${row.number} of a sheet is too long`);
    this.#workbook.work.spend(1 + Math.max(column - row.cells.length, 0));
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = text;
  }

  /** Copies each merged cell across its range, and returns the columns that repeat the one to their left. */
  #fillMerges(): Set<number> {
    const merged = new Set<number>();
    for (const { left, right, text } of this.#merges) {
      let isFirst = true;
      this.#workbook.work.spend(Math.max(Math.min(right - left, MAX_MERGED_COLUMNS), 0) + text.length);
      for (let column = left; column <= Math.min(right, left + MAX_MERGED_COLUMNS); column++) {
        if (this.#hiddenColumns[column] !== 0) continue;
        // A note across the sheet is read once, so it need not be copied.
        if (isFirst || text.length <= 200) this.#put(column, text);
        if (!isFirst) merged.add(column);
        isFirst = false;
      }
    }
    return merged;
  }

  #closeRow(): void {
    const { number, isHidden, bold, cells } = this.#row;
    this.#merges = this.#merges.filter(({ bottom }) => bottom >= number);
    if (isHidden) return;
    // A row with nothing but the lower half of a tall cell says nothing new.
    if (cells.length === 0) {
      this.#isAfterGap ||= this.#merges.length === 0;
      return;
    }
    const merged = this.#fillMerges();
    if (cells.find(Boolean) === "☐") return;
    const answered = cells.map((cell) => BOXES.get(cell) ?? cell);
    const isEmphasised = bold.every(Boolean);
    const hasBoldLabel = !isEmphasised && bold[0] === true;
    this.#write({ cells: answered, line: number, isAfterGap: this.#isAfterGap, isEmphasised, hasBoldLabel, merged });
    this.#isAfterGap = false;
  }
}
