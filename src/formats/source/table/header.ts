import { filledCells, filledColumns, isValue, kindOf, type Row } from "./row.ts";

const MAX_HEADER_ROWS = 3;
const MAX_NAME_LENGTH = 200;
/** Column names that say nothing of their cells, so that the label beside each must. */
export const VALUE_COLUMN = /^(?:values?|answer|figure|details?|data|fact|info|wert|valeur|valore?|waarde)$/i;
const LABEL_COLUMN = /^(?:metrics?|measure|kpi|features?|item|field|key|category|attribute|plan|kennzahl)$/i;
const ANSWER = /^(?:yes|no|true|false|unlimited|(?:not )?included|n\/a|[✓✔✗✘✅❌–—-]\uFE0F?)$/iu;
/** An amount, an address or a sentence, which no column is named. */
const STATED_VALUE = /^\p{Sc} ?[1-9]|^(?!(?:19|20)\d\d )\d[\d.,]*[%+]? |^https?:|^www\.|\w@\w| \w+ \w+\.$/u;
const PROFILE_NAME = /^(?:company|client|customer|organi[sz]ation|product|project|brand|legal|)(?: ?name)?$/i;
const PROFILE_LABEL =
  /^(?:founded|established|headquarters|hq|head office|website|ceo|founders?|employees|staff|industry|sector|address|location|customers|launched|price|challenge|solution|results?)$/i;

/** Whether a row holds values of the kinds that are under it, where a header would hold their names. */
function looksLikeData(row: Row, below: readonly Row[]): boolean {
  const columns = filledColumns(row);
  const years = columns.filter((column) => kindOf(row.cells[column]) === "year");
  return columns.some((column) => {
    const kind = kindOf(row.cells[column]);
    if (kind === "words") return false;
    const under = below.map(({ cells }) => kindOf(cells[column])).filter((found) => found !== "empty");
    if (kind === "number") return under.length === 0 || under.some((found) => found !== "words");
    if (under.length === 0) return years.length < 2;
    return under.filter((found) => found === kind).length > under.length / 2;
  });
}

function standsOut(row: Row, below: readonly Row[]): boolean {
  return row.isEmphasised === true && below.some(({ isEmphasised }) => !isEmphasised);
}

/** The top left cell is left empty only in a header. */
function hasEmptyCorner(row: Row, below: readonly Row[]): boolean {
  const [first = 0] = filledColumns(row);
  return below.length > 0 && below.every(({ cells }) => kindOf(cells[first - 1]) === "words");
}

/** Two columns that are labels and their values from the first row on: "Founded, 2019". */
function opensPairs(row: Row, below: readonly Row[]): boolean {
  const [label = "", value = ""] = filledCells(row);
  if (VALUE_COLUMN.test(value)) return false;
  if (LABEL_COLUMN.test(label) && kindOf(value) !== "number") return false;
  if (isValue(value) || ANSWER.test(value) || STATED_VALUE.test(value)) return true;
  if (row.hasBoldLabel && below.every(({ hasBoldLabel }) => hasBoldLabel)) return true;
  const opensProfile = PROFILE_NAME.test(label) || PROFILE_LABEL.test(label);
  return opensProfile && below.some((each) => PROFILE_LABEL.test(filledCells(each)[0] ?? ""));
}

/** "Seats, 10, 50, 100". */
function namesTiers([label = "", ...tiers]: readonly string[]): boolean {
  const isRising = tiers.every((tier, at) => /^\d+$/.test(tier) && Number(tier) > Number(tiers[at - 1] ?? 0));
  return (
    tiers.length > 1 && isRising && /^(?:seats|users|quantity|qty|units|months|weeks?|size|tier|plan)$/i.test(label)
  );
}

/** Whether the first row of a table names its columns. */
export function isHeader(row: Row, below: readonly Row[]): boolean {
  const cells = filledCells(row);
  if (cells.some((cell) => cell.length > MAX_NAME_LENGTH)) return false;
  if (cells[0]?.endsWith(":") && !cells[1]?.endsWith(":")) return false;
  if (hasEmptyCorner(row, below) || namesTiers(cells)) return true;
  const isTwoColumns = [row, ...below].every((each) => filledColumns(each).length <= 2);
  if (standsOut(row, below) && !(isTwoColumns && kindOf(cells[1]) === "number")) return true;
  return isTwoColumns ? !opensPairs(row, below) : !looksLikeData(row, below);
}

/** Whether a row after a gap opens another table, and is not just the next row of the one above. */
export function opensAnotherTable(row: Row, below: readonly Row[], last: Row, hasTitle: boolean): boolean {
  const [next] = below;
  if (!next || next.isAfterGap || !isHeader(row, below)) return false;
  // The next section of a comparison has the same columns.
  if (filledCells(row).some((cell, at) => at > 0 && ANSWER.test(cell))) return false;
  if (standsOut(row, below) && !filledCells(row).some((cell) => kindOf(cell) === "number")) return true;
  const columns = filledColumns(row);
  const namesValues = columns.some(
    (column) => isValue(next.cells[column]) && kindOf(row.cells[column]) !== kindOf(next.cells[column]),
  );
  const hadValues = columns.some((column) => isValue(last.cells[column]));
  const hasOtherColumns = columns.join() !== filledColumns(last).join();
  return namesValues || (hadValues && hasTitle) || (hasOtherColumns && (hadValues || hasTitle));
}

/** "Prepared by, Ida" above a wider header. */
export function isPreamble(row: Row, below: readonly Row[]): boolean {
  const [label = 0, value, ...others] = filledColumns(row);
  if (value !== label + 1 || others.length > 0 || row.merged?.size) return false;
  const at = below.findIndex((each) => filledColumns(each).length > 2);
  const [header, first] = [below[at], below[at + 1]];
  if (!header?.cells[label] || !first || filledColumns(first).length <= 2) return false;
  return !looksLikeData(header, below.slice(at + 1));
}

/** Whether `lower` divides the columns that `upper` groups, or gives their units. */
function continuesHeader(upper: Row, lower: Row, body: readonly Row[]): boolean {
  if (lower.isAfterGap || body.length === 0 || looksLikeData(lower, body)) return false;
  const columns = filledColumns(lower);
  if (columns.length > 1 && columns.some((column) => upper.merged?.has(column))) return true;
  const namesValues = (column: number): boolean => body.some(({ cells }) => isValue(cells[column]));
  const [first = 0] = filledColumns(upper);
  const fillsGaps = columns.some((column) => column > first && !upper.cells[column] && namesValues(column));
  const hasNoLabel = !lower.cells[first] || lower.cells[first] === upper.cells[first];
  const labelsRows = columns.some((column) => column < first) && columns.length > 1;
  return (
    fillsGaps ||
    ((hasNoLabel || labelsRows) &&
      columns.filter((column) => column > first).every(namesValues) &&
      columns.some(namesValues))
  );
}

/** The rows of the header that starts at `row`. */
export function headerRows(row: Row, below: readonly Row[]): Row[] {
  const rows = [row];
  for (const [index, lower] of below.slice(0, MAX_HEADER_ROWS - 1).entries()) {
    if (!continuesHeader(rows[index] ?? row, lower, below.slice(index + 1))) break;
    rows.push(lower);
  }
  return rows;
}

/** Each column's name, after the names of the groups that it is in. */
export function columnNames(rows: readonly Row[]): string[] {
  const lowest = rows.at(-1)?.cells ?? [];
  const levels = rows.map((row, index) =>
    index === rows.length - 1 || row.merged?.size ? row.cells : spread(row, lowest),
  );
  const width = Math.max(...levels.map((level) => level.length));
  return Array.from({ length: width }, (_, column) => {
    const words = new Set(levels.map((level) => level[column] ?? ""));
    // A row of units has a dash where there is none.
    return [...words].filter((word) => !/^[–—-]?$/.test(word)).join(" ");
  });
}

/** Where merges are not recorded, a group's name is over its first column only. */
function spread({ cells }: Row, lowest: readonly string[]): string[] {
  let group = "";
  return Array.from({ length: Math.max(cells.length, lowest.length) }, (_, column) => {
    const name = cells[column] || (lowest[column] ? group : "");
    group = column > 0 && lowest[column] ? name : "";
    return name;
  });
}
