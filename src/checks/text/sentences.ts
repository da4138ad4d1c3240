import { PlainText } from "../../formats/reading/plain-text.ts";
import { type Span, spanAt } from "../../formats/spans.ts";
import { type Word, wordSet, wordsOf } from "./words.ts";

export interface Sentence extends Span {
  text: string;
  /** Positions are in the whole plain text, as the sentence's own are. */
  words: Word[];
  isHeading: boolean;
}

const NEVER_FINAL = wordSet(
  "dr mr mrs ms mx prof st mt vs e.g i.e cf approx fig gen gov sen rep rev hon lt col sgt capt ca est ste " +
    "bzw z.b u.a d.h inkl zzgl ggf evtl nr mio mrd tel str mme mlle sra dra avda p.ej p.s",
);
const SELDOM_FINAL = wordSet(
  `etc inc ltd co corp llc jr sr no vol dept ave rd blvd jan feb mar apr jun jul aug sep sept oct nov dec ph.d min max oz lb lbs ft`,
);
const OPENERS = wordSet(
  "we it the this that they our you your he she i there these those but and so if in a an its their that's it's we're",
);
const GERMAN_MONTH = /^(?:Januar|Februar|März|April|Mai|Ju[nl]i|August|September|Oktober|November|Dezember)$/;
const AFTER_A_TIME =
  /^(?:Eastern|Central|Mountain|Pacific|Atlantic|[A-Z]{1,3}T|UTC|UK|(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)days?)$/;
const BOUNDARY = /[\n\r]|(?<![.!?…])[.!?…]+["'”’)\]]*(?=\s)|[。！？।؟]+["”」』）]*| \| /g;

const WRITTEN_WORD = /[\p{L}\p{N}\uFFFC][^\s—]*/gu;

/** A text as sentences of words. */
export class Prose {
  readonly plain: PlainText;
  readonly sentences: Sentence[];
  #words: Word[] | undefined;

  /** `alike` is another reading of the same draft. The sentences that it has too are not read again. */
  constructor(plain: PlainText, alike?: Prose) {
    this.plain = plain;
    const isContinuation = alike !== undefined && plain.text.startsWith(alike.plain.text);
    this.sentences = isContinuation
      ? [...alike.sentences, ...sentencesOf(plain, [], alike.plain.text.length)]
      : [...sentencesOf(plain, alike?.sentences)];
  }

  get words(): Word[] {
    if (this.#words) return this.#words;
    this.#words = [];
    for (const { words } of this.sentences) for (const word of words) this.#words.push(word);
    return this.#words;
  }
}

export function proseOf(source: string, keepCode: boolean): Prose {
  return new Prose(new PlainText(source, keepCode));
}

/** Some plain text taken as one sentence. */
export function sentenceOf(text: string): Sentence {
  return { start: 0, end: text.length, text, words: tickAsWord(text, 0) ?? wordsOf(text), isHeading: false };
}

export const TICK = "✓";
export const CROSS = "✗";

/** A tick or a cross that is all of a table's cell says yes or no. */
function tickAsWord(text: string, start: number): Word[] | undefined {
  if (text.length > 2) return undefined;
  const form = /^[✓✔✅☑]/u.test(text) ? TICK : /^[✗✘✕✖❌]/u.test(text) ? CROSS : undefined;
  return form && [{ start, end: start + text.length, form, kind: "word", capitalised: false }];
}

/** Far longer than any real sentence. */
export const MAX_PIECE_WORDS = 240;
/** Enough for any name or run of words to be whole in one piece or the next. */
const PIECE_OVERLAP = 24;

/** A sentence, or overlapping pieces of one that is too long to read at once. */
export function* piecesOf(sentence: Sentence): Generator<Sentence> {
  if (sentence.words.length <= MAX_PIECE_WORDS) {
    yield sentence;
    return;
  }
  for (let from = 0; from + PIECE_OVERLAP < sentence.words.length; from += MAX_PIECE_WORDS - PIECE_OVERLAP) {
    const words = sentence.words.slice(from, from + MAX_PIECE_WORDS);
    const start = sentence.words[from - 1]?.end ?? sentence.start;
    const end = sentence.words[from + MAX_PIECE_WORDS]?.start ?? sentence.end;
    const text = sentence.text.slice(start - sentence.start, end - sentence.start);
    yield { start, end, text, words, isHeading: sentence.isHeading };
  }
}

/** One at a time, so that a large source is never in memory as words all at once. */
export function* sentencesOf(
  { text, headings }: Pick<PlainText, "text" | "headings">,
  known: readonly Sentence[] = [],
  offset = 0,
): Generator<Sentence> {
  let from = offset;
  for (const { 0: mark, index: within } of text.slice(offset).matchAll(BOUNDARY)) {
    const index = offset + within;
    if (!isBoundary(text, index, mark)) continue;
    const written = text.slice(from, mark === " | " ? index : index + mark.length);
    const start = from + written.length - written.trimStart().length;
    from = index + mark.length;
    const trimmed = written.trim();
    const same = spanAt(known, start);
    if (same?.start === start && same.text === trimmed) {
      yield same;
      continue;
    }
    const words = tickAsWord(trimmed, start) ?? wordsOf(trimmed, start);
    if (words.length === 0) continue;
    const isHeading = spanAt(headings, start) !== undefined;
    yield { start, end: start + trimmed.length, text: trimmed, words, isHeading };
  }
}

function isBoundary(text: string, index: number, mark: string): boolean {
  if (!/^[.!?…]/.test(mark)) return true;
  const following =
    /^\s+["'“‘([]*([\p{L}\d'’]*)/u.exec(text.slice(index + mark.length, index + mark.length + 30))?.[1] ?? "";
  const runsOn = /^\p{Ll}+$/u.test(following);
  // After a closing quotation mark or an ellipsis, a small letter carries the sentence on.
  if (mark !== ".") return !runsOn || /^[!?]+$/.test(mark);
  const before = /[\p{L}.]*$/u.exec(text.slice(Math.max(0, index - 12), index))?.[0] ?? "";
  const word = before.toLowerCase();
  if (NEVER_FINAL.has(word)) return false;
  if (word === "" && isOrdinal(text, index, following)) return false;
  const isAbbreviation =
    SELDOM_FINAL.has(word) ||
    /^(?:\p{L}\.)+\p{L}$/u.test(word) ||
    (/^\p{Lu}$/u.test(before) && !/[\d°]/.test(text[index - 2] ?? ""));
  if (!isAbbreviation) return true;
  if (/^[ap]\.m$/.test(word) && AFTER_A_TIME.test(following)) return false;
  return /^\p{Lu}/u.test(following) && (OPENERS.has(following.toLowerCase()) || /^(?:etc|no|[ap]\.m)$/.test(word));
}

/** The stop in "am 1. November", "zum 3. Mal" and "am 21.01. dauert", and in a list within a line: "1. rope, 2. charts". */
function isOrdinal(text: string, index: number, following: string): boolean {
  const before = text.slice(Math.max(0, index - 8), index);
  if (!/(?<![\d,$€£])\d\d?$/.test(before)) return false;
  return (
    /^\p{Ll}/u.test(following) || GERMAN_MONTH.test(following) || /\b(?:[aiAI]m|zum|vom|de[mnr]) \d\d?$/.test(before)
  );
}

let segmenter: Intl.Segmenter | undefined;

export function segmentsOf(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter(undefined, { granularity: "word" });
  return segmenter.segment(text);
}

/** Words as a writer counts them: "game-changer", "U.S." and "$2.5M" are one each. */
export function countWords({ text, words }: Sentence): number {
  if (!words.some((word) => word.kind === "glyph")) return text.match(WRITTEN_WORD)?.length ?? 0;
  // The segmenter slows down on long input, so it gets a little at a time.
  const chunks = text.match(/.{1,200}/gsu) ?? [];
  return chunks.reduce((count, chunk) => count + [...segmentsOf(chunk)].filter((part) => part.isWordLike).length, 0);
}
