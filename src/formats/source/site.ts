import type { Reading } from "./source.ts";

/** A site as it is stored. */
export interface StoredSite {
  pages: { url: string; markdown: string }[];
  /** Addresses from its sitemap that were not read. They are known links, and say nothing. */
  unread: string[];
}

export function writeSite(site: StoredSite): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(site));
}

export function openSite(bytes: Uint8Array): StoredSite {
  return JSON.parse(new TextDecoder().decode(bytes)) as StoredSite;
}

export function readSite(bytes: Uint8Array): Reading {
  const { pages, unread } = openSite(bytes);
  const parts = pages.map(({ url, markdown }) => ({ place: url, markdown }));
  if (unread.length > 0) parts.push({ place: "sitemap", markdown: ["```", ...unread, "```"].join("\n") });
  return { parts, warnings: [] };
}
