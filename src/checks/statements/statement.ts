import type { Language } from "../language/language.ts";
import { MAX_PIECE_WORDS, type Sentence } from "../text/sentences.ts";
import { type Binding, bindingsOf } from "./bindings.ts";
import { isBlankField } from "./blanks.ts";
import { type Clause, clausesOf, type Part, partsOf } from "./clauses.ts";
import { completeQuantities } from "./complete-quantities.ts";
import { namesOf } from "./names.ts";
import type { Setting } from "./passages.ts";
import { surroundingsOf, tokensOfContext } from "./surroundings.ts";
import {
  copyOf,
  hasTag,
  hasVerb,
  is,
  isDate,
  isQuantity,
  isSpecific,
  isTerm,
  NO_TAGS,
  type Term,
  type Token,
} from "./token.ts";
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
  readonly context: readonly string[];
  /** The words of a heading or lead-in that is short enough to govern what is under it: "Coming soon". */
  readonly frame: readonly Token[];
  /** The name of its row, or the name that it opens with. */
  readonly subject: Term[];
  readonly isQuestion: boolean;
  /** It has more tokens than are compared, so it can never be supported. */
  readonly isCutShort: boolean;
  antecedent = NO_ANTECEDENT;
  #bindings: Binding[] | undefined;
  #asAntecedent: Antecedent | undefined;

  /** `tokens` is for a caller that has already read, and perhaps changed, the sentence's own. */
  constructor(sentence: Sentence, setting: Setting, language: Language, tokens = tokenize(sentence, language)) {
    this.sentence = sentence;
    this.setting = setting;
    this.language = language;
    this.tokens = this.#labelTokens("subject").concat(this.#labelTokens("column"), tokens.slice(0, MAX_TOKENS));
    this.terms = this.tokens.filter(isTerm);
    this.clauses = clausesOf(this.tokens);
    this.parts = partsOf(this.clauses);
    if (this.terms.some(isQuantity))
      completeQuantities(this.tokens, this.parts, setting.column || (sentence.text.split(":", 1)[0] ?? ""), language);
    const { context, frame } = surroundingsOf(setting, language);
    this.context = context;
    this.frame = frame;
    this.isQuestion =
      sentence.text.includes("?") && /\?\s?["”»)]*\s?\p{Extended_Pictographic}*$/u.test(sentence.text.slice(-12));
    this.isCutShort = tokens.length > MAX_TOKENS || sentence.words.length > MAX_PIECE_WORDS;
    const isUnderDenial = setting.kind === "item" && hasTag(frame, "not") && !hasTag(this.tokens, "not");
    if (isBlankField(this)) for (const term of this.terms) term.polarity = "unclear";
    if (isUnderDenial) for (const term of this.terms) term.polarity = "denied";
    this.subject = this.#findSubject();
  }

  #labelTokens(place: "subject" | "column"): Token[] {
    if (this.setting[place] === "") return [];
    const { start, end } = this.sentence;
    const tokens = tokensOfContext(this.setting[place], this.language);
    const hasTerms = tokens.some(isTerm);
    return tokens.map((token) => {
      // A row may be named with a small word: "Plus".
      const term = place === "subject" && !hasTerms ? token.form : token.term;
      const tags = term === token.term ? token.tags : NO_TAGS;
      return Object.assign(copyOf(token), { start, end, place, term, tags, gap: " " });
    });
  }

  /** What each of its figures is about. */
  get bindings(): Binding[] {
    this.#bindings ??= bindingsOf(this.tokens, this.parts);
    return this.#bindings;
  }

  #findSubject(): Term[] {
    const label = this.terms.filter((term) => term.place === "subject" && !isDate(term) && term.polarity !== "unclear");
    if (label.length > 0) return label;
    const at = this.tokens.findIndex((token) => !is(token, "definite", "our", "only") || is(token, "brand"));
    const first = this.tokens[at];
    if (!first || !isSpecific(first) || this.isQuoted(first)) return [];
    if (first.isName) return namesOf(this.tokens)[0] ?? [];
    // "Steward membership is …" opens with a name, though its capital does not show it.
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
    // "Classes start on Mondays" is short, but whole.
    const opensWithPlural =
      this.tokens.length > 2 && !!opening[1]?.term && /[^su]s$|sses$/.test(opening[0]?.form ?? "");
    const isFragment = !hasVerb(this.tokens) && this.tokens.length <= 4 && !opensWithPlural;
    return hasPronoun || isFragment || (is(opening[0], "definite") && (firstName < 0 || firstName > 3));
  }

  /** What a sentence that points back to this one may be about. */
  get asAntecedent(): Antecedent {
    if (this.#asAntecedent) return this.#asAntecedent;
    const own = this.terms.filter((term) => isSpecific(term) && term.polarity !== "denied").map(({ term }) => term);
    const all = this.antecedent.terms.concat(own);
    const terms = all.filter((term, index) => all.indexOf(term) === index).slice(0, MAX_ANTECEDENT_TERMS);
    const subject = this.subject.map(({ term, form }) => ({ term, form }));
    this.#asAntecedent = { terms, subject: subject.length > 0 ? subject : this.antecedent.subject };
    return this.#asAntecedent;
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
