import type { DraftFormat } from "../../formats/reading/format.ts";
import { OMITTED } from "../../formats/reading/markdown/running-text.ts";
import { spanAt } from "../../formats/spans.ts";
import { Draft } from "../draft.ts";
import { passagesOf } from "../statements/passages.ts";
import type { Claim } from "../types.ts";

/** For each claim of one field, its words as a fact could say them: without markup, and a table's cell with its row and column. */
export function suggestedFacts(source: string, claims: readonly Claim[], format?: DraftFormat): Map<Claim, string> {
  const suggestions = new Map<Claim, string>();
  if (claims.length === 0) return suggestions;
  const draft = new Draft(source, "text", "", format);
  for (const { sentence, setting } of passagesOf(draft.plain, draft.prose.sentences)) {
    const span = draft.plain.sourceSpan(sentence);
    const claim = spanAt(claims, span.start);
    if (!claim) continue;
    const label = setting.kind === "cell" ? [setting.subject, setting.column].filter(Boolean).join(", ") : "";
    const said = sentence.text.replaceAll(OMITTED, "");
    const targets = draft.links
      .filter(({ start }) => start >= span.start && start <= span.end + "](".length)
      .map(({ start, end }) => source.slice(start, end))
      .filter((address) => !said.includes(address));
    suggestions.set(
      claim,
      [label && `${label}:`, said, ...targets.map((address) => `(${address})`)].filter(Boolean).join(" "),
    );
  }
  return suggestions;
}
