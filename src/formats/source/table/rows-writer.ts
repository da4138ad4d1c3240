import { filledColumns, kindOf, type Row } from "./row.ts";
import { type TableOptions, TableReader, type TableSink } from "./table-reader.ts";
import { type Allowance, TextBuffer } from "./text-buffer.ts";

/** The tables that stand one under another. */
interface Band {
  reader: TableReader;
  buffer: TextBuffer;
  lastRow: number;
}

const SAMPLE_ROWS = 30;
const MAX_TABLES_ACROSS = 8;

/** Each row becomes one line that names its columns, so that a figure keeps what it measures. */
function sinkOf(buffer: TextBuffer): TableSink {
  return {
    title: (text) => buffer.addLine(`# ${text}`),
    item: (text) => buffer.addLine(`- ${text}`),
    row(names, cells): void {
      const fields: string[] = [];
      cells.forEach((cell, index) => {
        // The first field names the row, so no other may take its place.
        if (index === 0) fields.push(names[0] ? `${names[0]}: ${cell}`.trim() : cell);
        else if (cell) fields.push(`${names[index] || "note"}: ${cell}`);
      });
      buffer.addLine(`- ${fields.filter(Boolean).join("; ")}`);
    },
  };
}

/** The first column of each table that stands side by side with another. A column that only spaces figures is none. */
function tableStarts(rows: readonly Row[]): number[] {
  const used = new Set(rows.flatMap((row) => row.cells.flatMap((cell, column) => (cell ? [column] : []))));
  const columns = [...used].sort((a, b) => a - b);
  const starts = columns.filter((column) => {
    if (column <= (columns[1] ?? column) || used.has(column - 1) || !used.has(column + 1)) return false;
    const labels = rows.map(({ cells }) => kindOf(cells[column])).filter((kind) => kind !== "empty");
    return labels.length > 1 && !labels.includes("number");
  });
  return [0, ...starts.slice(0, MAX_TABLES_ACROSS - 1)];
}

/** Writes the rows of a sheet or a CSV file as `- column: cell; column: cell`, under any `# titles`. */
export class RowsWriter {
  readonly #allowance: Allowance;
  readonly #options: TableOptions;
  /** From left to right. */
  readonly #bands: Band[] = [];
  #sample: Row[] = [];
  #starts: number[] | undefined;
  #count = 0;

  constructor(allowance: Allowance, options: TableOptions = {}) {
    this.#allowance = allowance;
    this.#options = options;
  }

  add(row: Row): void {
    if (row.isAfterGap) {
      this.#writeSample();
      this.#starts = undefined;
    }
    this.#sample.push(row);
    if (this.#starts || this.#sample.length >= SAMPLE_ROWS) this.#writeSample();
  }

  end(): string {
    this.#writeSample();
    const bands = this.#bands.filter(Boolean);
    for (const { reader } of bands) reader.end();
    return bands.map(({ buffer }) => buffer.text()).join("\n");
  }

  #writeSample(): void {
    if (this.#sample.length === 0) return;
    this.#starts ??= tableStarts(this.#sample);
    for (const row of this.#sample) this.#write(row, this.#starts);
    this.#sample = [];
  }

  #write(row: Row, starts: readonly number[]): void {
    this.#count++;
    for (const [position, start] of starts.entries()) {
      const end = starts[position + 1] ?? Infinity;
      const cells = starts.length === 1 ? row.cells : row.cells.slice(0, end).fill("", 0, start);
      if (starts.length > 1 && filledColumns({ ...row, cells }).length === 0) continue;
      const band = this.#bands[position] ?? this.#newBand();
      this.#bands[position] = band;
      band.reader.add({ ...row, cells, isAfterGap: row.isAfterGap || band.lastRow < this.#count - 1 });
      band.lastRow = this.#count;
    }
  }

  #newBand(): Band {
    const buffer = new TextBuffer(this.#allowance);
    return { reader: new TableReader(sinkOf(buffer), this.#options), buffer, lastRow: 0 };
  }
}
