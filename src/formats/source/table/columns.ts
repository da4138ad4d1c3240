import { fieldKeyOf } from "../../names.ts";
import { VALUE_COLUMN } from "./header.ts";
import { kindOf, type Row } from "./row.ts";
import { type Unit, unitOf } from "./units.ts";

export interface Column {
  index: number;
  /** Its name, and what that says of its numbers. */
  unit: Unit;
}

const MAX_NAME_LENGTH = 80;
const NAME_COLUMN = /^(?:(?:\w+ )?name|plan|product|service|customer|client|company|item|title|event)$/i;
const SHORT_NAME = /^\p{Lu}\S*(?: \S+){0,2}$/u;
/** Its rows are periods, whatever else they name. */
const PERIOD_COLUMN = /\b(?:year|quarter|month|week|day|date|time|period)\b/i;
const IDENTIFIER = /^(?:|#|(?:\w+ )?id|no\.?|nr\.?|index|row|sku|ref|unnamed.*)$/i;

/** `onTimeRate` and `on_time_rate` read as `on time rate`. Units such as `(%)` are kept. */
export function spokenKey(key: string): string {
  const head = key.slice(0, MAX_NAME_LENGTH);
  return /^[\w-]+$/.test(key) ? fieldKeyOf(head).replaceAll("_", " ") : head.replace(/\s+/g, " ");
}

/** A name that cannot be mistaken for the punctuation of `name: cell; name: cell`. */
export function asKey(name: string): string {
  return name
    .replace(/ \(https?:\S*\)/, "")
    .replace(/[:\s]+$/, "")
    .replace(/[:;] /g, ", ")
    .replace(/[:;]/g, ".")
    .slice(0, MAX_NAME_LENGTH)
    .toWellFormed();
}

function namesEachRow({ index }: Column, body: readonly Row[]): boolean {
  const cells = body.map((row) => row.cells[index]);
  return cells.every((cell) => kindOf(cell) === "words") && new Set(cells).size === cells.length;
}

/** A table's columns, with the one that names each row first. */
export function columnsOf(names: readonly string[], body: readonly Row[]): Column[] {
  const isUsed = (index: number): boolean => names[index] !== "" || body.some(({ cells }) => cells[index]);
  const columns = names.map((name, index) => ({ index, unit: unitOf(name) })).filter(({ index }) => isUsed(index));
  const [first, second, ...rest] = columns;
  if (!first || !second) return columns;
  const naming = columns.filter((column) => namesEachRow(column, body));
  const hasShortNames = ({ index }: Column): boolean => body.every(({ cells }) => SHORT_NAME.test(cells[index] ?? ""));
  const named =
    naming.find(({ unit }) => NAME_COLUMN.test(unit.name)) ??
    (body.length > 1 && !PERIOD_COLUMN.test(first.unit.name) ? naming.find(hasShortNames) : undefined);
  const startsWithValues = body.every(({ cells }) => /^(?:number|date)$/.test(kindOf(cells[first.index])));
  if (named && startsWithValues) return [named, ...columns.filter((column) => column !== named)];
  if (!IDENTIFIER.test(first.unit.name)) return columns;
  const isCoded = body.every(({ cells }) => /^[\w-]*\d[\w-]*$/.test(cells[first.index] ?? ""));
  const hasNames = body.every(({ cells }) => kindOf(cells[second.index]) === "words");
  const isCounter = body.every(({ cells }) => /^\d{1,3}$/.test(cells[first.index] ?? ""));
  return isCoded && hasNames && (first.unit.name !== "" || isCounter) ? [second, ...rest, first] : columns;
}

/** In a table of "Metric, Value", it is each row's label that says what its figure measures. */
export function isLabelsAndValues(columns: readonly Column[]): boolean {
  return VALUE_COLUMN.test(columns[1]?.unit.name ?? "");
}
