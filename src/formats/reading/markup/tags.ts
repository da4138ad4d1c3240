import { Tokenizer } from "htmlparser2";
import type { Span } from "../../spans.ts";
import { VOID_ELEMENTS } from "./elements.ts";
import { type Attribute, isTag, type Token } from "./tokens.ts";

export const TAG_NAME = /<(\/?)([a-z][\w:.-]*)(?=[\s>]|\/>)/iy;
/** Each stops at the next unquoted `<`, which keeps the search linear. The second forgives a stray quotation mark. */
const REST_OF_TAG = /[^<>"']*(?:(?:"[^"]*"|'[^']*')[^<>"']*)*>|[^<>]*>/y;

export function endOfTag(source: string, nameEnd: number): number | undefined {
  REST_OF_TAG.lastIndex = nameEnd;
  return REST_OF_TAG.test(source) ? REST_OF_TAG.lastIndex : undefined;
}

const ignore = (): void => undefined;

/** The attributes written in a span. `masked` is its text with anything that is not HTML filled in, to the same length. */
export function attributesIn(source: string, span: Span, masked = source.slice(span.start, span.end)): Attribute[] {
  const attributes: Attribute[] = [];
  if (!/[^\s/]/.test(masked)) return attributes;
  const opening = "<a ";
  const offset = span.start - opening.length;
  const callbacks = {
    onattribname(start: number, end: number): void {
      const name = source.slice(offset + start, offset + end).toLowerCase();
      const value = { start: offset + end, end: offset + end };
      attributes.push({ name, start: offset + start, end: offset + end, value, text: "" });
    },
    onattribdata(start: number, end: number): void {
      const attribute = attributes.at(-1);
      if (!attribute) return;
      attribute.value = { start: offset + start, end: offset + end };
      attribute.end = offset + end;
      attribute.text = source.slice(offset + start, offset + end);
    },
    onattribend: ignore,
    onattribentity: ignore,
    oncdata: ignore,
    onclosetag: ignore,
    oncomment: ignore,
    ondeclaration: ignore,
    onend: ignore,
    onopentagend: () => tokenizer.pause(),
    onopentagname: ignore,
    onprocessinginstruction: ignore,
    onselfclosingtag: ignore,
    ontext: ignore,
    ontextentity: ignore,
  };
  // The library's parser is quadratic in deep nesting and gives attributes no positions. Its tokenizer has neither fault.
  const tokenizer = new Tokenizer({ decodeEntities: false }, callbacks);
  tokenizer.write(`${opening}${masked}>`);
  // Whatever a stray quotation mark kept from being read is still searched for secrets.
  const start = attributes.at(-1)?.end ?? span.start;
  if (/[^\s"'/}]/.test(source.slice(start, span.end)))
    attributes.push({ name: "", start, end: span.end, value: { start, end: start }, text: "" });
  return attributes;
}

export function pairTags(tokens: readonly Token[]): void {
  const unclosed = new Map<string, number[]>();
  for (const [index, tag] of tokens.entries()) {
    if (!isTag(tag) || tag.isSelfClosing || VOID_ELEMENTS.has(tag.name)) continue;
    const opened = unclosed.get(tag.name) ?? [];
    unclosed.set(tag.name, opened);
    const partner = tag.kind === "close" ? opened.pop() : undefined;
    const opening = tokens[partner ?? -1];
    if (tag.kind === "open") opened.push(index);
    else if (isTag(opening)) {
      opening.partner = index;
      tag.partner = partner;
    }
  }
}
