import { decodeHTML, decodeHTMLStrict } from "entities";
import type { Span } from "../spans.ts";
import type { Aside } from "./aside.ts";
import type { MappedText } from "./mapped-text.ts";

export const ENTITY = "&(?:[a-zA-Z][a-zA-Z0-9]{1,30}|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});";
/** A browser forgives a missing semicolon, and any number of zeros. */
export const LOOSE_ENTITY = "&(?:[a-zA-Z][a-zA-Z0-9]{1,30}|#[0-9]+|#[xX][0-9a-fA-F]+);?";
export const INVISIBLE = String.raw`\p{Default_Ignorable_Code_Point}+`;
/** Mathematical, full-width and joined letters, which read as plain ones. */
export const STYLED = String.raw`[\u{1D400}-\u{1D7FF}\uFF10-\uFF19\uFF20-\uFF3A\uFF41-\uFF5A\uFB00-\uFB06]`;
export const LINE_BREAK = String.raw`(?<![ \t])[ \t]*\\?(?:\r\n?|\n)[ \t>]*`;

const EVERY_INVISIBLE = new RegExp(INVISIBLE, "gu");
const EVERY_STYLED = new RegExp(STYLED, "gu");

export function plainCharacters(text: string): string {
  return text.replace(EVERY_INVISIBLE, "").replace(EVERY_STYLED, (letter) => letter.normalize("NFKC"));
}

/** Entities as the characters that a reader sees. None of them can start a new block. */
export function decodeEntities(text: string): string {
  return plainCharacters(decodeHTML(text)).replace(/[\r\n]/g, " ");
}

/** "\r" where a line break ends a sentence, as in emails and social posts, and a space where prose was wrapped. */
export function readLineBreak(block: string, { start, end }: Span): string {
  const before = block.slice(Math.max(0, start - 60), start);
  const isShortLine = start < 60 || /[\r\n]/.test(before);
  const runsOn = /\b(?:the|an?|and|or|of|to|in|on|at|for|with|by|from|that|our|your|is|are|says?)$/i.test(before);
  const next = block.slice(end, end + 40);
  const endsSentence =
    /^(?:[\p{Extended_Pictographic}→✓]|[\w ]{1,30}: )/u.test(next) ||
    (isShortLine && !runsOn && /^[*_]*[\p{Lu}\d]/u.test(next));
  return endsSentence ? "\r" : " ";
}

const SHOWN = [`(?<lineBreak>${LINE_BREAK})`, ENTITY, "&#(?:[0-9]+|[xX][0-9a-fA-F]+);?", STYLED, INVISIBLE];
const IN_LABEL = new RegExp(SHOWN.join("|"), "gu");
const DISGUISE = new RegExp(
  [
    String.raw`(?<address>\bhttps?://(?:[^\s<>"&]|&(?!#)){0,2000})`,
    String.raw`(?<percent>%(?:25){0,3}[0-7][\da-f]|%[c-f][\da-f](?:%[89ab][\da-f]){1,3})`,
    String.raw`(?<=\p{L})(?<joint>\*{1,3}|~~|</?(?:[abisu]|em|strong|span|wbr)>)(?=\p{L})`,
    String.raw`&(?:amp;){1,3}#\w{1,8};`,
    ...SHOWN,
  ].join("|"),
  "giu",
);
const ADDRESS_SEGMENT = /[^/?#=&]+/g;

/** Copies text that is shown as it stands, with no markup in it. */
export function copyLabel(out: MappedText, span: Span): void {
  copyReplacing(out, span, IN_LABEL, (match) => decodeEntities(match[0]));
}

/**
 * Copies text with its encodings undone, for the checks that look for something hidden.
 * An address stays whole, so that it can be compared, and its encoded parts are handed to `setAside`.
 */
export function copyUndisguised(out: MappedText, span: Span, setAside: (aside: Aside) => void): void {
  copyReplacing(out, span, DISGUISE, ({ 0: whole, groups, index }) => {
    if (groups?.joint) return "";
    if (groups?.percent) return decodePercent(whole);
    if (!groups?.address) return decodeEntities(whole.replace(/^&(?:amp;)+#/, "&#"));
    for (const segment of whole.matchAll(ADDRESS_SEGMENT)) {
      const start = span.start + index + segment.index;
      if (segment[0].includes("%")) setAside({ kind: "unseen", start, end: start + segment[0].length });
    }
    return plainCharacters(decodeHTMLStrict(whole)).replace(/[\r\n]/g, "");
  });
}

function decodePercent(written: string): string {
  try {
    return plainCharacters(decodeURIComponent(written.replace(/^%(?:25)+(?=..)/, "%"))).replace(/\p{Cc}/gu, " ");
  } catch {
    return written;
  }
}

function copyReplacing(out: MappedText, span: Span, pattern: RegExp, read: (match: RegExpExecArray) => string): void {
  const text = out.base.slice(span.start, span.end);
  let position = span.start;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const place = { start: match.index, end: match.index + match[0].length };
    const replacement = match.groups?.lineBreak ? readLineBreak(text, place) : read(match);
    if (replacement === match[0]) continue;
    out.copy(position, span.start + place.start);
    position = span.start + place.end;
    out.put(replacement, span.start + place.start, position);
  }
  out.copy(position, span.end);
}
