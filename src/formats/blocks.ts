import { type Line, splitLines } from "./lines.ts";
import { fieldKeyOf, unquote } from "./names.ts";
import { outlineOf, plainHeading } from "./outline.ts";

/** One heading, bullet, paragraph, table row or piece of code, with wrapped lines joined. */
export interface Block {
  kind: "heading" | "item" | "paragraph" | "row" | "code";
  text: string;
  line: number;
  /** A heading's level (7 for a line in bold), an item's indentation, or 1 for a table's head. */
  depth: number;
}

export interface Field {
  key: string;
  label: string;
  value: string;
}

export const LABEL_DEPTH = 7;
const BULLET = /^(\s*)(?:(?:[-*+]|\d{1,3}[.)]|[–—])(?:\s+|$)|[•◦▪·●]\s*)(.*)$/s;
const FIELD =
  /^[*_`]{0,3}([\p{L}\p{N}][\p{L}\p{N}\p{M} _'’&/().-]{0,59}?)[*_`]{0,3} ?(?::[*_`]{0,3}(?:\s+|$)|：\s*)(.*)$/su;
const BLOCK_VALUE = /:[*_]{0,2} ([|>])[+-]?$/;
const TABLE_RULE = /^(?=.*\|)(?=.*-)[\s|:-]+$/;

/** Reads `key: value`, however the key is spelt or emphasised. */
export function fieldOf(text: string): Field | undefined {
  const [, label, value] = FIELD.exec(text) ?? [];
  if (label === undefined || value === undefined || label.split(" ").length > 5) return undefined;
  return { key: fieldKeyOf(label), label, value: unquote(value.trim()).replace(/^<([^\s<>]+[:@][^\s<>]+)>$/, "$1") };
}

export function cellsOf(row: string): string[] {
  return row
    .replace(/^\s*\||\|$/g, "")
    .split(/(?<!\\)\|/)
    .map((cell) => cell.trim());
}

export function blocksOfText(markdown: string): Block[] {
  return blocksOf(splitLines(markdown));
}

/** Flattens Markdown into blocks. It reads more leniently than CommonMark, which has no `key: |` values. */
export function blocksOf(lines: readonly Line[]): Block[] {
  const { headings, fenced } = outlineOf(lines);
  const headingAt = new Map(headings.filter((h) => h.container !== "quote").map((h) => [h.start, h]));
  const blocks: Block[] = [];
  let open: Block | undefined;
  let inTable = false;
  for (let index = 0; index < lines.length; index++) {
    const { text, number } = lines[index] as Line;
    const add = (kind: Block["kind"], content: string, depth = 0): Block => {
      const block = { kind, text: content.trim(), line: number, depth };
      blocks.push(block);
      open = undefined;
      return block;
    };
    const heading = headingAt.get(index);
    const bullet = BULLET.exec(text);
    inTable = text.includes("|") && (inTable || TABLE_RULE.test(lines[index + 1]?.text ?? ""));
    if (fenced.has(index)) {
      if (!/^\s*(?:```|~~~)/.test(text) && text) add("code", text);
    } else if (heading) {
      add("heading", plainHeading(heading.text), heading.depth);
      index = heading.end - 1;
    } else if (text === "" || /^(?=.*\S.*\S.*\S)[\s*_-]+$/.test(text.slice(0, 200)) || TABLE_RULE.test(text)) {
      open = undefined;
    } else if (inTable) {
      add("row", text, TABLE_RULE.test(lines[index + 1]?.text ?? "") ? 1 : 0);
    } else if (bullet) {
      open = add("item", (bullet[2] ?? "").replace(/^\[[ xX]\] /, ""), indentOf(text));
    } else if (/^(\*\*|__)[^*_]{1,80}\1:?$/.test(text)) {
      add("heading", plainHeading(text), LABEL_DEPTH);
    } else if (open && !startsField(text, open)) {
      open.text += ` ${text.replace(/^\s*>+/, "").trim()}`;
    } else {
      open = add("paragraph", text.replace(/^\s*>+/, ""));
    }
    const style = BLOCK_VALUE.exec(text)?.[1];
    if (open && style) {
      const value = indentedBelow(lines, index);
      const joined = value.map((line) => line.text.trim()).join("\n");
      const folded = style === ">" ? joined.replace(/(?<!\n)\n(?!\n)/g, " ") : joined;
      open.text = `${open.text.replace(/[|>][+-]?$/, "")}${folded.trim()}`;
      index += value.length;
      open = undefined;
    }
  }
  return blocks.filter((block) => block.text !== "");
}

/** Unbulleted `key: value` lines stand one to a line, where prose would be wrapped. */
function startsField(text: string, open: Block): boolean {
  return indentOf(text) === 0 && FIELD.test(text) && (open.kind === "item" || FIELD.test(open.text.slice(0, 200)));
}

function indentedBelow(lines: readonly Line[], index: number): Line[] {
  const depth = indentOf(lines[index]?.text ?? "");
  let end = index + 1;
  while (end < lines.length && (lines[end]?.text === "" || indentOf(lines[end]?.text ?? "") > depth)) end++;
  return lines.slice(index + 1, end);
}

function indentOf(text: string): number {
  return text.length - text.trimStart().length;
}
