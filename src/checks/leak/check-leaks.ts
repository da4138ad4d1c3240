import { mergeSpans, overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import type { Library } from "../facts/library.ts";
import { ENGLISH } from "../language/english.ts";
import { detectLanguage, languageOf, SENTENCE_MARGIN } from "../language/languages.ts";
import { PLAIN_SETTING } from "../statements/passages.ts";
import { MAX_TOKENS, Statement } from "../statements/statement.ts";
import type { Token } from "../statements/token.ts";
import { tokenize } from "../statements/tokenize.ts";
import { urlsIn } from "../text/urls.ts";
import type { Report } from "../types.ts";
import { leakedFigures } from "./figures.ts";
import { leakedNames } from "./names.ts";
import { runsOf } from "./runs.ts";
import type { Secrets } from "./secrets.ts";
import { leakedGist, leakedRuns } from "./wording.ts";

/** Reports what a draft shares with hidden documents and with none that its reader may see. */
export function checkLeaks(draft: Draft, hidden: readonly Secrets[], visible: Library, nameOrigins: boolean): Report[] {
  if (hidden.length === 0) return [];
  const { sentences, plain, words } = draft.everything;
  const found = new Map(hidden.map((secrets): [Secrets, Span[]] => [secrets, []]));
  const expected = visible.stores[0]?.language ?? hidden[0]?.facts.language ?? ENGLISH;
  const usual = detectLanguage(words.slice(0, 2000), expected, 0.5);
  for (const sentence of sentences) {
    const tongue = detectLanguage(sentence.words, usual, SENTENCE_MARGIN);
    const language = languageOf(tongue === "other" ? expected : tongue);
    const tokens = tokenize(sentence, language);
    const runs = runsOf(tokens);
    for (const [secrets, spans] of found) {
      const hasFigure = (piece: Token[]): boolean =>
        piece.some(({ figure, term }) => figure && secrets.facts.having(term ?? "").length > 0);
      const statements = piecesOf(tokens)
        .filter(hasFigure)
        .map(
          (piece) =>
            new Statement(
              sentence,
              PLAIN_SETTING,
              language,
              piece.map((token) => ({ ...token })),
            ),
        );
      const exact = [
        ...leakedNames(sentence, secrets, visible),
        ...leakedRuns(runs, secrets, visible, language),
        ...statements.flatMap((statement) => leakedFigures(statement, secrets, visible)),
      ];
      for (const span of exact.length > 0 ? exact : leakedGist(tokens, secrets, visible)) spans.push(span);
    }
  }
  const urls = urlsIn(plain.text).filter(({ page }) => !visible.stores.some((store) => store.linkTo(page)));
  const reports: Report[] = [];
  // What is both pitch-shareable and private may be pitched, so the milder scope goes first.
  for (const secrets of hidden.toSorted((a, b) => Number(a.scope === "private") - Number(b.scope === "private"))) {
    const spans = [...(found.get(secrets) ?? []), ...urls.filter(({ page }) => secrets.facts.linkTo(page))];
    const isReported = overlapTest(reports);
    for (const span of mergeSpans(spans).map((merged) => plain.sourceSpan(merged))) {
      if (!isReported(span)) reports.push(reportOf(span, secrets, nameOrigins));
    }
  }
  return reports;
}

/** A statement holds only so many tokens, and a secret may be anywhere in a longer sentence. */
function piecesOf(tokens: readonly Token[]): Token[][] {
  return Array.from({ length: Math.ceil(tokens.length / MAX_TOKENS) }, (_, index) =>
    tokens.slice(index * MAX_TOKENS, (index + 1) * MAX_TOKENS),
  );
}

function reportOf(span: Span, { scope, origin }: Secrets, nameOrigins: boolean): Report {
  const place = nameOrigins ? `the ${scope} ${origin.kind} "${origin.id}"` : `${scope} material`;
  const advice =
    scope === "private" ? "Remove it." : 'Remove it, or use content_type "pitch" if this goes only to a journalist.';
  const rule = scope === "private" ? "leak.private" : "leak.pitch_shareable";
  return { ...span, rule, severity: "error", message: () => `This wording occurs only in ${place}. ${advice}` };
}
