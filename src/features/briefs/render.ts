import { briefJson } from "../../formats/brief/json.ts";
import { assertNoLeak } from "../../formats/brief/no-leak.ts";
import { PRESS_PAGE_WORDING, pressPage } from "../../formats/brief/press-page.ts";
import { RESOLVED_WORDING, resolveBrief } from "../../formats/brief/resolve.ts";
import type { Brief } from "../../formats/brief/types.ts";
import type { Scope } from "../../formats/scope.ts";

export const BRIEF_FORMATS = ["markdown", "json", "html"] as const;
export type BriefFormat = (typeof BRIEF_FORMATS)[number];

const JSON_WORDING = "frontmatter sections title scope fields list text subsections raw_markdown untitled true false";

/** A brief in one format for one reader, merged with `parent` if that is given, and proved free of hidden text. */
export function renderBrief(brief: Brief, parent: Brief | undefined, reader: Scope, format: BriefFormat): string {
  const view = resolveBrief(brief, parent, reader);
  if (format === "markdown") return view.markdown;
  const text = format === "json" ? JSON.stringify(briefJson(view)) : pressPage(view, parent !== undefined);
  // An escape such as \n or &amp; would join or split words, and the assertion compares words.
  const words = text.replace(/\\(?:u[\da-f]{4}|.)|&(?:amp|lt|gt|quot|#39);/g, " ");
  assertNoLeak(
    parent ? [brief, parent] : [brief],
    reader,
    [words],
    `${format === "json" ? JSON_WORDING : PRESS_PAGE_WORDING} ${RESOLVED_WORDING}`,
  );
  return text;
}
