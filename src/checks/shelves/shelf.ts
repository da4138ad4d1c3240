import { lastAtOrBefore } from "../../formats/spans.ts";
import type { Fact } from "../facts/fact.ts";
import {
  type FactStore,
  type Link,
  MAX_PER_KEY,
  type Scored,
  type Search,
  type Wanted,
  type Where,
} from "../facts/fact-store.ts";
import { ENGLISH } from "../language/english.ts";
import type { LanguageData } from "../language/language-data.ts";
import { detached } from "../text/memo.ts";
import { stemOf } from "../text/words.ts";
import type { EntryBody } from "./entries.ts";
import { entryKey, type KeyKind, type Role } from "./entry-keys.ts";
import { Kept, spend } from "./kept.ts";
import { type Postings, rank, type ScoredKey } from "./scoring.ts";
import { type IndexedDocument, originAt, type SourceIndex } from "./source-index.ts";

/** One document's entries under a key. */
interface Found extends Postings {
  document: IndexedDocument;
}

interface LookUp {
  postings: Found[];
  count: number;
  /** The first of them, once they have been asked for. */
  facts?: Fact[];
}

export interface ScoredEntry extends Scored {
  document: IndexedDocument;
}

const NOTHING_FOUND: LookUp = { postings: [], count: 0, facts: [] };
const BYTES_PER_LOOK_UP = 100;

/** Some indexed documents of one role, as one store. A check reads only the entries that its own words find. */
export class Shelf implements FactStore {
  readonly language: LanguageData;
  readonly hasProse: boolean;
  readonly isFromAuthor: boolean;
  readonly #index: SourceIndex;
  readonly #role: Role;
  /** In order, and each with the position of its first entry. */
  readonly #placed: { document: IndexedDocument; offset: number }[] = [];
  readonly #byNumber = new Map<number, { document: IndexedDocument; offset: number }>();
  readonly #size: number;
  readonly #overruled = new Map<number, Set<number>>();
  readonly #lookUps = new Map<KeyKind, Kept<string, LookUp>>();

  /** `overruled` are the ids of facts to leave out. */
  constructor(index: SourceIndex, documents: readonly IndexedDocument[], overruled: Iterable<string> = []) {
    this.#index = index;
    this.#role = documents[0]?.role ?? "facts";
    this.language = documents[0]?.language ?? ENGLISH;
    this.hasProse = documents.some(({ hasProse }) => hasProse);
    this.isFromAuthor = documents.some(({ origin }) => origin.kind === "inline");
    let offset = 0;
    for (const document of documents.toSorted(shortestFirst)) {
      this.#placed.push({ document, offset });
      this.#byNumber.set(document.number, { document, offset });
      offset += document.entryCount;
    }
    this.#size = offset;
    for (const id of overruled) {
      for (const [number, entries] of index.hits(entryKey(this.#role, "id", id)))
        this.#overruled.set(number, new Set([...(this.#overruled.get(number) ?? []), ...entries]));
    }
  }

  #find(key: number): Found[] {
    const found: Found[] = [];
    for (const [number, all] of this.#index.hits(key)) {
      const placed = this.#byNumber.get(number);
      const overruled = this.#overruled.get(number);
      const entries = placed && overruled ? all.filter((entry) => !overruled.has(entry)) : all;
      if (placed && entries.length > 0) found.push({ ...placed, entries });
    }
    return found.sort((a, b) => a.offset - b.offset);
  }

  #lookUp(kind: KeyKind, text: string): LookUp {
    const kept = this.#lookUps.get(kind) ?? new Kept<string, LookUp>();
    const known = kept.get(text);
    if (known) return known;
    this.#lookUps.set(kind, kept);
    const postings = this.#find(entryKey(this.#role, kind, text));
    const count = postings.reduce((sum, { entries }) => sum + entries.length, 0);
    const bytes = BYTES_PER_LOOK_UP * (postings.length + 1) + count;
    return kept.set(detached(text), count > 0 ? { postings, count } : NOTHING_FOUND, bytes);
  }

  #firstFacts(kind: KeyKind, text: string): readonly Fact[] {
    const lookUp = this.#lookUp(kind, text);
    if (lookUp.facts) return lookUp.facts;
    const facts: Fact[] = [];
    for (const { document, entries } of lookUp.postings) {
      for (const entry of entries.subarray(0, MAX_PER_KEY - facts.length))
        facts.push(this.#index.fact(document, entry));
    }
    spend(8 * facts.length);
    lookUp.facts = facts;
    return facts;
  }

  has(kind: KeyKind, text: string): boolean {
    return this.#lookUp(kind, text).count > 0;
  }

  documentsWith(kind: KeyKind, text: string): IndexedDocument[] {
    return this.#lookUp(kind, text).postings.map(({ document }) => document);
  }

  documentsWithRun(hash: number): IndexedDocument[] {
    return this.#find(hash).map(({ document }) => document);
  }

  firstBody(kind: KeyKind, text: string): { document: IndexedDocument; body: EntryBody } | undefined {
    const [first] = this.#lookUp(kind, text).postings;
    return first && { document: first.document, body: this.#index.body(first.document, first.entries[0] ?? 0) };
  }

  having(key: string): readonly Fact[] {
    return this.#firstFacts("having", key);
  }

  about(term: string): readonly Fact[] {
    return this.#firstFacts("about", term);
  }

  count(where: Where, key: string): number {
    return this.#lookUp(where, key).count;
  }

  best(search: Search, limit: number): ScoredEntry[] {
    const scored = ({ where, key, score }: Wanted): ScoredKey => ({ ...this.#lookUp(where, key), score });
    const ranked = rank(search.finds.map(scored), search.raises.map(scored), this.#size, limit);
    return ranked.flatMap(({ position, score }) => {
      const placed = this.#placed[lastAtOrBefore(this.#placed, position, ({ offset }) => offset)];
      if (!placed) return [];
      return { document: placed.document, fact: this.#index.fact(placed.document, position - placed.offset), score };
    });
  }

  holdsTogether(terms: readonly string[]): boolean {
    const [rarest = [], ...others] = terms
      .map((term) => [this.#lookUp("having", term), this.#lookUp("under", term)])
      .sort((a, b) => countOf(a) - countOf(b))
      .map((lookUps) => lookUps.flatMap(({ postings }) => postings));
    return rarest.some(({ document, entries }) => {
      const inDocument = others.map((postings) => postings.filter((found) => found.document === document));
      return entries.some((entry) =>
        inDocument.every((postings) => postings.some((found) => includes(found.entries, entry))),
      );
    });
  }

  mentions(form: string): boolean {
    return this.has("stem", stemOf(form));
  }

  linkTo(page: string): Link | undefined {
    const { document, body } = this.firstBody("link", page) ?? {};
    return document && body?.kind === "link" ? { origin: originAt(document, body.place), text: body.text } : undefined;
  }

  publishes(detail: string): boolean {
    return this.has("detail", detail);
  }
}

/** A key gives only its first facts, and a price list must not wait behind a book. The order of storing plays no part. */
function shortestFirst(a: IndexedDocument, b: IndexedDocument): number {
  return a.entryCount - b.entryCount || (a.origin.id < b.origin.id ? -1 : 1);
}

function countOf(lookUps: readonly LookUp[]): number {
  return lookUps.reduce((sum, { count }) => sum + count, 0);
}

function includes(sorted: Uint32Array, entry: number): boolean {
  return sorted[lastAtOrBefore(sorted, entry, (each) => each)] === entry;
}

/** One shelf for each language, the fullest first. What an author supplied stands apart and last, so that a claim is credited to a reviewed source where it can be. */
export function shelvesOf(
  index: SourceIndex,
  documents: readonly IndexedDocument[],
  overruled: Iterable<string> = [],
): Shelf[] {
  const groups = Map.groupBy(documents, ({ origin, language }) => `${origin.kind === "inline"} ${language.name}`);
  const sizeOf = (group: readonly IndexedDocument[]): number =>
    group.reduce((sum, { entryCount }) => sum + entryCount, 0);
  return [...groups.values()]
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .map((group) => new Shelf(index, group, overruled))
    .sort((a, b) => Number(a.isFromAuthor) - Number(b.isFromAuthor));
}
