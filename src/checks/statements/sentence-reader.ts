import { detectLanguage, SENTENCE_MARGIN, TEXT_MARGIN, type Tongue } from "../language/detect.ts";
import type { Language } from "../language/language.ts";
import type { LanguageData } from "../language/language-data.ts";
import { languageOf } from "../language/languages.ts";
import type { Prose, Sentence } from "../text/sentences.ts";
import type { Token } from "./token.ts";
import { tokenize } from "./tokenize.ts";

export interface ReadSentence {
  /** If its own is one that the checker lacks, that of the facts. */
  language: Language;
  isUnreadable: boolean;
  /** Shared between checks: copy them before changing them. */
  tokens: readonly Token[];
}

const LANGUAGE_SAMPLE = 1000;

/** Reads each sentence of a draft once, however many checks ask for it. */
export class SentenceReader {
  readonly #expected: LanguageData;
  readonly #usual: Tongue;
  readonly #read = new Map<Sentence, ReadSentence>();

  /** `expected` is the language of the facts, which a draft too short to tell is taken to be in. */
  constructor({ words }: Prose, expected: LanguageData) {
    this.#expected = expected;
    this.#usual = detectLanguage(words.slice(0, LANGUAGE_SAMPLE), expected, TEXT_MARGIN);
  }

  read(sentence: Sentence): ReadSentence {
    const known = this.#read.get(sentence);
    if (known) return known;
    const tongue = detectLanguage(sentence.words, this.#usual, SENTENCE_MARGIN);
    const language = languageOf(tongue === "other" ? this.#expected : tongue);
    const read = { language, isUnreadable: tongue === "other", tokens: tokenize(sentence, language) };
    this.#read.set(sentence, read);
    return read;
  }
}
