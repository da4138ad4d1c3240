import type { Span } from "../../formats/spans.ts";
import { type Prose, segmentsOf } from "../text/sentences.ts";
import { americanised, type Word, wordsOf } from "../text/words.ts";
import { inflectionsOf } from "./inflections.ts";

interface Pattern<T> {
  /** The forms that each word may take; undefined stands for a few words of the writer's choosing. */
  slots: (ReadonlySet<string> | undefined)[];
  /** Symbols that are part of the phrase, as in "#1" or "C++". */
  prefix: string;
  suffix: string;
  /** The phrase has punctuation of its own, so the draft may too. */
  spansPunctuation: boolean;
  value: T;
}

export interface PhraseMatch<T> extends Span {
  value: T;
  /** Indexes of the first and last word matched. */
  first: number;
  last: number;
}

const WILDCARD = /\.{3}|…|\[[^\]]*\]|\{[^}]*\}|<[^>]*>|_{2,}|(?<![\p{L}\p{N}-])[XYZ](?![\p{L}\p{N}-])/u;
const MAX_WILDCARD_WORDS = 8;
const JOINS_WORDS = /^(?:[^\S\n]|[-\u2010\u2011\u2013_/"“”'‘’])*$/;

/** Finds any of many phrases in one pass, whatever their case, hyphens, inflection or markup. */
export class PhraseMatcher<T> {
  readonly #byFirstWord = new Map<string, Pattern<T>[]>();

  add(phrase: string, value: T): void {
    const parts = phrase
      .split(WILDCARD)
      .map(wordsOf)
      .filter((words) => words.length > 0);
    const slots = parts.flatMap((words, index) => [
      ...(index > 0 ? [undefined] : []),
      ...words.map((word) => inflectionsOf(word.form)),
    ]);
    const shared = {
      prefix: /^[#$@]/.exec(phrase)?.[0] ?? "",
      suffix: /(?<=[\p{L}\p{N}])(?:[%+#]+$|\.$(?<=\b(?:etc|e\.g|i\.e|vs)\.))/u.exec(phrase)?.[0] ?? "",
      spansPunctuation: parts.length > 1 || /[,;:.!?—&]./.test(phrase),
      value,
    };
    this.#index({ slots, ...shared });
    const [words = []] = parts;
    const isCompound =
      parts.length === 1 &&
      words.length > 1 &&
      words.length <= 3 &&
      words.every((word) => word.kind === "word" && word.form.length > 2);
    if (isCompound) this.#index({ slots: [inflectionsOf(words.map((word) => word.form).join(""))], ...shared });
  }

  #index(pattern: Pattern<T>): void {
    for (const form of pattern.slots[0] ?? []) {
      const patterns = this.#byFirstWord.get(form) ?? [];
      this.#byFirstWord.set(form, patterns);
      patterns.push(pattern);
    }
  }

  /** The longest match at each word; matches do not overlap. */
  matches({ words, plain: { text } }: Prose): PhraseMatch<T>[] {
    const matches: PhraseMatch<T>[] = [];
    if (this.#byFirstWord.size === 0) return matches;
    const forms = words.map((word) => americanised(word.form));
    for (let first = 0; first < words.length; first++) {
      const word = words[first] as Word;
      const isHyphenated = text[word.end] === "-" && words[first + 1]?.start === word.end + 1;
      if (!isHyphenated && !this.#byFirstWord.has(forms[first] ?? "")) continue;
      let best: PhraseMatch<T> | undefined;
      // A hyphen may split what the ban spells as one word: "eco-system".
      for (const extra of isHyphenated ? [0, 1] : [0]) {
        const head = extra ? `${forms[first]}${forms[first + 1]}` : (forms[first] ?? "");
        for (const pattern of this.#byFirstWord.get(head) ?? []) {
          const last = matchRest(pattern, 1, first + extra, words, forms, text);
          const span = last > (best?.last ?? -1) ? spanOf(pattern, word, words[last] as Word, text) : undefined;
          if (span) best = { ...span, value: pattern.value, first, last };
        }
      }
      if (best) matches.push(best);
      first = best?.last ?? first;
    }
    return matches;
  }
}

/** The index of the last word of a match whose slots before `slot` end at word `at`, or -1. */
function matchRest<T>(
  pattern: Pattern<T>,
  slot: number,
  at: number,
  words: readonly Word[],
  forms: readonly string[],
  text: string,
): number {
  if (slot === pattern.slots.length) return at;
  const wanted = pattern.slots[slot];
  for (let next = at + 1; next <= at + (wanted ? 1 : MAX_WILDCARD_WORDS) && next < words.length; next++) {
    if (wanted && !wanted.has(forms[next] ?? "")) return -1;
    const gap = text.slice(words[next - 1]?.end, words[next]?.start);
    if (pattern.spansPunctuation ? gap.includes("\n") : !JOINS_WORDS.test(gap)) return -1;
    const last = matchRest(pattern, slot + 1, next, words, forms, text);
    if (last >= 0) return last;
  }
  return -1;
}

function spanOf<T>({ prefix, suffix }: Pattern<T>, first: Word, last: Word, text: string): Span | undefined {
  const hasSuffix = text.startsWith(suffix, last.end);
  if (!text.endsWith(prefix, first.start) || (!hasSuffix && suffix !== ".")) return undefined;
  if (first.kind === "glyph" && !isWordEdge(text, first.start)) return undefined;
  // Korean attaches particles to the end of a word.
  if (last.kind === "glyph" && !/\p{sc=Hangul}/u.test(last.form) && !isWordEdge(text, last.end)) return undefined;
  return { start: first.start - prefix.length, end: last.end + (hasSuffix ? suffix.length : 0) };
}

/** In scripts without spaces, only a dictionary knows where words end. */
function isWordEdge(text: string, position: number): boolean {
  const from = Math.max(0, position - 12);
  const segment = segmentsOf(text.slice(from, position + 12)).containing(position - from);
  return !segment || segment.index === position - from;
}
