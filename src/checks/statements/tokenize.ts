import type { Span } from "../../formats/spans.ts";
import { Cursor } from "../figures/cursor.ts";
import type { Language } from "../language/language.ts";
import { english } from "../language/languages.ts";
import { isTitleCased, opensClause } from "../text/names.ts";
import { abbreviatedPlace } from "../text/places.ts";
import type { Sentence } from "../text/sentences.ts";
import { urlsIn } from "../text/urls.ts";
import { FigureReader } from "./figure-tokens.ts";
import { markNames } from "./names.ts";
import type { Tag, Token } from "./token.ts";

/** What was read at a word: the fields of its token that are not the usual ones, and how many words it took. */
export interface Reading extends Partial<Token> {
  length: number;
}

const NO_TAGS: ReadonlySet<Tag> = new Set();
const WE: ReadonlySet<Tag> = new Set(["we"]);
const ADDRESS: ReadonlySet<Tag> = new Set(["address"]);
/** Telephone and account numbers. */
const LONG_DIGITS =
  /(?<![\d.,])(?:\+\d|\(\d|\d{3}[ .-]\d{3}[ .-]|\d{3}-\d\d+-|\d{4}[ -]\d{4}[ -]\d|0\d[\d .]|\d{9})[\d ().-]{0,30}\d/g;

/** A sentence as terms, figures and the small words between them. */
export function tokenize(sentence: Sentence, language: Language): Token[] {
  const cursor = new Cursor(sentence, language);
  const figures = new FigureReader(cursor);
  const addresses = addressesIn(sentence);
  const isTitle = isTitleCased(sentence);
  const tokens: Token[] = [];
  for (let index = 0; index < cursor.words.length; ) {
    const readings =
      readAddress(cursor, index, addresses) ??
      figures.momentAt(index, tokens) ??
      readPhrase(cursor, index, figures) ??
      figures.quantityAt(index, tokens) ??
      readWord(cursor, index, isTitle);
    const length = Math.max(...readings.map((reading) => reading.length));
    readings.forEach(
      (reading, at) => void tokens.push(tokenOf(cursor, index, reading, at === 0 ? tokens.at(-1) : null)),
    );
    index += length;
  }
  markNames(tokens, sentence, language, isTitle);
  return tokens;
}

/** `previous` is null for a further reading of the same words, which has no gap before it. */
function tokenOf(cursor: Cursor, index: number, reading: Reading, previous: Token | undefined | null): Token {
  const { sentence, words } = cursor;
  const start = reading.start ?? words[index]?.start ?? 0;
  const gapStart = (previous?.end ?? sentence.start) - sentence.start;
  return {
    start,
    end: reading.end ?? words[index + reading.length - 1]?.end ?? start,
    form: cursor.form(index),
    gap: previous === null ? "" : sentence.text.slice(gapStart, Math.max(gapStart, start - sentence.start)),
    term: reading.term,
    stem: reading.stem ?? "",
    tags: reading.tags ?? NO_TAGS,
    isCapitalised: words[index]?.capitalised ?? false,
    isName: reading.isName ?? false,
    isPastForm:
      !!reading.term && !reading.figure && cursor.language.data.pastForm.test(cursor.written(index).toLowerCase()),
    polarity: "affirmed",
    figure: reading.figure,
    place: undefined,
  };
}

function addressesIn({ text, start }: Sentence): Span[] {
  const numbers = /\d{3}|0\d/.test(text) ? [...text.matchAll(LONG_DIGITS)] : [];
  return [
    ...urlsIn(text),
    ...numbers
      .filter(([code]) => code.replace(/\D/g, "").length >= 9 && !/^000|[ .]000$/.test(code))
      .map(({ 0: code, index }) => ({ start: index, end: index + code.length })),
  ].map((span) => ({ start: span.start + start, end: span.end + start }));
}

/** Links, email addresses and telephone numbers have checks of their own. A hashtag says nothing. */
function readAddress(cursor: Cursor, index: number, addresses: readonly Span[]): Reading[] | undefined {
  const word = cursor.words[index];
  if (!word) return undefined;
  if (word.kind === "address") return [{ length: 1, tags: ADDRESS }];
  if (word.kind === "word" && /(?:^|\s)[#@]$/.test(cursor.gap(index))) return [{ length: 1 }];
  const address = addresses.find(({ start, end }) => start <= word.start && word.start < end);
  if (!address) return undefined;
  let length = 1;
  while ((cursor.words[index + length]?.start ?? address.end) < address.end) length++;
  return [{ length, tags: ADDRESS }];
}

/** A set phrase of two words or more. */
function readPhrase(cursor: Cursor, index: number, figures: FigureReader): Reading[] | undefined {
  const role = cursor.match(cursor.language.roles, index);
  const meaning = readMeaning(cursor, index, cursor.language.roles.get([cursor.form(index)]) ? 2 : 1);
  if (meaning && meaning.length > Math.max(1, role?.length ?? 1)) return [meaning];
  if (!role) return undefined;
  // "More than" bounds a figure. Before anything else it compares, which is a claim.
  if ((role.value.has("over") || role.value.has("under")) && !figures.startsAt(index + role.length)) {
    const comparison = readMeaning(cursor, index, 1);
    if (comparison?.term === ":rise" || comparison?.term === ":fall") return [{ ...comparison, length: role.length }];
  }
  return role.length > 1 ? [{ length: role.length, tags: role.value }] : undefined;
}

/** The concept or class of the words from here on, if they are at least `shortest` long. */
function readMeaning(cursor: Cursor, index: number, shortest: number): Reading | undefined {
  const found = cursor.language.meanings.match((offset) =>
    offset === 0 || cursor.runsOn(index + offset) || cursor.gap(index + offset) === "."
      ? cursor.stem(index + offset)
      : undefined,
  );
  if (!found || found.length < shortest) return undefined;
  const stem = cursor.stem(index);
  return { length: found.length, stem, term: found.value.concept ?? stem, tags: found.value.classes };
}

function readWord(cursor: Cursor, index: number, isTitle: boolean): Reading[] {
  const { language } = cursor;
  const form = cursor.form(index);
  const place = cursor.words[index]?.capitalised
    ? abbreviatedPlace(cursor.written(index), cursor.gap(index))
    : undefined;
  if (place) return language.termsOf(place).map((term) => ({ length: 1, term, stem: term }));
  const roles = language.roles.get([form]);
  // The "no" of "no-show" denies nothing.
  const isCompound =
    cursor.gap(index + 1) === "-" && form !== "non" && (roles?.has("not") || roles?.has("all") || roles?.has("if"));
  if (isCompound) return [{ length: 2, stem: form, term: `${form}-${cursor.stem(index + 1)}` }];
  if (roles && (isTitle || !isSmallWordAsName(cursor, index))) return [{ length: 1, tags: roles }];
  const stem = cursor.stem(index);
  // "Step-free" says the opposite of both its words.
  if (cursor.gap(index + 1) === "-" && language.termsOf(cursor.form(index + 1))[0] === ":free")
    return [{ length: 2, stem, term: `${stem}-free` }];
  if (/^[cf]$/.test(form) && cursor.gap(index).includes("°")) return [{ length: 1 }];
  if (form.length === 1 && !cursor.words[index]?.capitalised && cursor.words[index]?.kind === "word")
    return [{ length: 1 }];
  const meaning = readMeaning(cursor, index, 1);
  // "Organizamos" is "we organise".
  if (language.data.weForm?.test(form))
    return [
      { length: 1, tags: WE },
      { ...(meaning ?? { stem, term: stem }), length: 1 },
    ];
  // "Closed" denies that something is open, but "we closed 2023 with a profit" denies nothing.
  const hasObject =
    cursor.runsOn(index + 1) &&
    (/^\d/.test(cursor.form(index + 1)) ||
      (["definite", "indefinite", "our"] as const).some((role) => language.hasRole(cursor.form(index + 1), role)));
  if (
    meaning?.tags?.has("opposite") &&
    ((hasObject && language === english()) ||
      (!language.data.pastForm.test(cursor.written(index).toLowerCase()) && /^(?:close|shut)s?$|^closing$/.test(form)))
  )
    return [{ length: 1, stem, term: stem }];
  return [meaning ?? readEnglishKey(cursor, index) ?? { length: 1, stem, term: stem }];
}

/** The keys of a brief's fields are English in any language: `founded: 2014`. */
function readEnglishKey(cursor: Cursor, index: number): Reading | undefined {
  if (index > 0 || cursor.language === english() || !cursor.gap(1).includes(":")) return undefined;
  return readMeaning(new Cursor(cursor.sentence, english()), index, 1);
}

/** The "Plus" of "our Plus plan". */
function isSmallWordAsName(cursor: Cursor, index: number): boolean {
  const word = cursor.words[index];
  if (!word?.capitalised || word.form.length < 2 || cursor.language.data.nounEndings) return false;
  const isShouted = cursor.written(index) === cursor.written(index).toUpperCase();
  const isArticle = cursor.language.hasRole(word.form, "definite") || cursor.language.hasRole(word.form, "of");
  return !isShouted && !isArticle && !opensClause(cursor.sentence, index) && cursor.gap(index) === " ";
}
