import { describeBytes, MAX_SOURCE_TEXT } from "../../limits.ts";
import { refuse } from "../../notes.ts";

const encoder = new TextEncoder();
const decoder = new TextDecoder();

/** Counts what a file uses of something, and refuses the file as soon as it is too much. */
export class Allowance {
  #left: number;
  readonly #message: string;

  constructor(limit: number, message: string) {
    this.#left = limit;
    this.#message = message;
  }

  spend(amount: number): void {
    this.#left -= amount;
    if (this.#left < 0) refuse("too_large", 1, this.#message);
  }
}

export function textAllowance(): Allowance {
  const limit = describeBytes(MAX_SOURCE_TEXT);
  return new Allowance(
    MAX_SOURCE_TEXT,
    `With column names on every row of its tables, the text is over ${limit}. Drop columns or split the file.`,
  );
}

/** Collects text as UTF-8, since a million short strings take several times the memory of their text. */
export class TextBuffer {
  readonly #allowance: Allowance;
  #bytes = new Uint8Array(256);
  #size = 0;

  constructor(allowance: Allowance) {
    this.#allowance = allowance;
  }

  /** In bytes. */
  get size(): number {
    return this.#size;
  }

  add(text: string): void {
    this.#allowance.spend(text.length);
    const needed = this.#size + text.length * 3;
    if (needed > this.#bytes.length) {
      const grown = new Uint8Array(Math.ceil(needed * 1.3));
      grown.set(this.#bytes.subarray(0, this.#size));
      this.#bytes = grown;
    }
    this.#size += encoder.encodeInto(text, this.#bytes.subarray(this.#size)).written;
  }

  /** The separator is left out before the first line. */
  addLine(line: string, separator = "\n"): void {
    this.add(this.#size === 0 ? line : separator + line);
  }

  text(start = 0, end = this.#size): string {
    return decoder.decode(this.#bytes.subarray(start, end));
  }
}
