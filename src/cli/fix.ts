import type { CheckResult, Finding } from "../checks/types.ts";
import { overlapTest, type Span } from "../formats/spans.ts";

/** One replacement that was made. Its place is in the text as it stood at the time. */
export interface Fix extends Pick<Finding, "rule" | "line" | "column"> {
  from: string;
  to: string;
}

export interface Fixed {
  text: string;
  /** The check of that text. */
  result: CheckResult;
  fixes: Fix[];
}

type Edit = Span & { fix: string };

/** The findings whose fixes can be made together. Where two overlap, the earlier wins. */
function fixable(findings: readonly Finding[], isWritten: (span: Span) => boolean): (Finding & Edit)[] {
  const chosen: (Finding & Edit)[] = [];
  for (const finding of findings) {
    const { start, end, fix } = finding;
    if (fix !== undefined && end > start && start >= (chosen.at(-1)?.end ?? 0) && !isWritten(finding))
      chosen.push({ ...finding, fix });
  }
  return chosen;
}

/** Makes the edits, and says where each now lies. */
function rewrite(text: string, edits: readonly Edit[]): { text: string; written: Span[] } {
  const written: Span[] = [];
  let result = "";
  let position = 0;
  for (const { start, end, fix } of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(position, start);
    if (fix) written.push({ start: result.length, end: result.length + fix.length });
    result += fix;
    position = end;
  }
  return { text: result + text.slice(position), written };
}

/**
 * Fixes and checks again until nothing is left to fix, since a reply lists only so many findings of one rule.
 * What a fix wrote is never fixed again. So each round uses up some of the original, and two fixes cannot undo each other.
 */
export function fixAll(original: string, check: (text: string) => CheckResult): Fixed {
  const fixes: Fix[] = [];
  let draft = { text: original, written: [] as Span[] };
  for (;;) {
    const { text, written } = draft;
    const result = check(text);
    const edits = fixable(result.findings, overlapTest(written));
    if (edits.length === 0) return { text, result, fixes };
    for (const { rule, line, column, start, end, fix } of edits)
      fixes.push({ rule, line, column, from: text.slice(start, end), to: fix });
    // Earlier fixes are written again as they stand, to learn where they move to.
    draft = rewrite(text, [...edits, ...written.map((span) => ({ ...span, fix: text.slice(span.start, span.end) }))]);
  }
}
