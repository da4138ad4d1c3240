import { describeBytes, MAX_SOURCE_TEXT } from "../limits.ts";
import { refuse } from "../notes.ts";

const PIECES_AT_ONCE = 1024;
const SLICE = 64 * 1024;

export function refuseLongText(length: number): void {
  if (length > MAX_SOURCE_TEXT)
    refuse("too_large", 1, `The text of this source is over ${describeBytes(MAX_SOURCE_TEXT)}. Split it.`);
}

/** Joins its pieces as they come: a million short strings take many times the memory of their text. */
export class TextBuilder {
  length = 0;
  #joined = "";
  #pieces: string[] = [];

  add(piece: string): void {
    this.length += piece.length;
    refuseLongText(this.length);
    if (piece.length >= SLICE) this.#joined = this.toString() + piece;
    else if (this.#pieces.push(piece) >= PIECES_AT_ONCE) this.toString();
  }

  /** The separator is left out before the first piece. */
  addAfter(separator: string, piece: string): void {
    if (this.length > 0) this.add(separator);
    this.add(piece);
  }

  toString(): string {
    this.#joined += this.#pieces.join("");
    this.#pieces = [];
    return this.#joined;
  }
}

/** One line at a time, whatever the line ends. */
export function* linesOf(text: string): Generator<string> {
  const lineEnd = /[\r\n]/g;
  let start = 0;
  while (lineEnd.test(text)) {
    const end = lineEnd.lastIndex - 1;
    yield text.slice(start, end);
    if (text.startsWith("\r\n", end)) lineEnd.lastIndex++;
    start = lineEnd.lastIndex;
  }
  yield text.slice(start);
}

export function joinLines(lines: Iterable<string>): string {
  const out = new TextBuilder();
  let isFirst = true;
  for (const line of lines) {
    if (!isFirst) out.add("\n");
    out.add(line);
    isFirst = false;
  }
  return out.toString();
}

/** Slices that end after a space where there is one. A replacement over a whole file holds all its matches at once. */
export function* slicesOf(text: string): Generator<string> {
  for (let start = 0; start < text.length; ) {
    const slice = text.slice(start, start + SLICE);
    const length = (slice.length === SLICE && slice.lastIndexOf(" ") + 1) || slice.length;
    yield slice.slice(0, length);
    start += length;
  }
}

export function mapSlices(text: string, convert: (slice: string) => string): string {
  if (text.length < SLICE) return convert(text);
  let converted = "";
  for (const slice of slicesOf(text)) converted += convert(slice);
  return converted;
}

export function singleSpaced(text: string): string {
  // Splitting gives a flat string, where replacing gives a chain with a link for each match.
  return mapSlices(text, (slice) => slice.split(/\s+/).join(" "));
}
