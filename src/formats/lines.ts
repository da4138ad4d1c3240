import { type Note, note } from "./notes.ts";
import { lastAtOrBefore } from "./spans.ts";

export interface Line {
  /** Counted from 1 in the file as sent. */
  number: number;
  /** As written, with its line ending. */
  raw: string;
  /** For reading structure: no line ending, invisible padding or unusual spaces. */
  text: string;
}

export function splitLines(source: string): Line[] {
  return (source.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? []).map((raw, index) => ({
    number: index + 1,
    raw,
    text: raw
      .replace(/[\u200B\u2060\uFEFF\u00AD]/g, "")
      .replace(/[\u00A0\u2000-\u200A\u202F\u205F\u3000]/g, " ")
      .trimEnd(),
  }));
}

export type LineFinder = (offset: number) => { line: number; column: number };

/** Gives the line and column of an offset in a text, both counted from 1. */
export function lineFinder(source: string): LineFinder {
  const starts = [0, ...Array.from(source.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
  return (offset) => {
    const index = lastAtOrBefore(starts, offset, (start) => start);
    return { line: index + 1, column: offset - (starts[index] ?? 0) + 1 };
  };
}

export function joinText(lines: readonly Line[]): string {
  return trimBlank(lines)
    .map((line) => line.text)
    .join("\n");
}

function trimBlank(lines: readonly Line[]): Line[] {
  const first = lines.findIndex((line) => line.text !== "");
  return first < 0 ? [] : lines.slice(first, lines.findLastIndex((line) => line.text !== "") + 1);
}

/** Finds the document in a file: past leading blank lines, and inside the code fence that a chat puts around it. */
export function unwrapDocument(all: readonly Line[]): { lines: Line[]; warnings: Note[] } {
  const lines = all.slice(
    Math.max(
      0,
      all.findIndex((line) => line.text !== ""),
    ),
  );
  const open = lines.findIndex((line) => /^\s*(?:#|---|```|~~~)/.test(line.text));
  const fence = /^\s*(`{3,}|~{3,}) ?(?:markdown|md|ya?ml|text|txt|plaintext)?$/i.exec(lines[open]?.text ?? "")?.[1];
  if (!fence) return { lines, warnings: [] };
  const close = lines.findLastIndex((line, index) => index > open && line.text.trim() === fence);
  const inside = trimBlank(lines.slice(open + 1, close < 0 ? undefined : close));
  const outside = [...lines.slice(0, open), ...(close < 0 ? [] : lines.slice(close + 1))].filter((line) => line.text);
  const isDocument = /^\s*(?:---|# )/.test(inside[0]?.text ?? "");
  if (!isDocument || outside.some((line) => /^\s*(?:#|[-*+] )/.test(line.text))) return { lines, warnings: [] };
  const message = "Text outside the code fence is not part of the document.";
  return { lines: inside, warnings: outside.slice(0, 1).map((line) => note("outside_fence", line.number, message)) };
}
