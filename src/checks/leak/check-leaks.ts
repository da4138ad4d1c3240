import { mergeSpans, overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import { Library } from "../facts/library.ts";
import { inBatches } from "../text/batches.ts";
import { piecesOf, type Sentence } from "../text/sentences.ts";
import type { Report } from "../types.ts";
import { Concordance, type Line } from "./concordance.ts";
import { leakedFigures } from "./figures.ts";
import { leakedNames } from "./names.ts";
import type { OtherBrief } from "./other-brief.ts";
import type { Secrets } from "./secrets.ts";
import { leakedGist, leakedRuns } from "./wording.ts";

/** A hidden section or source to search for. */
export interface HiddenDocument {
  secrets: Secrets;
  /** Set for a section of a brief that the text is not written for. `family` is that brief, its parent and its brands. */
  otherBrief?: { id: string; family: readonly OtherBrief[] };
}

/** Reports what a draft shares with hidden documents and with none that its reader may see. */
export function checkLeaks(
  draft: Draft,
  hidden: readonly HiddenDocument[],
  visible: Library,
  nameOrigins: boolean,
): Report[] {
  if (hidden.length === 0) return [];
  const { sentences, plain } = draft.everything;
  // What is both pitch-shareable and private may be pitched, so the milder scope goes first.
  const leaks = hidden
    .toSorted((a, b) => Number(a.secrets.scope === "private") - Number(b.secrets.scope === "private"))
    .map((document) => ({ document, spans: [] as Span[] }));
  for (const batch of inBatches(readable(sentences))) {
    const concordance = new Concordance(batch, draft.reader);
    for (const { document, spans } of leaks) spans.push(...leaksOf(document, concordance, visible));
  }
  const reports: Report[] = [];
  for (const { document, spans } of leaks) {
    if (spans.length === 0) continue;
    const isReported = overlapTest(reports);
    for (const span of mergeSpans(spans).map((merged) => plain.sourceSpan(merged))) {
      if (!isReported(span)) reports.push(reportOf(span, document, nameOrigins));
    }
  }
  return reports;
}

function leaksOf({ secrets, otherBrief }: HiddenDocument, concordance: Concordance, ownFacts: Library): Span[] {
  const lines = [...concordance.linesSharing(secrets)];
  const urls = concordance.urls.filter(({ page }) => secrets.facts.linkTo(page));
  if (lines.length + urls.length === 0) return [];
  const visible = otherBrief
    ? new Library([...ownFacts.stores, ...otherBrief.family.map((brief) => brief.readable)])
    : ownFacts;
  return [
    ...urls.filter(({ page }) => !visible.stores.some((store) => store.linkTo(page))),
    ...lines.flatMap((line) => leaksIn(line, secrets, visible, otherBrief !== undefined)),
  ];
}

function* readable(sentences: readonly Sentence[]): Generator<Sentence> {
  for (const sentence of sentences) yield* piecesOf(sentence);
}

function leaksIn({ sentence, read }: Line, secrets: Secrets, visible: Library, isOfOtherBrand: boolean): Span[] {
  const names = leakedNames(sentence, secrets, visible);
  const shared = read.tokens.filter(({ term }) => term && secrets.terms.has(term));
  const figures = shared.some(({ figure }) => figure)
    ? leakedFigures(sentence, read, secrets, visible, isOfOtherBrand)
    : [];
  if (shared.length < 2) return names.concat(figures);
  const exact = names.concat(figures, leakedRuns(read, secrets, visible));
  return exact.length > 0 ? exact : leakedGist(read.tokens, secrets, visible);
}

function reportOf(
  span: Span,
  { secrets: { scope, origin }, otherBrief }: HiddenDocument,
  nameOrigins: boolean,
): Report {
  const owner = otherBrief ? ` of the brief "${otherBrief.id}"` : "";
  const place = nameOrigins ? `the ${scope} ${origin.kind} "${origin.id}"${owner}` : `${scope} material`;
  const advice =
    scope === "private" ? "Remove it." : 'Remove it, or use content_type "pitch" if this goes only to a journalist.';
  const rule = scope === "private" ? "leak.private" : "leak.pitch_shareable";
  return { ...span, rule, severity: "error", message: () => `This wording occurs only in ${place}. ${advice}` };
}
