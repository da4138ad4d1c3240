import { type Document, isProse, languageOfDocuments } from "../../checks/facts/documents.ts";
import { cutIntoPieces, type Piece } from "../../checks/facts/pieces.ts";
import { ENGLISH } from "../../checks/language/english.ts";
import { languageNamed } from "../../checks/language/languages.ts";
import { type Entry, entriesOf } from "../../checks/shelves/entries.ts";
import { INDEX_ROLES, type Role } from "../../checks/shelves/entry-keys.ts";
import { type IndexedDocument, SourceIndex } from "../../checks/shelves/source-index.ts";
import type { Origin } from "../../checks/types.ts";
import { Room } from "../../platform/room.ts";
import { SqliteStore } from "./sqlite-store.ts";
import { openTables } from "./tables.ts";

/** Something that can be indexed. What it says never changes under its key. */
export interface Text {
  key: string;
  origin: Origin;
  /** The size of the file that `load` reads. */
  bytes: number;
  load(): Promise<Document>;
}

export interface Wanting {
  text: Text;
  role: Role;
}

/** A turn's share of the work is done, and more is left. */
export class Unfinished extends Error {
  override readonly name = "Unfinished";
}

type TextRow = { language: string; has_prose: number; piece_count: number };
type IndexedRow = { number: number; pieces_done: number; entry_count: number };

/** Characters indexed in one turn. Other checks are answered between turns, and none nears the limit on processor time. */
const TURN_LENGTH = 96 * 1024;
/** What fetching and storing a text costs, in the same measure. */
const LOAD_COST = 1024;
/** In entries. */
const MIN_COMPACTED = 2000;
/** A text that no record names may belong to an upload that has not committed yet. */
const ORPHAN_GRACE_MS = 3_600_000;

/** A large file takes many times its size while it is read, so it is read alone. */
export const READING_ROOM = new Room(512 * 1024);

/** The texts of one workspace, indexed a piece at a time. Work that is cut off goes on from where it stopped. */
export class Stacks {
  readonly store: SqliteStore;
  readonly #storage: DurableObjectStorage;
  readonly #whole = new Map<string, IndexedDocument>();
  #index: SourceIndex | undefined;

  constructor(storage: DurableObjectStorage) {
    openTables(storage);
    this.#storage = storage;
    this.store = new SqliteStore(storage.sql);
  }

  /** It knows every document that `require` has given so far. */
  get index(): SourceIndex {
    this.#index ??= new SourceIndex(this.store);
    return this.#index;
  }

  /** Each text in its role, wholly indexed. Throws `Unfinished` if that takes more than one turn. */
  async require(wanted: readonly Wanting[]): Promise<IndexedDocument[]> {
    const turn = { left: TURN_LENGTH };
    const documents: IndexedDocument[] = [];
    for (const { text, role } of wanted)
      documents.push(this.#whole.get(`${role} ${text.key}`) ?? (await this.#complete(text, role, turn)));
    return documents;
  }

  async #complete(text: Text, role: Role, turn: { left: number }): Promise<IndexedDocument> {
    if (!this.#textRow(text.key)) await this.#load(text, turn);
    const stored = this.#textRow(text.key);
    if (!stored) throw new Unfinished();
    const indexing = { origin: text.origin, role, language: languageNamed(stored.language) };
    let row = this.#indexedRow(text.key, role);
    while (row.pieces_done < stored.piece_count) {
      if (turn.left <= 0) throw new Unfinished();
      const piece = this.piece(text.key, row.pieces_done);
      row = this.#add(row, entriesOf(piece, indexing));
      turn.left -= piece.markdown.length;
      if (row.pieces_done === stored.piece_count) this.#index = undefined;
    }
    const document = { ...indexing, number: row.number, hasProse: stored.has_prose === 1, entryCount: row.entry_count };
    this.#whole.set(`${role} ${text.key}`, document);
    return document;
  }

  async #load(text: Text, turn: { left: number }): Promise<void> {
    if (turn.left <= 0) throw new Unfinished();
    turn.left -= LOAD_COST;
    await READING_ROOM.use(text.bytes, async () => {
      if (!this.#textRow(text.key)) this.keep(text.key, await text.load());
    });
  }

  #add({ number, pieces_done, entry_count }: IndexedRow, entries: readonly Entry[]): IndexedRow {
    const next = { number, pieces_done: pieces_done + 1, entry_count: entry_count + entries.length };
    this.#storage.transactionSync(() => {
      this.store.add(number, entry_count, entries);
      this.#run(
        "UPDATE indexed SET pieces_done = ?, entry_count = ? WHERE number = ?",
        next.pieces_done,
        next.entry_count,
        number,
      );
    });
    return next;
  }

  /** Stores a text that has just been read, so that it need not be read again to be indexed. */
  keep(key: string, document: Document): void {
    if (this.#textRow(key)) return;
    const language = languageOfDocuments([document], ENGLISH, 1);
    this.#storage.transactionSync(() => {
      let count = 0;
      for (const piece of cutIntoPieces(document))
        this.#run("INSERT INTO pieces VALUES (?, ?, ?)", key, count++, JSON.stringify(piece));
      this.#run(
        "INSERT INTO texts VALUES (?, ?, ?, ?, ?)",
        key,
        language.name,
        Number(isProse(document)),
        count,
        Date.now(),
      );
    });
  }

  /** Makes look-ups quick again, if enough has been added to be worth rewriting the index. Throws `Unfinished` until it is done. */
  compact(): void {
    const { kv } = this.#storage;
    const after = kv.get<number>("compacted_up_to") ?? 0;
    const { added, total, last } = this.#run<{ added: number; total: number; last: number }>(
      "SELECT total(iif(number > ?, entry_count, 0)) AS added, total(entry_count) AS total, coalesce(max(number), 0) AS last FROM indexed",
      after,
    ).one();
    if (added < Math.max(MIN_COMPACTED, total / 10)) return;
    if (!this.store.compact()) throw new Unfinished();
    kv.put("compacted_up_to", last);
  }

  pieceCount(key: string): number {
    return this.#textRow(key)?.piece_count ?? 0;
  }

  piece(key: string, number: number): Piece {
    const row = this.#run<{ piece: string }>(
      "SELECT piece FROM pieces WHERE key = ? AND number = ?",
      key,
      number,
    ).one();
    return JSON.parse(row.piece) as Piece;
  }

  /** Drops the texts that are not current: at once those that have ended, and any other after a while. */
  tidy(isCurrent: (key: string) => boolean, hasEnded: (key: string) => boolean): void {
    for (const { key, stored_at } of this.#run<{ key: string; stored_at: number }>("SELECT * FROM texts").toArray()) {
      if (isCurrent(key) || (!hasEnded(key) && Date.now() - stored_at < ORPHAN_GRACE_MS)) continue;
      this.#run("DELETE FROM texts WHERE key = ?", key);
      this.#run("DELETE FROM pieces WHERE key = ?", key);
      this.#run("UPDATE indexed SET key = NULL WHERE key = ?", key);
      for (const role of INDEX_ROLES) this.#whole.delete(`${role} ${key}`);
    }
    for (const { number } of this.#run<IndexedRow>("SELECT * FROM indexed WHERE key IS NULL").toArray()) {
      if (!this.store.sweep(number)) throw new Unfinished();
      this.#run("DELETE FROM indexed WHERE number = ?", number);
    }
  }

  #textRow(key: string): TextRow | undefined {
    return this.#run<TextRow>("SELECT * FROM texts WHERE key = ?", key).toArray()[0];
  }

  #indexedRow(key: string, role: Role): IndexedRow {
    const [known] = this.#run<IndexedRow>("SELECT * FROM indexed WHERE key = ? AND role = ?", key, role).toArray();
    return known ?? this.#run<IndexedRow>("INSERT INTO indexed (key, role) VALUES (?, ?) RETURNING *", key, role).one();
  }

  #run<Row extends Record<string, SqlStorageValue>>(
    query: string,
    ...values: SqlStorageValue[]
  ): SqlStorageCursor<Row> {
    return this.#storage.sql.exec<Row>(query, ...values);
  }
}
