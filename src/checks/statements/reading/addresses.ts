import { type Span, spanAt } from "../../../formats/spans.ts";
import type { Cursor } from "../../figures/cursor.ts";
import type { Sentence } from "../../text/sentences.ts";
import { urlsIn } from "../../text/urls.ts";
import type { Tag } from "../token.ts";
import type { Reading } from "./reading.ts";

const ADDRESS: readonly Tag[] = ["address"];
/** Telephone and account numbers. */
const LONG_DIGITS =
  /(?<![\d.,])(?:\+\d|\(\d|\d{3}[ .-]\d{3}[ .-]|\d{3}-\d\d+-|\d{4}[ -]\d{4}[ -]\d|0\d[\d .]|\d{9})[\d ()./-]{0,30}\d/g;

export function addressesIn({ text, start }: Sentence): Span[] {
  if (!/\d{3}|0\d|\.\w|:\/\//.test(text)) return [];
  const numbers = /\d{3}|0\d/.test(text) ? [...text.matchAll(LONG_DIGITS)] : [];
  const codes = numbers
    .filter(([code]) => code.replace(/\D/g, "").length >= 9 && !/^000|[ .]000$/.test(code))
    .map(({ 0: code, index }) => ({ start: index, end: index + code.length }));
  return [...urlsIn(text), ...codes]
    .map((span) => ({ start: span.start + start, end: span.end + start }))
    .sort((a, b) => a.start - b.start);
}

/** Links, email addresses and telephone numbers have checks of their own. A hashtag says nothing. */
export function readAddress(cursor: Cursor, index: number, addresses: readonly Span[]): Reading[] | undefined {
  const word = cursor.words[index];
  const gap = cursor.gap(index);
  if (word?.kind === "address") return [{ length: 1, tags: ADDRESS }];
  if (word?.kind === "word" && gap !== " " && /(?:^|\s)[#@]$/.test(gap)) return [{ length: 1 }];
  const address = word && addresses.length > 0 ? spanAt(addresses, word.start) : undefined;
  return address && [{ length: cursor.wordsUntil(index, address.end), tags: ADDRESS }];
}
