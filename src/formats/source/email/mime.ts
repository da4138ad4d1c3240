import { binaryString, decodeByGuess, decodeDeclared } from "../../decode.ts";
import { refuse } from "../../notes.ts";
import { linesOf } from "../long-text.ts";

/** A message or one of its parts (RFC 2045). Its body is as it was sent, a character for each byte. */
export interface Entity {
  headers: ReadonlyMap<string, string>;
  type: string;
  body: string;
}

const MAX_HEADER_LENGTH = 256 * 1024;
const MAX_FIELD_LENGTH = 4000;
const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BASE64_VALUES = Int8Array.from({ length: 256 }, (_, code) => BASE64.indexOf(String.fromCharCode(code)));

export function entityOf(raw: string): Entity {
  const blank = /^(?:\r\n?|\n)|\n\r?\n|\r\r/.exec(raw);
  const head = raw.slice(0, blank?.index);
  if (head.length > MAX_HEADER_LENGTH) refuse("email", 1, "The email's headers never end. Save the message again.");
  const headers = new Map<string, string>();
  for (const line of linesOf(head.replace(/(?:\r\n?|\n)[ \t]+/g, " "))) {
    const [, name, value = ""] = /^([!-9;-~]+):(.*)/s.exec(line.slice(0, MAX_FIELD_LENGTH)) ?? [];
    if (name && !headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), value.trim());
  }
  const type = /^[\w.+-]+\/[\w.+-]+/.exec(headers.get("content-type") ?? "")?.[0].toLowerCase() ?? "text/plain";
  return { headers, type, body: blank ? raw.slice(blank.index + blank[0].length) : "" };
}

/** A header's parameter, which may come in numbered and percent-encoded pieces (RFC 2231). */
export function parameterOf({ headers }: Entity, header: string, name: string): string | undefined {
  const pattern = new RegExp(`;\\s*${name}(?:\\*\\d+)?(\\*)?\\s*=\\s*(?:"([^"]*)"|([^;\\s]*))`, "gi");
  const pieces = [...(headers.get(header) ?? "").matchAll(pattern)];
  if (pieces.length === 0) return undefined;
  const encoded = pieces.filter(([, star]) => star);
  const value = (encoded.length > 0 ? encoded : pieces).map(([, , quoted, bare]) => quoted ?? bare).join("");
  if (encoded.length === 0) return value;
  const [, charset, text = value] = /^([\w-]*)'[\w-]*'(.*)/.exec(value) ?? [];
  return binaryString(new TextEncoder().encode(textIn(fromQuotedPrintable(text.replaceAll("%", "=")), charset)));
}

export function* partsOf(entity: Entity): Generator<Entity> {
  const { body } = entity;
  const boundary = `--${parameterOf(entity, "content-type", "boundary") ?? ""}`;
  const lineStarts = /^--.*(?:\r\n?|\n)?/gm;
  let start: number | undefined;
  for (let line = lineStarts.exec(body); line; line = lineStarts.exec(body)) {
    const delimiter = line[0].trimEnd();
    if (delimiter !== boundary && delimiter !== `${boundary}--`) continue;
    if (start !== undefined) yield entityOf(body.slice(start, line.index));
    if (delimiter !== boundary) return;
    start = lineStarts.lastIndex;
  }
  if (start !== undefined) yield entityOf(body.slice(start));
}

export function bytesOf({ headers, body }: Entity): Uint8Array {
  const encoding = headers.get("content-transfer-encoding")?.toLowerCase() ?? "";
  if (encoding.includes("base64")) return fromBase64(body);
  return encoding.includes("quoted-printable") ? fromQuotedPrintable(body) : fromBinary(body);
}

function textIn(bytes: Uint8Array, charset: string | undefined): string {
  return decodeDeclared(bytes, charset) ?? decodeByGuess(bytes);
}

/** A header's text, with its encoded words read (RFC 2047). */
export function headerText(value: string): string {
  return textIn(fromBinary(value), undefined)
    .replace(/(?<=\?=)\s+(?==\?)/g, "")
    .replace(/=\?([\w-]+)(?:\*[\w-]+)?\?([bq])\?([^?]*)\?=/gi, (_, charset: string, kind: string, text: string) =>
      textIn(/b/i.test(kind) ? fromBase64(text) : fromQuotedPrintable(text.replaceAll("_", " ")), charset),
    )
    .replace(/\s+/g, " ");
}

function fromBinary(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

function fromQuotedPrintable(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  const escaped = /=(?:([\da-f]{2})|[ \t]{0,80}(?:\r\n?|\n|$))/iy;
  let length = 0;
  for (let index = 0; index < text.length; ) {
    escaped.lastIndex = index;
    const match = text[index] === "=" ? escaped.exec(text) : null;
    if (!match) bytes[length++] = text.charCodeAt(index);
    else if (match[1]) bytes[length++] = Number.parseInt(match[1], 16);
    index += match?.[0].length ?? 1;
  }
  return bytes.subarray(0, length);
}

/** Unlike `atob`, this reads a body that is cut short or padded on every line. */
function fromBase64(text: string): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(text.length * 0.75));
  let length = 0;
  let held = 0;
  let heldBits = 0;
  for (let index = 0; index < text.length; index++) {
    const value = BASE64_VALUES[text.charCodeAt(index)] ?? -1;
    if (text[index] === "=") heldBits = 0;
    if (value < 0) continue;
    held = (held << 6) | value;
    heldBits += 6;
    if (heldBits < 8) continue;
    heldBits -= 8;
    bytes[length++] = held >> heldBits;
  }
  return bytes.subarray(0, length);
}
