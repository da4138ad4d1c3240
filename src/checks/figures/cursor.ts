import type { Entry, Language } from "../language/language.ts";
import type { Role } from "../language/language-data.ts";
import type { Match, PhraseTable } from "../language/phrase-table.ts";
import { gapBefore, writtenForm } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import type { Word } from "../text/words.ts";

/** Words run on over a space or a hyphen. An apostrophe's two words share one span, and so have no gap. */
const JOINS = /^[^\S\n\r]?$|^[-‐‑]$/;
const ACCENTED = /[\u00C0-\u1FFF]/;

/** A sentence's words, for readers that look a few ahead and behind. */
export class Cursor {
  readonly sentence: Sentence;
  readonly language: Language;
  readonly words: readonly Word[];
  readonly entries: readonly Entry[];
  readonly #gaps: string[];

  constructor(sentence: Sentence, language: Language) {
    this.sentence = sentence;
    this.language = language;
    this.words = sentence.words;
    const hasAccents = ACCENTED.test(sentence.text);
    this.entries = this.words.map((word) =>
      language.entryOf(word, hasAccents ? writtenForm(sentence, word) : word.form),
    );
    this.#gaps = this.words.map((_, index) => gapBefore(sentence, index));
    this.#gaps.push(gapBefore(sentence, this.words.length));
  }

  form(index: number): string {
    return this.words[index]?.form ?? "";
  }

  written(index: number): string {
    const word = this.words[index];
    return word ? writtenForm(this.sentence, word) : "";
  }

  stem(index: number): string {
    return this.entries[index]?.stem ?? "";
  }

  isCapitalised(index: number): boolean {
    return this.words[index]?.capitalised ?? false;
  }

  hasRole(index: number, role: Role): boolean {
    return this.entries[index]?.roles?.includes(role) ?? false;
  }

  /** How many words, from this one, start before a position. */
  wordsUntil(index: number, end: number): number {
    let length = 1;
    while ((this.words[index + length]?.start ?? end) < end) length++;
    return length;
  }

  /** The text between a word and the one before. */
  gap(index: number): string {
    return this.#gaps[index] ?? "";
  }

  /** Whether a word follows the one before with no punctuation between. */
  runsOn(index: number): boolean {
    const gap = this.gap(index);
    return index > 0 && index < this.words.length && (gap === " " || JOINS.test(gap));
  }

  /** The same, or after the full stop of an abbreviation: "U.S.". */
  continuesPhrase(index: number): boolean {
    return this.runsOn(index) || this.gap(index) === ".";
  }

  /** Whether the next word could be a thing that a number here counts. */
  isCounting(index: number): boolean {
    return this.runsOn(index + 1) && !this.match(this.language.roles, index + 1);
  }

  /** The phrase of a table that starts at a word. */
  match<Value>(table: PhraseTable<Value>, index: number): Match<Value> | undefined {
    if (!table.startsWith(this.form(index))) return undefined;
    return table.match((offset) =>
      offset === 0 || this.continuesPhrase(index + offset) ? this.form(index + offset) : undefined,
    );
  }

  /** The same, only if it runs on from the word before. */
  following<Value>(table: PhraseTable<Value>, index: number): Match<Value> | undefined {
    return this.runsOn(index) ? this.match(table, index) : undefined;
  }

  /** How many words, from this one, make a phrase with the role. */
  roleLength(index: number, role: Role): number {
    const found = this.match(this.language.roles, index);
    return found?.value.includes(role) ? found.length : Number(this.hasRole(index, role));
  }
}
