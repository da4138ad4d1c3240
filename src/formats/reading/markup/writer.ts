import type { Span } from "../../spans.ts";
import { MappedText } from "../mapped-text.ts";
import { escaped, type Part } from "./escaping.ts";

/** What comes between two pieces of text. The widest that was asked for is written. */
const GAPS = ["none", "space", "line", "item", "paragraph"] as const;
export type Gap = (typeof GAPS)[number];

/** A link around several blocks is written in each. Without a limit, a long address would be copied without end. */
const MAX_REPEATS = 4;

interface Wrapper {
  opening: string;
  closing: string;
  timesWritten: number;
  /** Where its opening is among the parts, once it has text inside it. */
  openedAt?: number | undefined;
}

/** Writes Markdown. Gaps, markers and emphasis wait for text, so an element with none leaves nothing behind. */
export class MarkdownWriter {
  /** Begins each line: the quotations and list items that it is in. */
  prefix = "";
  /** Begins the next line instead of `prefix`. */
  marker: string | undefined;
  /** In a heading or a table's cell, every gap is a space. */
  isOneLine = false;
  readonly #source: string;
  readonly #parts: Part[] = [];
  readonly #wrappers = new Map<"link" | "emphasis", Wrapper>();
  readonly #emphases: { opening: number; closing: number }[] = [];
  #gap: Gap = "none";
  #writtenPrefix = "";

  constructor(source: string) {
    this.#source = source;
  }

  get isBetweenLines(): boolean {
    return GAPS.indexOf(this.#gap) > GAPS.indexOf("space");
  }

  get isWrapping(): boolean {
    return this.#wrappers.size > 0;
  }

  gap(wanted: Gap): void {
    const gap = this.isOneLine ? "space" : wanted === "line" && this.#gap === "line" ? "paragraph" : wanted;
    if (GAPS.indexOf(gap) > GAPS.indexOf(this.#gap)) this.#gap = gap;
    if (this.isBetweenLines) this.closeWrappers();
  }

  /** Starts a link or emphasis, unless one is open already. */
  wrap(kind: "link" | "emphasis", opening: string, closing: string): boolean {
    if (this.#wrappers.has(kind)) return false;
    this.#wrappers.set(kind, { opening, closing, timesWritten: 0 });
    return true;
  }

  unwrap(kind: "link" | "emphasis"): void {
    const [outer] = this.#wrappers.keys();
    this.closeWrappers(outer === kind ? undefined : kind);
    this.#wrappers.delete(kind);
  }

  /** They open again at the next text. */
  closeWrappers(only?: "link" | "emphasis"): void {
    if (this.#wrappers.size === 0) return;
    for (const [kind, wrapper] of [...this.#wrappers].reverse()) {
      if (wrapper.openedAt === undefined || (only && only !== kind)) continue;
      if (kind === "emphasis") this.#emphases.push({ opening: wrapper.openedAt, closing: this.#parts.length });
      this.#put(wrapper.closing, this.#parts.at(-1)?.end ?? 0);
      wrapper.openedAt = undefined;
    }
  }

  /** Writes Markdown that a reader sees. */
  write(parts: readonly Part[]): void {
    const [first] = parts;
    if (!first) return;
    this.#writeGap(first.start);
    for (const wrapper of this.#wrappers.values()) {
      if (wrapper.openedAt !== undefined || wrapper.timesWritten++ >= MAX_REPEATS) continue;
      wrapper.openedAt = this.#parts.length;
      this.#put(wrapper.opening, first.start);
    }
    for (const part of parts) this.#parts.push(part);
  }

  /** Writes Markdown's own punctuation, outside any link or emphasis. */
  structure(text: string, position: number): void {
    this.closeWrappers();
    this.#writeGap(position);
    this.#put(text, position);
  }

  /** Writes a span by `partsOf`, with the white space at its ends as gaps. */
  trimmed({ start, end }: Span, partsOf: (span: Span) => Part[]): void {
    const isSpace = (position: number): boolean => " \t\r\n\f".includes(this.#source.charAt(position));
    const inner = { start, end };
    while (inner.start < end && isSpace(inner.start)) inner.start++;
    while (inner.end > inner.start && isSpace(inner.end - 1)) inner.end--;
    if (inner.start > start) this.gap("space");
    if (inner.start < inner.end) this.write(partsOf(inner));
    if (inner.end < end) this.gap("space");
  }

  text(span: Span, { hasEntities }: { hasEntities: boolean }): void {
    this.trimmed(span, (inner) => escaped(this.#source, inner, hasEntities));
  }

  /** Writes text whose line breaks are meant. */
  lines({ start, end }: Span, options: { hasEntities: boolean }): void {
    for (const { 0: line, 1: lineBreak, index } of this.#source.slice(start, end).matchAll(/(\r\n?|\n)|[^\r\n]+/g)) {
      if (lineBreak) this.gap("line");
      else this.text({ start: start + index, end: start + index + line.length }, options);
    }
  }

  finish(): MappedText {
    this.closeWrappers();
    for (const emphasis of this.#emphases) this.#dropIfTouching(emphasis.opening, emphasis.closing);
    const markdown = new MappedText(this.#source);
    for (const { text, start, end } of this.#parts) {
      if (text === undefined) markdown.copy(start, end);
      else markdown.put(text, start, end);
    }
    return markdown;
  }

  /** Markdown may print the marks of emphasis that touches a word or other emphasis. */
  #dropIfTouching(opening: number, closing: number): void {
    const textOf = (part: Part | undefined): string =>
      part ? (part.text ?? this.#source.slice(part.start, part.end)) : " ";
    const outside = textOf(this.#parts[opening - 1]).slice(-1) + textOf(this.#parts[closing + 1]).charAt(0);
    if (/^[\s\p{P}]{2}$/u.test(outside) && !/[*_\\]/.test(outside)) return;
    for (const part of [this.#parts[opening], this.#parts[closing]]) if (part) part.text = "";
  }

  #writeGap(position: number): void {
    const opening = this.marker ?? this.prefix;
    if (this.#parts.length === 0) this.#put(opening, position);
    else if (this.#gap === "space") this.#put(" ", position, this.#parts.at(-1)?.end);
    else if (this.#gap === "line") this.#put(`  \n${opening}`, position, this.#parts.at(-1)?.end);
    else if (this.#gap === "item") this.#put(`\n${opening}`, position);
    else if (this.#gap === "paragraph") {
      const shared = [this.prefix, this.#writtenPrefix].find(
        (prefix) => this.prefix.startsWith(prefix) && this.#writtenPrefix.startsWith(prefix),
      );
      this.#put(`\n${shared?.trimEnd() ?? ""}\n${opening}`, position);
    }
    this.#gap = "none";
    this.marker = undefined;
    this.#writtenPrefix = this.prefix;
  }

  #put(text: string, end: number, start = end): void {
    if (text !== "") this.#parts.push({ text, start: Math.min(start, end), end });
  }
}
