import type { Span } from "../../spans.ts";
import type { Aside } from "../aside.ts";
import { copyUndisguised } from "../characters.ts";
import { MappedText } from "../mapped-text.ts";
import { type Block, blocksOf } from "./blocks.ts";
import { InlineMarkup, type Mark } from "./inline.ts";

/** Stands where code was left out. */
export const OMITTED = "\uFFFC";

/**
 * The running text of Markdown that has no HTML in it.
 * CommonMark parsers give no inline positions, or take more than linear time to, so this scans for itself.
 */
export class RunningText {
  readonly mapped: MappedText;
  /** These three are in positions of the running text. */
  readonly headings: (Span & { level: number })[] = [];
  readonly items: (Span & { depth: number })[] = [];
  readonly tables: Span[][][] = [];
  /** These two are in positions of the Markdown. */
  readonly code: Span[] = [];
  readonly asides: Aside[];
  readonly #keepCode: boolean;
  readonly #references: ReadonlySet<string>;

  constructor(markdown: string, keepCode: boolean) {
    const { blocks, references, asides } = blocksOf(markdown);
    this.mapped = new MappedText(markdown);
    this.asides = asides;
    this.#keepCode = keepCode;
    this.#references = references;
    for (const block of blocks) this.#readBlock(block);
  }

  #readBlock(block: Block): void {
    if (block.kind === "row") {
      if (block.opensTable) this.tables.push([]);
      this.tables.at(-1)?.push(block.cells.map((cell) => this.#readText(cell)));
    } else if (block.kind === "text") {
      const { start, end } = this.#readText(block);
      if (block.level) this.headings.push({ start, end, level: block.level });
      else if (block.depth !== undefined) this.items.push({ start, end, depth: block.depth });
    } else if (this.#keepCode) {
      this.#copy(block.info.start, block.content.end);
      this.mapped.put("\n", block.end, block.end);
    } else this.code.push({ start: block.start, end: block.content.end });
  }

  #readText({ start, end }: Span): Span {
    const from = this.mapped.length;
    const block = this.mapped.base.slice(start, end);
    const { marks, asides } = new InlineMarkup(block, this.#references);
    for (const aside of asides) this.asides.push({ ...aside, start: start + aside.start, end: start + aside.end });
    let position = start;
    for (const mark of marks) {
      const isUnchanged = mark.shown.length === mark.end - mark.start && block.startsWith(mark.shown, mark.start);
      // With code kept, entities are decoded in the copying, which also undoes one inside another.
      if ((isUnchanged && !mark.code) || (this.#keepCode && block[mark.start] === "&")) continue;
      this.#copy(position, start + mark.start);
      position = start + mark.end;
      if (mark.code && this.#keepCode) this.#copy(start + mark.code.start, start + mark.code.end);
      else this.mapped.put(this.#shownFor(mark, block), start + mark.start, position);
      if (mark.code && !this.#keepCode) this.code.push({ start: start + mark.start, end: position });
    }
    this.#copy(position, end);
    const text = { start: from, end: this.mapped.length };
    this.mapped.put("\n", end, end);
    return text;
  }

  /** Alt text is never part of the word beside it, and it is a sentence of its own unless one carries on after it. */
  #shownFor({ code, imageEdge, shown, end }: Mark, block: string): string {
    if (code) return OMITTED;
    if (imageEdge === "open") return /\S/.test(this.mapped.lastCharacter) ? " " : "";
    if (imageEdge !== "close" || end === block.length) return shown;
    return /^\s*[\p{Ll}.,]/u.test(block.slice(end, end + 10)) ? " " : "\r";
  }

  #copy(start: number, end: number): void {
    if (this.#keepCode) copyUndisguised(this.mapped, { start, end }, (aside) => this.asides.push(aside));
    else this.mapped.copy(start, end);
  }
}
