import { isEverydayName, rarityOf } from "./dictionary.ts";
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

/** The proper names in a sentence, each a run of capitalised words. */
export function namesIn(sentence: Sentence): Word[][] {
  const titleCased = isTitleCased(sentence);
  const runs: { words: Word[]; opens: boolean }[] = [];
  let last = -2;
  sentence.words.forEach((word, index) => {
    const hasCapital = word.capitalised || /\p{Lu}/u.test(writtenForm(sentence, word));
    if (
      word.kind !== "word" ||
      !hasCapital ||
      !isContentWord(word) ||
      isEverydayName(word.form) ||
      /^\d/.test(word.form)
    )
      return;
    if (titleCased && rarityOf(word.form) < 4) return;
    if (last === index - 1 && /^(?:[ \r-]| & )$/.test(gapBefore(sentence, index))) runs.at(-1)?.words.push(word);
    else runs.push({ words: [word], opens: opensClause(sentence, index) });
    last = index;
  });
  return runs
    .filter(({ words, opens }) => !opens || words.length > 1 || rarityOf(words[0]?.form ?? "") === 4)
    .map((run) => run.words);
}
