import { isContentWord, stemOf, type Word } from "./words.ts";

/** A 52-bit hash of some words. A set of these holds a large source's phrases in little memory. */
export function hashWords(forms: readonly string[], from = 0, to = forms.length): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let index = from; index < to; index++) {
    const form = forms[index] ?? "";
    for (let at = 0; at <= form.length; at++) {
      const code = form.charCodeAt(at) || 32;
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high + code, 0x85ebca6b) ^ (high >>> 13);
    }
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

export interface Run {
  hash: number;
  /** Indexes into the words that the run was taken from; `to` is exclusive. */
  from: number;
  to: number;
}

const CONTENT_RUN = 3;
const VERBATIM_RUN = 7;
const GLYPH_RUN = 8;

/** Every three content words in a row, by root and skipping small words; and every seven words as written. */
export function runsOf(words: readonly Word[]): Run[] {
  const runs: Run[] = [];
  const content = words.flatMap((word, index) => (word.kind !== "glyph" && isContentWord(word) ? [index] : []));
  const stems = content.map((index) => stemOf(words[index]?.form ?? ""));
  for (let at = 0; at + CONTENT_RUN <= content.length; at++) {
    runs.push({
      hash: hashWords(stems, at, at + CONTENT_RUN),
      from: content[at] ?? 0,
      to: (content[at + CONTENT_RUN - 1] ?? 0) + 1,
    });
  }
  const forms = words.map((word) => word.form);
  words.forEach((word, from) => {
    const to = from + (word.kind === "glyph" ? GLYPH_RUN : VERBATIM_RUN);
    if (to <= words.length) runs.push({ hash: hashWords(forms, from, to), from, to });
  });
  return runs;
}
