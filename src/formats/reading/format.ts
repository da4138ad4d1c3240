import { fencesIn } from "./markdown/fences.ts";
import { MODULE_LINE } from "./markup/mdx.ts";

export const DRAFT_FORMATS = ["markdown", "html", "mdx", "text"] as const;
export type DraftFormat = (typeof DRAFT_FORMATS)[number];

const WHOLE_PAGE = /^\s*(?:<!--[^>]*>\s*)*<(?:!doctype|\?xml|html|head|body)\b/i;
const OPENS_WITH_TAG = /^\s*<(?:!--|[a-z][a-z\d]*[\s>/])/i;
const SIGN_OF_MARKDOWN = /^(?:#{1,6} |[-*] |```)|\]\(|\*\*|`|\{[{%:]|\n\r?\n[^\s<]/m;
const SIGN_OF_MDX = new RegExp(
  String.raw`^${MODULE_LINE}|\{/\*|<[A-Z][\w.]*\s[^<>]{0,500}?=\{(?!\{ ?[\w.]+ ?\}\})`,
  "m",
);

/** The format of a draft that names none. Markdown reads tags too, so it is the answer in doubt. */
export function formatOf(source: string): DraftFormat {
  if (WHOLE_PAGE.test(source)) return "html";
  if (SIGN_OF_MDX.test(source) && SIGN_OF_MDX.test(withoutCode(source))) return "mdx";
  const isAllTags = OPENS_WITH_TAG.test(source) && source.trimEnd().endsWith(">");
  return isAllTags && !SIGN_OF_MARKDOWN.test(source) ? "html" : "markdown";
}

function withoutCode(source: string): string {
  let text = "";
  let position = 0;
  for (const { start, end } of fencesIn(source)) {
    text += source.slice(position, start);
    position = end;
  }
  return (text + source.slice(position)).replace(/`[^`\r\n]+`/g, "");
}
