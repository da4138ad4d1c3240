import type { Language } from "../language/language.ts";
import { BoundedMemo } from "../text/memo.ts";
import { type Sentence, sentenceOf } from "../text/sentences.ts";
import { type Binding, bindingsOf } from "./bindings.ts";
import { isBlankField } from "./blanks.ts";
import { type Clause, clausesOf, type Part } from "./clauses.ts";
import { completeQuantities } from "./complete-quantities.ts";
import { namesOf } from "./names.ts";
import type { Setting } from "./passages.ts";
import { hasTag, hasVerb, is, isDate, isSpecific, isTerm, type Term, type Token } from "./token.ts";
import { tokenize } from "./tokenize.ts";

/** Longer than any real sentence. The rest of one is not compared, so that the work stays in proportion to the text. */
export const MAX_TOKENS = 160;
const MAX_ANTECEDENT_TERMS = 24;

/** The sentence that an "it" or "the class" points back to. */
export interface Antecedent {
  terms: readonly string[];
  /** Those of them that name its subject. */
  subject: readonly Pick<Term, "term" | "form">[];
}

export const NO_ANTECEDENT: Antecedent = { terms: [], subject: [] };

const contextTokens = new Map<Language, BoundedMemo<Token[]>>();

/** Headings and labels recur for every sentence under them, so their tokens are shared and must not be changed. */
export function tokensOfContext(text: string, language: Language): readonly Token[] {
  const memo =
    contextTokens.get(language) ?? new BoundedMemo((each) => tokenize(sentenceOf(each), language), 200, 2000);
  contextTokens.set(language, memo);
  return text === "" ? [] : memo.of(text);
}

/** What a sentence says, as terms and figures in clauses. A fact and a claim are each one of these. */
export class Statement {
  readonly sentence: Sentence;
  readonly setting: Setting;
  readonly language: Language;
  readonly tokens: Token[];
  readonly terms: Term[];
  readonly clauses: Clause[];
  readonly parts: Part[];
  /** The terms of its headings and of the line that leads into it. */
  readonly context = new Set<string>();
  antecedent = NO_ANTECEDENT;
  #bindings: Binding[] | undefined;

  /** `tokens` is for a caller that has already read, and perhaps changed, the sentence's own. */
  constructor(sentence: Sentence, setting: Setting, language: Language, tokens = tokenize(sentence, language)) {
    this.sentence = sentence;
    this.setting = setting;
    this.language = language;
    this.tokens = [...this.#labelTokens("subject"), ...this.#labelTokens("column"), ...tokens.slice(0, MAX_TOKENS)];
    this.terms = this.tokens.filter(isTerm);
    this.clauses = clausesOf(this.tokens);
    this.parts = this.clauses.flatMap(({ parts }) => parts);
    completeQuantities(this.tokens, this.parts, setting.column || (sentence.text.split(":", 1)[0] ?? ""), language);
    const isUnderDenial = setting.kind === "item" && hasTag(this.frame, "not") && !hasTag(this.tokens, "not");
    if (isBlankField(this)) for (const term of this.terms) term.polarity = "unclear";
    if (isUnderDenial) for (const term of this.terms) term.polarity = "denied";
    for (const text of [...setting.headings, setting.lead]) {
      const above = tokensOfContext(text, language);
      // What is under "Warranty and delivery" is about only one of them.
      if (hasTag(above, "and")) continue;
      for (const token of above) if (token.term && !token.figure) this.context.add(token.term);
    }
  }

  #labelTokens(place: "subject" | "column"): Token[] {
    const { start, end } = this.sentence;
    const tokens = tokensOfContext(this.setting[place], this.language);
    const hasTerms = tokens.some(isTerm);
    return tokens.map((token) => {
      // A row may be named with a small word: "Plus".
      const term = place === "subject" && !hasTerms ? token.form : token.term;
      const figure = token.figure && { ...token.figure };
      return {
        ...token,
        start,
        end,
        place,
        term,
        figure,
        tags: term === token.term ? token.tags : new Set(),
        gap: " ",
      };
    });
  }

  /** The words of a heading or lead-in that is short enough to govern what is under it: "Coming soon". */
  get frame(): Token[] {
    const { headings, kind, lead } = this.setting;
    const frames = [headings.at(-1) ?? "", kind === "item" ? lead : ""].map((text) =>
      tokensOfContext(text, this.language),
    );
    // "Integrations and roadmap" holds both kinds.
    return frames.filter((tokens) => !hasTag(tokens, "and") && tokens.filter(isTerm).length <= 3).flat();
  }

  /** What each of its figures is about. */
  get bindings(): Binding[] {
    this.#bindings ??= bindingsOf(this.tokens, this.parts);
    return this.#bindings;
  }

  get isQuestion(): boolean {
    return /\?\s?["”»)]*\s?\p{Extended_Pictographic}*$/u.test(this.sentence.text);
  }

  /** The name of its row, or the name that it opens with. */
  get subject(): Term[] {
    const label = this.terms.filter((term) => term.place === "subject" && !isDate(term) && term.polarity !== "unclear");
    if (label.length > 0) return label;
    const at = this.tokens.findIndex((token) => !is(token, "definite", "our", "only") || is(token, "brand"));
    const first = this.tokens[at];
    if (!first || !isSpecific(first) || this.isQuoted(first)) return [];
    if (first.isName) return namesOf(this.tokens)[0] ?? [];
    // "Steward membership is …" and "Selby: …" open with a name, though its capital does not show it.
    const [, second, third] = this.tokens.slice(at);
    const isModifier =
      this.setting.kind === "prose" && at === 0 && !!second?.term && is(second, "offer") && is(third, "verb");
    return isModifier ? [first] : [];
  }

  /** Whether it leans on the sentence before for its subject. */
  get pointsBack(): boolean {
    const firstName = this.tokens.findIndex((token) => token.isName);
    const opening = this.tokens.slice(0, Math.min(8, firstName < 0 ? 8 : firstName));
    if (hasTag(opening, "we", "brand") || this.subject.length > 0) return false;
    const hasPronoun = opening.some((token, index) => is(token, "pronoun") && (index === 0 || !is(token, "definite")));
    const isFragment = !hasVerb(this.tokens) && this.tokens.length <= 4;
    return hasPronoun || isFragment || (is(opening[0], "definite") && (firstName < 0 || firstName > 3));
  }

  /** What a sentence that points back to this one may be about. */
  get asAntecedent(): Antecedent {
    const own = this.terms.filter((term) => isSpecific(term) && term.polarity !== "denied").map(({ term }) => term);
    const terms = [...new Set([...this.antecedent.terms, ...own])].slice(0, MAX_ANTECEDENT_TERMS);
    const subject = this.subject.map(({ term, form }) => ({ term, form }));
    return { terms, subject: subject.length > 0 ? subject : this.antecedent.subject };
  }

  /** Whether a token is in someone's quoted words. */
  isQuoted({ start, place }: Token): boolean {
    const { quotation } = this.setting;
    const at = start - this.sentence.start;
    return !!quotation && !place && quotation.start <= at && at < quotation.end;
  }

  written({ start, end }: { start: number; end: number }): string {
    return this.sentence.text.slice(start - this.sentence.start, end - this.sentence.start);
  }
}
