import { RE2JS } from "re2js";
import type { Span } from "../../formats/spans.ts";

/** Each search can read to the end of the text, so their number is bounded too. */
const MAX_MATCHES = 500;
const MAX_PROGRAM_SIZE = 2000;

/** A workspace's own kind of personal data. RE2 does not backtrack, so no pattern can hang a check. */
export class CustomPattern {
  readonly name: string;
  readonly pattern: string;
  readonly #compiled: RE2JS;

  /** Throws an error that says what is wrong with the pattern. */
  constructor(name: string, pattern: string) {
    this.name = name;
    this.pattern = pattern;
    this.#compiled = RE2JS.compile(pattern);
    if (this.#compiled.programSize() > MAX_PROGRAM_SIZE) throw new Error("the pattern is too complex");
    if (this.#compiled.matcher("").find()) throw new Error("the pattern matches empty text");
  }

  find(text: string): Span[] {
    const matcher = this.#compiled.matcher(text);
    const spans: Span[] = [];
    while (spans.length < MAX_MATCHES && matcher.find()) {
      // Past the bound, the rest of the text is taken to be personal, so that nothing goes unmasked.
      spans.push({ start: matcher.start(), end: spans.length === MAX_MATCHES - 1 ? text.length : matcher.end() });
    }
    return spans.filter(({ start, end }) => end > start);
  }
}
