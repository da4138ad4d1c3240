import { binaryString, refuseOver } from "../decode.ts";
import { MAX_SOURCE_BYTES } from "../limits.ts";
import { refuse } from "../notes.ts";
import { isOfficeFile } from "./office/signatures.ts";
import { parseSource, sourceOf } from "./parse.ts";
import { readSite } from "./site.ts";
import type { Source, SourceFormat } from "./source.ts";

export interface ReadOptions {
  /** Left out, it is told from the content. */
  format?: SourceFormat | undefined;
  /** Where it came from, which its relative links are resolved against. */
  url?: string | undefined;
}

/** Reads a source of any format. */
export async function readSource(bytes: Uint8Array, options: ReadOptions = {}): Promise<Source> {
  refuseOver(bytes, MAX_SOURCE_BYTES);
  const { format } = options;
  if (format ? format === "pdf" : looksLikePdf(bytes)) {
    // PDF.js fails to load on Node 20, which the rest of the library runs on.
    if (!("Iterator" in globalThis)) refuse("unsupported", 1, "This Node is too old to read a PDF. Use Node 24.");
    const { readPdf } = await import("./pdf/read-pdf.ts");
    return sourceOf("pdf", await readPdf(bytes));
  }
  if (format === "site") return sourceOf("site", readSite(bytes));
  // What is inside tells Word, Excel and PowerPoint apart, whatever the file is called.
  if (isOfficeFile(bytes)) {
    const { readOffice } = await import("./office/read.ts");
    const reading = readOffice(bytes);
    return sourceOf(reading.format, reading);
  }
  if (format === "docx" || format === "xlsx" || format === "pptx")
    refuse("unsupported", 1, `This is not a ${format} file. Leave the format out, and it is told from the content.`);
  return parseSource(bytes, options);
}

/** Some servers and printers write a few lines before the signature. */
export function looksLikePdf(bytes: Uint8Array): boolean {
  const start = binaryString(bytes.subarray(0, 2048));
  return start.startsWith("%PDF-") || /%PDF-\d\.\d\s[\s\S]*\d+ \d+ obj/.test(start);
}
