import { PAGE_STYLE } from "./page-style.ts";
import { escapeHtml } from "./safe-html.ts";

export interface Feed {
  name: string;
  url: string;
  /** Newest first. `html` is already safe. */
  posts: { id: string; title: string; html: string; updated: string }[];
}

/** XML cannot hold control characters at all, and one would make a reader drop the whole feed. */
function xmlText(text: string): string {
  return escapeHtml(text.replace(/[^\P{Cc}\t\n\r]|[\uFFFE\uFFFF]/gu, ""));
}

export function atomFeed({ name, url, posts }: Feed): string {
  const entries = posts.map(
    ({ id, title, html, updated }) =>
      `<entry><id>urn:briefgate:${id}</id><title>${xmlText(title)}</title><link href="${xmlText(url)}/${id}"/><updated>${updated}</updated><content type="html">${xmlText(html)}</content></entry>\n`,
  );
  return `<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom"><id>${xmlText(url)}</id><title>${xmlText(name)}</title><author><name>${xmlText(name)}</name></author>
<link href="${xmlText(url)}"/><link rel="self" href="${xmlText(url)}.xml"/><updated>${posts[0]?.updated ?? new Date(0).toISOString()}</updated>
${entries.join("")}</feed>
`;
}

/** The list of posts, or with `isOne` the page of its only post. */
export function feedPage({ name, url: address, posts }: Feed, isOne: boolean): string {
  const brand = escapeHtml(name);
  const url = escapeHtml(address);
  const heading = isOne ? escapeHtml(posts[0]?.title ?? "") : brand;
  const sections = posts.map(({ id, title, html, updated }) => {
    const day = new Date(updated).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
    return `<section><h2>${day}</h2><div>${isOne ? "" : `<h3><a href="${url}/${id}">${escapeHtml(title)}</a></h3>`}${html}</div></section>`;
  });
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>${heading}</title><link rel="icon" href="data:,"><link rel="alternate" type="application/atom+xml" href="${url}.xml">
<style>${PAGE_STYLE}</style></head><body>
<header><p class="kind">${isOne ? brand : "News"}</p><h1>${heading}</h1></header>
<main>${sections.join("\n") || "<p>Nothing has been published yet.</p>"}</main>
<footer><span>${brand}</span><a href="${url}">All posts</a><a href="${url}.xml">Atom feed</a></footer>
</body></html>
`;
}
