import { Parser } from "htmlparser2";
import { refuseDamaged, refuseTooLarge } from "./errors.ts";
import type { Zip } from "./zip.ts";

/** By name without the prefix. Where `id` and `r:id` are both given, `id` is the second. */
export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefixes, which each writer chooses. `parent` is the element around this one. */
export interface XmlHandler {
  /** Returns "skip" to pass over the element and all that is in it. */
  open?(name: string, attributes: Attributes, parent: string): "skip" | undefined;
  close?(name: string, text: string, parent: string): void;
}

const MAX_DEPTH = 256;
const MAX_TAG_LENGTH = 2 * 1024 * 1024;
export const MAX_PARAGRAPH_LENGTH = 500_000;
/** A fallback repeats the choice before it, and extensions hold no text that is shown. */
const NEVER_READ = new Set(["Fallback", "extLst"]);

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** V8 keeps the whole of a chunk alive for as long as any slice of it is, unless the slice is copied. */
function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

function localAttributes(written: Record<string, string>): Attributes {
  const attributes: Record<string, string> = {};
  for (const name in written) {
    const local = localName(name);
    if (name.startsWith("xmlns") || (local === name && local in attributes)) continue;
    attributes[local] = detached(written[name] ?? "");
  }
  return attributes;
}

/** An on/off element is on unless it says otherwise. */
export function isOn(value: string | undefined): boolean {
  return value !== "0" && value !== "false" && value !== "off";
}

export function isTrue(value: string | undefined): boolean {
  return value !== undefined && isOn(value);
}

function forEachChunk(zip: Zip, part: string, visit: (xml: string) => void, weight = 1): void {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  zip.unpack(
    part,
    (bytes) => {
      decoder ??= new TextDecoder(encodingOf(bytes));
      visit(decoder.decode(bytes, { stream: true }));
    },
    weight,
  );
}

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return "utf-16le";
  return first === 0xfe || first === 0 ? "utf-16be" : "utf-8";
}

/** Feeds a parser in chunks, and bounds what it may hold. */
class XmlStream {
  readonly #zip: Zip;
  readonly #handler: XmlHandler;
  readonly #parser: Parser;
  readonly #path: string[] = [];
  /** The depth of the element that is being skipped. */
  #skippedAt = Infinity;
  #text = "";
  #sinceLastEvent = 0;

  constructor(zip: Zip, handler: XmlHandler) {
    this.#zip = zip;
    this.#handler = handler;
    this.#parser = new Parser(
      {
        onopentag: (name, attributes) => this.#open(localName(name), attributes),
        ontext: (text) => this.#addText(text),
        onclosetag: () => this.#close(),
      },
      { xmlMode: true },
    );
  }

  get isComplete(): boolean {
    return this.#path.length === 0;
  }

  get isTooDeep(): boolean {
    return this.#path.length > MAX_DEPTH;
  }

  write(xml: string): void {
    this.#sinceLastEvent += xml.length;
    if (this.#sinceLastEvent > MAX_TAG_LENGTH) refuseTooLarge("one of its tags is megabytes long");
    this.#parser.write(xml);
  }

  #open(name: string, attributes: Record<string, string>): void {
    const parent = this.#path.at(-1) ?? "";
    this.#path.push(name);
    this.#zip.elements.spend(1);
    this.#sinceLastEvent = 0;
    this.#text = "";
    if (this.isTooDeep) refuseTooLarge("its content is nested too deeply");
    if (this.#path.length > this.#skippedAt) return;
    if (NEVER_READ.has(name) || this.#handler.open?.(name, localAttributes(attributes), parent) === "skip") {
      this.#skippedAt = this.#path.length;
    }
  }

  #addText(text: string): void {
    this.#sinceLastEvent = 0;
    if (this.#path.length >= this.#skippedAt) return;
    this.#text += text;
    if (this.#text.length > MAX_PARAGRAPH_LENGTH) refuseTooLarge("one of its paragraphs or cells is too long");
  }

  #close(): void {
    const depth = this.#path.length;
    const name = this.#path.pop() ?? "";
    if (depth < this.#skippedAt) this.#handler.close?.(name, detached(this.#text), this.#path.at(-1) ?? "");
    if (depth === this.#skippedAt) this.#skippedAt = Infinity;
    this.#text = "";
  }
}

export function readXml(zip: Zip, part: string, handler: XmlHandler): void {
  const stream = new XmlStream(zip, handler);
  try {
    forEachChunk(zip, part, (xml) => stream.write(xml));
  } catch (error) {
    // Garbled XML also looks deeply nested.
    if (stream.isTooDeep) zip.verify(part);
    throw error;
  }
  if (!stream.isComplete) refuseDamaged("a part ends in the middle");
}

/** Reads only what follows an element, which is much faster than parsing the way there. */
export function readXmlAfter(zip: Zip, part: string, element: string, handler: XmlHandler): void {
  const endTag = new RegExp(String.raw`</(?:[\w.-]{1,40}:)?${element}\s{0,9}>`);
  const stream = new XmlStream(zip, handler);
  let before: string | undefined = "";
  const visit = (xml: string): void => {
    if (before === undefined) {
      stream.write(xml);
      return;
    }
    const joined: string = before + xml;
    const found = endTag.exec(joined);
    before = found ? undefined : joined.slice(-100);
    if (found) stream.write(joined.slice(found.index + found[0].length));
  };
  // The part is counted in full when it is read in full.
  forEachChunk(zip, part, visit, 0.1);
}

/** The name of a part's outermost element. */
export function rootOf(zip: Zip, part: string): string {
  const start = zip.start(part);
  const xml = new TextDecoder(encodingOf(start)).decode(start);
  return localName(/<([\w.:-]+)/.exec(xml.replace(/<!--.{0,2000}?-->/gs, ""))?.[1] ?? "");
}
