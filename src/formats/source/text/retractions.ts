import { TextBuilder } from "../long-text.ts";

const OPENING =
  /^ {0,3}(?:`{3,}|~{3,})(?![^\n]{0,200}~~)|`|<!--|(?<!\S)%%|\{(?:--|>>|\+\+|==|~~)|(?<![~\\])~~(?=[^\s~])|<(?:del|s|strike)(?:\s[^<>]{0,200})?>|<span\s[^<>]{0,200}(?:line-through|display: ?none)[^<>]{0,200}>/gim;
const CLOSINGS: Readonly<Record<string, string>> = {
  "<!--": "-->",
  "{--": "--}",
  "{>>": "<<}",
  "{++": "++}",
  "{==": "==}",
  "{~~": "~~}",
};

/** Markdown without what its writer took back or said aside: struck text, comments and CriticMarkup. Code is left. */
export function withoutRetractions(text: string): string {
  const out = new TextBuilder();
  const openings = new RegExp(OPENING);
  const neverClosed = new Set<string>();
  let copied = 0;
  for (let match = openings.exec(text); match; match = openings.exec(text)) {
    const opening = match[0].trim();
    const closing = closingOf(opening);
    const start = openings.lastIndex;
    const end = neverClosed.has(closing) ? -1 : text.indexOf(closing, start);
    if (end < 0) {
      neverClosed.add(closing);
      continue;
    }
    const inner = text.slice(start, end);
    if ((opening === "~~" || opening === "`") && /\n[ \t\r]*\n|\r\r/.test(inner)) continue;
    const isFence = /^(?:```|~~~)/.test(opening);
    // A chat wraps a whole document in a fence.
    if (isFence && /^(?:markdown|md|text)\s/i.test(inner)) continue;
    openings.lastIndex = end + closing.length;
    if (isFence || opening === "`") continue;
    const kept = keptOf(opening, inner);
    const before = text[match.index - 1] ?? "";
    const after = text[openings.lastIndex] ?? "";
    out.add(text.slice(copied, match.index));
    out.add(kept === "" && /\d/.test(before) && /\d/.test(after) ? " " : kept);
    copied = openings.lastIndex + (kept === "" && after === " " && /^\s?$/.test(before) ? 1 : 0);
  }
  if (copied === 0) return text;
  out.add(text.slice(copied));
  return out.toString();
}

function closingOf(opening: string): string {
  const tag = /^<(\w+)/.exec(opening)?.[1];
  return tag ? `</${tag}>` : (CLOSINGS[opening] ?? opening.slice(0, 6));
}

function keptOf(opening: string, inner: string): string {
  if (opening === "{++" || opening === "{==") return inner;
  return opening === "{~~" && inner.includes("~>") ? inner.slice(inner.indexOf("~>") + 2) : "";
}
