import { mergeSpans, overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import { amountKey, type Facts } from "../facts.ts";
import { countsSame, shareWord } from "../figures/compare.ts";
import type { Figure } from "../figures/figures.ts";
import { isCurrency } from "../figures/units.ts";
import { rarityOf } from "../text/dictionary.ts";
import { isTitleCased, opensClause } from "../text/names.ts";
import { type Run, runsOf } from "../text/runs.ts";
import type { Sentence } from "../text/sentences.ts";
import { urlsIn } from "../text/urls.ts";
import { isContentWord, stemOf, type Word, wordsOf } from "../text/words.ts";
import type { Report } from "../types.ts";
import type { Secrets } from "./secrets.ts";

/** Reports what a draft shares with hidden documents and with none that its reader may see. */
export function checkLeaks(
  draft: Draft,
  hidden: readonly Secrets[],
  visible: readonly Facts[],
  nameOrigins: boolean,
): Report[] {
  if (hidden.length === 0) return [];
  const { sentences, plain } = draft.everything;
  const isKnown = (form: string): boolean => visible.some((facts) => facts.byStem.has(stemOf(form)));
  const runs = sentences.map((sentence) => runsOf(sentence.words));
  const urls = urlsIn(plain.text).filter(({ page }) => !visible.some((facts) => facts.pages.has(page)));
  const reports: Report[] = [];
  // What is both pitch-shareable and private may be pitched, so the milder scope goes first.
  for (const secrets of hidden.toSorted((a, b) => Number(a.scope === "private") - Number(b.scope === "private"))) {
    const spans: Span[] = urls.filter(({ page }) => secrets.pages.has(page));
    sentences.forEach((sentence, index) => {
      const figures = secrets.quantities.size + secrets.dates.size > 0 ? draft.figuresOf(sentence) : [];
      const shared = (runs[index] ?? []).filter(
        ({ hash }) => secrets.runs.has(hash) && !visible.some((facts) => facts.runs.has(hash)),
      );
      for (const span of leakedNames(sentence, secrets, isKnown)) spans.push(span);
      for (const span of leakedRuns(sentence.words, shared, isKnown)) spans.push(span);
      for (const figure of figures) {
        if (isSecretFigure(figure, secrets) && !visible.some((facts) => facts.supportFor(figure))) spans.push(figure);
      }
    });
    const isReported = overlapTest(reports);
    for (const span of mergeSpans(spans).map((merged) => plain.sourceSpan(merged))) {
      if (!isReported(span)) reports.push(reportOf(span, secrets, nameOrigins));
    }
  }
  return reports;
}

function reportOf(span: Span, { scope, origin }: Secrets, nameOrigins: boolean): Report {
  const place = nameOrigins ? `the ${scope} ${origin.kind} "${origin.id}"` : `${scope} material`;
  const advice =
    scope === "private" ? "Remove it." : 'Remove it, or use content_type "pitch" if this goes only to a journalist.';
  const rule = scope === "private" ? "leak.private" : "leak.pitch_shareable";
  return { ...span, rule, severity: "error", message: () => `This wording occurs only in ${place}. ${advice}` };
}

function leakedNames(sentence: Sentence, secrets: Secrets, isKnown: (form: string) => boolean): Span[] {
  const { words } = sentence;
  const isRare = (form: string): boolean =>
    (secrets.rareWords.has(form) || secrets.rareWords.has(form.replace(/s$/, ""))) && !isKnown(form);
  let titleCased: boolean | undefined;
  return words.flatMap((word, index): Span[] => {
    const name = secrets.names.get(word.form)?.findLast((forms) => {
      if (!forms.every((form, at) => words[index + at]?.form === form) || forms.every(isKnown)) return false;
      const isPlain = forms.every((form) => rarityOf(form) < 3);
      if (forms.length > 1)
        return !isPlain || word.form === "project" || !!words[index + forms.length - 1]?.capitalised;
      titleCased ??= isTitleCased(sentence);
      return word.capitalised && (rarityOf(word.form) > 1 || !(titleCased || opensClause(sentence, index)));
    });
    if (name) return [{ start: word.start, end: words[index + name.length - 1]?.end ?? word.end }];
    return isRare(word.form) || partsOf(word, sentence).some(isRare) ? [word] : [];
  });
}

/** A name can hide in a URL or a hashtag: `/project-halyard`, `#ProjectHalyard`. */
function partsOf(word: Word, { text, start }: Sentence): string[] {
  if (word.kind !== "address" && word.form.length < 8) return [];
  const written = text.slice(word.start - start, word.end - start);
  if (word.kind !== "address" && !/\p{Ll}[\p{Lu}\d]/u.test(written)) return [];
  return wordsOf(written.replace(/%[\dA-F]{2}|[^\p{L}]|(?<=\p{Ll})(?=\p{Lu})/gu, " ")).map((part) => part.form);
}

/** Three words in a row are chance when they are everyday ones, or ones that the reader can see anyway. */
function leakedRuns(words: readonly Word[], shared: readonly Run[], isKnown: (form: string) => boolean): Span[] {
  return mergeSpans(shared.map(({ from, to }) => ({ start: from, end: to }))).flatMap(({ start: from, end: to }) => {
    const content = words.slice(from, to).filter(isContentWord);
    const unseen = content.filter((word) => !isKnown(word.form));
    const weight =
      unseen.reduce((sum, word) => sum + Math.min(rarityOf(word.form), 3), 0) + (content.length - unseen.length) * 0.75;
    const isTelling = weight >= 4 || (to - from >= 7 && unseen.length >= 2);
    return isTelling ? [{ start: words[from]?.start ?? 0, end: words[to - 1]?.end ?? 0 }] : [];
  });
}

function isSecretFigure(figure: Figure, secrets: Secrets): boolean {
  if (figure.kind !== "quantity") {
    const isExact = figure.kind === "version" || figure.readings.some((reading) => /-\d+-\d+$/.test(reading));
    return figure.readings.some((reading) =>
      secrets.dates.get(reading)?.some((date) => isExact || shareWord(date.context, figure.context)),
    );
  }
  return (secrets.quantities.get(amountKey(figure)) ?? []).some((secret) => {
    const isLarge = figure.value >= 1000 && secret.dimension !== "duration";
    if (secret.dimension !== figure.dimension)
      return isLarge && (!secret.dimension || !figure.dimension) && figure.counts.length === 0;
    if (isCurrency(figure.dimension) || figure.dimension === "percent") return true;
    if (figure.dimension) return shareWord(secret.context, figure.context);
    return figure.counts.length > 0
      ? countsSame(secret, figure) && (isLarge || shareWord(figure.counts, [...secret.counts, ...secret.context]))
      : isLarge;
  });
}
