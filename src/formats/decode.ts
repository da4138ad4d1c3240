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
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, "an image"],
];

/** Windows-1252 differs from Latin-1 at 0x80 to 0x9F. Some Node releases ignore that in TextDecoder. */
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Turns a text file into a string, whichever way an editor saved it. */
export function decodeText(input: Uint8Array | string, maxBytes: number): Decoded {
  const size = typeof input === "string" ? new TextEncoder().encode(input).length : input.length;
  if (size > maxBytes) refuse("too_large", 1, `The file is larger than the limit of ${describeBytes(maxBytes)}.`);
  const { text, warnings } = typeof input === "string" ? { text: input.toWellFormed(), warnings: [] } : decode(input);
  // DOS editors end a file with Ctrl-Z, and some writers pad it with zeros.
  let end = text.length;
  while (text[end - 1] === "\0" || text[end - 1] === "\x1a") end--;
  const trimmed = text.slice(0, end).replace(/^\uFEFF+/, "");
  const zero = trimmed.indexOf("\0");
  if (zero >= 0) refuse("not_text", lineAt(trimmed, zero), "The file holds binary data. Save it as UTF-8 text.");
  return { text: trimmed, warnings };
}

function decode(bytes: Uint8Array): Decoded {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const kind = OTHER_FILE_KINDS.find(([signature]) => signature.test(start))?.[1];
  if (kind) refuse("not_text", 1, `This is ${kind}, not plain text. Export it as UTF-8 text or Markdown.`);
  if (start.startsWith("\xff\xfe\0\0") || start.startsWith("\0\0\xfe\xff")) {
    refuse("encoding", 1, "The file is UTF-32. Save it as UTF-8.");
  }
  const wide = utf16Kind(bytes, start);
  try {
    return { text: new TextDecoder(wide ?? "utf-8", { fatal: true, ignoreBOM: false }).decode(bytes), warnings: [] };
  } catch {
    if (wide) refuse("encoding", 1, "The file looks like UTF-16 but is cut short or damaged. Save it again as UTF-8.");
    return decodeLegacy(bytes);
  }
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
  const lenient = new TextDecoder().decode(bytes);
  const line = lineAt(lenient, lenient.indexOf("\uFFFD"));
  const broken = lenient.match(/\uFFFD/g)?.length ?? 0;
  const intact = (lenient.match(/[^\p{ASCII}]/gu)?.length ?? 0) - broken;
  if (intact >= broken || (bytes[0] === 0xef && bytes[1] === 0xbb)) {
    refuse("encoding", line, "The file is UTF-8, but this line has bytes of another encoding. Retype it and save.");
  }
  let text = "";
  for (const byte of bytes) text += WINDOWS_1252_HIGH[byte - 0x80] ?? String.fromCharCode(byte);
  const message = "The file is not UTF-8, so it was read as Windows-1252. Check accented letters, or save it as UTF-8.";
  return { text, warnings: [note("encoding_guessed", line, message)] };
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, Math.max(offset, 0)).split(/\r\n?|\n/).length;
}
