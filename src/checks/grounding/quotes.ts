import type { Draft } from "../draft.ts";
import type { Evidence, Facts } from "../facts.ts";
import { namesIn } from "../text/names.ts";
import { proseOf } from "../text/sentences.ts";
import { stemOf, type Word, wordsOf } from "../text/words.ts";
import { isKnownWord } from "./evidence.ts";
import { firstOf, type Statement } from "./statement.ts";

const QUOTATION =
  /"([^"\n]{8,1500})"|“([^“”\n]{8,1500})”|«([^«»\n]{8,1500})»|(?<![\p{L}\p{N}])['‘](\p{L}[^\n]{8,400}?[.,!?])['’](?!\p{L})|(?<=^|\n)([^\n"“]{8,600}?[.!?])(?=\s+(?:[—–~]|--) ?\p{Lu}\p{Ll}+(?: \p{Lu}[\p{L}.]*|,)[^\n.]{0,80}\n)/gu;
const SPEAKING =
  "said|says|told|tells|wrote|writes|added|adds|noted|notes|explained|explains|stated|states|commented|recalls|recalled|raved|raves|remarked|shared|shares|puts? it|called (?:it|us)|calls (?:it|us)|described (?:it|us) as|according to";
const ATTRIBUTED_BEFORE = new RegExp(
  String.raw`(?:\b(?:${SPEAKING})\b(?: [\p{L}'’.]+){0,5}[,:]?|\b(?:in the words of|testimonial|review)\b[^.\n]{0,50}[,:])\s*$`,
  "iu",
);
const ATTRIBUTED_AFTER = new RegExp(
  String.raw`^,?\s*(?:(?:[\p{L}'’.,]+ ){0,6}(?:${SPEAKING})\b|(?:[—–~(]|--?) ?(?:\p{Lu}|an? |one ))`,
  "u",
);
const SIGNED_BELOW = /^\n\p{Lu}\p{Ll}+(?: \p{Lu}[\p{L}.]*)*, [^\n.]{1,60}\n/u;
/** The reader's own words, or words that no one said. */
const NOT_REPORTED =
  /\b(?:you|every\w*|anyone|nobody|never|not|if|when|sign|label|button|screen|form|page|box|message|email|error)\b[^.,\n]{0,24}$/i;

/** Words put in someone's mouth must be in a source word for word, and the speaker must be too. */
export function quoteStatements({ prose: { plain }, source }: Draft, facts: readonly Facts[]): Statement[] {
  const { text } = plain;
  return [...text.matchAll(QUOTATION)].flatMap((match): Statement[] => {
    const span = plain.sourceSpan({ start: match.index, end: match.index + match[0].length });
    const [before, after] = [
      text.slice(Math.max(0, match.index - 100), match.index),
      text.slice(match.index + match[0].length).slice(0, 100),
    ];
    const quotation = match.slice(1).find(Boolean) ?? "";
    const isUnmarked = match[5] !== undefined;
    if (isUnmarked && !/> *[*_]*$/.test(source.slice(Math.max(0, span.start - 6), span.start))) return [];
    const lead = ATTRIBUTED_BEFORE.exec(before);
    // After a quotation that ends its sentence, a capital may start an unrelated one.
    const tail =
      /[.!?]$/.test(quotation) && /^ (?:We|I|It|They|That|This)\b/.test(after)
        ? undefined
        : (ATTRIBUTED_AFTER.exec(after) ?? SIGNED_BELOW.exec(after));
    if ((!tail && (!lead || NOT_REPORTED.test(before.trimEnd()))) || wordsOf(quotation).length < 2) return [];
    const parts = quotation.split(/\.{3}|…|\[[^\]]*\]/).flatMap((part) => proseOf(part, true).sentences);
    const found = parts.map((part) => firstOf(facts, (known) => sentenceHolding(known, part.words)));
    const attribution = tail
      ? (after.trim().split(/(?<!\bDr|\bM[rs])\. |[\n,"“]/)[0] ?? "")
      : (before.split(/[.\n] /).at(-1) ?? "");
    const speaker = proseOf(`and ${attribution}.`, true).sentences.flatMap(namesIn)[0] ?? [];
    const isVerbatim = found.every(Boolean);
    const evidence = isVerbatim && speaker.every(({ form }) => isKnownWord(facts, form)) ? found[0] : undefined;
    const problem = isVerbatim
      ? "is given to a speaker whom the brief and its sources do not name"
      : "is not in the brief or its sources word for word";
    const message = (): string => `This quotation ${problem}. Quote a source exactly, or remove it.`;
    return [{ ...span, kind: "quote", evidence, otherwise: { rule: "grounding.quote", severity: "error", message } }];
  });
}

const wordings = new WeakMap<Evidence, string>();
const wordingOf = (words: readonly Word[]): string => ` ${words.map(({ form }) => form).join(" ")} `;

function sentenceHolding({ byStem }: Facts, words: readonly Word[]): Evidence | undefined {
  const wanted = wordingOf(words);
  const rarest = words
    .map(({ form }) => byStem.get(stemOf(form)) ?? [])
    .reduce((a, b) => (b.length < a.length ? b : a));
  return rarest.find((evidence) => {
    const wording = wordings.get(evidence) ?? wordingOf(wordsOf(evidence.text));
    wordings.set(evidence, wording);
    return wording.includes(wanted);
  });
}
