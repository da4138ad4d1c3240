import { lineFinder } from "../formats/lines.ts";
import { quoted } from "../formats/notes.ts";
import { overlapTest, type Span } from "../formats/spans.ts";
import type { Draft } from "./draft.ts";
import type { Field, Finding, Report } from "./types.ts";

export type FieldSpan = Span & { field: Field };

export const MAX_FINDINGS_PER_RULE = 200;

/** Places reports in the draft. No message repeats text that another report found to be private or personal. */
export function findingsOf({ source, field }: Draft, reports: readonly Report[]): Finding[] {
  if (reports.length === 0) return [];
  const isSensitive = overlapTest(reports.filter(marksSensitiveText));
  const lineAt = lineFinder(source);
  // That a private name is also unknown adds nothing.
  return reports
    .filter((report) => report.rule !== "grounding.name" || !isSensitive(report))
    .toSorted((a, b) => a.start - b.start || a.end - b.end)
    .map((report) => {
      const { rule, severity, start, end, fix } = report;
      const quote = isSensitive(report)
        ? "This text"
        : quoted(source.slice(start, Math.min(end, start + 200)).replace(/\s+/g, " "));
      return {
        rule,
        severity,
        message: report.message(quote),
        field,
        start,
        end,
        ...lineAt(start),
        ...(fix !== undefined && { fix }),
      };
    });
}

/** Keeps a reply small when one fault is repeated, without losing any rule that was broken. */
export function limitFindings(findings: readonly Finding[]): Finding[] {
  const counts = new Map<string, number>();
  return findings.filter(({ rule, severity }) => {
    const count = (counts.get(rule + severity) ?? 0) + 1;
    counts.set(rule + severity, count);
    return count <= MAX_FINDINGS_PER_RULE;
  });
}

/** Replaces each report's span with its edit, if it has one. Where two overlap, the earlier wins. */
export function applyEdits<Place extends { start: number; end: number }>(
  text: string,
  reports: readonly Place[],
  editOf: (report: Place) => string | undefined,
): string {
  let result = "";
  let position = 0;
  for (const report of reports.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const edit = editOf(report);
    if (edit === undefined || report.start < position) continue;
    result += text.slice(position, report.start) + edit;
    position = report.end;
  }
  return result + text.slice(position);
}

/** The same for the same fault in the same place. Overrides store it, so its form must not change. */
export function placeOf({ rule, field, start, end }: Finding): string {
  return `${rule} ${field} ${start} ${end}`;
}

/** A test of whether something overlaps any of some places in its own field. */
export function overlapsAny(places: readonly FieldSpan[]): (place: FieldSpan) => boolean {
  const within = (name: Field): ((span: Span) => boolean) => overlapTest(places.filter(({ field }) => field === name));
  const tests = { text: within("text"), title: within("title") };
  return (place) => tests[place.field](place);
}

/** Whether a finding marks private or personal words. */
export function marksSensitiveText({ rule }: Pick<Finding, "rule">): boolean {
  return /^(?:leak|pii)\./.test(rule);
}

/** Whether a finding's message or fix can repeat a fact. */
export function canQuoteAFact({ rule }: Finding): boolean {
  return /^grounding\.(?:number|quote|claim)$/.test(rule);
}
