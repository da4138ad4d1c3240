import type { Language, Match, PhraseTable } from "../language/language.ts";
import type { Role } from "../language/language-data.ts";
import { gapBefore, writtenForm } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import type { Word } from "../text/words.ts";

/** Words run on over a space or a hyphen. An apostrophe's two words share one span, and so have no gap. */
const JOINS = /^[^\S\n\r]?$|^[-‐‑]$/;

/** A sentence's words, for readers that look a few ahead and behind. */
export class Cursor {
  readonly sentence: Sentence;
  readonly language: Language;
  readonly words: readonly Word[];
  readonly #gaps: string[] = [];
  readonly #stems: string[] = [];

  constructor(sentence: Sentence, language: Language) {
    this.sentence = sentence;
    this.language = language;
    this.words = sentence.words;
  }

  form(index: number): string {
    return this.words[index]?.form ?? "";
  }

  written(index: number): string {
    const word = this.words[index];
    return word ? writtenForm(this.sentence, word) : "";
  }

  stem(index: number): string {
    const word = this.words[index];
    this.#stems[index] ??= word ? this.language.stemOf(word, this.written(index)) : "";
    return this.#stems[index];
  }

  /** The text between a word and the one before. */
  gap(index: number): string {
    this.#gaps[index] ??= gapBefore(this.sentence, index);
    return this.#gaps[index];
  }

  /** Whether a word follows the one before with no punctuation between. */
  runsOn(index: number): boolean {
    return index > 0 && index < this.words.length && JOINS.test(this.gap(index));
  }

  /** The phrase of a table that starts at a word. The full stop of an abbreviation does not end one. */
  match<Value>(table: PhraseTable<Value>, index: number): Match<Value> | undefined {
    return table.match((offset) =>
      offset === 0 || this.runsOn(index + offset) || this.gap(index + offset) === "."
        ? this.words[index + offset]?.form
        : undefined,
    );
  }

  /** The same, only if it runs on from the word before. */
  following<Value>(table: PhraseTable<Value>, index: number): Match<Value> | undefined {
    return this.runsOn(index) ? this.match(table, index) : undefined;
  }

  /** How many words, from this one, make a phrase with the role. */
  roleLength(index: number, role: Role): number {
    const found = this.match(this.language.roles, index);
    if (found?.value.has(role)) return found.length;
    return this.language.hasRole(this.form(index), role) ? 1 : 0;
  }
}
