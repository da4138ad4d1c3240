import { Inflate } from "fflate";
import { describeBytes } from "../../limits.ts";
import { Allowance } from "../table/text-buffer.ts";
import { refuseDamaged, refuseKind, refusePassword, refuseTooLarge } from "./errors.ts";

// Offsets are those of PKWARE's APPNOTE.TXT, section 4.3.
const END_SIGNATURE = 0x06054b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const ENTRY_SIGNATURE = 0x02014b50;
const LOCAL_SIGNATURE = 0x04034b50;
const IN_ZIP64_FIELD = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

const MAX_ELEMENTS = 5_000_000;
const MAX_UNPACKED_BYTES = 100 * 1024 * 1024;
const MAX_ENTRIES = 20_000;
/** Deflate expands about a thousand times at most, so one step yields no more than 4 MiB. */
const PACKED_STEP = 4096;
const UNPACKED_STEP = 64 * 1024;

interface Entry {
  isEncrypted: boolean;
  method: number;
  checksum: number;
  packedSize: number;
  offset: number;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

function updateCrc(crc: number, bytes: Uint8Array): number {
  let value = ~crc;
  for (let at = 0; at < bytes.length; at++) value = (CRC_TABLE[(value ^ (bytes[at] ?? 0)) & 0xff] ?? 0) ^ (value >>> 8);
  return ~value >>> 0;
}

/** Part names ignore case, and some writers use backslashes or percent signs in them. */
function keyOf(name: string): string {
  return name.replaceAll("\\", "/").replaceAll("%20", " ").replace(/^\//, "").toLowerCase();
}

/** A ZIP file, read through its directory and unpacked only in small pieces. */
export class Zip {
  /** The XML elements of all its parts, which take time however short they are. */
  readonly elements = new Allowance(MAX_ELEMENTS, "The file has too many cells or paragraphs to read. Split it.");
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #entries = new Map<string, Entry>();
  #unpacked = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let at = this.#directoryOffset();
    for (let count = 0; this.#number(at, 4) === ENTRY_SIGNATURE; count++) {
      if (count >= MAX_ENTRIES) refuseTooLarge(`it has over ${MAX_ENTRIES} parts`);
      at = this.#readEntry(at);
    }
  }

  /** In lower case. */
  get names(): string[] {
    return [...this.#entries.keys()];
  }

  get isEncrypted(): boolean {
    return [...this.#entries.values()].some(({ isEncrypted }) => isEncrypted);
  }

  has(name: string): boolean {
    return this.#entries.has(keyOf(name));
  }

  /** `weight` is how much of this reading counts against the bound on unpacked bytes. */
  unpack(name: string, visit: (bytes: Uint8Array) => void, weight = 1): void {
    const entry = this.#entry(name);
    let checksum = 0;
    const take = (bytes: Uint8Array): void => {
      this.#unpacked += bytes.length * weight;
      if (this.#unpacked > MAX_UNPACKED_BYTES)
        refuseTooLarge(`it unpacks to over ${describeBytes(MAX_UNPACKED_BYTES)}`);
      checksum = updateCrc(checksum, bytes);
      for (let at = 0; at < bytes.length; at += UNPACKED_STEP) visit(bytes.subarray(at, at + UNPACKED_STEP));
    };
    for (const piece of this.#pieces(entry)) take(piece);
    if (checksum !== entry.checksum) refuseDamaged("a part fails its checksum");
  }

  /** Refuses a part that fails its checksum. */
  verify(name: string): void {
    this.unpack(name, () => undefined);
  }

  /** The first few kilobytes of a part. */
  start(name: string): Uint8Array {
    const [first = new Uint8Array()] = this.#pieces(this.#entry(name));
    return first.subarray(0, 8192);
  }

  #entry(name: string): Entry {
    const entry = this.#entries.get(keyOf(name)) ?? refuseDamaged("one of its parts is missing");
    if (entry.isEncrypted) refusePassword();
    if (entry.method !== STORED && entry.method !== DEFLATED) {
      refuseKind("a file packed in a way that Office does not use", "Open it and save it again.");
    }
    return entry;
  }

  #pieces({ method, offset, packedSize }: Entry): Iterable<Uint8Array> {
    if (this.#number(offset, 4) !== LOCAL_SIGNATURE) refuseDamaged("a part is not where its directory says");
    const start = offset + 30 + this.#number(offset + 26, 2) + this.#number(offset + 28, 2);
    // Packed bytes count too, since a stream of empty blocks takes time and unpacks to nothing.
    this.#unpacked += Math.min(packedSize, this.#bytes.length) / 4;
    const packed = this.#bytes.subarray(start, start + packedSize);
    return method === STORED ? [packed] : inflate(packed);
  }

  #number(at: number, size: 2 | 4 | 8): number {
    if (at < 0 || at + size > this.#bytes.length) refuseDamaged("it ends too soon");
    if (size === 8) return Number(this.#view.getBigUint64(at, true));
    return size === 4 ? this.#view.getUint32(at, true) : this.#view.getUint16(at, true);
  }

  #directoryOffset(): number {
    for (let at = this.#bytes.length - 22; at >= 0; at--) {
      if (this.#number(at, 4) !== END_SIGNATURE) continue;
      const isZip64 = at >= 20 && this.#number(at - 20, 4) === ZIP64_LOCATOR_SIGNATURE;
      const offset = isZip64 ? this.#number(this.#number(at - 12, 8) + 48, 8) : this.#number(at + 16, 4);
      // A file that is cut short may end in an embedded workbook, whose directory is not this file's.
      if (at === 0 || (offset < at && this.#number(offset, 4) === ENTRY_SIGNATURE)) return offset;
    }
    return refuseDamaged("its directory is missing");
  }

  /** Returns where the next entry starts. */
  #readEntry(at: number): number {
    const extraStart = at + 46 + this.#number(at + 28, 2);
    const extraEnd = extraStart + this.#number(at + 30, 2);
    let wideAt = extraStart;
    while (wideAt + 4 <= extraEnd && this.#number(wideAt, 2) !== 1) wideAt += 4 + this.#number(wideAt + 2, 2);
    wideAt += 4;
    const [, packedSize = 0, offset = 0] = [at + 24, at + 20, at + 42].map((field) => {
      const value = this.#number(field, 4);
      if (value !== IN_ZIP64_FIELD) return value;
      wideAt += 8;
      return this.#number(wideAt - 8, 8);
    });
    this.#entries.set(keyOf(new TextDecoder().decode(this.#bytes.subarray(at + 46, extraStart))), {
      isEncrypted: (this.#number(at + 8, 2) & 1) === 1,
      method: this.#number(at + 10, 2),
      checksum: this.#number(at + 16, 4),
      packedSize,
      offset,
    });
    return extraEnd + this.#number(at + 32, 2);
  }
}

function* inflate(packed: Uint8Array): Generator<Uint8Array> {
  const pieces: Uint8Array[] = [];
  const inflater = new Inflate((bytes) => pieces.push(bytes));
  let idleSteps = 0;
  for (let at = 0; at < packed.length; at += PACKED_STEP) {
    try {
      inflater.push(packed.subarray(at, at + PACKED_STEP), at + PACKED_STEP >= packed.length);
    } catch {
      refuseDamaged("a part cannot be unpacked");
    }
    // The inflater keeps and copies whatever follows the end of its stream.
    idleSteps = pieces.some((piece) => piece.length > 0) ? 0 : idleSteps + 1;
    if (idleSteps > 64) refuseDamaged("a part cannot be unpacked");
    yield* pieces.splice(0).filter((piece) => piece.length > 0);
  }
}
