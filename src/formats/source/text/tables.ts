/** A cell that holds an amount, a date, a tick or a cross, and at most a few words with it. */
export function isValue(cell: string): boolean {
  return /^(?:(?:from|up to|ab|USD|EUR|GBP|CHF|[A-Z]{1,2}(?=\$)) ?)?[(<>~+−-]? ?\p{Sc}? ?\d.{0,24}$|^[✓✔✅✗✘❌]/iu.test(
    cell,
  );
}

/** Whether a first row that is not marked as a header reads as one. Years and quantities may name columns. */
export function namesColumns(row: readonly string[]): boolean {
  const [label = "", ...rest] = row;
  if (label.endsWith(":")) return false;
  if (label === "") return !rest.some((cell) => /\p{Sc} ?\d/u.test(cell));
  const isPeriod = (cell: string): boolean => rest.length > 1 && /^(?:19|20)\d\d\b/.test(cell);
  return !/\p{Sc} ?\d/u.test(label) && rest.every((cell) => !isValue(cell) || isPeriod(cell));
}

/** "250 g | 1 kg" over a row of prices. */
export function namesSizes([, ...names]: readonly string[], [, ...cells]: readonly string[]): boolean {
  const areSizes = names.length > 1 && names.every((name) => /^\d[\d.,]* ?\p{L}{1,8}$/u.test(name));
  return areSizes && cells.some(Boolean) && cells.every((cell) => cell === "" || /\p{Sc}/u.test(cell));
}

export function tableRow(cells: readonly string[]): string {
  return `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
}

/** Markdown has no table without a header, so one that lacks it is given empty names. */
export function tableHead(names: readonly string[], width: number): string {
  const cells = Array.from({ length: width }, (_, index) => names[index] ?? "");
  return `${tableRow(cells)}\n${"| --- ".repeat(width)}|`;
}

/** Accounts set a currency or per cent sign in a cell of its own. */
export function withSignsJoined(row: readonly string[]): string[] {
  const cells = [...row];
  for (const [index, cell] of cells.entries()) {
    const next = cells[index + 1] ?? "";
    if (/^\p{Sc}$/u.test(cell) && /^\(?\d/.test(next)) cells.splice(index, 2, cell + next, "");
    else if (/^[%)]+$/.test(next) && /\d$/.test(cell)) cells.splice(index, 2, cell + next, "");
  }
  return cells;
}

/** "Gutter ....... $40" as a label and its value. */
export function withoutDotLeaders(text: string): string {
  return text.replace(/(?<=[\p{L}\d)]) ?(?:\. ?|…){4,200} ?(?=\p{Sc}? ?\d)/gu, ": ");
}
