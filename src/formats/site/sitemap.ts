import { Parser } from "htmlparser2";
import { MAX_NESTING } from "../limits.ts";

export interface Sitemap {
  pages: string[];
  /** The further sitemaps that an index names. */
  sitemaps: string[];
}

/** Reads a sitemap in XML, or as plain text with one address to a line. It stops at `limit` addresses. */
export function readSitemap(text: string, limit: number): Sitemap {
  const sitemap: Sitemap = { pages: [], sitemaps: [] };
  if (!text.trimStart().startsWith("<")) {
    for (const [address] of text.matchAll(/^https?:\/\/\S+/gm)) if (sitemap.pages.push(address) === limit) break;
    return sitemap;
  }
  const open: string[] = [];
  let written = "";
  const parser = new Parser(
    {
      onopentag(name): void {
        open.push(name.replace(/^.*:/, ""));
        written = "";
        if (open.length > MAX_NESTING) parser.pause();
      },
      ontext(part): void {
        written += part;
      },
      onclosetag(): void {
        const isAddress = open.pop() === "loc";
        // An image or a video has a `loc` too, under another parent.
        if (isAddress && open.at(-1) === "url") sitemap.pages.push(written.trim());
        if (isAddress && open.at(-1) === "sitemap") sitemap.sitemaps.push(written.trim());
        if (sitemap.pages.length + sitemap.sitemaps.length >= limit) parser.pause();
      },
    },
    { xmlMode: true },
  );
  parser.end(text);
  return sitemap;
}
