import type { Language } from "../language/language.ts";
import { BoundedMemo } from "../text/memo.ts";
import { sentenceOf } from "../text/sentences.ts";
import type { Setting } from "./passages.ts";
import { hasTag, isSpecific, isTerm, type Token } from "./token.ts";
import { tokenize } from "./tokenize.ts";

/** A heading, a lead-in or a label. It recurs for every sentence under it, so it is shared and must not be changed. */
interface Context {
  tokens: readonly Token[];
  specific: readonly string[];
  /** The terms that are true of everything under it. */
  inherited: readonly string[];
  /** It is short enough to govern what is under it: "Coming soon". */
  governs: boolean;
}

const MAX_LENGTH = 200;
const MAX_KEPT = 2000;
const MAX_GOVERNING_TERMS = 3;

const contextsByLanguage = new Map<Language, BoundedMemo<Context>>();

function readContext(text: string, language: Language): Context {
  const tokens = tokenize(sentenceOf(text), language);
  const terms = tokens.filter(isTerm);
  // What is under "Warranty and delivery" is about only one of them.
  const isOneThing = !hasTag(tokens, "and");
  return {
    tokens,
    specific: [...new Set(terms.filter(isSpecific).map(({ term }) => term))],
    inherited: isOneThing ? terms.filter(({ figure }) => !figure).map(({ term }) => term) : [],
    governs: isOneThing && terms.length <= MAX_GOVERNING_TERMS,
  };
}

function contextOf(text: string, language: Language): Context {
  let contexts = contextsByLanguage.get(language);
  if (!contexts) {
    contexts = new BoundedMemo((each) => readContext(each, language), MAX_LENGTH, MAX_KEPT);
    contextsByLanguage.set(language, contexts);
  }
  return contexts.of(text);
}

export function tokensOfContext(text: string, language: Language): readonly Token[] {
  return contextOf(text, language).tokens;
}

export function specificTermsOf(text: string, language: Language): readonly string[] {
  return contextOf(text, language).specific;
}

/** The terms that a sentence takes from its headings and lead-in, and the tokens of those that govern it. */
export function surroundingsOf(
  { headings, lead, kind }: Setting,
  language: Language,
): { context: string[]; frame: Token[] } {
  const context: string[] = [];
  const frame: Token[] = [];
  for (const text of [...headings, lead]) {
    const { tokens, inherited, governs } = contextOf(text, language);
    context.push(...inherited);
    const isNearest = text === lead ? kind === "item" : text === headings.at(-1);
    if (isNearest && governs) frame.push(...tokens);
  }
  return { context, frame };
}
