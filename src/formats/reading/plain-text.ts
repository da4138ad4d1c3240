import type { Span } from "../spans.ts";
import type { Aside } from "./aside.ts";
import { copyLabel, copyUndisguised } from "./characters.ts";
import { type DraftFormat, formatOf } from "./format.ts";
import { MappedText } from "./mapped-text.ts";
import { RunningText } from "./markdown/running-text.ts";
import { type VisibleDraft, visibleDraft } from "./visible-draft.ts";

export { OMITTED } from "./markdown/running-text.ts";

/**
 * A draft as a reader sees it, with a way back to positions in the original: the running text, then its labels.
 * "\n" separates blocks; "\r" is a line break that probably ends a sentence; a wrapped line is a space.
 */
export class PlainText {
  readonly text: string;
  /** Where the running text ends in `text`. */
  readonly runningLength: number;
  /** Headings, in positions of `text`. */
  readonly headings: (Span & { level: number })[];
  /** List items, in positions of `text`. One nested in another has the greater depth. */
  readonly items: (Span & { depth: number })[];
  /** Each table's rows of cells, in positions of `text`. The first row names the columns. */
  readonly tables: Span[][][];
  /** Code that was left out, in positions of the original. */
  readonly code: Span[];
  /** What is not in the running text, in positions of the original. */
  readonly asides: Aside[];
  /** What channels print from. */
  readonly visible: VisibleDraft;
  readonly #running: MappedText;
  readonly #further: MappedText;

  /**
   * `keepCode` keeps code, adds link targets, attributes and comments as further blocks, and undoes encodings:
   * a secret leaks from those too. `format` is told from the text if left out; another reading's `visible` saves work.
   */
  constructor(source: string, keepCode: boolean, format: DraftFormat | VisibleDraft = formatOf(source)) {
    this.visible = typeof format === "string" ? visibleDraft(source, format) : format;
    const { markdown, asides } = this.visible;
    const running = new RunningText(markdown.text, keepCode);
    this.headings = running.headings;
    this.items = running.items;
    this.tables = running.tables;
    this.code = running.code.map((span) => markdown.baseSpan(span));
    this.asides = running.asides
      .map((aside) => ({ ...aside, ...markdown.baseSpan(aside) }))
      .concat(asides)
      .sort((a, b) => a.start - b.start);
    this.#running = running.mapped;
    this.#further = furtherBlocks(source, this.asides, keepCode);
    this.runningLength = this.#running.length;
    this.text = this.#running.text + this.#further.text;
  }

  /** The part of the original that a part of `text` came from. It is empty only if that part is. */
  sourceSpan({ start, end }: Span): Span {
    const offset = this.runningLength;
    const span =
      start < offset
        ? this.visible.markdown.baseSpan(this.#running.baseSpan({ start, end: Math.min(end, offset) }))
        : this.#further.baseSpan({ start: start - offset, end: end - offset });
    if (start >= end) return { start: span.start, end: span.start };
    const from = Math.max(0, Math.min(span.start, this.#further.base.length - 1));
    return { start: from, end: Math.min(Math.max(span.end, from + 1), this.#further.base.length) };
  }
}

function furtherBlocks(source: string, asides: readonly Aside[], keepCode: boolean): MappedText {
  const out = new MappedText(source);
  const labels = asides.filter(({ kind }) => kind === "label");
  const queue = keepCode ? labels.concat(asides.filter(({ kind }) => kind !== "label")) : labels;
  // The encoded parts of an address join the queue while it is being read.
  for (const [index, aside] of queue.entries()) {
    if (keepCode) copyUndisguised(out, aside, (part) => queue.push(part));
    else copyLabel(out, aside);
    if (!queue[index + 1]?.continues && out.length > 0 && out.lastCharacter !== "\n")
      out.put("\n", aside.end, aside.end);
  }
  return out;
}
