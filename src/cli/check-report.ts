import { styleText } from "node:util";
import { checkContent } from "../checks/checker.ts";
import { canQuoteAFact, MAX_FINDINGS_PER_RULE, marksSensitiveText } from "../checks/results.ts";
import type { CheckResult, Claim, Finding } from "../checks/types.ts";
import {
  countsOf,
  originInWords,
  sentenceOf,
  unsupportedClaims,
  verdictInWords,
} from "../features/content/verdicts.ts";
import { type LineFinder, lineFinder } from "../formats/lines.ts";
import type { DraftPlace } from "../formats/source/draft.ts";
import { overlapTest, type Span } from "../formats/spans.ts";
import type { Fix } from "./fix.ts";
import { located } from "./report.ts";

/** A text, and where it is private or personal. */
export interface Screened {
  text: string;
  sensitive: readonly Finding[];
}

/** One file's check, to be printed. Logs outlive drafts, so nothing private or personal is. */
export interface Printable extends Screened {
  file: string;
  check: CheckResult;
  fixes: readonly Fix[];
  places: readonly DraftPlace[];
  /** The file before its fixes, which may have replaced something private. */
  original: Screened;
  /** Whether the facts, and so a corrected figure or name, are public. */
  showsFacts: boolean;
}

const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");
/** A source may give someone's contact details. */
const masked = (text: string): string => checkContent(text, { format: "text", checks: ["pii"] }).masked_text;

/** Finds lines by offset, and knows which may be shown. */
class Lines {
  readonly placeOf: LineFinder;
  readonly #hidden = new Set<number>();
  readonly #hiddenFrom: number;

  constructor({ text, sensitive }: Screened) {
    this.placeOf = lineFinder(text);
    for (const span of sensitive) for (const line of this.#spanned(span)) this.#hidden.add(line);
    // A check lists only so many findings of one rule, and any text after the last may hold more.
    this.#hiddenFrom = sensitive[MAX_FINDINGS_PER_RULE - 1]?.line ?? Number.POSITIVE_INFINITY;
  }

  isHidden(line: number): boolean {
    return this.#hidden.has(line) || line >= this.#hiddenFrom;
  }

  hides(span: Claim | Finding): boolean {
    return this.#spanned(span).some((line) => this.isHidden(line));
  }

  #spanned({ start, end }: Claim | Finding): number[] {
    const first = this.placeOf(start).line;
    return Array.from({ length: this.placeOf(Math.max(start, end - 1)).line - first + 1 }, (_, at) => first + at);
  }
}

function messageOf(finding: Finding, isSensitive: (span: Span) => boolean): string {
  const { message } = finding;
  // The check keeps such words out of its messages only when it has looked for them itself.
  const quotesDraft = message.includes('"') && !marksSensitiveText(finding);
  if (quotesDraft && isSensitive(finding)) return "This rule is broken by private or personal text.";
  return canQuoteAFact(finding) ? masked(message) : message;
}

/** A line of what was read from a deck or a PDF does not tell where to look in it. */
function placed(message: string, { start }: Span, { places }: Printable): string {
  const place = places.findLast((each) => each.start <= start)?.place;
  return place ? `(${printable(place)}) ${message}` : message;
}

/** What is said of an open claim: a line for itself, then one for each fact. */
function describe(claim: Claim, text: string, lines: Lines): string[] {
  // The reason can quote the sentence's words.
  const said = lines.hides(claim)
    ? "A claim on a line with private or personal text."
    : `"${sentenceOf(claim, { text })}" ${claim.reason}`;
  const facts = claim.evidence.map((fact) => `Nearest: ${masked(fact.text)} (${originInWords(fact.origin)})`);
  return [said, ...facts].map(printable);
}

/** A contradicted claim is left out: its error gives the fact. */
function openClaims(check: CheckResult): Claim[] {
  return unsupportedClaims(check).filter(({ status }) => status === "unverified");
}

function changesIn({ fixes, original, showsFacts }: Printable): (Fix & { message: string })[] {
  const lines = new Lines(original);
  return fixes.map((fix) => {
    const isShown = !lines.isHidden(fix.line) && (showsFacts || !fix.rule.startsWith("grounding."));
    const change = `${JSON.stringify(fix.from)} is now ${JSON.stringify(fix.to)}.`;
    return { ...fix, message: isShown ? change : "This text was corrected." };
  });
}

function verdictLine({ file, check, fixes }: Printable): string[] {
  const verdict = `${file}: ${verdictInWords(countsOf(check))} (${check.verdict}).`;
  return fixes.length > 0 ? [`${file}: fixed.`, verdict] : [verdict];
}

export function asAnnotations(report: Printable): string[] {
  const { file, text, check } = report;
  const lines = new Lines(report);
  const isSensitive = overlapTest(report.sensitive);
  const escapeData = (data: string): string => data.replace(/[%\r\n]/g, encodeURIComponent);
  const path = escapeData(file).replace(/[:,]/g, encodeURIComponent);
  const annotation = (level: string, place: { line: number; column: number }, title: string, message: string): string =>
    `::${level} file=${path},line=${place.line},col=${place.column},title=${title}::${escapeData(message)}`;
  return [
    ...changesIn(report).map((fix) => annotation("notice", fix, `fixed ${fix.rule}`, fix.message)),
    ...check.findings.map((finding) =>
      annotation(finding.severity, finding, finding.rule, placed(messageOf(finding, isSensitive), finding, report)),
    ),
    ...openClaims(check).map((claim) =>
      annotation(
        "notice",
        lines.placeOf(claim.start),
        "to confirm",
        placed(describe(claim, text, lines).join("\n"), claim, report),
      ),
    ),
    ...verdictLine(report),
  ];
}

export function asText(report: Printable): string[] {
  const { file, text, check } = report;
  const lines = new Lines(report);
  const isSensitive = overlapTest(report.sensitive);
  const texts = text.split(/\r\n?|\n/);
  const ruled = (message: string, rule: string): string => `${printable(message)} ${styleText("dim", `[${rule}]`)}`;
  const findings = check.findings.map((finding) => {
    const { severity, line, column, start, end, rule } = finding;
    const label = styleText(severity === "error" ? "red" : "yellow", severity);
    const message = ruled(placed(messageOf(finding, isSensitive), finding, report), rule);
    const head = located(file, label, { line, column, message });
    if (start === end || lines.isHidden(line)) return head;
    const from = Math.max(0, column - 41);
    const excerpt = printable((texts[line - 1] ?? "").slice(from, from + 100));
    const indent = column - 1 - from;
    return `${head}\n    ${excerpt}\n    ${" ".repeat(indent)}${"^".repeat(Math.max(1, Math.min(end - start, excerpt.length - indent)))}`;
  });
  return [
    ...changesIn(report).map((fix) => located(file, "fixed", { ...fix, message: ruled(fix.message, fix.rule) })),
    ...findings,
    ...openClaims(check).map((claim) =>
      located(file, styleText("cyan", "to confirm"), {
        ...lines.placeOf(claim.start),
        message: placed(describe(claim, text, lines).join("\n    "), claim, report),
      }),
    ),
    ...verdictLine(report),
  ];
}
