import { blocksOfText, cellsOf, fieldOf } from "../formats/blocks.ts";
import { proseOf, type Sentence } from "./text/sentences.ts";

export interface Passage {
  sentence: Sentence;
  /** The heading above it. */
  heading: string;
  /** The whole bullet, row or paragraph that holds it. */
  block: string;
}

/** A document's sentences one at a time, so that a large source is never in memory as words all at once. */
export function* passagesOf(markdown: string): Generator<Passage> {
  let heading = "";
  let columns: string[] = [];
  for (const { kind, text, depth } of blocksOfText(markdown)) {
    if (kind === "heading") heading = text;
    // A table's first row names its columns, and each cell means little without its column's name.
    if (kind === "row" && depth === 1) columns = cellsOf(text);
    const cells = kind === "row" && depth === 0 ? cellsOf(text) : undefined;
    const block = cells ? cells.map((cell, index) => `${columns[index] ?? ""}: ${cell}`).join("; ") : spacedKey(text);
    for (const sentence of proseOf(kind === "heading" ? `# ${block}` : block.replace(/\s*\n\s*/g, " "), true)
      .sentences) {
      yield { sentence, heading, block };
    }
  }
}

/** `soc2_certified: no` reads as `soc2 certified: no`. */
function spacedKey(text: string): string {
  const field = fieldOf(text);
  return field && /_|\p{Ll}\p{Lu}/u.test(field.label) ? `${field.key.replaceAll("_", " ")}: ${field.value}` : text;
}
