import { ENGLISH } from "../language/english.ts";
import type { LanguageData } from "../language/language-data.ts";
import { publishedDetails } from "../pii/check-pii.ts";
import type { Statement } from "../statements/statement.ts";
import { is, isQuantity } from "../statements/token.ts";
import { sentenceOf } from "../text/sentences.ts";
import { urlsIn } from "../text/urls.ts";
import { stemOf, wordsOf } from "../text/words.ts";
import type { Origin } from "../types.ts";
import { type Document, languageOfDocuments, statementsOf } from "./documents.ts";
import { Fact } from "./fact.ts";
import { columnKey, keysOfTerm, magnitudeKey, nameStartKey, paragraphKey, wordingKey } from "./keys.ts";

/** Facts by key. Every look-up of a check goes through this, so a store outside memory need offer no more. */
export interface FactStore {
  /** The language that most of it is in. */
  readonly language: LanguageData;
  /** Whether any of it is a source in sentences. A table or a brief has little wording for a draft to follow. */
  readonly hasProse: boolean;
  /** It came with the draft, or from someone who may not edit facts. */
  readonly isFromAuthor: boolean;
  having(key: string): readonly Fact[];
  /** The facts that a term is the subject of. */
  about(term: string): readonly Fact[];
  /** The facts that have a term only from their heading, or from the sentence that they point back to. */
  under(term: string): readonly Fact[];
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

/** Repetitive text must not make one look-up slow, so a key remembers only this many facts. */
const MAX_PER_KEY = 200;
export const NO_FACTS: readonly Fact[] = [];
const RELATIVE_LINK = /(?:\]\(|href=["']|^\[[^\]\n]{1,80}\]: )(\/[^\s)"'#?]{0,200})/gm;

export function addTo<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (!values) map.set(key, [value]);
  else if (values.length < MAX_PER_KEY && values.at(-1) !== value) values.push(value);
}

/** Some documents' facts, in memory. Build it once and use it for many drafts. */
export class FactIndex implements FactStore {
  readonly language: LanguageData;
  readonly hasProse: boolean;
  readonly isFromAuthor: boolean;
  readonly #facts = new Map<string, Fact[]>();
  readonly #bySubject = new Map<string, Fact[]>();
  readonly #bySurroundings = new Map<string, Fact[]>();
  readonly #stems = new Set<string>();
  readonly #links = new Map<string, Link>();
  readonly #details = new Set<string>();

  /** `onStatement` sees each sentence as it is read, code included, for a caller that indexes more. */
  constructor(documents: readonly Document[], expected = ENGLISH, onStatement?: (statement: Statement) => void) {
    this.language = languageOfDocuments(documents, expected, 1);
    this.isFromAuthor = documents.some(({ origin }) => origin.kind === "inline");
    this.hasProse = documents.some(({ format }) => format && format !== "csv" && format !== "json");
    for (const document of documents) {
      let previous: Fact | undefined;
      for (const statement of statementsOf(document, this.language, !!onStatement)) {
        // "It" is the same thing. "The server" or "its server", after a sentence about the client, is not.
        const hasOwnSubject = is(statement.tokens[0], "definite", "its");
        const isSameThing = statement.antecedent.terms.length > 0 && !hasOwnSubject;
        const isSameRow = statement.setting.kind === "cell" && previous?.setting.block === statement.setting.block;
        previous = new Fact(document.origin, statement, isSameRow || isSameThing ? previous?.record : undefined);
        this.#add(previous, statement);
        onStatement?.(statement);
      }
      this.#addLines(document);
    }
  }

  #add(fact: Fact, statement: Statement): void {
    addTo(this.#facts, wordingKey(statement.sentence), fact);
    for (const { term } of statement.subject) addTo(this.#bySubject, term, fact);
    if (fact.setting.quotation) addTo(this.#facts, wordingKey(sentenceOf(fact.setting.quotation.words)), fact);
    if (fact.setting.column) addTo(this.#facts, columnKey(fact), fact);
    if (statement.terms.some(isQuantity)) addTo(this.#facts, paragraphKey(fact), fact);
    for (const term of statement.terms) {
      if (term.isName) addTo(this.#facts, nameStartKey(term.form), fact);
      if (term.figure?.kind === "quantity" && term.figure.value >= 100)
        addTo(this.#facts, magnitudeKey(term.figure.value), fact);
      for (const key of keysOfTerm(term, statement)) addTo(this.#facts, key, fact);
      if (term.figure && term.figure.kind !== "quantity")
        for (const implied of term.figure.implies) addTo(this.#facts, `@${implied}`, fact);
    }
    for (const term of [...statement.context, ...statement.antecedent.terms]) addTo(this.#bySurroundings, term, fact);
  }

  /** Words, addresses and contact details count wherever they are written, in code and link targets too. */
  #addLines({ origin, markdown }: Document): void {
    for (const { 0: text } of markdown.matchAll(/[^\n]{1,20000}/g)) {
      for (const { form } of wordsOf(text)) this.#stems.add(stemOf(form));
      const link = { origin, text };
      for (const { page, host } of urlsIn(text)) {
        this.#links.set(page, link);
        if (!this.#links.has(host)) this.#links.set(host, link);
      }
      for (const [, path = ""] of text.matchAll(RELATIVE_LINK))
        this.#links.set(path.replace(/\/$/, "").toLowerCase(), link);
      if (/@|\d{2}[\d ().-]{5}/.test(text))
        for (const detail of publishedDetails(text, ["email", "phone"])) this.#details.add(detail);
    }
  }

  having(key: string): readonly Fact[] {
    return this.#facts.get(key) ?? NO_FACTS;
  }

  about(term: string): readonly Fact[] {
    return this.#bySubject.get(term) ?? NO_FACTS;
  }

  under(term: string): readonly Fact[] {
    return this.#bySurroundings.get(term) ?? NO_FACTS;
  }

  mentions(form: string): boolean {
    return this.#stems.has(stemOf(form));
  }

  linkTo(page: string): Link | undefined {
    return this.#links.get(page);
  }

  publishes(detail: string): boolean {
    return this.#details.has(detail);
  }
}
