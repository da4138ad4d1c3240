import type { Span } from "../../spans.ts";

export interface Fence extends Span {
  /** What follows the opening mark, such as the language. */
  info: Span;
  content: Span;
}

const FENCE_LINE = /^([ \t>]*(?:(?:[-*+]|\d{1,3}[.)]) +)?)(`{3,}|~{3,})(.*)$/gm;

/** Fenced code. A fence that never closes is left as prose, or it would hide the rest from every check. */
export function fencesIn(text: string): Fence[] {
  const fences: Fence[] = [];
  if (!text.includes("```") && !text.includes("~~~")) return fences;
  let open: { start: number; prefix: string; mark: string; info: Span } | undefined;
  for (const { 0: line, 1: prefix = "", 2: mark = "", 3: info = "", index } of text.matchAll(FENCE_LINE)) {
    const end = index + line.length;
    if (!open) {
      if (!info.includes("`")) open = { start: index, prefix, mark, info: { start: end - info.length, end } };
    } else if (mark.startsWith(open.mark) && info.trim() === "" && canClose(prefix, open.prefix)) {
      fences.push({ start: open.start, end, info: open.info, content: { start: open.info.end, end: index } });
      open = undefined;
    }
  }
  return fences;
}

function canClose(prefix: string, openingPrefix: string): boolean {
  const isInSameQuote = prefix.includes(">") === openingPrefix.includes(">");
  return isInSameQuote && !/[^\s>]/.test(prefix) && prefix.length < openingPrefix.length + 4;
}
