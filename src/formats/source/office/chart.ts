import { cleanCell } from "../table/csv-rows.ts";
import { unitOf, withUnit } from "../table/units.ts";
import { tableRow } from "../text/tables.ts";
import { type Block, prose } from "./blocks.ts";
import { tableHead } from "./grid.ts";
import { type NumberWriter, numberWriter } from "./number-format.ts";
import { type OfficeFile, PIECE_SIZE } from "./office-file.ts";
import { type Attributes, isOn, readXml, type XmlHandler } from "./xml.ts";

type Role = "name" | "categories" | "values";
type Series = Record<Role, Map<number, string>>;

const ROLES = new Map<string, Role>([
  ["tx", "name"],
  ["cat", "categories"],
  ["xVal", "categories"],
  ["val", "values"],
  ["yVal", "values"],
]);
const UNREAD = /^(?:dLbl|trendline|errBars|bubbleSize|pivotFmts|txPr|spPr|catAx|dateAx|serAx)$/;

/** Gathers the values that a chart keeps a copy of, so that its workbook need not be opened. */
class ChartHandler implements XmlHandler {
  readonly series: Series[] = [];
  /** Of the chart, and of its value axis. */
  readonly titles: string[] = [];
  readonly #file: OfficeFile;
  #role: Role | undefined;
  #index = 0;
  #isFrom1904 = false;
  #labelPattern: string | undefined;
  #write: NumberWriter | undefined;

  constructor(file: OfficeFile) {
    this.#file = file;
  }

  open(name: string, attributes: Attributes, parent: string): "skip" | undefined {
    if (UNREAD.test(name)) return "skip";
    if (name === "date1904") this.#isFrom1904 = isOn(attributes.val);
    if (name === "title" || name === "ser") this.#file.held.spend(4 * PIECE_SIZE);
    if (name === "title") this.titles.push("");
    if (name === "ser") {
      this.series.push({ name: new Map(), categories: new Map(), values: new Map() });
      this.#labelPattern = undefined;
    }
    if (name === "numFmt" && parent === "dLbls" && !isOn(attributes.sourceLinked))
      this.#labelPattern = attributes.formatCode;
    if (parent === "ser") {
      this.#role = ROLES.get(name);
      this.#index = 0;
    }
    if (/^num(?:Cache|Lit)$/.test(name)) this.#setPattern("General");
    if (name === "pt") this.#index = Number(attributes.idx) || 0;
    return undefined;
  }

  close(name: string, text: string, parent: string): void {
    if (name === "formatCode") this.#setPattern(text);
    if (parent === "ser") {
      this.#role = undefined;
      this.#write = undefined;
    }
    if (name !== "v" && name !== "t" && name !== "p") return;
    this.#file.held.spend(PIECE_SIZE / 2 + text.length);
    const points = this.#role && this.series.at(-1)?.[this.#role];
    if (!points) {
      this.titles.push(`${this.titles.pop() ?? ""}${name === "p" ? " " : text}`);
      return;
    }
    const value = Number.parseFloat(text);
    const shown = this.#write && Number.isFinite(value) ? this.#write(value) : cleanCell(text);
    // The outer levels of a category come after the inner one.
    points.set(this.#index, `${shown} ${points.get(this.#index) ?? ""}`.trim());
  }

  #setPattern(pattern: string): void {
    this.#write = numberWriter((this.#role === "values" && this.#labelPattern) || pattern, this.#isFrom1904);
  }
}

/** A chart as its title and a table with a column for each series. */
export function chartBlocks(file: OfficeFile, part: string): Block[] {
  const handler = new ChartHandler(file);
  readXml(file.zip, part, handler);
  const series = handler.series.filter(({ values }) => values.size > 0);
  const titles = handler.titles.map(cleanCell).filter(Boolean);
  const titleUnit =
    titles.map(unitOf).find(({ scale, currency, isPercent }) => scale || currency || isPercent) ?? unitOf("");
  const columns = series.map(({ name }) => {
    const written = [...name.values()].join(" ");
    return unitOf(/^(?:Series ?\d+)?$/.test(written) && series.length === 1 ? (titles[0] ?? written) : written);
  });
  const indexes = [...new Set(series.flatMap(({ values }) => [...values.keys()]))].sort((a, b) => a - b);
  file.held.spend(indexes.length * series.length * 8);
  const rows = indexes.map((index): Block => {
    const category = series.find(({ categories }) => categories.has(index))?.categories.get(index) ?? "";
    const cells = columns.map((column, at) =>
      withUnit(series[at]?.values.get(index) ?? "", column, titleUnit, undefined),
    );
    return { kind: "row", text: tableRow([category, ...cells]), level: 1 };
  });
  const head = rows.length > 0 ? [tableHead(["", ...columns.map(({ name }) => name)])] : [];
  return [...titles.map(prose), ...head, ...rows];
}
