import { decodeHTML, decodeHTMLAttribute } from "entities";
import type { Span } from "../../spans.ts";
import type { Aside } from "../aside.ts";
import type { MappedText } from "../mapped-text.ts";
import { asidesOfTag } from "./attributes.ts";
import { BLOCK_ELEMENTS, EMPHASIS, LABEL_ELEMENTS } from "./elements.ts";
import { escaped, linkTarget, type Part } from "./escaping.ts";
import { Layout } from "./layout.ts";
import { type Attribute, attributeOf, isTag, type Tag, type Token } from "./tokens.ts";
import { MarkdownWriter } from "./writer.ts";

/** An inbox shows such text as the preview line, and a style sheet can show it on a small screen. */
const HIDDEN_BY_STYLE = /display\s*:\s*none|visibility\s*:\s*hidden/i;

/** Turns a draft's tokens into the Markdown that a reader sees, and asides. */
export class Converter {
  readonly #source: string;
  readonly #tokens: readonly Token[];
  /** The text between the tags is Markdown, rather than HTML. */
  readonly #isMarkdown: boolean;
  readonly #writer: MarkdownWriter;
  readonly #layout: Layout;
  readonly #asides: Aside[] = [];
  /** What to do on reaching a closing tag, by its place among the tokens. */
  readonly #onClose = new Map<number, () => void>();
  #isPreformatted = false;
  /** How far the Markdown after the last block tag is indented. That is the tag's doing, and makes no code block. */
  #indent = 0;
  #isInMarkdownRow = false;

  constructor(source: string, tokens: readonly Token[], isMarkdown: boolean) {
    this.#source = source;
    this.#tokens = tokens;
    this.#isMarkdown = isMarkdown;
    this.#writer = new MarkdownWriter(source);
    this.#layout = new Layout(this.#writer, tokens);
  }

  convert(): { markdown: MappedText; asides: Aside[] } {
    let skippedTo = -1;
    for (const [index, token] of this.#tokens.entries()) {
      if (index > skippedTo) {
        if (isTag(token)) skippedTo = this.#readTag(token, index);
        else if (token.kind === "aside") this.#setAside(token.as, token);
        else if (token.kind === "swap")
          this.#writer.write([{ text: token.markdown, start: token.start, end: token.end }]);
        else if (token.kind === "literal") this.#writer.text(token, { hasEntities: false });
        else if (this.#isPreformatted) this.#writer.lines(token, { hasEntities: true });
        else if (this.#isMarkdown) this.#readMarkdown(token);
        else this.#writer.text(token, { hasEntities: true });
      }
      this.#onClose.get(index)?.();
    }
    return { markdown: this.#writer.finish(), asides: this.#asides };
  }

  #setAside(kind: Aside["kind"], { start, end }: Span, continues = false): void {
    this.#asides.push({ kind, start, end, continues });
  }

  #setAttributesAside(tag: Tag, written: readonly (Attribute | undefined)[] = []): void {
    for (const aside of asidesOfTag(tag, written)) this.#asides.push(aside);
  }

  /** Gives the place of the last token that it read. */
  #readTag(tag: Tag, index: number): number {
    const { name, partner } = tag;
    const closing = tag.kind === "open" ? partner : undefined;
    const isLabel = LABEL_ELEMENTS.has(name) || HIDDEN_BY_STYLE.test(attributeOf(tag, "style")?.text ?? "");
    const isHidden = attributeOf(tag, "hidden") !== undefined;
    if (closing !== undefined && (isLabel || isHidden || name === "code")) {
      const element = this.#tokens.slice(index, closing + 1);
      if (isLabel || isHidden) this.#setElementAside(element, isLabel ? "label" : "unseen");
      else this.#writeCode(element);
      return closing;
    }
    if (name === "pre") this.#isPreformatted = closing !== undefined;
    // MDX components are mostly boxes, such as a callout or a tab, when they have a line to themselves.
    const isBox = /^[A-Z]/.test(name) && /^[\r\n]?$/.test(this.#source.charAt(tag.end));
    if (!this.#isInMarkdownRow) this.#layout.read(isBox ? { ...tag, name: "div" } : tag);
    else if (name === "br" || BLOCK_ELEMENTS.has(name)) this.#writer.gap("space");
    if (tag.kind === "open" && /^(?:img|Image)$/.test(name)) this.#writeImage(tag);
    else if (closing !== undefined && /^(?:a|Link)$/.test(name)) this.#openLink(tag, closing);
    else this.#setAttributesAside(tag);
    if (closing !== undefined) this.#openEmphasis(tag, closing);
    // Otherwise a footnote's number would join the figure before it.
    if (name === "sup" && /^\d\d$/.test(this.#source.charAt(tag.start - 1) + this.#source.charAt(tag.end)))
      this.#writer.gap("space");
    return index;
  }

  #setElementAside(element: readonly Token[], kind: "label" | "unseen"): void {
    let continues = false;
    for (const token of element) {
      if (isTag(token)) {
        this.#setAttributesAside(token);
        continues &&= !BLOCK_ELEMENTS.has(token.name) && token.name !== "br";
      } else if (token.kind === "aside") this.#setAside(token.as, token);
      else if (token.kind !== "swap") {
        this.#setAside(kind, token, continues && kind === "label");
        continues = true;
      }
    }
  }

  #openLink(tag: Tag, closing: number): void {
    const href = attributeOf(tag, "href") ?? attributeOf(tag, "to");
    const end = this.#linkEndOf(href);
    if (end && this.#writer.wrap("link", "[", end)) this.#onClose.set(closing, () => this.#writer.unwrap("link"));
    this.#setAttributesAside(tag);
  }

  #openEmphasis({ name }: Tag, closing: number): void {
    const mark = EMPHASIS.get(name);
    if (mark && this.#writer.wrap("emphasis", mark, mark))
      this.#onClose.set(closing, () => this.#writer.unwrap("emphasis"));
  }

  #writeImage(tag: Tag): void {
    const alt = attributeOf(tag, "alt");
    const src = attributeOf(tag, "src");
    const description = alt ? escaped(this.#source, alt.value, true) : [];
    const end = this.#linkEndOf(src);
    const at = { start: tag.start, end: tag.start };
    if (end) this.#writer.write([{ text: "![", ...at }, ...description, { text: end, start: tag.end, end: tag.end }]);
    else if (alt) {
      this.#writer.gap("space");
      this.#writer.text(alt.value, { hasEntities: true });
      this.#writer.gap("space");
    }
    if (end && src) this.#setAside("image", src.value);
    this.#setAttributesAside(tag, [alt?.text ? alt : undefined, end ? src : undefined]);
  }

  #linkEndOf(attribute: Attribute | undefined): string | undefined {
    const target = attribute && linkTarget(decodeHTMLAttribute(attribute.text));
    return target && `](${target})`;
  }

  #writeCode(element: readonly Token[]): void {
    const parts: Part[] = [];
    let longestTicks = 0;
    const isBlock = this.#isPreformatted && !this.#writer.isOneLine;
    for (const token of element) {
      if (isTag(token)) this.#setAttributesAside(token);
      else if (token.kind === "aside") this.#setAside(token.as, token);
      else {
        const written = this.#source.slice(token.start, token.end);
        const text = isBlock
          ? decodeHTML(written)
          : decodeHTML(written)
              .replace(/\s+/g, " ")
              .replaceAll("|", this.#writer.isOneLine ? "\\|" : "|");
        parts.push({ start: token.start, end: token.end, ...(text !== written && { text }) });
        for (const [ticks] of text.matchAll(/`+/g)) longestTicks = Math.max(longestTicks, ticks.length);
      }
    }
    const start = parts[0]?.start;
    const end = parts.at(-1)?.end;
    if (start === undefined || end === undefined) return;
    const ticks = "`".repeat(Math.max(longestTicks + 1, isBlock ? 3 : 1));
    const padding = isBlock ? "\n" : longestTicks > 0 ? " " : "";
    const opening = { text: (isBlock ? "\n" : "") + ticks + padding, start, end: start };
    this.#writer.write([opening, ...parts, { text: padding + ticks, start: end, end }]);
    if (isBlock) this.#writer.gap("paragraph");
  }

  #readMarkdown(span: Span): void {
    const writer = this.#writer;
    const text = this.#source.slice(span.start, span.end);
    if (this.#layout.isInStructure) {
      writer.trimmed(span, (inner) => this.#replacing(inner, writer.isOneLine ? /\s+/g : /[\r\n]\s*/g, " "));
      return;
    }
    const lastLine = text.slice(Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
    this.#isInMarkdownRow = lastLine.includes("|") || (this.#isInMarkdownRow && lastLine === text);
    let { start } = span;
    if (writer.isBetweenLines) {
      const space = text.slice(0, text.length - text.trimStart().length);
      if (/\n[ \t\r]*\n/.test(space)) writer.gap("paragraph");
      if (space === text) return;
      this.#indent = space.includes("\n") ? space.length - space.lastIndexOf("\n") - 1 : 0;
      start += space.length;
    }
    const indentation = new RegExp(String.raw`(?<=\n)[ \t]{1,${this.#indent || 1}}`, "g");
    const partsOf = (inner: Span): Part[] => (this.#indent > 0 ? this.#replacing(inner, indentation, "") : [inner]);
    // Emphasis must touch its words, so the spaces just inside a tag become gaps.
    if (writer.isWrapping) writer.trimmed({ start, end: span.end }, partsOf);
    else writer.write(partsOf({ start, end: span.end }));
  }

  #replacing({ start, end }: Span, pattern: RegExp, replacement: string): Part[] {
    const parts: Part[] = [];
    let position = start;
    for (const { 0: written, index } of this.#source.slice(start, end).matchAll(pattern)) {
      parts.push({ start: position, end: start + index });
      position = start + index + written.length;
      parts.push({ text: replacement, start: start + index, end: position });
    }
    parts.push({ start: position, end });
    return parts;
  }
}
