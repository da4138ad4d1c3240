import { decodeHTMLStrict } from "entities";
import { lastAtOrBefore, type Span } from "../spans.ts";

/** Stands where code or an image was left out. */
export const OMITTED = "\uFFFC";

/**
 * Markdown or HTML as a reader sees it, with a way back to positions in the original.
 * "\n" separates blocks; "\r" is a line break that probably ends a sentence; a wrapped line is a space.
 * CommonMark parsers give no inline positions, or take more than linear time to, so this scans for itself.
 */
export class PlainText {
  readonly text: string;
  /** Headings, in positions of `text`. */
  readonly headings: (Span & { level: number })[] = [];
  /** List items, in positions of `text`. One nested in another has the greater depth. */
  readonly items: (Span & { depth: number })[] = [];
  /** Each table's rows of cells, in positions of `text`. The first row names the columns. */
  readonly tables: Span[][][] = [];
  /** Code that was left out, in positions of the original. */
  readonly code: Span[] = [];
  readonly #keepCode: boolean;
  readonly #source: string;
  readonly #parts: string[] = [];
  readonly #pieces: { at: number; start: number; end: number; copied: boolean }[] = [];
  #length = 0;

  /** `keepCode` keeps code, link targets, tags and comments: a secret leaks from those too. */
  constructor(source: string, keepCode: boolean) {
    this.#source = source;
    this.#keepCode = keepCode;
    this.#readBlocks();
    this.text = this.#parts.join("");
  }

  /** The part of the original that a part of `text` came from. */
  sourceSpan({ start, end }: Span): Span {
    const [first, last] = [this.#pieceAt(start), this.#pieceAt(Math.max(start, end - 1))];
    if (!first || !last) return { start: 0, end: 0 };
    return {
      start: first.copied ? first.start + start - first.at : first.start,
      end: last.copied ? last.start + end - last.at : last.end,
    };
  }

  #pieceAt(position: number): { at: number; start: number; end: number; copied: boolean } | undefined {
    return this.#pieces[lastAtOrBefore(this.#pieces, position, (piece) => piece.at)];
  }

  #emit(text: string, start: number, end: number, copied = false): void {
    if (text === "") return;
    this.#pieces.push({ at: this.#length, start, end, copied });
    this.#parts.push(text);
    this.#length += text.length;
  }

  #copy(start: number, end: number): void {
    this.#emit(this.#source.slice(start, end), start, end, true);
  }

  #readBlocks(): void {
    const lines = [...this.#source.matchAll(/[^\r\n]+|(?<=\n|\r(?!\n))(?=[\r\n])/g)];
    const fenceEnds = pairFences(lines.map((line) => line[0]));
    let open: Span | undefined;
    let depth: number | undefined;
    let table: Span[][] | undefined;
    const close = (level = 0): void => {
      if (!open) return;
      const start = this.#length;
      this.#readInline(open);
      if (level > 0) this.headings.push({ start, end: this.#length, level });
      else if (depth !== undefined) this.items.push({ start, end: this.#length, depth });
      this.#emit("\n", open.end, open.end);
      open = undefined;
      depth = undefined;
    };
    let wasQuoted = false;
    for (let index = 0; index < lines.length; index++) {
      const { 0: line, index: start } = lines[index] as RegExpExecArray;
      const end = start + line.length;
      const fenceEnd = lines[fenceEnds.get(index) ?? -1];
      const [prefix = "", quote, marker = ""] = BLOCK_PREFIX.exec(line) ?? [];
      if (fenceEnd) {
        close();
        if (this.#keepCode) open = { start: start + line.search(/[^\s`~]|$/), end: fenceEnd.index };
        else this.code.push({ start, end: fenceEnd.index });
        close();
        index = fenceEnds.get(index) ?? index;
      } else if (prefix.length === line.length || RULE.test(line)) {
        close(/^\s*=+\s*$/.test(line) ? 1 : /^\s*-+\s*$/.test(line) ? 2 : 0);
        if (!line.includes("|")) table = undefined;
      } else if (LINK_DEFINITION.test(line) && !this.#keepCode) {
        close();
      } else if (line[prefix.length] === "|") {
        close();
        if (!table) this.tables.push([]);
        table = this.tables.at(-1);
        table?.push(this.#readRow({ start: start + prefix.length, end }));
      } else {
        table = undefined;
        if (marker || (quote && !wasQuoted)) close();
        if (marker) depth = line.search(/\S/);
        open = { start: open?.start ?? start + prefix.length, end };
        if (marker.includes("#")) close(marker.split("#").length - 1);
      }
      wasQuoted = !!quote;
    }
    close();
  }

  #readRow({ start, end }: Span): Span[] {
    const row = this.#source.slice(start, end).trimEnd();
    return Array.from(row.matchAll(/\|((?:\\.|[^|\\])+|(?=\|))/g), ({ 0: whole, index }) => {
      const cellStart = this.#length;
      const cellEnd = start + index + whole.length;
      this.#readInline({ start: start + index + 1, end: cellEnd });
      const cell = { start: cellStart, end: this.#length };
      this.#emit("\n", cellEnd, cellEnd);
      return cell;
    });
  }

  #readInline({ start, end }: Span): void {
    const block = this.#source.slice(start, end);
    const pattern = this.#keepCode ? INLINE_KEEPING_CODE : INLINE;
    // A lone asterisk is a footnote mark, not emphasis.
    const hasEmphasis = block.indexOf("*") !== block.lastIndexOf("*");
    let position = 0;
    for (const match of block.matchAll(pattern)) {
      const replacement = this.#replacementOf(match, block, hasEmphasis);
      if (replacement === match[0]) continue;
      this.#copy(start + position, start + match.index);
      position = match.index + match[0].length;
      if (replacement === OMITTED) this.code.push({ start: start + match.index, end: start + position });
      this.#emit(replacement, start + match.index, start + position);
    }
    this.#copy(start + position, end);
  }

  #replacementOf(match: RegExpExecArray, block: string, hasEmphasis: boolean): string {
    const { 0: whole, index } = match;
    const kind = match.groups ?? {};
    if (kind.wrap) return endsSentence(block, index, index + whole.length) ? "\r" : " ";
    if (kind.escape) return whole.slice(1);
    if (kind.entity)
      return decodeHTMLStrict(whole)
        .replace(INVISIBLE, "")
        .replace(/[\r\n]/g, " ");
    if (kind.styled) return whole.normalize("NFKC");
    if (kind.code) return OMITTED;
    if (kind.tag) return BLOCK_TAG.test(whole) ? "\n" : "";
    if (kind.emphasis) {
      const [before = " ", after = " "] = [block[index - 1], block[index + whole.length]];
      // Between spaces or digits it is a sum, or a blank to fill in.
      const isOperator =
        /\s\s|\d\d/.test(before + after) || /^_{4}/.test(whole) || (whole === "___" && /^\s[.,]$/.test(before + after));
      const joinsWords = whole[0] === "_" && /^[\p{L}\p{N}]{2}$/u.test(before + after);
      return isOperator || joinsWords || (whole === "*" && !hasEmphasis) ? whole : "";
    }
    return "";
  }
}

const BLOCK_PREFIX =
  /^[ \t]*((?:>[ \t]?){0,20})[ \t]*((?:(?:[-*+•]|\d{1,3}[.)])[ \t]+(?:\[[ xX]\] )?){0,3}(?:#{1,6}[ \t]+)?)/;
const RULE = /^[\s|:*_=-]+$/;
const LINK_DEFINITION = /^ {0,3}\[[^\]^]{1,100}\]: ?<?(?:[a-z]+:|[/#.])\S*(?: ["'(].*)?$/i;
const BLOCK_TAG = /^<\/?(?:p|div|li|[uo]l|h[1-6]|t[dhr]|table|br|hr|blockquote|section|article|title|header|footer)\b/i;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu;
const INLINE_TAGS = "a|b|i|u|s|em|strong|span|mark|small|sub|sup|del|ins|font";
const OTHER_TAGS =
  "p|div|li|[uo]l|h[1-6]|t[dhr]|table|tbody|thead|br|hr|img|blockquote|section|article|title|header|footer|html|head|body|meta|link|center|figure|figcaption|button|main|nav";
const SHARED = [
  String.raw`(?<wrap>(?<![ \t])[ \t]*\\?(?:\r\n?|\n)[ \t>]*)`,
  String.raw`(?<escape>\\[!-/:-@\[-\x60{-~])`,
  "(?<entity>&(?:[a-zA-Z][a-zA-Z0-9]{1,30}|#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6});)",
  String.raw`(?<emphasis>\*+|_+|~~)`,
  String.raw`(?<styled>[\u{1D400}-\u{1D7FF}\uFF10-\uFF19\uFF20-\uFF3A\uFF41-\uFF5A\uFB00-\uFB06])`,
  String.raw`\p{Default_Ignorable_Code_Point}+`,
];
const INLINE_KEEPING_CODE = new RegExp([...SHARED, `(?<tag></?(?:${INLINE_TAGS}|${OTHER_TAGS}) ?/?>)`].join("|"), "gu");
const TARGET = String.raw`\]\((?:[^()\s]|\([^()\s]{0,100}\)){0,2000}(?: "[^"\n]{0,200}")?\)`;
const INLINE = new RegExp(
  [
    String.raw`(?<code>(?<!\x60)(?<ticks>\x60{1,3})(?!\x60)[^]{1,500}?(?<!\x60)\k<ticks>(?!\x60)|<(?<element>code|style|script)\b[^<>]{0,200}>[^<]{0,5000}</\k<element>>|<!--[^<]{0,2000}?-->)`,
    String.raw`(?<tag></?(?:${INLINE_TAGS}|${OTHER_TAGS})(?:\s[^<>]{0,2000})?/?>)`,
    String.raw`!?\[(?=[^\[\]]{0,500}(?:${TARGET}|\]\[[\w -]{0,50}\]))|${TARGET}|\]\[[\w -]{0,50}\]|\[\^[\w-]{1,20}\]:?`,
    ...SHARED,
  ].join("|"),
  "gu",
);

/** Where each fence closes. One that never does is left as prose, or it would hide the rest from every check. */
function pairFences(lines: readonly string[]): Map<number, number> {
  const ends = new Map<number, number>();
  let open: { index: number; fence: string } | undefined;
  lines.forEach((line, index) => {
    const [, fence, info = ""] = /^\s*(`{3,}|~{3,})(.*)$/.exec(line) ?? [];
    if (!fence) return;
    if (!open && !info.includes("`")) open = { index, fence };
    else if (open && fence.startsWith(open.fence) && info.trim() === "") {
      // A chat wraps a whole draft in a fence marked as Markdown or text, and that is prose.
      const isWrapper =
        open.index <= 1 &&
        index >= lines.length - 2 &&
        /^\s*\W+ ?(?:markdown|md|text|txt)\s*$/i.test(lines[open.index] ?? "");
      if (isWrapper) ends.set(open.index, open.index).set(index, index);
      else ends.set(open.index, index);
      open = undefined;
    }
  });
  return ends;
}

/** Emails and social posts put sentences on their own lines with no full stop; wrapped prose fills its lines. */
function endsSentence(block: string, breakStart: number, breakEnd: number): boolean {
  const before = block.slice(Math.max(0, breakStart - 60), breakStart);
  const isShortLine = breakStart < 60 || /[\r\n]/.test(before);
  const runsOn = /\b(?:the|an?|and|or|of|to|in|on|at|for|with|by|from|that|our|your|is|are|says?)$/i.test(before);
  const next = block.slice(breakEnd, breakEnd + 40);
  return (
    /^(?:[\p{Extended_Pictographic}→✓]|[\w ]{1,30}: )/u.test(next) ||
    (isShortLine && !runsOn && /^[*_]*[\p{Lu}\d]/u.test(next))
  );
}
