import type { TextBuffer } from "../table/text-buffer.ts";

/** A piece of a document, before it is Markdown. */
export interface Block {
  kind: "heading" | "item" | "prose" | "row";
  text: string;
  /** A heading's level from 1, or an item's depth from 0. A table's first row has 0 and its others 1. */
  level: number;
}

const MAX_ITEM_DEPTH = 5;
const TYPED_BULLET = /^[•◦▪■●‣·]\s*/;

export function prose(text: string): Block {
  return { kind: "prose", text, level: 0 };
}

/** Keeps what is ticked. A box on its own is kept too, since it answers the row or column that it is in. */
function withoutUnticked(line: string): string {
  const text = line.replace(/^(?:[-*•] )?\[ \]/, "☐").replace(/^(?:[-*•] )?\[x\]/i, "☒");
  if (!/[☐☑☒]/.test(text) || text.length === 1) return text;
  const boxesFollowLabels = /[☐☑☒]$/.test(text);
  if (!boxesFollowLabels && !text.includes("☐")) return text.replace(/[☑☒]\s*/g, "").trim();
  const unticked = boxesFollowLabels ? /(?<=^|[☐☑☒:?])[^☐☑☒:?]*☐/g : /☐[^☑☒]*/g;
  const kept = text.replace(unticked, "");
  return /[☑☒]/.test(kept) ? kept.replace(/\s*[☑☒]\s*/g, " ").trim() : "";
}

/** A paragraph's lines. A break in the middle of a sentence only wraps it. */
function linesOf(text: string): string[] {
  return text
    .replace(/[^\S\n\t]+/g, " ")
    .replace(/(?<![.!?:\s]) ?\n ?(?=\p{Ll})/gu, " ")
    .split("\n")
    .map((line) =>
      line
        .trim()
        // With only a space between them, two figures would read as one.
        .replace(/(?<=\d) ?\t\s*(?=\d)/g, "; ")
        .replace(/\s+/g, " "),
    )
    .map(withoutUnticked)
    .filter((line) => line !== "");
}

export function blocksOf(text: string, kind: Block["kind"], level: number): Block[] {
  const lines = linesOf(text);
  if (kind === "prose") {
    return lines.map((line) =>
      TYPED_BULLET.test(line) ? { kind: "item", text: line.replace(TYPED_BULLET, ""), level } : prose(line),
    );
  }
  return lines.length > 0 ? [{ kind, text: joinLines(lines, kind === "heading" ? " " : "; "), level }] : [];
}

export function joinLines(lines: readonly string[], separator: string): string {
  return lines
    .map((line, index) => {
      const next = lines[index + 1];
      if (next === undefined) return line;
      if (/\d$/.test(line) && /^\d/.test(next)) return `${line}; `;
      return /[.!?:;,]$/.test(line) || /^[\p{Ll}(/]/u.test(next) ? `${line} ` : line + separator;
    })
    .join("");
}

/** Escapes only what would hide the text after it. */
function escaped({ text, kind }: Block): string {
  const safe = text.replace(/<(?=[!?/a-z])/gi, "\\<");
  return kind === "prose" ? safe.replace(/^(?=#+ |```|~~~|[-=]+$|\[[^\]]*\]:)/, "\\") : safe;
}

/** Writes blocks as Markdown. */
export class BlockWriter {
  readonly #buffer: TextBuffer;
  #last: Block["kind"] | undefined;
  #depth = 0;

  constructor(buffer: TextBuffer) {
    this.#buffer = buffer;
  }

  add(block: Block): void {
    const { kind, level } = block;
    const text = escaped(block);
    if (kind === "item") {
      // An item that skips a level would be read as code.
      this.#depth = this.#last === "item" ? Math.min(Math.max(level, 0), this.#depth + 1, MAX_ITEM_DEPTH) : 0;
      this.#buffer.addLine(`${"  ".repeat(this.#depth)}- ${text}`, this.#last === "item" ? "\n" : "\n\n");
    } else if (kind === "heading") {
      this.#buffer.addLine(`${"#".repeat(Math.min(level, 6))} ${text}`, "\n\n");
    } else {
      this.#buffer.addLine(text, kind === "row" && level > 0 ? "\n" : "\n\n");
    }
    this.#last = kind;
  }
}
