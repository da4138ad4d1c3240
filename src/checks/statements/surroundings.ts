import type { Language } from "../language/language.ts";
import { BoundedMemo } from "../text/memo.ts";
import { sentenceOf } from "../text/sentences.ts";
import type { Setting } from "./passages.ts";
import { hasTag, isTerm, type Token } from "./token.ts";
import { tokenize } from "./tokenize.ts";

const MAX_LENGTH = 200;
const MAX_KEPT = 2000;
const MAX_FRAME_TERMS = 3;

const tokensByLanguage = new Map<Language, BoundedMemo<Token[]>>();

/** Headings and labels recur for every sentence under them, so their tokens are shared and must not be changed. */
export function tokensOfContext(text: string, language: Language): readonly Token[] {
  if (text === "") return [];
  let memo = tokensByLanguage.get(language);
  if (!memo) {
    memo = new BoundedMemo((each) => tokenize(sentenceOf(each), language), MAX_LENGTH, MAX_KEPT);
    tokensByLanguage.set(language, memo);
  }
  return memo.of(text);
}

/** The terms that a sentence takes from its headings and lead-in, and the tokens of those that govern it. */
export function surroundingsOf(
  { headings, lead, kind }: Setting,
  language: Language,
): { context: Set<string>; frame: Token[] } {
  const context = new Set<string>();
  const frame: Token[] = [];
  for (const text of [...headings, lead]) {
    const tokens = tokensOfContext(text, language);
    // What is under "Warranty and delivery" is about only one of them.
    if (hasTag(tokens, "and")) continue;
    const terms = tokens.filter(isTerm);
    for (const { term, figure } of terms) if (!figure) context.add(term);
    const isNearest = text === lead ? kind === "item" : text === headings.at(-1);
    if (isNearest && terms.length <= MAX_FRAME_TERMS) frame.push(...tokens);
  }
  return { context, frame };
}
