import { Fact, type FactParts } from "../facts/fact.ts";
import { languageNamed, languageOf } from "../language/languages.ts";
import { PLAIN_SETTING } from "../statements/passages.ts";
import { NO_ANTECEDENT } from "../statements/statement.ts";
import { BoundedCache } from "../text/bounded-cache.ts";
import type { Origin } from "../types.ts";
import type { EntryBody, Indexing } from "./entries.ts";
import { Kept, spend } from "./kept.ts";

/** An entry's address is its document's number times this, plus its own number. */
export const ENTRIES_PER_DOCUMENT = 2 ** 24;

/** Where entries are kept. This is all that differs between the offline checker and the server. */
export interface EntryStore {
  /** In ascending order. */
  addressesWith(key: number): readonly number[];
  bodyAt(address: number): EntryBody;
}

export interface IndexedDocument extends Indexing {
  number: number;
  hasProse: boolean;
  entryCount: number;
}

/** The numbers of the entries that have a key, in ascending order, by their document's number. */
export type Hits = ReadonlyMap<number, Uint32Array>;

/** In bytes, roughly, for all indexes of the isolate. */
const hitsCache = new BoundedCache<Hits>(12 * 1024 * 1024);
const BYTES_PER_OBJECT = 120;
const BYTES_PER_BODY = 400;
const NO_HITS: Hits = new Map();

let indexCount = 0;

/** Reads a store that does not change meanwhile. After a change, make a new one. */
export class SourceIndex {
  readonly #store: EntryStore;
  readonly #name = ++indexCount;
  readonly #facts = new Kept<number, Fact>();

  constructor(store: EntryStore) {
    this.#store = store;
  }

  hits(key: number): Hits {
    const name = `${this.#name} ${key}`;
    const known = hitsCache.get(name);
    if (known) return known;
    const addresses = this.#store.addressesWith(key);
    const hits = addresses.length > 0 ? byDocument(addresses) : NO_HITS;
    return hitsCache.set(name, hits, 4 * addresses.length + BYTES_PER_OBJECT * (hits.size + 2));
  }

  body(document: IndexedDocument, entry: number): EntryBody {
    return this.#store.bodyAt(document.number * ENTRIES_PER_DOCUMENT + entry);
  }

  fact(document: IndexedDocument, entry: number): Fact {
    const address = document.number * ENTRIES_PER_DOCUMENT + entry;
    return (
      this.#facts.get(address) ??
      this.#facts.set(address, new Fact(() => this.#load(document, entry)), 2 * BYTES_PER_OBJECT)
    );
  }

  /** For going through a document, not all of whose entries are facts. */
  factAt(document: IndexedDocument, entry: number): Fact | undefined {
    return this.body(document, entry).kind === "fact" ? this.fact(document, entry) : undefined;
  }

  #load(document: IndexedDocument, entry: number): FactParts {
    const body = this.body(document, entry);
    if (body.kind !== "fact") throw new Error(`Entry ${entry} of "${document.origin.id}" is no fact.`);
    spend(BYTES_PER_BODY + 2 * body.sentence.length);
    return {
      origin: originAt(document, body.place),
      sentence: body.sentence,
      setting: { ...PLAIN_SETTING, ...body.setting },
      language: languageOf(languageNamed(body.language)),
      antecedent: body.antecedent ?? NO_ANTECEDENT,
      record: body.recordOffset > 0 ? this.fact(document, entry - body.recordOffset) : undefined,
    };
  }
}

export function originAt({ origin }: IndexedDocument, place: string | undefined): Origin {
  return place ? { ...origin, place } : origin;
}

function byDocument(addresses: readonly number[]): Hits {
  const entries = new Uint32Array(addresses.length);
  const hits = new Map<number, Uint32Array>();
  let start = 0;
  for (let at = 0; at < addresses.length; at++) {
    const address = addresses[at] as number;
    const document = Math.floor(address / ENTRIES_PER_DOCUMENT);
    entries[at] = address - document * ENTRIES_PER_DOCUMENT;
    if ((addresses[at + 1] ?? Number.POSITIVE_INFINITY) < (document + 1) * ENTRIES_PER_DOCUMENT) continue;
    hits.set(document, entries.subarray(start, at + 1));
    start = at + 1;
  }
  return hits;
}
