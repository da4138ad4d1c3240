import { Inflate } from "fflate";
import { binaryString } from "../../decode.ts";
import { describeBytes } from "../../limits.ts";
import { refuse } from "../../notes.ts";

const MAX_STREAM_BYTES = 12 * 1024 * 1024;
const MAX_UNPACKED_BYTES = 96 * 1024 * 1024;
/** PDF.js holds several objects for each byte of a string that a page shows. */
const MAX_SHOWN_BYTES = 600_000;
/** Deflate unpacks to about a thousand times its size at most, so each step overshoots by little. */
const INFLATE_STEP = 2048;
const DICTIONARY_LENGTH = 4000;
const UNREAD = /\/Subtype\s*\/Image\b|\/Type\s*\/EmbeddedFile\b/;
const NOT_CONTENT = /\/(?:Length1|N|FunctionType|ShadingType|W)\b|\/Subtype\s*\/(?!Form)/;
const CLOSING_BYTES = new Map(["()", "<>", "[]"].map((pair) => [pair.charCodeAt(0), pair.charCodeAt(1)]));

/**
 * A copy of a PDF that is safe to give to PDF.js, which unpacks a stream whole whatever its size.
 * Pictures and attached files are blanked, and every other stream is measured.
 */
export function withStreamsChecked(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(bytes);
  const text = binaryString(bytes);
  const starts = />>\s{0,20}stream[ \t]?(?:\r\n?|\n)/g;
  let unpacked = 0;
  let previousEnd = 0;
  for (let match = starts.exec(text); match; match = starts.exec(text)) {
    const before = text.slice(Math.max(previousEnd, match.index - DICTIONARY_LENGTH), match.index);
    const dictionary = before.slice(before.lastIndexOf(" obj") + 1);
    const start = starts.lastIndex;
    const end = text.indexOf("endstream", start);
    previousEnd = end < 0 ? text.length : end;
    starts.lastIndex = previousEnd;
    const data = copy.subarray(start, previousEnd);
    if (UNREAD.test(dictionary) && !/\/Resources\b/.test(dictionary)) {
      data.fill(0x20);
      continue;
    }
    const content = unpack(data, dictionary);
    unpacked += content.length;
    if (unpacked > MAX_UNPACKED_BYTES) refuseUnpacking(MAX_UNPACKED_BYTES);
    if (content.length > MAX_SHOWN_BYTES && !NOT_CONTENT.test(dictionary) && shownBytes(content) > MAX_SHOWN_BYTES)
      refuseCrowdedPage();
  }
  return copy;
}

export function refuseCrowdedPage(): never {
  return refuse("too_large", 1, "A page of the PDF has too much on it to read. Export the document as Word or text.");
}

function refuseUnpacking(limit: number): never {
  const message = `The PDF's contents unpack to over ${describeBytes(limit)}. Split it, or export it as Word or text.`;
  return refuse("too_large", 1, message);
}

function unpack(data: Uint8Array, dictionary: string): Uint8Array {
  const filters = /\/Filter\s*(\[[^\]]*|\/\w+|\d)/.exec(dictionary)?.[1] ?? "";
  let content = data;
  // A filter given by reference is taken for Deflate.
  for (const filter of filters.match(/\w+/g) ?? []) {
    if (/^(?:Fl|\d)/.test(filter)) content = inflate(content);
    else if (/^A(?:SCII)?85/.test(filter)) content = fromAscii85(content);
    else if (likelyMostBytes(content, filter) > MAX_STREAM_BYTES) refuseUnpacking(MAX_STREAM_BYTES);
  }
  return content;
}

function inflate(data: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const inflater = new Inflate((chunk) => {
    chunks.push(chunk);
    length += chunk.length;
  });
  try {
    for (let start = 2; start < data.length && length <= MAX_STREAM_BYTES; start += INFLATE_STEP)
      inflater.push(data.subarray(start, start + INFLATE_STEP));
  } catch {
    // PDF.js reads a damaged stream as far as it goes, which is as far as was measured.
  }
  if (length > MAX_STREAM_BYTES) refuseUnpacking(MAX_STREAM_BYTES);
  const whole = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(chunk, offset);
    offset += chunk.length;
  }
  return whole;
}

function fromAscii85(data: Uint8Array): Uint8Array {
  const zeroGroups = data.reduce((count, byte) => count + Number(byte === 0x7a), 0);
  if (data.length + 4 * zeroGroups > MAX_STREAM_BYTES) refuseUnpacking(MAX_STREAM_BYTES);
  const view = new DataView(new ArrayBuffer(data.length + 4 * zeroGroups));
  let length = 0;
  let group = 0;
  let digits = 0;
  for (const byte of data) {
    if (byte === 0x7a) length += 4;
    if (byte < 0x21 || byte > 0x75) continue;
    group = group * 85 + byte - 0x21;
    if (++digits % 5 > 0) continue;
    view.setUint32(length, group);
    length += 4;
    group = 0;
  }
  return new Uint8Array(view.buffer, 0, length);
}

/** For the filters that are too rare to unpack here. LZW can do better, but not on real pages. */
function likelyMostBytes({ length }: Uint8Array, filter: string): number {
  if (filter.startsWith("LZW")) return length * 100;
  if (filter.startsWith("R")) return length * 64;
  return filter.startsWith("Brotli") ? Number.POSITIVE_INFINITY : length;
}

/** The bytes inside the strings and arrays of a page's content. */
function shownBytes(content: Uint8Array): number {
  let shown = 0;
  let closing = 0;
  for (const byte of content) {
    if (closing === 0) closing = CLOSING_BYTES.get(byte) ?? 0;
    else if (byte === closing) closing = 0;
    else shown++;
  }
  return shown;
}
