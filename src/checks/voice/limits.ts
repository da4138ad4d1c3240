import { numberIn } from "../figures/numerals.ts";

/** A length rule, read from a tone key such as `sentence_length_max` or `max_words_per_pitch`. */
export interface Limit {
  bound: "max" | "min";
  unit: "words" | "characters" | "sentences";
  /** `sentence`, `paragraph`, `title`, a content type, or "" for every draft. */
  of: string;
  value: number;
}

const UNITS: readonly [RegExp, Limit["unit"]][] = [
  [/^words?$/, "words"],
  [/^char(?:acter)?s?$/, "characters"],
  [/^sentences$/, "sentences"],
];
const GRAMMAR = /^(?:max|maximum|min|minimum|limit|per|length|count|in|a|of|for|total)$/;

export function readLimit(key: string, written: string): Limit | undefined {
  const parts = key.split("_");
  const unitOf = (word: string): Limit["unit"] | undefined => UNITS.find(([pattern]) => pattern.test(word))?.[1];
  const valueWords = written.toLowerCase().split(/[^a-z]+/);
  const unit = [...parts, ...valueWords].map(unitOf).find(Boolean) ?? (parts.includes("length") ? "words" : undefined);
  const isMin = parts.some((part) => part.startsWith("min"));
  const isMax =
    parts.some((part) => /^(?:max|limit)/.test(part)) || /\b(?:max|under|at most|or fewer|or less)/i.test(written);
  const value = numberIn(written);
  if (!unit || isMin === isMax || !value || /\b(?:average|avg|mean)\b/i.test(`${parts.join(" ")} ${written}`))
    return undefined;
  const of = parts.filter((part) => !GRAMMAR.test(part) && !unitOf(part)).join("_");
  return {
    bound: isMin ? "min" : "max",
    unit,
    value,
    of: /^(?:headline|title|subject(?:_line)?)$/.test(of) ? "title" : of,
  };
}

/** `max_words_per_post` covers `blog_post`, and `max_words_per_blog` does too. */
export function coversContentType({ of }: Limit, contentType: string): boolean {
  return of === "" || `_${contentType}_`.includes(`_${of}_`);
}

const KNOWN_TARGETS =
  /^(?:|sentence|paragraph|title|pitch|email|post|blog|blog_post|social|social_post|press_release)$/;

/** Whether some draft could be told to fall under this limit. One on "the opening hook" could not. */
export function isEnforceable(limit: Limit, contentType: string): boolean {
  return KNOWN_TARGETS.test(limit.of) || coversContentType(limit, contentType);
}
