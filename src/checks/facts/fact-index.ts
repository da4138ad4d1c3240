import { SENTENCE_MARGIN } from "../language/detect.ts";
import { ENGLISH } from "../language/english.ts";
import type { LanguageData } from "../language/language-data.ts";
import type { Statement } from "../statements/statement.ts";
import { stemOf } from "../text/words.ts";
import { type Document, factsOfPiece, isProse, languageOfDocuments } from "./documents.ts";
import type { Fact } from "./fact.ts";
import {
  type FactStore,
  type Link,
  MAX_PER_KEY,
  NO_FACTS,
  type Scored,
  type Search,
  type Where,
} from "./fact-store.ts";
import { keysOfFact, termsAround } from "./keys.ts";
import { contentsOfLines } from "./lines.ts";
import { cutIntoPieces } from "./pieces.ts";

function addTo<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const values = map.get(key);
  if (!values) map.set(key, [value]);
  else if (values.length < MAX_PER_KEY && values.at(-1) !== value) values.push(value);
}

/** The facts of a brief, or of the sources sent with a draft, in memory. Stored sources are on a `Shelf`. */
export class FactIndex implements FactStore {
  readonly language: LanguageData;
  readonly hasProse: boolean;
  readonly isFromAuthor: boolean;
  /** In the order in which they are written. */
  readonly all: Fact[] = [];
  readonly #facts: Readonly<Record<Where, Map<string, Fact[]>>> = { having: new Map(), under: new Map() };
  readonly #bySubject = new Map<string, Fact[]>();
  readonly #stems = new Set<string>();
  readonly #links = new Map<string, Link>();
  readonly #details = new Set<string>();

  /** `onStatement` sees each sentence as it is read, code included, for a caller that indexes more. */
  constructor(documents: readonly Document[], expected = ENGLISH, onStatement?: (statement: Statement) => void) {
    this.language = languageOfDocuments(documents, expected, 1);
    this.isFromAuthor = documents.some(({ origin }) => origin.kind === "inline");
    this.hasProse = documents.some(isProse);
    for (const document of documents) {
      const usual = languageOfDocuments([document], this.language, SENTENCE_MARGIN + 1);
      for (const piece of cutIntoPieces(document)) {
        for (const { fact, statement } of factsOfPiece(piece, document, usual, !!onStatement)) {
          this.#add(fact, statement);
          onStatement?.(statement);
        }
      }
      this.#addLines(document);
    }
  }

  #add(fact: Fact, statement: Statement): void {
    this.all.push(fact);
    for (const key of keysOfFact(fact, statement)) addTo(this.#facts.having, key, fact);
    for (const term of termsAround(statement)) addTo(this.#facts.under, term, fact);
    for (const { term } of statement.subject) addTo(this.#bySubject, term, fact);
  }

  #addLines({ origin, markdown }: Document): void {
    for (const { text, stems, pages, details } of contentsOfLines(markdown)) {
      for (const stem of stems) this.#stems.add(stem);
      for (const page of pages) if (!this.#links.has(page)) this.#links.set(page, { origin, text });
      for (const detail of details) this.#details.add(detail);
    }
  }

  #find(where: Where, key: string): readonly Fact[] {
    return this.#facts[where].get(key) ?? NO_FACTS;
  }

  having(key: string): readonly Fact[] {
    return this.#facts.having.get(key) ?? NO_FACTS;
  }

  about(term: string): readonly Fact[] {
    return this.#bySubject.get(term) ?? NO_FACTS;
  }

  count(where: Where, key: string): number {
    return this.#find(where, key).length;
  }

  best({ finds, raises }: Search, limit: number): Scored[] {
    const found = new Map<Fact, Scored>();
    for (const { where, key, score } of finds) {
      for (const fact of this.#find(where, key)) {
        const scored = found.get(fact);
        if (scored) scored.score += score;
        else found.set(fact, { fact, score });
      }
    }
    for (const { where, key, score } of found.size > 0 ? raises : []) {
      for (const fact of this.#find(where, key)) {
        const scored = found.get(fact);
        if (scored) scored.score += score;
      }
    }
    return [...found.values()].sort((a, b) => b.score - a.score).slice(0, limit);
  }

  holdsTogether(terms: readonly string[]): boolean {
    const [rarest = [], ...others] = terms
      .map((term) => this.having(term).concat(this.#find("under", term)))
      .sort((a, b) => a.length - b.length);
    return rarest.some((fact) => others.every((facts) => facts.includes(fact)));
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
