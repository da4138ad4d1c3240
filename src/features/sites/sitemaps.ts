import { isSameSite, pageAddress } from "../../formats/site/addresses.ts";
import { readSitemap } from "../../formats/site/sitemap.ts";
import { readAtMost, type Visitor } from "./visitor.ts";

const MAX_SITEMAPS = 12;
const MAX_ADDRESSES = 5000;
const MAX_UNPACKED_BYTES = 4 * 1024 * 1024;

/** The addresses in a site's sitemaps: those that its robots.txt names, or else /sitemap.xml. A site needs none. */
export async function sitemapAddresses(visitor: Visitor, site: string, given?: string): Promise<string[]> {
  const named = (await visitor.robotsFor(site)).getSitemaps().flatMap((href) => pageAddress(href, site) ?? []);
  const usual = [new URL("sitemap.xml", site).href, new URL("/sitemap.xml", site).href];
  const own = named.filter((address) => isSameSite(address, site));
  const waiting = new Set(given ? [given] : own.length > 0 ? own : usual);
  const pages = new Set<string>();
  let read = 0;
  // A set that grows while it is walked gives its new members too.
  for (const address of waiting) {
    if (read++ === MAX_SITEMAPS || pages.size >= MAX_ADDRESSES) break;
    const visit = await visitor.visit(address, /./);
    if (visit.kind !== "page") continue;
    const sitemap = readSitemap(await textOfSitemap(visit.bytes), MAX_ADDRESSES - pages.size);
    const onSite = (hrefs: readonly string[]): string[] =>
      hrefs.flatMap((href) => pageAddress(href, address) ?? []).filter((each) => isSameSite(each, site));
    for (const page of onSite(sitemap.pages)) pages.add(page);
    for (const further of onSite(sitemap.sitemaps)) waiting.add(further);
  }
  return [...pages];
}

async function textOfSitemap(bytes: Uint8Array): Promise<string> {
  const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
  if (!isPacked) return new TextDecoder().decode(bytes);
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new TextDecoder().decode(await readAtMost(unpacked, MAX_UNPACKED_BYTES).catch(() => new Uint8Array()));
}
