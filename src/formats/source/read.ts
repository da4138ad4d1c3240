import { binaryString, refuseOver } from "../decode.ts";
import { MAX_SOURCE_BYTES } from "../limits.ts";
import { refuse } from "../notes.ts";
import { parseSource, sourceOf } from "./parse.ts";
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
  if (options.format ? options.format === "pdf" : looksLikePdf(bytes)) {
    // PDF.js fails to load on Node 20, which the rest of the library runs on.
    if (!("Iterator" in globalThis)) refuse("unsupported", 1, "This Node is too old to read a PDF. Use Node 24.");
    const { readPdf } = await import("./pdf/read-pdf.ts");
    return sourceOf("pdf", await readPdf(bytes));
  }
  return parseSource(bytes, options);
}

/** Some servers and printers write a few lines before the signature. */
function looksLikePdf(bytes: Uint8Array): boolean {
  const start = binaryString(bytes.subarray(0, 2048));
  return start.startsWith("%PDF-") || /%PDF-\d\.\d\s[\s\S]*\d+ \d+ obj/.test(start);
}
