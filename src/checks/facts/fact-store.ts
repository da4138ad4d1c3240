import type { LanguageData } from "../language/language-data.ts";
import type { Origin } from "../types.ts";
import type { Fact } from "./fact.ts";

/** Facts by key. Every look-up of a check goes through this, whether they are in memory or in an index. */
export interface FactStore {
  /** The language that most of it is in. */
  readonly language: LanguageData;
  /** Whether any of it is a source in sentences. */
  readonly hasProse: boolean;
  /** It came with the draft, or from someone who may not edit facts. */
  readonly isFromAuthor: boolean;
  /** The first of the facts that have a key: `limit` of them at least, if there are so many. */
  having(key: string, limit?: number): readonly Fact[];
  /** The facts that a term is the subject of. */
  about(term: string, limit?: number): readonly Fact[];
  count(where: Where, key: string): number;
  /** The facts that score most, best first. */
  best(search: Search, limit: number): Scored[];
  /** Whether any one fact has all of these terms, itself or from its surroundings. */
  holdsTogether(terms: readonly string[]): boolean;
  /** Whether a word is anywhere in it, in any inflection. */
  mentions(form: string): boolean;
  /** Where an address is given. One that starts with "/" is a link within the brand's own site. */
  linkTo(page: string): Link | undefined;
  /** Whether it gives an email address or a telephone number, as the personal-data check identifies one. */
  publishes(detail: string): boolean;
}

export interface Link {
  origin: Origin;
  /** The line that holds it. */
  text: string;
}

/** A fact has a key in its own words, or is under it: from its heading, or the sentence that it points back to. */
export type Where = "having" | "under";

export interface Wanted {
  where: Where;
  key: string;
  score: number;
}

export interface Search {
  /** A fact is found by having any of these. */
  finds: readonly Wanted[];
  /** These only add to the score of one that is found. */
  raises: readonly Wanted[];
}

export interface Scored {
  fact: Fact;
  score: number;
}

/** Repetitive text must not make one look-up slow, so a key gives only this many facts. */
export const MAX_PER_KEY = 200;

export const NO_FACTS: readonly Fact[] = [];
