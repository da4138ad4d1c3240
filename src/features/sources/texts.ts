import { documentOfSource } from "../../checks/facts/documents.ts";
import type { Role } from "../../checks/shelves/entry-keys.ts";
import type { Origin } from "../../checks/types.ts";
import { MAX_SOURCE_BYTES } from "../../formats/limits.ts";
import { FormatError } from "../../formats/notes.ts";
import type { Scope } from "../../formats/scope.ts";
import { readSource } from "../../formats/source/read.ts";
import { type Source, TEXT_FORMATS } from "../../formats/source/source.ts";
import type { Env } from "../../platform/env.ts";
import { sha256 } from "../../platform/ids.ts";
import { type DocumentRow, hashOfFile, readFile, shortHash } from "../documents/store.ts";
import { defineLibraryCall } from "../library/calls.ts";
import { READING_ROOM, type Text } from "../library/stacks.ts";
import { type SourceSummary, summaryOf } from "./records.ts";

/** How a file is to be read. */
type Reader = Partial<Pick<SourceSummary, "format" | "imported_from" | "unreviewed">>;

function originOfSource(id: string, { unreviewed }: Reader): Origin {
  return { kind: unreviewed ? "inline" : "source", id };
}

/** It has no version in it, so a change of scope or brand, or a rollback, indexes nothing again. */
function keyOfText(id: string, hash: string, reader: Reader): string {
  return JSON.stringify([originOfSource(id, reader), hash, reader.format, reader.imported_from]);
}

export function keyOfSource(row: DocumentRow): string {
  return keyOfText(row.id, hashOfFile(row.file), summaryOf(row));
}

export function readAsSource(bytes: Uint8Array, { format, imported_from }: Reader): Promise<Source> {
  return readSource(bytes, { format, url: imported_from });
}

/** A stored file is never refused: what an earlier release took, and this one would not, is read as plain text. */
async function readStored(bytes: Uint8Array, reader: Reader): Promise<Source> {
  try {
    return await readAsSource(bytes, reader);
  } catch (error) {
    const wasText = TEXT_FORMATS.some((format) => format === reader.format);
    if (!(error instanceof FormatError && wasText)) throw error;
    return { format: "text", markdown: new TextDecoder().decode(bytes), warnings: [] };
  }
}

export function textOfSource(env: Env, row: DocumentRow): Text {
  const summary = summaryOf(row);
  const origin = originOfSource(row.id, summary);
  return {
    key: keyOfSource(row),
    origin,
    bytes: Math.max(row.bytes, summary.length),
    load: async () => documentOfSource(origin, await readStored(await readFile(env, row.file), summary)),
  };
}

/** A packed file says nothing of how much it holds, so it is read alone. */
export function roomToRead(bytes: Uint8Array): number {
  const isPacked = /^(?:PK|%PDF)/.test(String.fromCharCode(...bytes.subarray(0, 4)));
  return isPacked ? MAX_SOURCE_BYTES : bytes.length;
}

/** Reads an upload, or refuses it, and keeps its text for indexing. */
export const readUpload = defineLibraryCall(
  "read_upload",
  ({ id, bytes, reader }: { id: string; bytes: Uint8Array; reader: Reader }, { stacks }) =>
    READING_ROOM.use(roomToRead(bytes), async () => {
      const source = await readAsSource(bytes, reader);
      const { format, markdown, warnings } = source;
      const key = keyOfText(id, shortHash(sha256(bytes)), { ...reader, format });
      stacks.keep(key, documentOfSource(originOfSource(id, reader), source));
      return { format, length: markdown.length, warnings };
    }),
);

/** How the check of a public draft needs it. Whoever may read a hidden source needs it as facts too, which can follow. */
export function firstRoleOf({ scope }: { scope: Scope }): Role {
  return scope === "public" ? "facts" : "secrets";
}

export const indexSource = defineLibraryCall("index_source", async (row: DocumentRow, { env, stacks }) => {
  await stacks.require([{ text: textOfSource(env, row), role: firstRoleOf(row) }]);
  stacks.compact();
});
