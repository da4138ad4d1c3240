import { mergeSpans, overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Library } from "../facts/library.ts";
import { inBatches } from "../text/batches.ts";
import { piecesOf, type Sentence } from "../text/sentences.ts";
import type { Report } from "../types.ts";
import { Concordance, type Line } from "./concordance.ts";
import { leakedFigures } from "./figures.ts";
import { leakedNames } from "./names.ts";
import type { Secrets } from "./secrets.ts";
import { leakedGist, leakedRuns } from "./wording.ts";

/** Reports what a draft shares with hidden documents and with none that its reader may see. */
export function checkLeaks(draft: Draft, hidden: readonly Secrets[], visible: Library, nameOrigins: boolean): Report[] {
  if (hidden.length === 0) return [];
  const { sentences, plain } = draft.everything;
  // What is both pitch-shareable and private may be pitched, so the milder scope goes first.
  const leaks = hidden
    .toSorted((a, b) => Number(a.scope === "private") - Number(b.scope === "private"))
    .map((secrets) => ({ secrets, spans: [] as Span[] }));
  for (const batch of inBatches(readable(sentences))) {
    const concordance = new Concordance(batch, draft.reader);
    const urls = concordance.urls.filter(({ page }) => !visible.stores.some((store) => store.linkTo(page)));
    for (const { secrets, spans } of leaks) {
      for (const url of urls) if (secrets.facts.linkTo(url.page)) spans.push(url);
      for (const line of concordance.linesSharing(secrets)) spans.push(...leaksIn(line, secrets, visible));
    }
  }
  const reports: Report[] = [];
  for (const { secrets, spans } of leaks) {
    const isReported = overlapTest(reports);
    for (const span of mergeSpans(spans).map((merged) => plain.sourceSpan(merged))) {
      if (!isReported(span)) reports.push(reportOf(span, secrets, nameOrigins));
    }
  }
  return reports;
}

function* readable(sentences: readonly Sentence[]): Generator<Sentence> {
  for (const sentence of sentences) yield* piecesOf(sentence);
}

function leaksIn({ sentence, read }: Line, secrets: Secrets, visible: Library): Span[] {
  const names = leakedNames(sentence, secrets, visible);
  const shared = read.tokens.filter(({ term }) => term && secrets.terms.has(term));
  const figures = shared.some(({ figure }) => figure) ? leakedFigures(sentence, read, secrets, visible) : [];
  if (shared.length < 2) return names.concat(figures);
  const exact = names.concat(figures, leakedRuns(read, secrets, visible));
  return exact.length > 0 ? exact : leakedGist(read.tokens, secrets, visible);
}

function reportOf(span: Span, { scope, origin }: Secrets, nameOrigins: boolean): Report {
  const place = nameOrigins ? `the ${scope} ${origin.kind} "${origin.id}"` : `${scope} material`;
  const advice =
    scope === "private" ? "Remove it." : 'Remove it, or use content_type "pitch" if this goes only to a journalist.';
  const rule = scope === "private" ? "leak.private" : "leak.pitch_shareable";
  return { ...span, rule, severity: "error", message: () => `This wording occurs only in ${place}. ${advice}` };
}
