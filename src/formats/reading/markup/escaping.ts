import { decodeHTML } from "entities";
import type { Span } from "../../spans.ts";
import { LOOSE_ENTITY } from "../characters.ts";

/** Markdown for a span of the draft. Without `text`, it is that span as written. */
export interface Part extends Span {
  text?: string;
}

const SIGN = String.raw`[\\\x60*\[\]<|]|~(?=~)|(?<=~)~|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])`;
const SPECIAL = new RegExp(
  String.raw`(?<address>\bhttps?://[^\s<>"|\[\]*\x60\\&]*)|(?<entity>${LOOSE_ENTITY})|(?<space>[ \t\r\n\f]{2,}|[\t\r\n\f])|^[#>+=:~-]|(?<=^\d{1,9})[.)](?= |$)|[&!]$|${SIGN}`,
  "gu",
);
const ANY_SIGN = /[!-/:-@[-`{-~]/g;

/** Text as Markdown that prints the same characters, with each run of white space as one space. */
export function escaped(source: string, { start, end }: Span, hasEntities: boolean): Part[] {
  const parts: Part[] = [];
  let position = start;
  for (const { 0: written, index, groups } of source.slice(start, end).matchAll(SPECIAL)) {
    // Escapes in a bare address would become part of it.
    if (groups?.address) continue;
    const from = start + index;
    parts.push({ start: position, end: from });
    position = from + written.length;
    const decoded = groups?.entity && hasEntities ? decodeHTML(written) : written;
    if (groups?.space) parts.push({ text: " ", start: from, end: position });
    else if (decoded !== written)
      parts.push({ text: escapeDecoded(decoded, source, position), start: from, end: position });
    else if (isHarmless(written, source, position)) position = from;
    else parts.push({ text: "\\", start: from, end: from + 1 }, { start: from, end: position });
  }
  parts.push({ start: position, end });
  return parts.filter((part) => part.start < part.end);
}

/** An ampersand is escaped only where it could start an entity, and "!" only where a link could follow it. */
function isHarmless(written: string, source: string, end: number): boolean {
  if (written === "!" || written === "&") return !/[<{]/.test(source.charAt(end));
  return written.startsWith("&") && !written.endsWith(";") && source[end] !== "<";
}

function escapeDecoded(decoded: string, source: string, end: number): string {
  if (decoded === "&" && !/^(?:#?\w*[;<&]|#)/.test(source.slice(end, end + 40))) return decoded;
  return decoded
    .replace(/[\r\n\t\f]/g, " ")
    .replace(ANY_SIGN, (sign) => (/["'$%@,/?]/.test(sign) ? sign : `\\${sign}`));
}

/** An address as a link's target, or nothing if following it would do anything but open a page, a message or a call. */
export function linkTarget(address: string): string | undefined {
  const target = address.replace(/[\t\r\n]/g, "").trim();
  if (target === "" || /^(?!https?:|mailto:|tel:)[^/?#]*:/i.test(target)) return undefined;
  const percent = (sign: string): string => encodeURIComponent(sign).replace("(", "%28").replace(")", "%29");
  return target.replace(/[\s<>()\\`|]/g, percent).replace(/&(?=#?\w+;)/g, "&amp;");
}
