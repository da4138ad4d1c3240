import type { Entry, EntryBody } from "../../checks/shelves/entries.ts";
import { ENTRIES_PER_DOCUMENT, type EntryStore } from "../../checks/shelves/source-index.ts";

const SWEPT_AT_ONCE = 20_000;
const PAGES_MERGED_AT_ONCE = 2000;

/** Entries in SQLite, found through its full-text index. Each key is one token. */
export class SqliteStore implements EntryStore {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
  }

  addressesWith(key: number): readonly number[] {
    // One value for the whole list is several times quicker than a row for each address.
    const { addresses } = this.#sql
      .exec<{ addresses: string }>(
        "SELECT json_group_array(rowid) AS addresses FROM entry_keys WHERE entry_keys MATCH ?",
        tokenOf(key),
      )
      .one();
    return JSON.parse(addresses) as number[];
  }

  bodyAt(address: number): EntryBody {
    const { body } = this.#sql.exec<{ body: string }>("SELECT body FROM entries WHERE address = ?", address).one();
    return JSON.parse(body) as EntryBody;
  }

  add(document: number, firstEntry: number, entries: readonly Entry[]): void {
    let address = document * ENTRIES_PER_DOCUMENT + firstEntry;
    for (const { keys, digest, body } of entries) {
      this.#sql.exec("INSERT INTO entries VALUES (?, ?, ?)", address, digest ?? null, JSON.stringify(body));
      this.#sql.exec(
        "INSERT INTO entry_keys (rowid, keys) VALUES (CAST(? AS INTEGER), ?)",
        address,
        keys.map(tokenOf).join(" "),
      );
      address++;
    }
  }

  /** The facts and links of a document that another lacks, as entry numbers. */
  entriesOnlyIn(document: number, other: number | undefined, limit: number): number[] {
    const rows = this.#sql.exec<{ address: number }>(
      `SELECT address FROM entries WHERE address BETWEEN ? AND ? AND digest IS NOT NULL
       AND digest NOT IN (SELECT digest FROM entries WHERE address BETWEEN ? AND ? AND digest IS NOT NULL) LIMIT ?`,
      ...rangeOf(document),
      ...rangeOf(other ?? -1),
      limit,
    );
    return [...rows].map(({ address }) => address % ENTRIES_PER_DOCUMENT);
  }

  /** Does some of the work of merging the index into one tree, and says whether that was all. A look-up asks every tree. */
  compact(): boolean {
    const changesSoFar = (): number =>
      this.#sql.exec<{ changes: number }>("SELECT total_changes() AS changes").one().changes;
    const before = changesSoFar();
    this.#sql.exec(
      "INSERT INTO entry_keys (entry_keys, rank) VALUES ('merge', CAST(? AS INTEGER))",
      -PAGES_MERGED_AT_ONCE,
    );
    return changesSoFar() - before < 2;
  }

  /** Deletes some of a document's entries, and says whether that was all of them. */
  sweep(document: number): boolean {
    const addresses = [
      ...this.#sql.exec<{ address: number }>(
        "SELECT address FROM entries WHERE address BETWEEN ? AND ? LIMIT ?",
        ...rangeOf(document),
        SWEPT_AT_ONCE,
      ),
    ].map(({ address }) => address);
    const listed = JSON.stringify(addresses);
    this.#sql.exec("DELETE FROM entry_keys WHERE rowid IN (SELECT value FROM json_each(?))", listed);
    this.#sql.exec("DELETE FROM entries WHERE address IN (SELECT value FROM json_each(?))", listed);
    return addresses.length < SWEPT_AT_ONCE;
  }
}

/** Two halves, since printing a number beyond 32 bits is slow. */
function tokenOf(key: number): string {
  return `${Math.floor(key / 2 ** 26).toString(32)}x${(key % 2 ** 26).toString(32)}`;
}

function rangeOf(document: number): [first: number, last: number] {
  return [document * ENTRIES_PER_DOCUMENT, (document + 1) * ENTRIES_PER_DOCUMENT - 1];
}
