import { Parser } from "htmlparser2";
import { binaryString } from "../decode.ts";
import { refuse } from "../notes.ts";
import { Page } from "./html/page.ts";
import { slicesOf } from "./long-text.ts";

/** The parser's stack makes deep nesting quadratic, and no real page comes near this. */
const MAX_DEPTH = 400;
const MAX_ATTRIBUTES = 10_000;
const HEAD_BYTES = 8192;

/** The text that a visitor would read, as Markdown. Link targets are kept, since a draft may use them. */
function htmlToMarkdown(
  html: string,
  baseUrl?: string,
  options: { marksQuotes?: boolean } = {},
): { markdown: string; tooDeep: boolean } {
  const page = new Page(html, baseUrl, options.marksQuotes ?? false);
  let tooDeep = false;
  let attributeCount = 0;
  const parser = new Parser({
    onattribute(): void {
      if (++attributeCount > MAX_ATTRIBUTES)
        refuse("too_large", 1, "A tag in the HTML has too many attributes to read.");
    },
    onopentag(name, attributes): void {
      attributeCount = 0;
      page.open(name, attributes);
      tooDeep ||= page.depth > MAX_DEPTH;
      if (tooDeep) parser.pause();
    },
    ontext: (text) => page.text(text),
    onclosetag: () => page.close(),
  });
  for (const slice of slicesOf(html)) if (!tooDeep) parser.write(slice);
  if (!tooDeep) parser.end();
  while (page.depth > 0) page.close();
  return { markdown: page.flow.toString(), tooDeep };
}

export function readHtml(...page: Parameters<typeof htmlToMarkdown>): string {
  const { markdown, tooDeep } = htmlToMarkdown(...page);
  return tooDeep ? refuse("html", 1, "The HTML is nested too deeply to read.") : markdown;
}

export function declaredCharset(bytes: Uint8Array): string | undefined {
  const head = binaryString(bytes.subarray(0, HEAD_BYTES));
  return /<(?:meta\s[^<>]{0,200}charset|\?xml\s[^<>]{0,40}encoding)\s*=\s*["']?([\w-]+)/i.exec(head)?.[1];
}
