import { isSafeLink, type MarkdownToken, safeMarkdown } from "./safe-html.ts";

// Every link is parsed as one, as the checks read it: one that is refused would be printed with its address as words.
const parser = safeMarkdown();
const encodeLink = parser.normalizeLink.bind(parser);
parser.validateLink = () => true;
parser.normalizeLink = parser.normalizeLinkText = (address) => address;

/** A post's Markdown as tokens. Addresses are as written, and an image's `content` is its alt text. */
export function parsePost(markdown: string): MarkdownToken[] {
  const tokens = parser.parse(markdown, {});
  for (const token of tokens.flatMap(({ children }) => children ?? []))
    if (token.type === "image") token.content = altTextOf(token);
  return tokens;
}

function altTextOf({ children }: MarkdownToken): string {
  return (children ?? [])
    .map((token) => {
      if (token.type === "image") return ` ${altTextOf(token)} `;
      return token.type.endsWith("break") ? " " : token.content;
    })
    .join("");
}

/** Keeps web and mail links, each passed through `tag`. Any other link is left as its text, and an image as its alt text. */
export function makeSafe(tokens: readonly MarkdownToken[], tag: (address: string) => string): void {
  for (const parent of tokens) {
    if (!parent.children) continue;
    setAltTextApart(parent.children);
    let isDropped = false;
    parent.children = parent.children.filter((token) => {
      if (token.type === "image") makeImageSafe(token);
      if (token.type !== "link_open") return token.type !== "link_close" || !isDropped;
      const address = String(token.attrGet("href"));
      isDropped = !isSafeLink(address);
      token.attrSet("href", tag(encodeLink(address)));
      return !isDropped;
    });
  }
}

function makeImageSafe(image: MarkdownToken): void {
  const address = String(image.attrGet("src"));
  if (isSafeLink(address)) image.attrSet("src", encodeLink(address));
  else image.type = "text";
}

/** Where alt text is printed, it is never part of the word beside it. */
function setAltTextApart(tokens: readonly MarkdownToken[]): void {
  let previous: MarkdownToken | undefined;
  for (const token of tokens) {
    if (token.type.endsWith("break")) previous = undefined;
    if (token.content === "") continue;
    if (previous && /\S\S/.test(previous.content.slice(-1) + token.content.charAt(0))) {
      if (token.type === "image") token.content = ` ${token.content}`;
      else if (previous.type === "image") previous.content += " ";
    }
    previous = token;
  }
}
