import MarkdownIt from "markdown-it";

const markdown = new MarkdownIt({ html: false, linkify: true });
markdown.validateLink = (url) => /^(?:https?:\/\/|mailto:)/i.test(url.trim());
markdown.linkify.set({ fuzzyLink: false });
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

type Tokens = ReturnType<typeof markdown.parse>;

export function markdownTokens(text: string): Tokens {
  return markdown.parse(text, {});
}

export function tokensToHtml(tokens: Tokens): string {
  return markdown.renderer.render(tokens, markdown.options, {});
}

export function inlineToHtml(text: string): string {
  return markdown.renderInline(text);
}
