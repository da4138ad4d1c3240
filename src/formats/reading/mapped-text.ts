import { lastAtOrBefore, type Span } from "../spans.ts";

interface Piece extends Span {
  /** Where it begins in the new text. `start` and `end` are in the base. */
  at: number;
  isCopy: boolean;
}

/** A text made from another, its base, with a way back to positions in it. */
export class MappedText {
  readonly base: string;
  readonly #pieces: Piece[] = [];
  #text = "";
  #last = "";

  constructor(base: string) {
    this.base = base;
  }

  get text(): string {
    return this.#text;
  }

  get length(): number {
    return this.#text.length;
  }

  /** Kept apart, since indexing a text that is still growing copies all of it. */
  get lastCharacter(): string {
    return this.#last;
  }

  copy(start: number, end: number): void {
    this.#add(this.base.slice(start, end), start, end, true);
  }

  /** Adds text that stands for a span of the base. */
  put(text: string, start: number, end: number): void {
    this.#add(text, start, end, false);
  }

  baseSpan({ start, end }: Span): Span {
    const first = this.#pieceAt(start);
    const last = this.#pieceAt(Math.max(start, end - 1));
    if (!first || !last) return { start: 0, end: 0 };
    return {
      start: first.isCopy ? first.start + start - first.at : first.start,
      end: last.isCopy ? last.start + end - last.at : last.end,
    };
  }

  #add(text: string, start: number, end: number, isCopy: boolean): void {
    if (text === "") return;
    this.#pieces.push({ at: this.#text.length, start, end, isCopy });
    this.#text += text;
    this.#last = text.charAt(text.length - 1);
  }

  #pieceAt(position: number): Piece | undefined {
    return this.#pieces[lastAtOrBefore(this.#pieces, position, (piece) => piece.at)];
  }
}
