import { briefJson } from "../../formats/brief/json.ts";
import { assertNoLeak } from "../../formats/brief/no-leak.ts";
import { RESOLVED_WORDING, resolveBrief } from "../../formats/brief/resolve.ts";
import type { Brief } from "../../formats/brief/types.ts";
import type { Scope } from "../../formats/scope.ts";

export const BRIEF_FORMATS = ["markdown", "json"] as const;
export type BriefFormat = (typeof BRIEF_FORMATS)[number];

const JSON_WORDING = "frontmatter sections title scope fields list text subsections raw_markdown untitled true false";

/** A brief in one format for one reader, merged with `parent` if that is given, and proved free of hidden text. */
export function renderBrief(brief: Brief, parent: Brief | undefined, reader: Scope, format: BriefFormat): string {
  const view = resolveBrief(brief, parent, reader);
  if (format === "markdown") return view.markdown;
  const json = JSON.stringify(briefJson(view));
  // An escape such as \n would join two words into one that the assertion could not know.
  assertNoLeak(
    parent ? [brief, parent] : [brief],
    reader,
    [json.replace(/\\(?:u[\da-f]{4}|.)/g, " ")],
    `${JSON_WORDING} ${RESOLVED_WORDING}`,
  );
  return json;
}
