import type { Sentence } from "./sentences.ts";
import { isContentWord, type Word } from "./words.ts";

/** Headings And Shouted Lines capitalise words that are not names. */
export function isTitleCased({ words, isHeading, text }: Sentence): boolean {
  const isContent = (word: Word): boolean => word.kind === "word" && isContentWord(word);
  const isSentence = !isHeading && /[.!?]["”)]?$/.test(text.slice(-2));
  if (isSentence && words.some((word) => !word.capitalised && isContent(word))) return false;
  const content = words.filter(isContent);
  return isSentence ? content.length > 4 : content.filter((word) => word.capitalised).length >= content.length * 0.75;
}

/** Whether a word's capital could be only that of a sentence, quotation or field value. */
export function opensClause(sentence: Sentence, index: number): boolean {
  if (!sentence.words[index - 1] || !sentence.words[index]) return true;
  return /[:"“‘(|•*.!?—–]| - |\p{Extended_Pictographic}/u.test(gapBefore(sentence, index));
}

export function gapBefore({ words, text, start }: Sentence, index: number): string {
  const from = index > 0 ? (words[index - 1]?.end ?? start) : start;
  const to = index < words.length ? (words[index]?.start ?? start) : start + text.length;
  return text.slice(from - start, to - start);
}

export function writtenForm({ text, start }: Sentence, word: Word): string {
  return text.slice(word.start - start, word.end - start);
}
