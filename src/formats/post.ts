import { markdownTokens, tokensToHtml } from "./safe-html.ts";

type Token = ReturnType<typeof markdownTokens>[number];

/** A draft in each form that a channel may want. */
export interface Rendered {
  title: string;
  /** The draft's own `Subject:` line, or else its title. */
  subject: string;
  markdown: string;
  /** These two leave out an opening line that only repeats the title or gives the subject. */
  html: string;
  text: string;
  /** For a channel that has no title. */
  wholeText: string;
}

function tagged(address: string, utm: Readonly<Record<string, string>>): string {
  if (!/^https?:/i.test(address) || /[?&]utm_/.test(address) || Object.keys(utm).length === 0) return address;
  const query = Object.entries(utm).map(
    ([name, value]) =>
      `utm_${name}=${encodeURIComponent(value).replace(/[()*'!]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`)}`,
  );
  return address.replace(/(?=#)|$/, `${address.split("#")[0]?.includes("?") ? "&" : "?"}${query.join("&")}`);
}

function inlineText(children: readonly Token[]): string {
  let link: Token | undefined;
  return children
    .map((token) => {
      const href = String(link?.attrGet("href") ?? "");
      const isBare = link?.info === "auto";
      if (token.type === "link_open") link = token;
      if (token.type === "link_close") {
        link = undefined;
        return isBare ? "" : ` (${href})`;
      }
      if (token.type.endsWith("break")) return "\n";
      return isBare && token.type === "text" && /^http/i.test(href) ? href : token.content;
    })
    .join("");
}

function plainText(tokens: readonly Token[]): string {
  let [text, depth] = ["", 0];
  for (const { type, children, content, info, markup, hidden } of tokens) {
    if (type === "inline") text += inlineText(children ?? []);
    else if (type === "fence" || type === "code_block") text += `${content}\n`;
    else if (type === "list_item_open") text += `${"  ".repeat(depth - 1)}${info ? info + markup : "•"} `;
    else if (type.endsWith("_list_open")) depth++;
    else if (type.endsWith("_list_close")) text += --depth === 0 ? "\n" : "";
    else if (/^t[hd]_close$/.test(type)) text += " · ";
    else if (type === "tr_close") text = `${text.slice(0, -3)}\n`;
    else if (/^(?:paragraph|heading|table)_close$/.test(type)) text += hidden || type === "table_close" ? "\n" : "\n\n";
  }
  return text.trim();
}

function tokensOf(markdown: string, utm: Readonly<Record<string, string>>): Token[] {
  const tokens = markdownTokens(markdown);
  for (const link of tokens.flatMap(({ children }) => children ?? []).filter(({ type }) => type === "link_open"))
    link.attrSet("href", tagged(String(link.attrGet("href")), utm));
  return tokens;
}

/** In Markdown, only an address that stands as a link of its own is tagged. */
function taggedMarkdown(markdown: string, utm: Readonly<Record<string, string>>): string {
  if (Object.keys(utm).length === 0) return markdown;
  const links = new Set(
    tokensOf(markdown, {})
      .flatMap(({ children }) => children ?? [])
      .map((token) => token.attrGet("href")),
  );
  return markdown.replace(/https?:\/\/[^\s<>()[\]`"]*[^\s<>()[\]`".,;:!?*]/g, (address) =>
    links.has(address) ? tagged(address, utm) : address,
  );
}

export function renderPost(title: string, markdown: string, utm: Readonly<Record<string, string>> = {}): Rendered {
  const [opening = "", line = ""] = /^\s*(.*)\r?\n?/.exec(markdown) ?? [];
  const first = plainText(markdownTokens(line));
  const subject = /^subject: *(.+)/i.exec(first)?.[1];
  const body = tokensOf(
    subject || (first === title && line.startsWith("#")) ? markdown.slice(opening.length) : markdown,
    utm,
  );
  return {
    title,
    subject: (subject ?? title).replace(/\s+/g, " "),
    markdown: taggedMarkdown(markdown, utm),
    html: tokensToHtml(body),
    text: plainText(body),
    wholeText: plainText(tokensOf(markdown, utm)),
  };
}
