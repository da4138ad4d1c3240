import { Cursor } from "../figures/cursor.ts";
import { momentsIn } from "../figures/moments.ts";
import type { Language } from "../language/language.ts";
import { isTitleCased } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { markNames } from "./names.ts";
import { addressesIn, readAddress } from "./reading/addresses.ts";
import { readNumber } from "./reading/numbers.ts";
import type { Reading } from "./reading/reading.ts";
import { readMoment, readTimeWords } from "./reading/times.ts";
import { readPhrase, readWord } from "./reading/words.ts";
import { NO_TAGS, type Token } from "./token.ts";

/** A sentence as terms, figures and the small words between them. */
export function tokenize(sentence: Sentence, language: Language): Token[] {
  const cursor = new Cursor(sentence, language);
  const addresses = addressesIn(sentence);
  const moments = momentsIn(sentence, language);
  const isTitle = isTitleCased(sentence);
  const tokens: Token[] = [];
  for (let index = 0; index < cursor.words.length; ) {
    const mayBeFigure = cursor.entries[index]?.mayStartFigure;
    const readings =
      readAddress(cursor, index, addresses) ??
      readMoment(cursor, index, moments) ??
      (mayBeFigure ? readTimeWords(cursor, index, tokens, moments) : undefined) ??
      readPhrase(cursor, index) ??
      (mayBeFigure ? readNumber(cursor, index, tokens) : undefined) ??
      readWord(cursor, index, isTitle);
    // Several readings share the same words: each day of "Monday to Friday".
    for (const reading of readings) tokens.push(tokenOf(cursor, index, reading, tokens.at(-1)));
    index += readings[0]?.length ?? 1;
  }
  markNames(tokens, sentence, language, isTitle);
  return tokens;
}

function tokenOf(cursor: Cursor, index: number, reading: Reading, previous: Token | undefined): Token {
  const { sentence, words } = cursor;
  const start = reading.start ?? words[index]?.start ?? 0;
  const gapStart = previous?.end ?? sentence.start;
  return {
    start,
    end: reading.end ?? words[index + reading.length - 1]?.end ?? start,
    form: cursor.form(index),
    gap: start > gapStart ? sentence.text.slice(gapStart - sentence.start, start - sentence.start) : "",
    term: reading.term,
    stem: reading.stem ?? "",
    tags: reading.tags ?? NO_TAGS,
    isCapitalised: cursor.isCapitalised(index),
    isName: reading.isName ?? false,
    isPastForm: !!reading.term && !reading.figure && !!cursor.entries[index]?.isPastForm,
    polarity: "affirmed",
    figure: reading.figure,
    place: undefined,
  };
}
