import { type Document, isProse, languageOfDocuments } from "../facts/documents.ts";
import { cutIntoPieces } from "../facts/pieces.ts";
import { ENGLISH } from "../language/english.ts";
import { type EntryBody, entriesOf } from "./entries.ts";
import type { Role } from "./entry-keys.ts";
import { ENTRIES_PER_DOCUMENT, type EntryStore, type IndexedDocument } from "./source-index.ts";

/** The offline checker's index. */
export class MemoryStore implements EntryStore {
  /** Most keys are in one entry only, and a list would take several times the room. */
  readonly #addresses = new Map<number, number | number[]>();
  readonly #bodies: EntryBody[][] = [];

  add(document: Document, role: Role): IndexedDocument {
    const indexing = { origin: document.origin, role, language: languageOfDocuments([document], ENGLISH, 1) };
    const number = this.#bodies.length;
    const bodies: EntryBody[] = [];
    this.#bodies.push(bodies);
    for (const piece of cutIntoPieces(document)) {
      for (const { keys, body } of entriesOf(piece, indexing)) {
        for (const key of keys) this.#enter(key, number * ENTRIES_PER_DOCUMENT + bodies.length);
        bodies.push(body);
      }
    }
    return { ...indexing, number, hasProse: isProse(document), entryCount: bodies.length };
  }

  #enter(key: number, address: number): void {
    const known = this.#addresses.get(key);
    if (Array.isArray(known)) known.push(address);
    else this.#addresses.set(key, known === undefined ? address : [known, address]);
  }

  addressesWith(key: number): readonly number[] {
    const known = this.#addresses.get(key) ?? [];
    return Array.isArray(known) ? known : [known];
  }

  bodyAt(address: number): EntryBody {
    const body = this.#bodies[Math.floor(address / ENTRIES_PER_DOCUMENT)]?.[address % ENTRIES_PER_DOCUMENT];
    if (!body) throw new RangeError(`There is no entry at ${address}.`);
    return body;
  }
}
