import { Parser } from "htmlparser2";

const UNSEEN = /^(?:script|style|noscript|template|svg|iframe|select)$/;
const BLOCK =
  /^(?:p|div|section|article|header|footer|main|nav|aside|blockquote|pre|ul|ol|dl|dt|table|form|figure|figcaption|hr|title|address|details|summary|button)$/;
/** The parser's stack makes deep nesting quadratic, and no real page comes near this. */
const MAX_DEPTH = 400;

/** The text that a visitor would read, as Markdown. Link targets are kept, since a draft may use them. */
export function htmlToMarkdown(html: string, baseUrl?: string): { markdown: string; tooDeep: boolean } {
  const parts: string[] = [];
  const open: { unseen: boolean; href: string | undefined }[] = [];
  let cells = 0;
  let rowsInTable = 0;
  let inRow = false;
  let tooDeep = false;
  const parser = new Parser({
    onopentag(name, attributes): void {
      const isHidden = "hidden" in attributes || /display: *none|visibility: *hidden/i.test(attributes.style ?? "");
      const unseen = (open.at(-1)?.unseen ?? false) || UNSEEN.test(name) || isHidden;
      open.push({ unseen, href: name === "a" ? absolute(attributes.href, baseUrl) : undefined });
      tooDeep ||= open.length > MAX_DEPTH;
      if (tooDeep) parser.pause();
      if (unseen) return;
      if (name === "table") rowsInTable = 0;
      if (name === "tr") {
        cells = 0;
        inRow = true;
      }
      if (name === "td" || name === "th") parts.push(cells++ === 0 ? "\n| " : " | ");
      else if (name === "meta" && attributes.name === "description") parts.push(`\n\n${attributes.content ?? ""}\n\n`);
      else parts.push(inRow ? (BLOCK.test(name) || name === "br" ? " " : "") : opening(name));
    },
    ontext(text): void {
      if (!open.at(-1)?.unseen) parts.push(text.replace(/\s+/g, " "));
    },
    onclosetag(name): void {
      const { unseen, href } = open.pop() ?? {};
      if (unseen) return;
      if (href) parts.push(` (${href})`);
      if (name === "tr" && cells > 0) parts.push(rowsInTable++ === 0 ? ` |\n${"| --- ".repeat(cells)}|` : " |");
      if (name === "tr") inRow = false;
      if (!inRow && name !== "dt" && (BLOCK.test(name) || /^h[1-6]$/.test(name))) parts.push("\n\n");
    },
  });
  parser.end(html);
  const lines = parts
    .join("")
    .split("\n")
    .map((line) => line.trim().replace(/ {2,}/g, " "));
  return {
    markdown: lines
      .join("\n")
      .replace(/\n{3,}/g, "\n\n")
      .trim(),
    tooDeep,
  };
}

function opening(name: string): string {
  if (/^h[1-6]$/.test(name)) return `\n\n${"#".repeat(Number(name[1]))} `;
  if (name === "li") return "\n- ";
  if (name === "dd") return ": ";
  return BLOCK.test(name) || name === "br" ? "\n\n" : "";
}

function absolute(href: string | undefined, baseUrl: string | undefined): string | undefined {
  if (!href || href.startsWith("#") || !URL.canParse(href, baseUrl)) return undefined;
  const url = new URL(href, baseUrl);
  return /^https?:$/.test(url.protocol) ? url.href : url.protocol === "mailto:" ? url.pathname : undefined;
}
