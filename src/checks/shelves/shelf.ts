import { lastAtOrBefore } from "../../formats/spans.ts";
import type { Fact } from "../facts/fact.ts";
import {
  type FactStore,
  type Link,
  MAX_PER_KEY,
  NO_FACTS,
  type Scored,
  type Search,
  type Wanted,
  type Where,
} from "../facts/fact-store.ts";
import { ENGLISH } from "../language/english.ts";
import type { LanguageData } from "../language/language-data.ts";
import { BoundedCache } from "../text/bounded-cache.ts";
import { detached } from "../text/memo.ts";
import { stemOf } from "../text/words.ts";
import type { EntryBody } from "./entries.ts";
import { entryKey, type KeyKind, type Role } from "./entry-keys.ts";
import { Kept, spend } from "./kept.ts";
import { bitsOf, type Postings, rank, type ScoredKey } from "./scoring.ts";
import { type IndexedDocument, originAt, type SourceIndex } from "./source-index.ts";

/** One document's entries under a key. */
interface Found extends Postings {
  document: IndexedDocument;
}

interface LookUp {
  key: number;
  count: number;
  /** A long list is not kept here, since the index may need its room. */
  postings: Found[] | undefined;
  /** As many of its first facts as have been asked for. */
  facts: readonly Fact[];
}

export interface ScoredEntry extends Scored {
  document: IndexedDocument;
}

const NOTHING_FOUND: LookUp = { key: 0, count: 0, postings: [], facts: [] };
const MAX_KEPT_POSTINGS = 400;
/** In bytes, for all shelves of the isolate. */
const bitsCache = new BoundedCache<Uint8Array>(6 * 1024 * 1024);

let shelfCount = 0;
const BYTES_PER_LOOK_UP = 100;

/** Some indexed documents of one role, as one store. A check reads only the entries that its own words find. */
export class Shelf implements FactStore {
  readonly language: LanguageData;
  readonly hasProse: boolean;
  readonly isFromAuthor: boolean;
  readonly #name = ++shelfCount;
  readonly #index: SourceIndex;
  readonly #role: Role;
  /** In order, and each with the position of its first entry. */
  readonly #placed: { document: IndexedDocument; offset: number }[] = [];
  readonly #byNumber = new Map<number, { document: IndexedDocument; offset: number }>();
  readonly #size: number;
  readonly #overruled = new Map<number, Set<number>>();
  readonly #runs = new Kept<number, IndexedDocument[]>();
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
      if (placed && entries.length > 0) found.push({ document: placed.document, offset: placed.offset, entries });
    }
    return found.sort((a, b) => a.offset - b.offset);
  }

  #lookUp(kind: KeyKind, text: string): LookUp {
    const kept = this.#lookUps.get(kind) ?? new Kept<string, LookUp>();
    const known = kept.get(text);
    if (known) return known;
    this.#lookUps.set(kind, kept);
    const key = entryKey(this.#role, kind, text);
    const found = this.#find(key);
    const count = found.reduce((sum, { entries }) => sum + entries.length, 0);
    const postings = count <= MAX_KEPT_POSTINGS ? found : undefined;
    const bytes = BYTES_PER_LOOK_UP * (1 + (postings?.length ?? 0)) + (postings ? 4 * count : 0);
    return kept.set(detached(text), count > 0 ? { key, count, postings, facts: NO_FACTS } : NOTHING_FOUND, bytes);
  }

  #postingsOf({ key, postings }: LookUp): Found[] {
    return postings ?? this.#find(key);
  }

  #bitsOf(lookUp: LookUp): Uint8Array {
    const name = `${this.#name} ${lookUp.key}`;
    return (
      bitsCache.get(name) ??
      bitsCache.set(name, bitsOf(this.#postingsOf(lookUp), this.#size), this.#size / 8 + BYTES_PER_LOOK_UP)
    );
  }

  #firstFacts(kind: KeyKind, text: string, limit = MAX_PER_KEY): readonly Fact[] {
    const lookUp = this.#lookUp(kind, text);
    if (lookUp.facts.length >= Math.min(limit, lookUp.count)) return lookUp.facts;
    const facts: Fact[] = [];
    for (const { document, entries } of this.#postingsOf(lookUp)) {
      for (const entry of entries.subarray(0, limit - facts.length)) facts.push(this.#index.fact(document, entry));
    }
    spend(8 * facts.length);
    lookUp.facts = facts;
    return facts;
  }

  has(kind: KeyKind, text: string): boolean {
    return this.#lookUp(kind, text).count > 0;
  }

  documentsWith(kind: KeyKind, text: string): IndexedDocument[] {
    return this.#postingsOf(this.#lookUp(kind, text)).map(({ document }) => document);
  }

  documentsWithRun(hash: number): IndexedDocument[] {
    const known = this.#runs.get(hash);
    if (known) return known;
    const documents = this.#find(hash).map(({ document }) => document);
    return this.#runs.set(hash, documents, BYTES_PER_LOOK_UP + 8 * documents.length);
  }

  firstBody(kind: KeyKind, text: string): { document: IndexedDocument; body: EntryBody } | undefined {
    const [first] = this.#postingsOf(this.#lookUp(kind, text));
    return first && { document: first.document, body: this.#index.body(first.document, first.entries[0] ?? 0) };
  }

  withId(id: string): Fact | undefined {
    return this.#firstFacts("id", id, 1)[0];
  }

  having(key: string, limit?: number): readonly Fact[] {
    return this.#firstFacts("having", key, limit);
  }

  about(term: string, limit?: number): readonly Fact[] {
    return this.#firstFacts("about", term, limit);
  }

  count(where: Where, key: string): number {
    return this.#lookUp(where, key).count;
  }

  best(search: Search, limit: number): ScoredEntry[] {
    const scored = ({ where, key, score }: Wanted): ScoredKey => {
      const lookUp = this.#lookUp(where, key);
      return { count: lookUp.count, score, postings: () => this.#postingsOf(lookUp), bits: () => this.#bitsOf(lookUp) };
    };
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
      .map((lookUps) => lookUps.flatMap((lookUp) => this.#postingsOf(lookUp)));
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
