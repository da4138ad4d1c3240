import { decodeHTMLStrict } from "entities";
import type { MarkdownToken } from "../safe-html.ts";
import { plainCharacters } from "./characters.ts";
import type { PlainText } from "./plain-text.ts";

/** A footnote's number, a list's numbers and a ticked box are printed, but say nothing. */
const MARKERS = /\[?\^\d{1,3}\]?|^(?:[•*+-] |\d{1,3}[.)] |\[[xX]\] )+/gm;

function wordsIn(text: string): string[] {
  return plainCharacters(text).match(/[\p{L}\p{N}]+/gu) ?? [];
}

/**
 * Whether these tokens would print a word as copy more often than the checks read it, or link to an address that they
 * did not read. The renderer's parser and the reading can disagree about tangled Markdown, and this is the net for it.
 */
export function printsUnread(tokens: readonly MarkdownToken[], reading: PlainText): boolean {
  const inline = tokens.flatMap(({ children }) => (children ? [children] : []));
  const counts = new Map<string, number>();
  for (const word of wordsIn(reading.text)) counts.set(word, (counts.get(word) ?? 0) + 1);
  const targets = reading.asides
    .filter(({ kind }) => kind === "link" || kind === "image")
    .map(({ start, end }) => decodeHTMLStrict(reading.visible.markdown.base.slice(start, end)));
  const inAddresses = new Set(wordsIn(unescaped(["mailto", reading.text, ...targets].join("\n"))));
  const attributes = (name: string): string[] => inline.flat().map((token) => String(token.attrGet(name) ?? ""));
  const addresses = unescaped([...attributes("href"), ...attributes("src")].join("\n"));
  const isUnread = (word: string): boolean => {
    const count = counts.get(word) ?? 0;
    counts.set(word, count - 1);
    return count <= 0;
  };
  return (
    wordsIn(addresses).some((word) => !inAddresses.has(word)) ||
    wordsIn(inline.map(copyOf).join("\n").replace(MARKERS, " ")).some(isUnread) ||
    wordsIn(attributes("title").join("\n")).some((word) => !counts.has(word))
  );
}

/** Escapes differ between an address as written and as printed, and are not words. */
function unescaped(addresses: string): string {
  return addresses.replace(/%[\da-f]{2}/gi, " ");
}

function copyOf(tokens: readonly MarkdownToken[]): string {
  return tokens
    .map(({ type, content }) => {
      if (type === "image") return ` ${content} `;
      if (type === "code_inline") return " ";
      return type.endsWith("break") ? "\n" : content;
    })
    .join("");
}
