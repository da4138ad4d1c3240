import { blocksOfText, fieldOf } from "../blocks.ts";
import { MONTHS } from "../dates.ts";
import { PAGE_STYLE } from "../page-style.ts";
import { escapeHtml, inlineToHtml, markdownToHtml } from "../safe-html.ts";
import { contentOf, nameOf } from "./json.ts";
import type { BriefView, Section } from "./types.ts";

const KINDS = { "operator-brief": "Profile", "brand-brief": "Press kit", "journalist-brief": "Journalist" } as const;
const SCOPE_LABELS = { public: "", "pitch-shareable": "Shared with you", private: "Private" } as const;

/** A brief as a page for people, with schema.org data for search engines. */
export function pressPage(view: BriefView, resolved = false): string {
  const name = escapeHtml(nameOf(view));
  const { document_type, last_updated } = view.frontmatter;
  const tagline = view.opening.replace(/^ {0,3}(?:>.*|# .*|.+\n=+)$/gm, "").trim();
  const query = resolved ? "resolved=true&amp;" : "";
  const updated = new Date(last_updated).toLocaleDateString("en-GB", { dateStyle: "long", timeZone: "UTC" });
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<title>${name}</title>${view.reader === "public" ? "" : '<meta name="robots" content="noindex">'}
<link rel="icon" href="data:,"><link rel="alternate" type="text/markdown" href="?${query}format=md">
<style>${PAGE_STYLE}</style>
<script type="application/ld+json">${JSON.stringify(structuredData(view)).replace(/[<>&]/g, (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`)}</script>
</head><body>
<header><p class="kind">${KINDS[document_type]}</p><h1>${name}</h1>${markdownToHtml(tagline)}</header>
<main>${view.sections.map(sectionHtml).join("\n")}</main>
<footer><span>Updated <time datetime="${escapeHtml(last_updated)}">${updated}</time></span><a href="?${query}format=md">Markdown</a><a href="?${query}format=json">JSON</a></footer>
</body></html>
`;
}

function sectionHtml({ title, scope, markdown }: Section): string {
  const label = SCOPE_LABELS[scope] && ` <small>${SCOPE_LABELS[scope]}</small>`;
  // Split before each subheading, unless a code fence could hold one.
  const parts = /^\s*(?:```|~~~)/m.test(markdown) ? [markdown] : markdown.split(/^(?=#{3,6} )/m);
  return `<section><h2>${escapeHtml(title)}${label}</h2><div>${parts.map(partHtml).join("")}</div></section>`;
}

/** A list in which every item is `key: value` reads better as a table of facts. */
function partHtml(markdown: string): string {
  const blocks = blocksOfText(markdown);
  const heading = blocks[0]?.kind === "heading" ? blocks.shift()?.text : undefined;
  const fields = blocks.flatMap((block) => (block.kind === "item" && block.depth === 0 && fieldOf(block.text)) || []);
  if (fields.length === 0 || fields.length < blocks.length) return markdownToHtml(markdown.replace(/^[-*+]$/gm, ""));
  const rows = fields
    .filter(({ value }) => value !== "")
    .map(({ label, value }) => `<dt>${escapeHtml(label.replaceAll("_", " "))}</dt><dd>${inlineToHtml(value)}</dd>`);
  return `${heading ? `<h3>${escapeHtml(heading)}</h3>` : ""}<dl>${rows.join("")}</dl>`;
}

/** Only what the brief states: an empty field gives no property. */
function structuredData(view: BriefView): object {
  const fieldsOf = (key: RegExp): Record<string, string> =>
    contentOf(
      view.sections
        .filter((section) => key.test(section.key))
        .map((section) => section.markdown)
        .join("\n\n"),
      "fields",
    ).fields ?? {};
  const identity = fieldsOf(/^identity$/);
  const links = fieldsOf(/^public-links$/);
  const assets = fieldsOf(/assets$/);
  const webAddress = (value: string | undefined): string | undefined =>
    value && /^https?:\/\/\S+$/.test(value) ? value : undefined;
  const isBrand = view.frontmatter.document_type === "brand-brief";
  const url = webAddress(identity.website) ?? webAddress(links.website);
  const sameAs = Object.values(links).filter((link) => webAddress(link) && link !== url);
  const properties = {
    "@context": "https://schema.org",
    "@type": isBrand ? "Organization" : "Person",
    name: nameOf(view),
    description: assets.bio_short || identity.description || identity.tagline,
    url,
    email: identity.email,
    address: identity.location,
    ...(isBrand
      ? { foundingDate: identity.founded, logo: webAddress(assets.logo_url) }
      : { jobTitle: identity.title, image: webAddress(assets.headshot_url) }),
    sameAs: sameAs.length > 0 ? sameAs : undefined,
  };
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value));
}

/** The words that this page adds to a brief's own. */
export const PRESS_PAGE_WORDING = `${PAGE_STYLE} ${Object.values({ ...KINDS, ...SCOPE_LABELS }).join(" ")} ${MONTHS.join(" ")}
  doctype html lang en head meta charset utf name viewport content width device initial scale title robots noindex link rel icon href
  data alternate type text markdown resolved true format md style script application ld json context https http schema org organization
  person description url email address foundingDate logo jobTitle image sameAs body header class kind main section small div footer span
  updated time datetime nofollow noreferrer mailto p h1 h2 h3 h4 h5 h6 a ul ol li dl dt dd em s strong code pre language blockquote img
  src alt br hr table thead tbody tr th td align left right center start`;
