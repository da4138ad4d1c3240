import type { Sentence } from "./sentences.ts";
import { isContentWord, type Word } from "./words.ts";

/** Headings And Shouted Lines capitalise words that are not names. */
export function isTitleCased({ words, isHeading, text }: Sentence): boolean {
  const content = words.filter((word) => word.kind === "word" && isContentWord(word));
  const capitalised = content.filter((word) => word.capitalised).length;
  if (isHeading || !/[.!?]["”)]?$/.test(text)) return capitalised >= content.length * 0.75;
  return content.length > 4 && capitalised === content.length;
}

/** Whether a word's capital could be only that of a sentence, quotation or field value. */
export function opensClause(sentence: Sentence, index: number): boolean {
  const [before, word] = [sentence.words[index - 1], sentence.words[index]];
  if (!before || !word) return true;
  return /[:"“‘(|•*.!?—–]| - |\p{Extended_Pictographic}/u.test(gapBefore(sentence, index));
}

export function gapBefore({ words, text, start }: Sentence, index: number): string {
  return text.slice((words[index - 1]?.end ?? start) - start, (words[index]?.start ?? start + text.length) - start);
}

export function writtenForm({ text, start }: Sentence, word: Word): string {
  return text.slice(word.start - start, word.end - start);
}
