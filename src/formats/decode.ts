import { describeBytes } from "./limits.ts";
import { type Note, note, refuse } from "./notes.ts";

export interface Decoded {
  text: string;
  warnings: Note[];
}

const OTHER_FILE_KINDS: readonly [signature: RegExp, kind: string][] = [
  [/^%PDF-/, "a PDF"],
  [/^PK\p{Cc}\p{Cc}/u, "a Word, Excel or ZIP file"],
  [/^\{\\rtf/, "rich text (RTF)"],
  [/^\xd0\xcf.\xe0/s, "an old Word or Excel file"],
];
const IMAGE = /^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/;

/** Windows-1252 differs from Latin-1 at 0x80 to 0x9F. Some Node releases ignore that in TextDecoder. */
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** A large file is worked on in slices of this size, so that nothing holds an entry for each of its bytes. */
const SLICE = 32 * 1024;

export function refuseOver(input: Uint8Array | string, maxBytes: number): void {
  const size = typeof input === "string" && input.length <= maxBytes ? utf8Length(input) : input.length;
  if (size > maxBytes) refuse("too_large", 1, `The file is larger than the limit of ${describeBytes(maxBytes)}.`);
}

function utf8Length(text: string): number {
  return new TextEncoder().encode(text).length;
}

/** Turns a text file into a string, whichever way an editor saved it. `charset` is the one that the file declares. */
export function decodeText(input: Uint8Array | string, maxBytes: number, charset?: string): Decoded {
  refuseOver(input, maxBytes);
  const { text, warnings } =
    typeof input === "string" ? { text: input.toWellFormed(), warnings: [] } : decode(input, charset);
  // DOS editors end a file with Ctrl-Z, and some writers pad it with zeros.
  let end = text.length;
  while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--;
  const trimmed = text.slice(0, end).replace(/^\uFEFF+/, "");
  const zero = trimmed.indexOf("\0");
  if (zero >= 0) refuse("not_text", lineAt(trimmed, zero), "The file holds binary data. Save it as UTF-8 text.");
  return { text: trimmed, warnings };
}

function decode(bytes: Uint8Array, charset: string | undefined): Decoded {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const kind = OTHER_FILE_KINDS.find(([signature]) => signature.test(start))?.[1];
  if (IMAGE.test(start))
    refuse("not_text", 1, "This is an image, with no text to read. Run text recognition (OCR) on it first.");
  if (kind) refuse("not_text", 1, `This is ${kind}, not plain text. Export it as UTF-8 text or Markdown.`);
  if (start.startsWith("\xff\xfe\0\0") || start.startsWith("\0\0\xfe\xff")) {
    refuse("encoding", 1, "The file is UTF-32. Save it as UTF-8.");
  }
  const wide = utf16Kind(bytes, start);
  if (wide) {
    const text = decodeStrictly(bytes, wide);
    if (text !== undefined) return { text, warnings: [] };
    refuse("encoding", 1, "The file looks like UTF-16 but is cut short or damaged. Save it again as UTF-8.");
  }
  const text = decodeDeclared(bytes, charset);
  return text === undefined ? decodeLegacy(bytes) : { text, warnings: [] };
}

function decodeStrictly(bytes: Uint8Array, charset: string): string | undefined {
  try {
    const decoder = new TextDecoder(charset, { fatal: true, ignoreBOM: false });
    return decoder.encoding === "windows-1252" ? decodeWindows1252(bytes) : decoder.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Valid UTF-8 is seldom chance, and a file that is saved again keeps its old declaration, so UTF-8 is tried first. */
export function decodeDeclared(bytes: Uint8Array, charset: string | undefined): string | undefined {
  if (!charset) return decodeStrictly(bytes, "utf-8");
  const passesForUtf8 = /^iso-2022/i.test(charset) || (/^utf-16/i.test(charset) && bytes.includes(0));
  if (passesForUtf8) return decodeStrictly(bytes, charset);
  return decodeStrictly(bytes, "utf-8") ?? (/^utf/i.test(charset) ? undefined : decodeStrictly(bytes, charset));
}

/** For text that cannot be refused: UTF-8 if most of it is, and otherwise Windows-1252. */
export function decodeByGuess(bytes: Uint8Array): string {
  const { broken, intact } = surveyAsUtf8(bytes);
  return intact >= broken ? new TextDecoder().decode(bytes) : decodeWindows1252(bytes);
}

function decodeWindows1252(bytes: Uint8Array): string {
  return binaryString(bytes, (slice) =>
    slice.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252_HIGH.charAt(byte.charCodeAt(0) - 0x80)),
  );
}

/** One character for each byte, so that bytes can be searched as text. */
export function binaryString(bytes: Uint8Array, convert = (slice: string): string => slice): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += SLICE)
    text += convert(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + SLICE)));
  return text;
}

function utf16Kind(bytes: Uint8Array, start: string): "utf-16le" | "utf-16be" | undefined {
  if (start.startsWith("\xff\xfe")) return "utf-16le";
  if (start.startsWith("\xfe\xff")) return "utf-16be";
  // With no byte-order mark, UTF-16 shows as a zero in every other byte.
  const sample = bytes.subarray(0, 512);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const even = zerosAt(0);
  const odd = zerosAt(1);
  if (Math.max(even, odd) <= sample.length / 8 || Math.min(even, odd) > sample.length / 16) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decodeLegacy(bytes: Uint8Array): Decoded {
  const { line, broken, intact } = surveyAsUtf8(bytes);
  if (intact >= broken || (bytes[0] === 0xef && bytes[1] === 0xbb)) {
    refuse("encoding", line, "The file is UTF-8, but this line has bytes of another encoding. Retype it and save.");
  }
  const message = "The file is not UTF-8, so it was read as Windows-1252. Check accented letters, or save it as UTF-8.";
  return { text: decodeWindows1252(bytes), warnings: [note("encoding_guessed", line, message)] };
}

/** How many characters beyond ASCII are broken and how many intact, and the line of the first broken one. */
function surveyAsUtf8(bytes: Uint8Array): { line: number; broken: number; intact: number } {
  const decoder = new TextDecoder();
  const survey = { line: 1, broken: 0, intact: 0 };
  let previous = "";
  for (let start = 0; start < bytes.length; start += SLICE) {
    const end = start + SLICE;
    for (const character of decoder.decode(bytes.subarray(start, end), { stream: end < bytes.length })) {
      if (character === "\uFFFD") survey.broken++;
      else if (character > "\x7f") survey.intact++;
      else if (survey.broken === 0 && startsLine(character, previous)) survey.line++;
      previous = character;
    }
  }
  return survey;
}

function startsLine(character: string | undefined, previous: string | undefined): boolean {
  return character === "\r" || (character === "\n" && previous !== "\r");
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let index = 0; index < offset; index++) if (startsLine(text[index], text[index - 1])) line++;
  return line;
}
