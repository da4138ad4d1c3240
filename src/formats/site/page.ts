import { Parser } from "htmlparser2";
import type { Span } from "../spans.ts";
import { pageAddress } from "./addresses.ts";

/** A menu, header, footer or sidebar, at a span of its page's HTML. */
interface Furniture extends Span {
  text: string;
}

export interface PageOutline {
  links: string[];
  furniture: Furniture[];
  /** What its `robots` meta tags say. */
  directives: string;
}

const FURNITURE_TAG = /^(?:nav|header|footer|aside)$/;
const FURNITURE_ROLE = /^(?:navigation|banner|contentinfo|complementary|dialog)$/;
const FURNITURE_NAME =
  /(?:^|\s)(?:(?:site|page|main|global|top)[-_]?)?(?:nav(?:bar|igation)?|menu|header|footer|sidebar|cookie\S*)(?:\s|$)/i;
const MAX_LINKS = 2000;
/** The parser's stack makes deep nesting quadratic, and no real page comes near this. */
const MAX_DEPTH = 400;

/** Where a page leads, and which parts of it other pages may repeat. */
export function outlineOfPage(html: string, url: string): PageOutline {
  const outline: PageOutline = { links: [], furniture: [], directives: "" };
  let base = url;
  let depth = 0;
  let contentDepth: number | undefined;
  let open: (Furniture & { depth: number }) | undefined;
  const parser = new Parser({
    onopentag(name, { href, rel = "", role = "", content = "", ...others }): void {
      if (++depth > MAX_DEPTH) parser.pause();
      if (name === "base" && href) base = pageAddress(href, url) ?? base;
      if (name === "meta" && /^(?:robots|briefgate)$/i.test(others.name ?? "")) outline.directives += ` ${content}`;
      const link = name === "a" && href && !/\bnofollow\b/i.test(rel) ? pageAddress(href, base) : undefined;
      if (link && outline.links.length < MAX_LINKS) outline.links.push(link);
      // The header of an article or a product belongs to it, however many others are alike.
      if (name === "main" || name === "article") contentDepth ??= depth;
      const isNamedSo = FURNITURE_ROLE.test(role) || FURNITURE_NAME.test(`${others.id ?? ""} ${others.class ?? ""}`);
      const isFurniture =
        name === "nav" ||
        (contentDepth === undefined && name !== "body" && name !== "html" && (FURNITURE_TAG.test(name) || isNamedSo));
      if (isFurniture) open ??= { start: parser.startIndex, end: 0, text: "", depth };
    },
    ontext(text): void {
      if (open) open.text += text.replace(/\s+/g, "");
    },
    onclosetag(_, isImplied): void {
      if (open?.depth === depth) {
        outline.furniture.push({ ...open, end: isImplied ? parser.startIndex : parser.endIndex + 1 });
        open = undefined;
      }
      if (contentDepth === depth) contentDepth = undefined;
      depth--;
    },
  });
  parser.end(html);
  return outline;
}

/** A page without the furniture that is in `seen`, to which its own is added. */
export function withoutSeenFurniture(html: string, { furniture }: PageOutline, seen: Set<string>): string {
  let kept = "";
  let position = 0;
  for (const { start, end, text } of furniture) {
    if (text !== "" && seen.has(text) && end > start) {
      kept += html.slice(position, start);
      position = end;
    }
    seen.add(text);
  }
  return kept + html.slice(position);
}
