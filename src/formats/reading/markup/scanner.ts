import type { Span } from "../../spans.ts";
import { fencesIn } from "../markdown/fences.ts";
import { CODE_SPAN } from "../markdown/inline.ts";
import { PLAIN_TAGS, RAW_ELEMENTS } from "./elements.ts";
import { MdxCode, MODULE_LINE } from "./mdx.ts";
import { shortcodeAt } from "./shortcodes.ts";
import { attributesIn, endOfTag, pairTags, TAG_NAME } from "./tags.ts";
import { type Found, type Tag, type Token, unseen } from "./tokens.ts";

type Format = "markdown" | "html" | "mdx";

const IN_MARKDOWN = [
  String.raw`(?<skipped>\\[^\w\s]|${CODE_SPAN}|<<)`,
  String.raw`\[\^(?<footnote>[\w-]{1,40})\]`,
  String.raw`(?<notice>(?<=^ {0,3}> ?)\[![A-Za-z]{3,12}\][+-]?|^ {0,3}:{3,}(?: ?[a-z]{3,12}\b)?|^[*-] (?:TOC|Table of [Cc]ontents)\s{1,3}\{:toc\})`,
  "[<{]",
];
/** Tags in an indented example, outside any list, are code. */
const INDENTED_TAG = String.raw`(?<example>(?<=^[^\s<*+\d-].{0,2000}\r?\n\r?\n)(?: {4}|\t)<.*(?:\r?\n(?: {4}|\t).*)*)`;
const STARTS: Readonly<Record<Format, RegExp>> = {
  html: /<<?/g,
  markdown: new RegExp([`^(?=[ \\t])${INDENTED_TAG}`, ...IN_MARKDOWN].join("|"), "gm"),
  mdx: new RegExp([`(?<module>^${MODULE_LINE})`, ...IN_MARKDOWN].join("|"), "gm"),
};
const DECLARATION = /<(?:!doctype|!\[(?:end)?if|\?xml)[^<>]*>/iy;
/** A chat wraps a whole draft in a fence marked as Markdown or text, and that is prose. */
const WRAPPER = /^ ?(?:markdown|md|text|txt)\s*$/i;

/** Splits a draft into text and the markup around it. Markup that never closes stays text, so it hides nothing. */
export class Scanner {
  readonly tokens: Token[] = [];
  readonly #source: string;
  readonly #format: Format;
  readonly #mdx: MdxCode | undefined;
  /** The names that have a closing tag somewhere. */
  readonly #closed: ReadonlySet<string>;
  readonly #exhausted = new Set<string>();
  readonly #footnotes = new Map<string, number>();
  #position = 0;

  constructor(source: string, format: Format) {
    this.#source = source;
    this.#format = format;
    this.#mdx = format === "mdx" ? new MdxCode(source) : undefined;
    const closings = source.matchAll(/(?:<\/|\{%-? ?(?:end|\/))([a-z][\w:.-]*)/gi);
    this.#closed = new Set(Array.from(closings, ([, name = ""]) => name.toLowerCase()));
    const fences = format === "html" ? [] : fencesIn(source);
    const [first] = fences;
    if (first && fences.length === 1 && this.#isWrapper(first, first.info)) {
      this.#add(first.start, { tokens: [unseen(first.start, first.info.end)], end: first.info.end });
      this.#scan([], first.content.end);
      this.#add(first.content.end, { tokens: [unseen(first.content.end, first.end)], end: first.end });
    } else this.#scan(fences, source.length);
    this.#add(source.length, { tokens: [], end: source.length });
    pairTags(this.tokens);
  }

  #isWrapper({ start, end }: Span, info: Span): boolean {
    const source = this.#source;
    const isOneLine = (text: string): boolean => !/[\r\n]/.test(text.trim());
    const isAlone = isOneLine(source.slice(0, start)) && isOneLine(source.slice(end));
    return isAlone && WRAPPER.test(source.slice(info.start, info.end));
  }

  #scan(fences: readonly Span[], limit: number): void {
    const starts = STARTS[this.#format];
    let nextFence = 0;
    starts.lastIndex = this.#position;
    for (let match = starts.exec(this.#source); match && match.index < limit; match = starts.exec(this.#source)) {
      while ((fences[nextFence]?.end ?? Number.POSITIVE_INFINITY) <= match.index) nextFence++;
      const fence = fences[nextFence];
      if (fence && fence.start <= match.index && fence.start >= this.#position) starts.lastIndex = fence.end;
      else {
        const found = this.#constructAt(match);
        if (!found) continue;
        this.#add(match.index, found);
        starts.lastIndex = found.end;
      }
    }
  }

  #add(start: number, { tokens, end }: Found): void {
    if (start < this.#position) return;
    if (start > this.#position) this.tokens.push({ kind: "text", start: this.#position, end: start });
    this.tokens.push(...tokens);
    this.#position = end;
  }

  #constructAt({ 0: written, index: start, groups }: RegExpExecArray): Found | undefined {
    const end = start + written.length;
    if (groups?.module) return this.#mdx?.moduleAt(start);
    if (groups?.notice) return { tokens: [unseen(start, end)], end };
    if (groups?.footnote) return this.#footnote(groups.footnote, { start, end });
    if (written === "<")
      return this.#commentAt(start, "<!--", "-->") ?? this.#declarationAt(start) ?? this.#tagAt(start);
    if (written !== "{") return undefined;
    return (
      this.#commentAt(start, "{% comment %}", "{% endcomment %}") ??
      (this.#mdx && this.#commentAt(start, "{/*", "*/}")) ??
      shortcodeAt(this.#source, start, this.#closed) ??
      this.#mdx?.expressionAt(start)
    );
  }

  /** A footnote's name is printed but is not copy, so it becomes a number. */
  #footnote(name: string, { start, end }: Span): Found | undefined {
    const number = this.#footnotes.get(name) ?? this.#footnotes.size + 1;
    this.#footnotes.set(name, number);
    if (name === String(number)) return undefined;
    return { tokens: [unseen(start, end), { kind: "swap", markdown: `[^${number}]`, start, end }], end };
  }

  #commentAt(start: number, opening: string, closing: string): Found | undefined {
    if (!this.#source.startsWith(opening, start) || this.#exhausted.has(closing)) return undefined;
    const found = this.#source.indexOf(closing, start + 2);
    if (found < 0) this.#exhausted.add(closing);
    const end = found + closing.length;
    return found < 0 ? undefined : { tokens: [unseen(start, end)], end };
  }

  #declarationAt(start: number): Found | undefined {
    DECLARATION.lastIndex = start;
    if (DECLARATION.test(this.#source))
      return { tokens: [unseen(start, DECLARATION.lastIndex)], end: DECLARATION.lastIndex };
    const fragment = this.#mdx && /^<\/?>/.exec(this.#source.slice(start, start + 3))?.[0];
    return fragment ? { tokens: [unseen(start, start + fragment.length)], end: start + fragment.length } : undefined;
  }

  #tagAt(start: number): Found | undefined {
    const source = this.#source;
    TAG_NAME.lastIndex = start;
    const [opening, slash, writtenName = ""] = TAG_NAME.exec(source) ?? [];
    if (!opening) return undefined;
    const nameEnd = start + opening.length;
    const end = this.#mdx ? this.#mdx.endOfTag(nameEnd) : endOfTag(source, nameEnd);
    if (end === undefined) return undefined;
    const rest = source.slice(nameEnd, end - 1);
    if (this.#format === "markdown" && /\n[ \t\r]*\n/.test(rest)) return undefined;
    const lowerName = writtenName.toLowerCase();
    const isSelfClosing = rest.endsWith("/");
    const isPlain = PLAIN_TAGS.has(lowerName) && !(this.#format === "markdown" && /^[^=]*[a-z]/i.test(rest));
    if (!isPlain && !isSelfClosing && !/[={]/.test(rest) && !this.#closed.has(lowerName)) return undefined;
    const inside = { start: nameEnd, end: end - 1 };
    const attributes = this.#mdx ? this.#mdx.attributesIn(inside) : attributesIn(source, inside);
    const name = this.#mdx ? writtenName : lowerName;
    const tag: Tag = { kind: slash ? "close" : "open", name, attributes, isSelfClosing, start, end };
    const tokens = PLAIN_TAGS.has(name) ? [tag] : [unseen(start, rest ? nameEnd : end), tag];
    const contentEnd = tag.kind === "open" && !isSelfClosing ? this.#endOfRawContent(name, end) : undefined;
    if (contentEnd === undefined) return { tokens, end };
    const content: Token = { kind: "aside", as: name === "style" ? "resource" : "unseen", start: end, end: contentEnd };
    return { tokens: [...tokens, content], end: contentEnd };
  }

  #endOfRawContent(name: string, from: number): number | undefined {
    if (!RAW_ELEMENTS.has(name) || this.#exhausted.has(name)) return undefined;
    const closing = new RegExp(`</${name}\\s*>`, "gi");
    closing.lastIndex = from;
    const end = closing.exec(this.#source)?.index;
    if (end === undefined) this.#exhausted.add(name);
    return end;
  }
}
