import { extname } from "node:path";
import type { DraftFormat } from "../formats/reading/format.ts";

/** A .md file is not here: sites keep MDX and whole pages of HTML in those too. */
const FORMATS: Readonly<Record<string, DraftFormat>> = {
  ".html": "html",
  ".htm": "html",
  ".mdx": "mdx",
  ".txt": "text",
};

export function formatOfFile(file: string): DraftFormat | undefined {
  return FORMATS[extname(file).toLowerCase()];
}

const OPENING = /^\s*(---|\+\+\+)[^\S\r\n]*[\r\n]/;
const FIRST_KEY = /^(?:\s*#.*[\r\n])*\s*(?:["']?[\w.-]+["']?[ \t]*[:=]|\[[\w.]+\][ \t]*[\r\n])/;
/** Pelican and MultiMarkdown have no marks around their fields, which end at the first blank line. */
const BARE_FIELDS = /^title:.*(?:\r\n|\r|\n)(?:(?:[\w-]+:|[ \t]+\S).*(?:\r\n|\r|\n))+(?=[ \t]*[\r\n])/i;
const PUBLISHED = /^(?:title|subtitle|description|summary|excerpt)[ \t]*[:=][ \t]*(?:[>|][+-]?\s*$)?/i;
const LONG_QUOTE = /"""|'''/g;
const OUTER_QUOTES = /^["'](?=.*["']\s*$)|(?<=^["'].*)["'](?=\s*$)/g;

const blank = (text: string): string => " ".repeat(text.length);

/** A site generator's front matter is blanked, with positions kept. Its title and description are published, so they stay. */
export function withoutFrontMatter(text: string): string {
  const [opening, mark] = OPENING.exec(text) ?? [];
  if (!opening) return text.replace(BARE_FIELDS, (fields) => (/^date:/im.test(fields) ? publishedIn(fields) : fields));
  const rest = text.slice(opening.length);
  const closing = (mark === "---" ? /^(?:---|\.\.\.)[^\S\r\n]*$/m : /^\+\+\+[^\S\r\n]*$/m).exec(rest);
  const fields = rest.slice(0, closing?.index);
  if (!closing || !FIRST_KEY.test(fields)) return text;
  const body = rest.slice(closing.index + closing[0].length);
  return opening.replace(/\S/g, " ") + publishedIn(fields) + blank(closing[0]) + body;
}

function publishedIn(fields: string): string {
  let isPublished = false;
  let isInLongString = false;
  return fields.replace(/.+/g, (line) => {
    const carriesOn = isInLongString || /^\s/.test(line);
    const key = carriesOn ? "" : PUBLISHED.exec(line)?.[0];
    if (!carriesOn) isPublished = key !== undefined;
    if (line.match(LONG_QUOTE)?.length === 1) isInLongString = !isInLongString;
    if (!isPublished) return blank(line);
    // The marks around a value do not make it a quotation. A list marker keeps each value a sentence of its own.
    const value = line.slice(key?.length).replace(LONG_QUOTE, blank).replace(OUTER_QUOTES, blank);
    return (key ? "-".padEnd(key.length) : "") + value;
  });
}
