import { type Note, note, quoted } from "../../notes.ts";
import {
  type DateOrder,
  dateOrderInName,
  dateOrderOf,
  isDateColumn,
  isDateSerial,
  isoOfSerial,
  readNumericDate,
} from "./dates.ts";
import { type DecimalMark, decimalMarkOf, readNumber } from "./numbers.ts";
import type { Row } from "./row.ts";

const CODE_COLUMN = /\b(?:id|sku|code|version|ref|phone|tel|telefon|mobile|fax|zip|postcode|ip|isbn|ean|iban)$/i;
const MAX_WARNINGS = 10;

/** What the cells that can be read only one way say, by column. */
class Evidence<Choice> {
  readonly #columns = new Map<number, Set<Choice>>();
  readonly #all = new Set<Choice>();

  add(column: number, choice: Choice): void {
    this.#columns.set(column, (this.#columns.get(column) ?? new Set<Choice>()).add(choice));
    this.#all.add(choice);
  }

  /** What the column agrees on or, if it says nothing, what the whole file does. */
  choiceFor(column: number): Choice | undefined {
    const choices = this.#columns.get(column) ?? this.#all;
    return choices.size === 1 ? [...choices][0] : undefined;
  }
}

/** How one CSV file writes its numbers and dates. It learns from every row before it reads any cell. */
export class Conventions {
  readonly #delimiter: string;
  readonly #marks = new Evidence<DecimalMark>();
  readonly #orders = new Evidence<DateOrder>();
  readonly #warnings = new Map<string, Note>();

  constructor(delimiter: string) {
    this.#delimiter = delimiter;
  }

  get warnings(): Note[] {
    return [...this.#warnings.values()];
  }

  learn(row: Row): void {
    this.#learnDates(row);
    row.cells.forEach((cell, column) => {
      if (cell.length > 60 || !/\d[.,]/.test(cell)) return;
      const mark = decimalMarkOf(cell);
      // Between commas, "1,2" is as likely to be a list.
      const mayBeList = this.#delimiter === "," && /^\d,\d$/.test(cell);
      if (mark && mark !== "either" && !mayBeList) this.#marks.add(column, mark);
    });
  }

  #learnDates({ cells }: Row): void {
    cells.forEach((cell, column) => {
      const order = dateOrderOf(cell);
      if (order && order !== "either" && !/^\d+\.\d+\.\d\d$/.test(cell)) this.#orders.add(column, order);
    });
  }

  read(cell: string, name: string, column: number, line: number): string {
    if (cell.length > 60 || !/\d\D+\d|^\d{5}$|[.,][-–]/.test(cell) || CODE_COLUMN.test(name)) return cell;
    if (isDateSerial(cell) && isDateColumn(name)) return isoOfSerial(Number.parseInt(cell, 10));
    return dateOrderOf(cell) ? this.#readDate(cell, name, column, line) : this.#readNumber(cell, column, line);
  }

  /** For a sheet, whose real numbers and dates are read already. Others were typed as text, in any country's way. */
  readTyped(cell: string, name: string, column: number, line: number): string {
    if (dateOrderOf(cell)) return this.#readDate(cell, name, column, line);
    const hasDecimalComma = this.#marks.choiceFor(column) === "," && cell.length <= 60 && !CODE_COLUMN.test(name);
    return hasDecimalComma ? this.#readNumber(cell, column, line) : cell;
  }

  #readDate(cell: string, name: string, column: number, line: number): string {
    const own = dateOrderOf(cell);
    if (!own) return cell;
    // Outside a column of dates, "1.2.10" is a version and "10-12-14" a sort code.
    if (/^\d+[.-]\d+[.-]\d\d$/.test(cell) && !isDateColumn(name)) return cell;
    if (own !== "either") return readNumericDate(cell, own);
    // No country that writes dates with points puts the month first.
    const byPoints = /^\d+\./.test(cell) ? "day" : undefined;
    const order = dateOrderInName(name) ?? this.#orders.choiceFor(column) ?? byPoints;
    if (order) return readNumericDate(cell, order);
    const dayFirst = readNumericDate(cell, "day");
    if (dayFirst === readNumericDate(cell, "month")) return dayFirst;
    const fix = `Write its column's dates year first, such as ${dayFirst.slice(0, 10)}.`;
    this.#warn("ambiguous_date", column, line, `${quoted(cell)} may be day first or month first. ${fix}`);
    return cell;
  }

  #readNumber(cell: string, column: number, line: number): string {
    const own = decimalMarkOf(cell);
    if (own === "," && this.#delimiter === "," && /^\d,\d$/.test(cell)) return cell;
    if (own !== "either") return readNumber(cell, own ?? ".");
    const mark = this.#marks.choiceFor(column);
    if (mark || this.#delimiter !== ";") return readNumber(cell, mark ?? ".");
    // Semicolons come from places with a decimal comma, and few figures have exactly three decimals.
    const read = readNumber(cell, /\d\.\d/.test(cell) ? "," : ".");
    const fix = "Write its column without thousands separators, or with another number of decimals.";
    this.#warn("ambiguous_number", column, line, `${quoted(cell)} was read as thousands, but may be a decimal. ${fix}`);
    return read;
  }

  #warn(code: string, column: number, line: number, message: string): void {
    const key = `${code} ${column}`;
    if (!this.#warnings.has(key) && this.#warnings.size < MAX_WARNINGS)
      this.#warnings.set(key, note(code, line, message));
  }
}
