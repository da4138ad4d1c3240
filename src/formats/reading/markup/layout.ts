import { BLOCK_ELEMENTS } from "./elements.ts";
import { columnsSpanned, dataTables } from "./tables.ts";
import type { Tag, Token } from "./tokens.ts";
import type { MarkdownWriter } from "./writer.ts";

/** A quotation, or a list with the number of its items so far. */
interface Container {
  name: string;
  items: number;
}

/** Deeper ones are not indented further, which keeps the Markdown in proportion to the draft. */
const MAX_DEPTH = 6;

/** Turns the tags that shape a page into Markdown's paragraphs, headings, lists, quotations and tables. */
export class Layout {
  readonly #writer: MarkdownWriter;
  readonly #dataTables: ReadonlyMap<Tag, number>;
  readonly #containers: Container[] = [];
  #table: { columns: number; rows: number; cells: number; spanned: number } | undefined;

  constructor(writer: MarkdownWriter, tokens: readonly Token[]) {
    this.#writer = writer;
    this.#dataTables = dataTables(tokens);
  }

  /** In these, a line break in the draft means nothing. */
  get isInStructure(): boolean {
    return this.#writer.isOneLine || this.#containers.length > 0;
  }

  read(tag: Tag): void {
    const writer = this.#writer;
    const { name } = tag;
    if (name === "br") writer.gap("line");
    else if (this.#table) this.#readInTable(tag, this.#table);
    else if (!BLOCK_ELEMENTS.has(name)) return;
    else if (/^h[1-6]$/.test(name)) this.#readHeading(tag);
    else if (writer.isOneLine) writer.gap("space");
    else if (name === "li") this.#readItem(tag);
    else if (name === "ul" || name === "ol" || name === "blockquote") this.#readContainer(tag);
    else {
      if (writer.marker === undefined) writer.gap("paragraph");
      if (name === "hr" && writer.marker === undefined) {
        writer.structure("---", tag.start);
        writer.gap("paragraph");
      }
      const columns = this.#dataTables.get(tag);
      if (columns) this.#table = { columns, rows: 0, cells: 0, spanned: 0 };
    }
  }

  #readHeading({ kind, name, partner }: Tag): void {
    const writer = this.#writer;
    writer.isOneLine = false;
    writer.gap("paragraph");
    const opens = kind === "open" && partner !== undefined;
    const before = (writer.marker ?? writer.prefix).replace(/#+ $/, "");
    writer.marker = opens ? `${before}${"#".repeat(Number(name[1]))} ` : undefined;
    writer.isOneLine = opens;
  }

  #readContainer({ kind, name, partner }: Tag): void {
    if (partner !== undefined && kind === "open") this.#containers.push({ name, items: 0 });
    const isNestedList = name !== "blockquote" && this.#containers.length > 1;
    if (partner !== undefined && kind === "close") this.#containers.pop();
    this.#writer.gap(isNestedList ? "item" : "paragraph");
    this.#writer.prefix = this.#prefixOf(this.#containers.length);
    this.#writer.marker = undefined;
  }

  #readItem({ kind }: Tag): void {
    const list = this.#containers.at(-1);
    const depth = Math.max(0, Math.min(this.#containers.length, MAX_DEPTH) - 1);
    this.#writer.gap("item");
    if (kind === "close") this.#writer.marker = undefined;
    else this.#writer.marker = this.#prefixOf(depth) + (list?.name === "ol" ? `${++list.items}. ` : "- ");
  }

  #prefixOf(depth: number): string {
    return this.#containers
      .slice(0, Math.min(depth, MAX_DEPTH))
      .map(({ name }) => (name === "blockquote" ? "> " : "    "))
      .join("");
  }

  #readInTable(tag: Tag, table: { columns: number; rows: number; cells: number; spanned: number }): void {
    const writer = this.#writer;
    if (tag.kind === "open" && (tag.name === "td" || tag.name === "th")) {
      if (table.cells === 0) writer.gap(table.rows === 0 ? "paragraph" : "item");
      writer.structure("|".repeat(table.spanned || 1), tag.start);
      table.spanned = columnsSpanned(tag);
      table.cells += table.spanned;
      writer.isOneLine = true;
      writer.gap("space");
    } else if ((tag.name === "tr" || tag.name === "table") && table.cells > 0) {
      const isHeader = table.rows++ === 0;
      writer.structure(
        "|".repeat(table.spanned + (isHeader ? Math.max(0, table.columns - table.cells) : 0)),
        tag.start,
      );
      table.cells = table.spanned = 0;
      writer.isOneLine = false;
      writer.gap("item");
      if (isHeader) writer.structure(`${"| --- ".repeat(table.columns)}|`, tag.start);
      writer.gap("item");
    } else if (BLOCK_ELEMENTS.has(tag.name)) writer.gap("space");
    if (tag.name !== "table") return;
    this.#table = undefined;
    writer.gap("paragraph");
  }
}
