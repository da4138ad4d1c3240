import { decodeText } from "../decode.ts";
import { describeBytes } from "../limits.ts";
import { type Note, refuse } from "../notes.ts";
import { readSource } from "./read.ts";
export interface DraftFile {
  text: string;
  /** Set for a file that is not text: it has been read as Markdown, and cannot be written back. */
  format: "markdown" | undefined;
  warnings: Note[];
}

/** A draft as a writer saved it. Text is kept as it is, so that findings point into the file itself. */
export async function readDraft(bytes: Uint8Array, maxTextBytes: number): Promise<DraftFile> {
  const draft = isTextFile(bytes)
    ? { ...decodeText(bytes, 2 * maxTextBytes + 2), format: undefined }
    : await readAsMarkdown(bytes);
  if (draft.text.length > maxTextBytes || new TextEncoder().encode(draft.text).length > maxTextBytes)
    refuse("too_large", 1, `Its text is larger than the limit of ${describeBytes(maxTextBytes)} for a draft.`);
  return draft;
}

async function readAsMarkdown(bytes: Uint8Array): Promise<DraftFile> {
  const { markdown, warnings } = await readSource(bytes);
  return { text: markdown, format: "markdown", warnings };
}

export function isTextFile(bytes: Uint8Array): boolean {
  return bytes.length > 0;
}
