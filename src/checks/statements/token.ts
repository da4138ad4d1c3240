import type { Span } from "../../formats/spans.ts";
import type { Figure } from "../figures/figure.ts";
import { isCurrency } from "../figures/units.ts";
import type { Role, WordClass } from "../language/language-data.ts";

export type Tag = Role | WordClass | "address" | "weekday" | "rate" | "brand";

/** `neutral` is the subject of a denial, which is itself neither affirmed nor denied. `unclear` settles nothing. */
export type Polarity = "affirmed" | "denied" | "neutral" | "unclear";

/** A word, set phrase or figure. */
export interface Token extends Span {
  form: string;
  /** The text between it and the token before. */
  gap: string;
  /** The same for all inflections, synonyms and spellings. A word that asserts nothing has none. */
  term: string | undefined;
  stem: string;
  tags: readonly Tag[];
  isCapitalised: boolean;
  isName: boolean;
  isPastForm: boolean;
  polarity: Polarity;
  figure: Figure | undefined;
  /** It comes from the row or column of a table, or from whose list this is, and not from the sentence. */
  place: "subject" | "column" | undefined;
}

export type Term = Token & { term: string };
export type FigureToken = Term & { figure: Figure };

export const NO_TAGS: readonly Tag[] = [];

/** The term for each day of the week, from Monday. */
export const WEEKDAYS: readonly string[] = Array.from({ length: 7 }, (_, day) => `@day${day}`);

export function isTerm(token: Token): token is Term {
  return token.term !== undefined;
}

export function isFigure(token: Token): token is FigureToken {
  return token.figure !== undefined;
}

export function isQuantity(token: Token | undefined): boolean {
  return token?.figure?.kind === "quantity";
}

export function isDate(token: Token): boolean {
  return token.figure?.kind === "date";
}

export function isTime(token: Token): boolean {
  return token.figure?.kind === "time";
}

export function isMoney({ figure }: Token): boolean {
  return figure?.kind === "quantity" && isCurrency(figure.dimension);
}

/** A word that says something in particular, as "company" and "12" do not. */
export function isSpecific(token: Token): token is Term & { figure: undefined } {
  return token.term !== undefined && !token.figure && (token.isName || !token.tags.includes("generic"));
}

export function isSpecificOrFigure(token: Token): token is Term {
  return isSpecific(token) || isFigure(token);
}

export function hasTerm(tokens: readonly Token[], ...wanted: string[]): boolean {
  return tokens.some(({ term }) => term !== undefined && wanted.includes(term));
}

export function hasTag(tokens: readonly Token[], ...tags: Tag[]): boolean {
  for (let at = 0; at < tokens.length; at++) {
    const own = (tokens[at] as Token).tags;
    if (own !== NO_TAGS && sharesATag(own, tags)) return true;
  }
  return false;
}

/** A check does this tens of thousands of times. On lists of one or two, counted loops beat a set several times over. */
function sharesATag(own: readonly Tag[], wanted: readonly Tag[]): boolean {
  for (let i = 0; i < own.length; i++) {
    for (let j = 0; j < wanted.length; j++) if (own[i] === wanted[j]) return true;
  }
  return false;
}

/** Each term once, as it first occurs. */
export function distinctTerms(terms: readonly Term[]): Term[] {
  const seen = new Set<string>();
  return terms.filter(({ term }) => !seen.has(term) && seen.add(term));
}

export function spanOf(tokens: readonly Span[]): Span {
  return { start: Math.min(...tokens.map(({ start }) => start)), end: Math.max(...tokens.map(({ end }) => end)) };
}

/** Whether a token has any of the tags. */
export function is(token: Token | undefined, ...tags: Tag[]): boolean {
  return token !== undefined && sharesATag(token.tags, tags);
}

/** A copy that can be changed without changing the original. Spelled out, so that the engine sees one shape of token. */
export function copyOf(token: Token): Token {
  return {
    start: token.start,
    end: token.end,
    form: token.form,
    gap: token.gap,
    term: token.term,
    stem: token.stem,
    tags: token.tags,
    isCapitalised: token.isCapitalised,
    isName: token.isName,
    isPastForm: token.isPastForm,
    polarity: token.polarity,
    figure: token.figure && { ...token.figure },
    place: token.place,
  };
}

export function hasVerb(tokens: readonly Token[]): boolean {
  return hasTag(tokens, "verb", "past", "will", "maybe", "we") || opensWithSubject(tokens);
}

/** Whether it starts with "we", "it" or "they", after any conjunction. */
export function opensWithSubject(tokens: readonly Token[]): boolean {
  const first = tokens.find((token) => !is(token, "and", "but", "or"));
  return is(first, "we") || (is(first, "pronoun") && !is(first, "definite", "all"));
}

/** The words before a clause's "is" or "has", if it has one and is not about "we" or "it". */
export function subjectTermsOf(tokens: readonly Token[]): Term[] {
  const verb = tokens.findIndex((token) => is(token, "verb", "past", "will"));
  const before = tokens.slice(0, Math.max(verb, 0));
  return opensWithSubject(before) || hasTag(before, "we", "brand", "you") ? [] : before.filter(isSpecific);
}
