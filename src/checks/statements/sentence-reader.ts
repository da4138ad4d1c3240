import { detectLanguage, SENTENCE_MARGIN, TEXT_MARGIN, type Tongue } from "../language/detect.ts";
import type { Language } from "../language/language.ts";
import type { LanguageData } from "../language/language-data.ts";
import { languageOf } from "../language/languages.ts";
import { MAX_PIECE_WORDS, type Prose, piecesOf, type Sentence } from "../text/sentences.ts";
import type { Token } from "./token.ts";
import { tokenize } from "./tokenize.ts";

export interface ReadSentence {
  /** If its own is one that the checker lacks, that of the facts. */
  language: Language;
  isUnreadable: boolean;
  /** Shared between checks: copy them before changing them. */
  tokens: readonly Token[];
}

const LANGUAGE_SAMPLE = 400;
/** Tokens take far more memory than their text. This keeps those of the longest ordinary draft, about 10 MB. */
const MAX_KEPT_WORDS = 56_000;
const WORDS_PER_ENTRY = 2;

/** Reads each sentence of a draft once, however many checks ask for it. */
export class SentenceReader {
  readonly #expected: LanguageData;
  readonly #usual: Tongue;
  readonly #read = new Map<Sentence, ReadSentence>();
  #keptWords = 0;

  /** `expected` is the language of the facts, which a draft too short to tell is taken to be in. */
  constructor({ words }: Prose, expected: LanguageData) {
    this.#expected = expected;
    this.#usual = detectLanguage(words.slice(0, LANGUAGE_SAMPLE), expected, TEXT_MARGIN);
  }

  /** Of a sentence that is too long to read at once, it gives the opening. */
  read(sentence: Sentence): ReadSentence {
    const known = this.#read.get(sentence);
    if (known) return known;
    const [opening = sentence] = sentence.words.length > MAX_PIECE_WORDS ? piecesOf(sentence) : [];
    const tongue = detectLanguage(opening.words, this.#usual, SENTENCE_MARGIN);
    const language = languageOf(tongue === "other" ? this.#expected : tongue);
    const read = { language, isUnreadable: tongue === "other", tokens: tokenize(opening, language) };
    this.#keptWords += opening.words.length + WORDS_PER_ENTRY;
    if (this.#keptWords <= MAX_KEPT_WORDS && opening === sentence) this.#read.set(sentence, read);
    return read;
  }
}
