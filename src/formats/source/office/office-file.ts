import { Allowance, textAllowance } from "../table/text-buffer.ts";
import type { Zip } from "./zip.ts";

const MAX_HELD = 24 * 1024 * 1024;
/** Roughly the bytes that a paragraph, a cell or a shape takes beside its text. */
export const PIECE_SIZE = 160;

/** One file that is being read, and the bounds that all its parts share. */
export interface OfficeFile {
  zip: Zip;
  /** The text that it gives. */
  text: Allowance;
  /** The bytes of what cannot be written as it comes: tables, slides, charts, notes and styles. */
  held: Allowance;
}

export function officeFileOf(zip: Zip): OfficeFile {
  const message = "The file has too many table cells, shapes or notes to read. Split it, or send its tables as CSV.";
  return { zip, text: textAllowance(), held: new Allowance(MAX_HELD, message) };
}
