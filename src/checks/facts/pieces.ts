import type { Document } from "./documents.ts";

/** As much of a document as is read at once, since reading takes many times the memory of the text. */
export interface Piece {
  /** Counted from 0 within its document. */
  number: number;
  place: string | undefined;
  markdown: string;
  /** Set when it is written as rows: how many its whole table has. */
  rowCount: number | undefined;
}

/** A piece ends at the first gap between paragraphs after this many characters, or else at twice as many. */
const PIECE_LENGTH = 32 * 1024;
const MAX_LEAD_LENGTH = 2000;
const MAX_TITLES = 6;
const TABLE_RULE = /^[\s|:-]+$/;

/** Cuts a document into pieces. Each repeats the headings, and any table head, that it stands under. */
export function* cutIntoPieces({ markdown, format, parts }: Document): Generator<Piece> {
  let number = 0;
  let outline = new Outline();
  for (const part of parts ?? [{ place: undefined, markdown: unfenced(markdown), isRows: format === "csv" }]) {
    // A printed page goes on from the one before. A slide, a sheet or a web page starts afresh.
    outline = format === "pdf" ? outline.onNextPage() : new Outline();
    const cuts = part.isRows ? cutRows(part.markdown) : cutText(part.markdown, outline);
    for (const cut of cuts) yield { number: number++, place: part.place, ...cut };
  }
}

/** A whole document in a code fence was pasted from a chat, and is not code. */
function unfenced(markdown: string): string {
  const inner = /^\s*```.*\n([\s\S]*)\n```\s*$/.exec(markdown)?.[1];
  return inner === undefined || inner.includes("```") ? markdown : inner;
}

type Cut = Pick<Piece, "markdown" | "rowCount">;

function* cutText(markdown: string, outline: Outline): Generator<Cut> {
  let lead = outline.lead;
  let start = 0;
  for (const { text, end } of linesOf(markdown)) {
    outline.follow(text);
    const isGap = text.trim() === "" && !outline.isInCode;
    if (end - start < (isGap ? PIECE_LENGTH : 2 * PIECE_LENGTH) && end < markdown.length) continue;
    yield { markdown: lead + markdown.slice(start, end), rowCount: undefined };
    lead = outline.lead;
    start = end;
  }
}

/** A table is its titles and the rows below them. */
function* cutRows(markdown: string): Generator<Cut> {
  for (const { titles, body, rowCount } of tablesOf(markdown)) {
    let start = 0;
    if (body === "") yield { markdown: titles.trimEnd(), rowCount };
    for (const { end } of linesOf(body)) {
      if (end - start < PIECE_LENGTH && end < body.length) continue;
      yield { markdown: (titles + body.slice(start, end)).trimEnd(), rowCount };
      start = end;
    }
  }
}

function* tablesOf(markdown: string): Generator<{ titles: string; body: string; rowCount: number }> {
  let titles: string[] = [];
  let start = 0;
  let position = 0;
  let rowCount = 0;
  for (const { text, end } of linesOf(markdown)) {
    const isTitle = text.startsWith("# ");
    if (isTitle && (rowCount > 0 || titles.length === MAX_TITLES)) {
      yield { titles: titles.join(""), body: markdown.slice(start, position), rowCount };
      titles = [];
      rowCount = 0;
    }
    if (isTitle) {
      titles.push(`${text.slice(0, MAX_LEAD_LENGTH)}\n`);
      start = end;
    } else if (text !== "") rowCount++;
    position = end;
  }
  yield { titles: titles.join(""), body: markdown.slice(start), rowCount };
}

/** Each line, and where the next starts. One that is longer than a piece is broken after a sentence, or else a word. */
function* linesOf(text: string): Generator<{ text: string; end: number }> {
  for (let start = 0; start < text.length; ) {
    const window = text.slice(start, start + PIECE_LENGTH);
    const lineLength = window.indexOf("\n");
    const isLast = start + window.length === text.length;
    const length = lineLength >= 0 ? lineLength + 1 : isLast ? window.length : breakIn(window);
    yield { text: window.slice(0, lineLength >= 0 ? lineLength : length), end: start + length };
    start += length;
  }
}

function breakIn(window: string): number {
  const afterSentence = window.lastIndexOf(". ") + 2;
  const afterWord = window.lastIndexOf(" ") + 1;
  return [afterSentence, afterWord].find((length) => length > window.length / 2) ?? window.length;
}

/** What the next line of some Markdown stands under. */
class Outline {
  #headings: { level: number; line: string }[] = [];
  #tableHead = "";
  #fence = "";
  #lastLine = "";

  get isInCode(): boolean {
    return this.#fence !== "";
  }

  /** The lines that a piece which starts here must open with. */
  get lead(): string {
    const headings = this.#headings.map(({ line }) => `${line}\n\n`).join("");
    return headings + (this.isInCode ? `${this.#fence}\n` : this.#tableHead);
  }

  onNextPage(): Outline {
    const next = new Outline();
    next.#headings = this.#headings;
    return next;
  }

  follow(line: string): void {
    const fence = /^ {0,3}(`{3,20}|~{3,20})/.exec(line)?.[1];
    if (fence) this.#followFence(fence);
    if (this.isInCode) return;
    const level = /^(#{1,6}) /.exec(line)?.[1]?.length;
    if (level) {
      const above = this.#headings.filter((heading) => heading.level < level);
      this.#headings = [...above, { level, line: line.slice(0, MAX_LEAD_LENGTH) }];
    }
    if (!line.includes("|")) this.#tableHead = "";
    else if (!this.#tableHead && TABLE_RULE.test(line) && this.#lastLine.length + line.length < MAX_LEAD_LENGTH)
      this.#tableHead = `${this.#lastLine}\n${line}\n`;
    this.#lastLine = line;
  }

  #followFence(fence: string): void {
    if (!this.isInCode) this.#fence = fence;
    else if (fence.startsWith(this.#fence)) this.#fence = "";
  }
}
