import { parseSource } from "./parse.ts";
import type { Source, SourceFormat } from "./source.ts";

export interface ReadOptions {
  /** Left out, it is told from the content. */
  format?: SourceFormat | undefined;
  /** Where it came from, which its relative links are resolved against. */
  url?: string | undefined;
}

/** Reads a source of any format. */
export async function readSource(bytes: Uint8Array, options: ReadOptions = {}): Promise<Source> {
  return parseSource(bytes, options);
}
