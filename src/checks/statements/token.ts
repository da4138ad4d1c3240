import type { Span } from "../../formats/spans.ts";
import type { Figure } from "../figures/figure.ts";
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
  tags: ReadonlySet<Tag>;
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

export const NO_TAGS: ReadonlySet<Tag> = new Set();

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

/** A word that says something in particular, as "company" and "12" do not. */
export function isSpecific(token: Token): token is Term & { figure: undefined } {
  return token.term !== undefined && !token.figure && (token.isName || !token.tags.has("generic"));
}

export function hasTag(tokens: readonly Token[], ...tags: Tag[]): boolean {
  for (const token of tokens) {
    if (token.tags === NO_TAGS) continue;
    for (const tag of tags) if (token.tags.has(tag)) return true;
  }
  return false;
}

export function spanOf(tokens: readonly Span[]): Span {
  return { start: Math.min(...tokens.map(({ start }) => start)), end: Math.max(...tokens.map(({ end }) => end)) };
}

/** Whether a token has any of the tags. */
export function is(token: Token | undefined, ...tags: Tag[]): boolean {
  if (!token || token.tags === NO_TAGS) return false;
  for (const tag of tags) if (token.tags.has(tag)) return true;
  return false;
}

/** A copy that can be changed without changing the original. */
export function copyOf(token: Token): Token {
  return { ...token, figure: token.figure && { ...token.figure } };
}

export function hasVerb(tokens: readonly Token[]): boolean {
  return hasTag(tokens, "verb", "past", "will", "maybe", "we") || opensWithSubject(tokens);
}

/** Whether it starts with "we", "it" or "they", after any conjunction. */
export function opensWithSubject(tokens: readonly Token[]): boolean {
  const first = tokens.find((token) => !is(token, "and", "but", "or"));
  return is(first, "we") || (is(first, "pronoun") && !is(first, "definite", "all"));
}
