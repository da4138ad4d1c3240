import MarkdownIt from "markdown-it";

export function isSafeLink(url: string): boolean {
  return /^(?:https?:\/\/|mailto:)/i.test(url.trim());
}

/** A parser that takes no raw HTML, and only web and mail links. */
export function safeMarkdown(): InstanceType<typeof MarkdownIt> {
  const parser = new MarkdownIt({ html: false, linkify: true });
  parser.validateLink = isSafeLink;
  parser.linkify.set({ fuzzyLink: false });
  return parser;
}

const markdown = safeMarkdown();
markdown.renderer.rules.link_open = (tokens, index, options, _, renderer) => {
  tokens[index]?.attrSet("rel", "nofollow noreferrer");
  return renderer.renderToken(tokens, index, options);
};

// Column alignment is an inline style, which the pages' policies forbid.
markdown.renderer.rules.th_open = () => "<th>";
markdown.renderer.rules.td_open = () => "<td>";

export function escapeHtml(text: string): string {
  return markdown.utils.escapeHtml(text).replaceAll("'", "&#39;");
}

/** Markdown as HTML in which the author's text stays text: no raw HTML, and only web and mail links. */
export function markdownToHtml(text: string): string {
  return markdown.render(text);
}

export type MarkdownToken = ReturnType<typeof markdown.parse>[number];

export function tokensToHtml(tokens: MarkdownToken[]): string {
  return markdown.renderer.render(tokens, markdown.options, {});
}

export function inlineToHtml(text: string): string {
  return markdown.renderInline(text);
}
