import { makeSafe, parsePost } from "./post-tokens.ts";
import { type DraftFormat, formatOf } from "./reading/format.ts";
import { OMITTED, PlainText } from "./reading/plain-text.ts";
import { printsUnread } from "./reading/unread.ts";
import { type MarkdownToken as Token, tokensToHtml } from "./safe-html.ts";

type Utm = Readonly<Record<string, string>>;

/** A draft in each form that a channel may want. */
export interface Rendered {
  title: string;
  /** The draft's own `Subject:` line, or else its title. */
  subject: string;
  /** What a reader sees, with no markup but Markdown. A text draft is left as it is, and `isPlainText` says so. */
  markdown: string;
  isPlainText: boolean;
  /** These two leave out an opening line that only repeats the title or gives the subject. */
  html: string;
  text: string;
  /** For a channel that has no title. */
  wholeText: string;
}

function tagged(address: string, utm: Utm): string {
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
  let text = "";
  let depth = 0;
  for (const [index, { type, children, content, info, markup, hidden }] of tokens.entries()) {
    if (type === "inline") text += inlineText(children ?? []);
    else if (type === "fence" || type === "code_block") text += `${content}\n`;
    else if (type === "list_item_open") text += `${"  ".repeat(depth - 1)}${info ? info + markup : "•"} `;
    else if (type.endsWith("_list_open")) depth++;
    else if (type.endsWith("_list_close")) text += --depth === 0 ? "\n" : "";
    else if (/^t[hd]_open$/.test(type)) text += tokens[index - 1]?.type === "tr_open" ? "" : " · ";
    else if (type === "tr_close") text += "\n";
    else if (/^(?:paragraph|heading|table)_close$/.test(type)) text += hidden || type === "table_close" ? "\n" : "\n\n";
  }
  return text.trim();
}

/** Only an address that stands as a link of its own is tagged. */
function withTaggedLinks(written: string, tokens: readonly Token[], utm: Utm): string {
  if (Object.keys(utm).length === 0) return written;
  const links = new Set(tokens.flatMap(({ children }) => children ?? []).map((token) => token.attrGet("href")));
  return written.replace(/https?:\/\/[^\s<>()[\]`"]*[^\s<>()[\]`".,;:!?*]/g, (address) =>
    links.has(address) ? tagged(address, utm) : address,
  );
}

/** Prints a draft from the reading that the checks are given, so that no channel prints what they did not read. */
export function renderPost(
  title: string,
  draft: string,
  utm: Utm = {},
  format: DraftFormat = formatOf(draft),
): Rendered {
  const reading = new PlainText(draft, false, format);
  const markdown = reading.visible.markdown.text.replace(/^\s*\n/, "");
  const [opening = "", line = ""] = /^\s*(.*)\r?\n?/.exec(markdown) ?? [];
  const firstLine = parsePost(line);
  const whole = parsePost(markdown);
  const isPlainText = format === "text";
  const written = withTaggedLinks(isPlainText ? draft : markdown, whole, utm);
  makeSafe(firstLine, (address) => address);
  const first = plainText(firstLine);
  const subject = /^subject: *(.+)/i.exec(first)?.[1];
  const dropsOpening = subject !== undefined || (first === title && line.startsWith("#"));
  const body = dropsOpening ? parsePost(markdown.slice(opening.length)) : whole;
  const printed = dropsOpening ? [whole, body, parsePost(line)] : [whole];
  // Markdown too tangled to be read in one way goes out as the text that was checked.
  if (!isPlainText && printed.some((tokens) => printsUnread(tokens, reading)))
    return renderPost(title, checkedText(reading), utm, "text");
  for (const tokens of new Set([whole, body])) makeSafe(tokens, (address) => tagged(address, utm));
  const wholeText = isPlainText ? written.trim() : plainText(whole);
  const bodyText = (): string => (isPlainText ? wholeText.replace(/^.*\s*/, "") : plainText(body));
  return {
    title,
    subject: (subject ?? title).replace(/\s+/g, " "),
    markdown: written,
    isPlainText,
    html: tokensToHtml(body),
    text: dropsOpening ? bodyText() : wholeText,
    wholeText,
  };
}

function checkedText({ text, runningLength }: PlainText): string {
  return text.slice(0, runningLength).replaceAll(OMITTED, " ").replaceAll("\n", "\n\n").replaceAll("\r", "\n");
}
