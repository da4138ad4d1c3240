import type { Span } from "../../spans.ts";
import type { Aside } from "../aside.ts";
import { decodeEntities, ENTITY, INVISIBLE, LINE_BREAK, readLineBreak, STYLED } from "../characters.ts";
import { referenceName } from "./blocks.ts";

/** Markup in a block, and what a reader sees in its place. */
export interface Mark extends Span {
  shown: string;
  /** Set on a code span: what is between its backticks. */
  code?: Span;
  /** Set on the `![` that opens an image, and on what closes it, if it has alt text. */
  imageEdge?: "open" | "close";
}

export const CODE_SPAN = String.raw`(?<!\x60)(?<ticks>\x60{1,4})(?!\x60)(?:(?![\r\n][ \t]*\r|\n[ \t]*\n)[^]){1,2000}?(?<!\x60)\k<ticks>(?!\x60)`;
const MARKUP = new RegExp(
  [
    CODE_SPAN,
    `(?<lineBreak>${LINE_BREAK})`,
    String.raw`\\[!-/:-@\[-\x60{-~]`,
    String.raw`<(?:[a-zA-Z]{2,10}:[^\s<>]+|[\w.+-]+@[\w.-]+)>`,
    String.raw`\*\|[^\s|*]{1,60}\|\*`,
    String.raw`\[\^\d{1,3}\]:?|!?\[|\]|\*+|_+|~~`,
    ENTITY,
    STYLED,
    INVISIBLE,
  ].join("|"),
  "gu",
);
const TARGET =
  /\(\s*(?:(?:<([^<>\r\n]*)>|((?:\\\S|[^()\s\\]|\([^()\s]*\))+))(?:\s+(?:"([^"]*)"|'([^']*)'|\(([^()]*)\)))?\s*)?\)/dy;
const REFERENCE = /\[([^[\]]{0,100})\]/y;
const WORD_EDGES = /^[\p{L}\p{N}]{2}$/u;

/** Finds the inline markup of one block. Positions are in the block. */
export class InlineMarkup {
  readonly marks: Mark[] = [];
  readonly asides: Aside[] = [];
  readonly #block: string;
  readonly #references: ReadonlySet<string>;
  readonly #brackets: Mark[] = [];
  readonly #codeSpans: Mark[] = [];
  readonly #emphasis = new Map<string, Mark[]>();
  /** A link cannot hold another, so a bracket before this position opens none. */
  #lastLinkStart = -1;

  constructor(block: string, references: ReadonlySet<string>) {
    this.#block = block;
    this.#references = references;
    MARKUP.lastIndex = 0;
    for (let match = MARKUP.exec(block); match; match = MARKUP.exec(block)) {
      const mark = { start: match.index, end: MARKUP.lastIndex, shown: match[0] };
      this.marks.push(mark);
      this.#read(mark, match.groups ?? {});
      MARKUP.lastIndex = this.marks.at(-1)?.end ?? mark.end;
    }
  }

  #read(mark: Mark, { ticks, lineBreak }: Record<string, string | undefined>): void {
    const written = mark.shown;
    if (ticks) {
      mark.code = { start: mark.start + ticks.length, end: mark.end - ticks.length };
      this.#codeSpans.push(mark);
    } else if (lineBreak) mark.shown = readLineBreak(this.#block, mark);
    else if (written === "[" || written === "![") this.#brackets.push(mark);
    else if (written === "]") this.#closeBracket(mark);
    else if (written.startsWith("\\")) mark.shown = written.slice(1);
    else if (written.startsWith("[^")) mark.shown = /[\p{L}\p{N}]/u.test(this.#block.charAt(mark.end)) ? " " : "";
    else if (written.startsWith("<")) this.#readAutolink(mark);
    // A mailing tool's *|TAG|* is left whole.
    else if (written.startsWith("*|")) return;
    else if (/^[*_~]/.test(written)) this.#readEmphasis(mark);
    else mark.shown = decodeEntities(written);
  }

  #readAutolink(mark: Mark): void {
    this.marks.push({ start: mark.end - 1, end: mark.end, shown: "" });
    mark.end = mark.start + 1;
    mark.shown = "";
  }

  #closeBracket(close: Mark): void {
    const open = this.#brackets.pop();
    if (!open) return;
    const isImage = open.shown === "![";
    if (!isImage && open.start < this.#lastLinkStart) return;
    const end = this.#readTarget(close.end, isImage) ?? this.#readReference(open, close);
    if (end === undefined) return;
    close.end = end;
    open.shown = close.shown = "";
    if (!isImage) this.#lastLinkStart = open.start;
    else if (close.start > open.end) {
      open.imageEdge = "open";
      close.imageEdge = "close";
      this.#readCodeAsTextAfter(open.start);
    }
  }

  /** Alt text has no typefaces, so code in it is copy like the rest. */
  #readCodeAsTextAfter(position: number): void {
    for (let mark = this.#codeSpans.at(-1); mark?.code && mark.start > position; mark = this.#codeSpans.at(-1)) {
      mark.shown = decodeEntities(this.#block.slice(mark.code.start, mark.code.end));
      mark.code = undefined;
      this.#codeSpans.pop();
    }
  }

  #readTarget(position: number, isImage: boolean): number | undefined {
    TARGET.lastIndex = position;
    const places = TARGET.exec(this.#block)?.indices;
    if (!places) return undefined;
    const [start, end] = places[1] ?? places[2] ?? [position + 1, position + 1];
    this.asides.push({ kind: isImage ? "image" : "link", start, end });
    const title = places[3] ?? places[4] ?? places[5];
    if (title) this.asides.push({ kind: "label", start: title[0], end: title[1] });
    return TARGET.lastIndex;
  }

  /** A reference that nothing defines is printed as it was written, so it is no link. */
  #readReference(open: Mark, close: Mark): number | undefined {
    if (this.#references.size === 0) return undefined;
    REFERENCE.lastIndex = close.end;
    const [written = "", label] = REFERENCE.exec(this.#block) ?? [];
    const name = label || this.#block.slice(open.end, Math.min(close.start, open.end + 200));
    if (!this.#references.has(referenceName(name))) return undefined;
    if (label) this.asides.push({ kind: "unseen", start: close.end + 1, end: close.end + 1 + label.length });
    return close.end + written.length;
  }

  #isInAddress({ start }: Span): boolean {
    const before = this.#block.slice(Math.max(0, start - 200), start);
    return before.includes("://") && !/[\s)]/.test(before.slice(before.lastIndexOf("://")));
  }

  #readEmphasis(mark: Mark): void {
    const written = mark.shown;
    const before = this.#block[mark.start - 1] ?? " ";
    const after = this.#block[mark.end] ?? " ";
    const isInWord = WORD_EDGES.test(before + after);
    const isBlank = /^_{4}/.test(written) || (written === "___" && /^\s[.,]$/.test(before + after));
    if (written.startsWith("_") && (isInWord || (/\S/.test(after) && this.#isInAddress(mark)))) return;
    // Between spaces it is a sum.
    if (isBlank || /\s\s/.test(before + after)) return;
    const openers = this.#emphasis.get(written) ?? [];
    this.#emphasis.set(written, openers);
    const opener = /\s/.test(before) ? undefined : openers.pop();
    if (opener) opener.shown = mark.shown = "";
    else if (!/\s/.test(after)) openers.push(mark);
    // With no partner, an asterisk is a footnote mark, and any mark inside a word is printed.
    if (written !== "*" && !isInWord) mark.shown = "";
  }
}
