import type { Span } from "../../spans.ts";
import { attributesIn } from "./tags.ts";
import { type Attribute, type Found, unseen } from "./tokens.ts";

/** The start of a statement. A sentence that begins with "import" or "export" is not one. */
export const MODULE_LINE = String.raw`(?:import (?:(?:type )?(?:[\w$]+(?:, ?)?)?(?:\* as [\w$]+|\{[^{}]{0,2000}\})? from )?["'][^"'\r\n]+["'];?[ \t]*$|export (?:(?:const|let|var) [\w$]+ ?[=:]|(?:async )?function\b[\w$ ]{0,80}\(|default (?:[({]|function\b|[\w$]+[(;]|[A-Z][\w$]*$)|[{*]))`;

const STRING = /^\{\s*(["'`])((?:(?!\1)[^\\$]|\$(?!\{)|\\.)*)\1\s*\}$/d;
/** A name that the draft does not define: a blank to fill in, or a guardrail's mask. */
const BLANK = /^\{\{?\s*(?!props\b|frontmatter\b|frontMatter\b)([A-Za-z][\w-]*)[\w .-]{0,40}\}?\}$/;

/** Finds the JavaScript in an MDX draft. It is never run. */
export class MdxCode {
  readonly #source: string;
  readonly #braceEnds = new Map<number, number>();
  readonly #definedNames = new Set<string>();

  constructor(source: string) {
    this.#source = source;
    const open: number[] = [];
    for (const { 0: brace, index } of source.matchAll(/[{}]/g)) {
      const start = brace === "}" ? open.pop() : undefined;
      if (brace === "{") open.push(index);
      else if (start !== undefined) this.#braceEnds.set(start, index + 1);
    }
  }

  /** Imports and exports run to the first blank line outside braces. */
  moduleAt(start: number): Found {
    const stop = /\{|(?:\r\n?|\n)[ \t]*(?:\r|(?<!\r)\n)|$/g;
    stop.lastIndex = start;
    let match = stop.exec(this.#source);
    for (; match?.[0] === "{"; match = stop.exec(this.#source))
      stop.lastIndex = this.#braceEnds.get(match.index) ?? stop.lastIndex;
    const end = match?.index ?? this.#source.length;
    for (const [name] of this.#source.slice(start, end).matchAll(/[\w$]+/g)) this.#definedNames.add(name);
    return { tokens: [unseen(start, end)], end };
  }

  expressionAt(start: number): Found | undefined {
    const end = this.#braceEnds.get(start);
    if (end === undefined) return undefined;
    const code = this.#source.slice(start, end);
    const name = BLANK.exec(code)?.[1];
    if (name && !this.#definedNames.has(name)) return { tokens: [{ kind: "text", start, end }], end };
    const string = this.#stringIn({ start, end });
    if (string) return { tokens: [{ kind: "literal", ...string }], end };
    return { tokens: [{ kind: "aside", as: "expression", start, end }], end };
  }

  endOfTag(nameEnd: number): number | undefined {
    const part = /"[^"]*"|'[^']*'|[^<>{}"']+|[{>]/y;
    part.lastIndex = nameEnd;
    for (let match = part.exec(this.#source); match; match = part.exec(this.#source)) {
      if (match[0] === ">") return part.lastIndex;
      if (match[0] === "{") part.lastIndex = this.#braceEnds.get(match.index) ?? this.#source.length;
    }
    return undefined;
  }

  /** A value in braces has no text, unless it is a plain string. */
  attributesIn(span: Span): Attribute[] {
    const written = this.#source.slice(span.start, span.end);
    let masked = "";
    for (const { 0: part, index } of written.matchAll(/"[^"]*"|'[^']*'|\{/g)) {
      if (part !== "{" || index < masked.length) continue;
      const end = Math.min(this.#braceEnds.get(span.start + index) ?? span.end, span.end) - span.start;
      masked = (masked + written.slice(masked.length, index)).padEnd(end, "x");
    }
    return attributesIn(this.#source, span, masked + written.slice(masked.length)).map((attribute) => {
      if (!attribute.text.startsWith("{") || this.#source[attribute.value.start - 1] !== "=") return attribute;
      const value = this.#stringIn(attribute.value) ?? { start: attribute.end, end: attribute.end };
      return { ...attribute, value, text: this.#source.slice(value.start, value.end) };
    });
  }

  #stringIn({ start, end }: Span): Span | undefined {
    const place = STRING.exec(this.#source.slice(start, end))?.indices?.[2];
    return place && { start: start + place[0], end: start + place[1] };
  }
}
