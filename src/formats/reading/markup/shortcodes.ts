import { attributesIn } from "./tags.ts";
import { type Found, type Token, unseen } from "./tokens.ts";

/** Hugo's `{{< name >}}` and `{{% name %}}`, and `{% name %}` of Jekyll, Eleventy and Markdoc. */
const SHORTCODE = /(\{\{[<%]|\{%)-? ?(\/? ?[\w-]+)((?:[^{}]|\{\{[^{}]*\}\})*?)(?:[>%]\}\}|%\})/dy;
/** Kramdown's `{: .class}`, and a heading's `{#id}`. */
const ATTRIBUTE_LIST = /\{(?::[^{}\r\n]{1,300}|[#.][a-zA-Z][\w .#-]{0,100})\}/y;
/** What a site puts before its own addresses. */
const SITE_ADDRESS = /\{\{ ?(?:site\.(?:base)?url|["']([^"'{}\s]+)["'] ?\| ?(?:relative_|absolute_)?url) ?\}\}/dy;
/** The same for Pelican, before the path of a link. */
const CONTENT_PATH = /(?<=\]\(|\]: )\{(?:filename|static|attach)\}(?=[./\w])/y;
const PAGE_REFERENCE = /^(?:ref|relref|link|post_url)$/;
const CODE = /^(\/ ?|end)?highlight$/;
const SITE_TAG =
  /^(?:include(?:_\w+)?|import|extends|(?:end)?raw|toc|gist|youtube|vimeo|twitter|tweet|embed|figure|image|img)$/;
/** These choose between texts for each recipient. Nothing here runs them, so they stay, as blanks to fill in. */
const LOGIC = /^(?:end)?(?:if|els?if|else|unless|for|case|when|assign|set|capture)$/;

/** The markup of a site generator that starts at a brace. `closed` holds the names that have an end tag. */
export function shortcodeAt(source: string, start: number, closed: ReadonlySet<string>): Found | undefined {
  const at = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = start;
    return pattern.exec(source);
  };
  const match = at(SHORTCODE) ?? at(ATTRIBUTE_LIST) ?? at(SITE_ADDRESS) ?? at(CONTENT_PATH);
  if (!match) return undefined;
  const end = start + match[0].length;
  const [, opening, name, parameters = ""] = match;
  if (name === undefined) {
    const path = match.indices?.[1];
    return { tokens: [path ? { kind: "text", start: path[0], end: path[1] } : unseen(start, end)], end };
  }
  const code = CODE.exec(name);
  if (code) return { tokens: [unseen(start, end), { kind: "swap", markdown: "\n```", start, end }], end };
  const [from = end, to = end] = match.indices?.[3] ?? [];
  if (PAGE_REFERENCE.test(name)) {
    const path = /[^\s"']+/.exec(parameters);
    const pathStart = from + (path?.index ?? 0);
    const page: Token = { kind: "text", start: pathStart, end: pathStart + (path?.[0].length ?? 0) };
    return { tokens: [page, unseen(page.end, end)], end };
  }
  const isMarkup = SITE_TAG.test(name) || parameters.includes("=") || closed.has(name.replace(/^(?:\/ ?|end)/, ""));
  if (opening === "{%" && (LOGIC.test(name) || !isMarkup)) return undefined;
  const attributes = attributesIn(source, { start: from, end: to });
  return {
    tokens: [unseen(start, from), { kind: "open", name: "span", attributes, isSelfClosing: true, start, end }],
    end,
  };
}
