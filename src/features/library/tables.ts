import { ENTRIES_FORMAT } from "../../checks/shelves/entries.ts";
import { VERSION } from "../../platform/version.ts";

const TABLES: Readonly<Record<string, string>> = {
  texts: `TABLE texts (
    key TEXT PRIMARY KEY, language TEXT NOT NULL, has_prose INTEGER NOT NULL, piece_count INTEGER NOT NULL, stored_at INTEGER NOT NULL)`,
  pieces: "TABLE pieces (key TEXT NOT NULL, number INTEGER NOT NULL, piece TEXT NOT NULL, PRIMARY KEY (key, number))",
  // One text in one role. Its number is never used again, so that what is left of a dropped one can be swept slowly.
  indexed: `TABLE indexed (
    number INTEGER PRIMARY KEY AUTOINCREMENT, key TEXT, role TEXT NOT NULL,
    pieces_done INTEGER NOT NULL DEFAULT 0, entry_count INTEGER NOT NULL DEFAULT 0, UNIQUE (key, role))`,
  entries: "TABLE entries (address INTEGER PRIMARY KEY, digest INTEGER, body TEXT NOT NULL)",
  entry_keys:
    "VIRTUAL TABLE entry_keys USING fts5 (keys, content = '', contentless_delete = 1, detail = none, tokenize = ascii)",
};

/** Another release may read a sentence differently, so it starts from an empty index. */
export function openTables({ sql, kv }: DurableObjectStorage): void {
  const format = `${VERSION} ${ENTRIES_FORMAT}`;
  if (kv.get("format") === format) return;
  for (const [name, definition] of Object.entries(TABLES))
    sql.exec(`DROP TABLE IF EXISTS ${name}; CREATE ${definition}`);
  kv.delete("compacted_up_to");
  kv.put("format", format);
}
