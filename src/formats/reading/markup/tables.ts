import { attributeOf, isTag, type Tag, type Token } from "./tokens.ts";

interface Candidate {
  tag: Tag;
  rows: number;
  cells: number;
  columns: number;
  hasHeader: boolean;
  hasLayout: boolean;
  holdsTable: boolean;
}

const LAYOUT = /^(?:h[1-6]|div|ul|ol|img|blockquote|hr|center)$/;
const MAX_COLUMNS = 100;

/** The tables that hold data, with the number of their columns. Emails use the others to lay a page out. */
export function dataTables(tokens: readonly Token[]): Map<Tag, number> {
  const found = new Map<Tag, number>();
  const open: Candidate[] = [];
  for (const tag of tokens) {
    if (!isTag(tag)) continue;
    const table = open.at(-1);
    if (tag.name === "table" && tag.kind === "open") {
      if (table) table.holdsTable = true;
      open.push({ tag, rows: 0, cells: 0, columns: 0, hasHeader: false, hasLayout: false, holdsTable: false });
    } else if (table && tag.name === "table") {
      open.pop();
      if (holdsData(table)) found.set(table.tag, table.columns);
    } else if (table && tag.kind === "open") count(tag, table);
  }
  return found;
}

export function columnsSpanned(cell: Tag): number {
  return Math.min(Math.max(Number.parseInt(attributeOf(cell, "colspan")?.text ?? "", 10) || 1, 1), 12);
}

function count(tag: Tag, table: Candidate): void {
  if (tag.name === "tr") {
    table.rows++;
    table.cells = 0;
  } else if (tag.name === "td" || tag.name === "th") {
    table.cells += columnsSpanned(tag);
    table.columns = Math.max(table.columns, table.cells);
    table.hasHeader ||= tag.name === "th";
  } else table.hasLayout ||= LAYOUT.test(tag.name);
}

function holdsData({ tag, rows, columns, hasHeader, hasLayout, holdsTable }: Candidate): boolean {
  if (holdsTable || /^(?:presentation|none)$/i.test(attributeOf(tag, "role")?.text ?? "")) return false;
  return rows > 1 && columns > 1 && columns <= MAX_COLUMNS && (hasHeader || !hasLayout);
}
