import { binaryString, decodeText } from "../decode.ts";
import { describeBytes } from "../limits.ts";
import { type Note, refuse } from "../notes.ts";
import { EMAIL_HEAD_LENGTH, isSavedEmail } from "./email.ts";
import { isOfficeFile } from "./office/signatures.ts";
import { looksLikePdf, readSource } from "./read.ts";

export interface DraftFile {
  text: string;
  /** Set for a file that is not text: it has been read as Markdown, and cannot be written back. */
  format: "markdown" | undefined;
  /** Where in the text each page, slide or sheet starts. */
  places: DraftPlace[];
  warnings: Note[];
}

export interface DraftPlace {
  place: string;
  start: number;
}

/** A draft as a writer saved it. Text is kept as it is, so that findings point into the file itself. */
export async function readDraft(bytes: Uint8Array, maxTextBytes: number): Promise<DraftFile> {
  const draft = isTextFile(bytes)
    ? { ...decodeText(bytes, 2 * maxTextBytes + 2), format: undefined, places: [] }
    : await readAsMarkdown(bytes);
  if (draft.text.length > maxTextBytes || new TextEncoder().encode(draft.text).length > maxTextBytes)
    refuse("too_large", 1, `Its text is larger than the limit of ${describeBytes(maxTextBytes)} for a draft.`);
  return draft;
}

async function readAsMarkdown(bytes: Uint8Array): Promise<DraftFile> {
  const { markdown, parts = [], warnings } = await readSource(bytes);
  let end = 0;
  const places = parts.map((part) => {
    const start = markdown.indexOf(part.markdown, end);
    end = start + part.markdown.length;
    return { place: part.place, start };
  });
  return { text: markdown, format: "markdown", places, warnings };
}

/** An email that someone typed, with a sender and a subject above it, is text. One that a mail program saved is not. */
export function isTextFile(bytes: Uint8Array): boolean {
  return (
    !isOfficeFile(bytes) && !looksLikePdf(bytes) && !isSavedEmail(binaryString(bytes.subarray(0, EMAIL_HEAD_LENGTH)))
  );
}
