import MarkdownIt from "markdown-it";
import type { Line } from "./lines.ts";

export interface Heading {
  depth: number;
  text: string;
  /** Indexes into the lines that were outlined; `end` is exclusive. */
  start: number;
  end: number;
  underlined: boolean;
  /** Inside a list item or a quotation. */
  container: "list" | "quote" | undefined;
}

export interface Outline {
  headings: Heading[];
  /** Indexes of the lines in fenced code, the fences included. */
  fenced: Set<number>;
  /** The index of a fence that runs to the end of the text. */
  unclosedFence?: number;
  /** Line ranges of the top-level quotations. */
  quotes: { start: number; end: number }[];
}

// With HTML on, a heading straight after a tag such as <br> would vanish into an HTML block.
const blockParser = new MarkdownIt({ html: false }).disable(["inline", "reference", "table"]);

/** The block structure of Markdown lines, by CommonMark's rules. */
export function outlineOf(lines: readonly Line[]): Outline {
  const tokens = blockParser.parse(lines.map((line) => line.text).join("\n"), {});
  const outline: Outline = { headings: [], fenced: new Set(), quotes: [] };
  let quoteDepth = 0;
  tokens.forEach((token, index) => {
    if (token.tag === "blockquote") quoteDepth += token.nesting;
    if (!token.map) return;
    const [start, end] = token.map;
    if (token.type === "blockquote_open" && token.level === 0) outline.quotes.push({ start, end });
    if (token.type === "fence") for (let line = start; line < end; line++) outline.fenced.add(line);
    const isClosed = (): boolean => end - start > 1 && !!lines[end - 1]?.text.trim().startsWith(token.markup);
    if (token.type === "fence" && token.level === 0 && !isClosed()) outline.unclosedFence = start;
    if (token.type !== "heading_open") return;
    const underlined = !token.markup.startsWith("#");
    outline.headings.push({
      depth: Number(token.tag.slice(1)),
      // CommonMark takes the whole paragraph above an underline as the heading. An author means its last line.
      text: tokens[index + 1]?.content.split("\n").at(-1)?.trim() ?? "",
      start: underlined ? end - 2 : start,
      end,
      underlined,
      container: quoteDepth > 0 ? "quote" : token.level > 0 ? "list" : undefined,
    });
  });
  return outline;
}

/** A heading's words without emphasis, link targets, anchors, numbering or a closing colon. */
export function plainHeading(text: string): string {
  return text
    .slice(0, 500)
    .replace(/\{#[\w-]+\}|<\/?[a-z][a-z\d]*(?:\s[^<>]*)?>|(?<!\w):[a-z_]+:(?!\w)/gi, " ")
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, "$1")
    .replace(/[*`\\]|~~|(?<![\p{L}\p{N}])_+|_+(?![\p{L}\p{N}])/gu, "")
    .replace(/^\s*\d{1,2}(?:\.\d{1,2})*[.)]\s+/, "")
    .replace(/\s+/g, " ")
    .replace(/[ :：]+$/, "")
    .trim();
}
