import type { Span } from "../../spans.ts";
import type { Aside } from "../aside.ts";
import { type Fence, fencesIn } from "./fences.ts";

export type Block =
  | (Span & { kind: "text"; level?: number; depth?: number })
  | { kind: "row"; cells: Span[]; opensTable: boolean }
  | (Fence & { kind: "code" });

export interface Blocks {
  blocks: Block[];
  /** The names that `[name]: address` lines define. */
  references: Set<string>;
  asides: Aside[];
}

/** A marker may be escaped: that is how a list in a plain-text draft arrives. */
const PREFIX =
  /^[ \t]*((?:>[ \t]?){0,20})[ \t]*((?:(?:\\?[-*+]|•|\d{1,3}\\?[.)])[ \t]+(?:\[[ xX]\] )?){0,3}(?:#{1,6}[ \t]+)?)/;
const RULE = /^[\s|:*_=\\-]+$/;
const TABLE_RULE = /^(?=[^|]*\|)(?=[^-]*-)[\s>|:-]+$/;
const DEFINITION =
  /^ {0,3}\[([^[\]^]{1,100})\]:[ \t]*<?((?:[a-z]+:|[/#.])[^\s<>]*)>?(?:[ \t]+["'(](.*)["')])?[ \t]*$/di;
const CELL = /(?:\*\|[\w:]{1,60}\|\*|\\.?|[^|\\])*/y;
/** A list that starts higher than this is stating a figure. */
const HIGHEST_FIRST_NUMBER = 20;

export function referenceName(label: string): string {
  return label.trim().replace(/\s+/g, " ").toLowerCase();
}

/** The paragraphs, headings, items, rows and code of Markdown that has no HTML in it. */
export function blocksOf(text: string): Blocks {
  const found: Blocks = { blocks: [], references: new Set(), asides: [] };
  const lines = [...text.matchAll(/[^\r\n]+|(?<=\n|\r(?!\n))(?=[\r\n])/g)];
  const fences = new Map(fencesIn(text).map((fence) => [fence.start, fence]));
  let open: (Block & { kind: "text" }) | undefined;
  let table: "ruled" | "piped" | undefined;
  let wasQuoted = false;
  let codeEnd = 0;
  let highestNumber = HIGHEST_FIRST_NUMBER;
  for (const [index, { 0: line, index: start }] of lines.entries()) {
    if (start < codeEnd) continue;
    const end = start + line.length;
    const fence = fences.get(start);
    const [prefix = "", quote, marker = ""] = PREFIX.exec(line) ?? [];
    const number = marker ? Number(/\d+/.exec(marker)?.[0] ?? 0) : 0;
    const isFigure = number > highestNumber + 1;
    if (!isFigure) highestNumber = Math.max(highestNumber, number);
    const content = { start: start + (isFigure ? prefix.search(/\d/) : prefix.length), end };
    const isHeader = !marker && line.includes("|") && TABLE_RULE.test(lines[index + 1]?.[0] ?? "");
    if (fence) {
      found.blocks.push({ ...fence, kind: "code" });
      codeEnd = fence.end;
      open = table = undefined;
    } else if (content.start === end || (RULE.test(line) && !isHeader)) {
      if (open && /^\s*(?:=+|-+)\s*$/.test(line)) open.level = line.includes("=") ? 1 : 2;
      open = undefined;
      if (!line.includes("|")) table = undefined;
    } else if (isHeader || line[prefix.length] === "|" || (table === "ruled" && !marker && line.includes("|"))) {
      found.blocks.push({ kind: "row", cells: cellsOf(text, content), opensTable: !table });
      table = isHeader ? "ruled" : (table ?? "piped");
      open = undefined;
    } else if (open || table || !readDefinition(line, start, found)) {
      table = undefined;
      if (open && !marker && (!quote || wasQuoted)) open.end = end;
      else {
        open = { kind: "text", start: content.start, end };
        found.blocks.push(open);
        if (marker.includes("#")) {
          open.level = marker.split("#").length - 1;
          open = undefined;
        } else if (marker) open.depth = line.search(/[^\s>]/);
      }
    }
    wasQuoted = !!quote;
  }
  return found;
}

function readDefinition(line: string, lineStart: number, { references, asides }: Blocks): boolean {
  const match = DEFINITION.exec(line);
  if (!match) return false;
  references.add(referenceName(match[1] ?? ""));
  for (const [index, kind] of (["unseen", "link", "label"] as const).entries()) {
    const place = match.indices?.[index + 1];
    if (place) asides.push({ kind, start: lineStart + place[0], end: lineStart + place[1] });
  }
  return true;
}

function cellsOf(text: string, { start, end }: Span): Span[] {
  const row = text.slice(start, end).trimEnd();
  const cells: Span[] = [];
  for (let position = row.startsWith("|") ? 1 : 0; position < row.length; ) {
    CELL.lastIndex = position;
    const cell = CELL.exec(row)?.[0] ?? "";
    const cellEnd = start + position + cell.trimEnd().length;
    cells.push({ start: cellEnd - cell.trim().length, end: cellEnd });
    position += cell.length + 1;
  }
  return cells;
}
