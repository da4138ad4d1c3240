import { SCOPES } from "../../formats/scope.ts";
import { mergeSpans, overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import { Library } from "../facts/library.ts";
import { releaseKeptFacts } from "../shelves/kept.ts";
import { isSpecific, isTerm, type Term } from "../statements/token.ts";
import { inBatches } from "../text/batches.ts";
import { piecesOf, type Sentence } from "../text/sentences.ts";
import type { FoundUrl } from "../text/urls.ts";
import type { Report } from "../types.ts";
import { Concordance, type Line } from "./concordance.ts";
import { leakedFigures } from "./figures.ts";
import { leakedNames } from "./names.ts";
import type { OtherBrief } from "./other-brief.ts";
import { isNamedBy } from "./other-brief.ts";
import type { Secrets } from "./secrets.ts";
import { leakedGist, leakedRuns } from "./wording.ts";

/** A hidden section or source to search for. */
export interface HiddenDocument {
  secrets: Secrets;
  /** Set for a section of a brief that the text is not written for. */
  otherBriefId?: string | undefined;
  /** The other briefs that it is about. What they show the reader is no secret of its. */
  relatedBriefs(): readonly OtherBrief[];
}

/** A hidden document, and the sentences that may give it away. */
export interface Suspect extends HiddenDocument {
  lines: Iterable<Line>;
}

/** How near a sentence is to a hidden document's subject. Among many brands, every place and small figure is someone's secret. */
type Relation = "own" | "names-its-brand" | "unrelated";

/** Reports what a draft shares with hidden documents and with none that its reader may see. */
export function checkLeaks(
  draft: Draft,
  suspectsIn: (concordance: Concordance) => Suspect[],
  visible: Library,
  nameOrigins: boolean,
): Report[] {
  const { sentences, plain } = draft.everything;
  const leaks = new Map<Secrets, { document: HiddenDocument; spans: Span[] }>();
  for (const batch of inBatches(readable(sentences))) {
    releaseKeptFacts();
    const concordance = new Concordance(batch, draft.reader);
    for (const { lines, ...document } of suspectsIn(concordance)) {
      const spans = leaksOf(document, [...lines], concordance.urls, visible);
      const earlier = leaks.get(document.secrets)?.spans ?? [];
      if (spans.length > 0) leaks.set(document.secrets, { document, spans: earlier.concat(spans) });
    }
  }

  const reports: Report[] = [];
  // What is both pitch-shareable and private may be pitched, so the milder scope goes first.
  const strictness = ({ secrets }: HiddenDocument): number => SCOPES.indexOf(secrets.scope);
  for (const { document, spans } of [...leaks.values()].sort(
    (a, b) => strictness(a.document) - strictness(b.document),
  )) {
    const isReported = overlapTest(reports);
    for (const span of mergeSpans(spans).map((merged) => plain.sourceSpan(merged))) {
      if (!isReported(span)) reports.push(reportOf(span, document, nameOrigins));
    }
  }
  return reports;
}

function leaksOf(
  { secrets, otherBriefId, relatedBriefs }: HiddenDocument,
  lines: readonly Line[],
  allUrls: readonly FoundUrl[],
  ownFacts: Library,
): Span[] {
  const urls = allUrls.filter(({ page }) => secrets.facts.linkTo(page));
  if (lines.length + urls.length === 0) return [];
  const related = relatedBriefs();
  const visible = new Library([...ownFacts.stores, ...related.map((brief) => brief.readable)]);
  const relationOf = ({ sentence }: Line): Relation => {
    if (otherBriefId === undefined) return "own";
    const hasWord = (form: string): boolean => sentence.words.some((word) => word.form === form);
    return related.some((brief) => isNamedBy(brief, hasWord)) ? "names-its-brand" : "unrelated";
  };
  return [
    ...urls.filter(({ page }) => !visible.stores.some((store) => store.linkTo(page))),
    ...lines.flatMap((line) => leaksIn(line, secrets, visible, relationOf(line))),
  ];
}

function* readable(sentences: readonly Sentence[]): Generator<Sentence> {
  for (const sentence of sentences) yield* piecesOf(sentence);
}

function leaksIn({ sentence, read }: Line, secrets: Secrets, visible: Library, relation: Relation): Span[] {
  const shared = read.tokens.filter((token): token is Term => isTerm(token) && secrets.hasTerm(token.term));
  const isUnrelated = relation === "unrelated";
  const names = leakedNames(sentence, secrets, visible, isUnrelated && !sharesATopic(shared, secrets));
  const figures = shared.some(({ figure }) => figure)
    ? leakedFigures(sentence, read, secrets, visible, isUnrelated)
    : [];
  if (shared.length < 2) return names.concat(figures);
  const exact = names.concat(figures, leakedRuns(read, secrets, visible, relation === "names-its-brand"));
  return exact.length > 0 ? exact : leakedGist(read.tokens, secrets, visible);
}

/** Whether one hidden sentence has a name of these and something else that they say. */
function sharesATopic(terms: readonly Term[], secrets: Secrets): boolean {
  const { facts } = secrets;
  const topics = terms.filter((term) => isSpecific(term) && !secrets.hasCommonName(term.form));
  return terms
    .filter(({ form }) => secrets.hasCommonName(form))
    .some((name) =>
      facts.having(name.term).some((fact) => topics.some(({ term }) => facts.having(term).includes(fact))),
    );
}

function reportOf(
  span: Span,
  { secrets: { scope, origin }, otherBriefId }: HiddenDocument,
  nameOrigins: boolean,
): Report {
  const owner = otherBriefId ? ` of the brief "${otherBriefId}"` : "";
  const place = nameOrigins ? `the ${scope} ${origin.kind} "${origin.id}"${owner}` : `${scope} material`;
  const advice =
    scope === "private" ? "Remove it." : 'Remove it, or use content_type "pitch" if this goes only to a journalist.';
  const rule = scope === "private" ? "leak.private" : "leak.pitch_shareable";
  return { ...span, rule, severity: "error", message: () => `This wording occurs only in ${place}. ${advice}` };
}
