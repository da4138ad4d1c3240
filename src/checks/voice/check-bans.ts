import { ANY_EMOJI } from "../../formats/brief/character-names.ts";
import { overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import { proseOf } from "../text/sentences.ts";
import { type Word, wordSet } from "../text/words.ts";
import type { Report } from "../types.ts";
import type { Ban, Voice } from "./voice.ts";

const BEFORE_A_NOUN =
  wordSet(`a an the our your their its his her my no more less much some any of for with little enough
  financial operating real great high low extra big good major huge strong bargaining negotiating gain gains gained have has had`);
const BEFORE_A_NOUNS_VERB = wordSet("is was matters comes");

export function checkPhrases(draft: Draft, voice: Voice): Report[] {
  const { prose } = draft;
  const isExcepted = overlapTest(voice.exceptions.matches(prose));
  return voice.phrases
    .matches(prose)
    .filter((match) => !isExcepted(match))
    .map(({ value: ban, first, last, ...match }) => {
      const span = prose.plain.sourceSpan(match);
      const inDoubt =
        ban.condition === "other" || (ban.condition === "verb" && looksLikeNoun(prose.words, first, last));
      const replacement = ban.hidden ? undefined : ban.replacement;
      const advice = replacement ? `Write "${replacement}" instead.` : "Say it another way.";
      const verdict = !inDoubt ? "is banned by the brief." : "is banned in some uses. If this is one of them:";
      return {
        ...span,
        rule: "voice.banned_phrase",
        severity: inDoubt ? "warning" : "error",
        message: (quote) => `${quote} ${verdict} ${advice}`,
        fix: inDoubt ? undefined : phraseFix(draft.source, span, ban, voice),
      };
    });
}

function looksLikeNoun(words: readonly Word[], first: number, last: number): boolean {
  if (/(?:ing|ed)$/.test(words[first]?.form ?? "")) return false;
  const before = words[first - 1];
  const isAdjacent = before?.end === (words[first]?.start ?? 0) - 1;
  return (isAdjacent && BEFORE_A_NOUN.has(before.form)) || BEFORE_A_NOUNS_VERB.has(words[last + 1]?.form ?? "");
}

/** The author's own replacement, where it fits as it stands: the same form of the word, no markup, no article to change. */
function phraseFix(source: string, { start, end }: Span, ban: Ban, voice: Voice): string | undefined {
  const { replacement, phrases, hidden } = ban;
  const written = source.slice(start, end);
  const isSameForm = phrases.some(
    (phrase) => phrase.toLowerCase().replaceAll("-", " ") === written.toLowerCase().replaceAll("-", " "),
  );
  if (hidden || !replacement || !isSameForm || voice.phrases.matches(proseOf(replacement, false)).length > 0)
    return undefined;
  const startsWithVowel = (text: string): boolean => /^[aeiou]/i.test(text);
  const followsArticle = /\ban? $/i.test(source.slice(Math.max(0, start - 4), start));
  if (followsArticle && (startsWithVowel(written) !== startsWithVowel(replacement) || /^[uh]/i.test(replacement)))
    return undefined;
  if (written.length > 1 && written === written.toUpperCase()) return replacement.toUpperCase();
  return /^\p{Lu}/u.test(written) ? replacement.charAt(0).toUpperCase() + replacement.slice(1) : replacement;
}

export function checkCharacters({ prose, source }: Draft, voice: Voice): Report[] {
  if (!voice.characterPattern) return [];
  const { plain, words } = prose;
  const isInAddress = overlapTest(words.filter((word) => word.kind === "address"));
  return [...plain.text.matchAll(voice.characterPattern)].flatMap(({ 0: character, index }): Report[] => {
    const match = { start: index, end: index + character.length };
    const ban = voice.characters.get(character) ?? voice.characters.get(ANY_EMOJI);
    if (!ban || isInAddress(match)) return [];
    const span = plain.sourceSpan(match);
    const replacement = ban.hidden ? undefined : ban.replacement;
    const advice = replacement ? `Write "${replacement}" instead.` : "Rewrite without it.";
    const fix = ban.condition ? undefined : characterFix(character, source, span, replacement);
    return [
      {
        ...span,
        rule: "voice.banned_character",
        severity: ban.condition ? "warning" : "error",
        message: () => `The brief ${ban.condition ? "limits" : "bans"} "${character}". ${advice}`,
        fix: fix === undefined || fix.search(voice.characterPattern as RegExp) >= 0 ? undefined : fix,
      },
    ];
  });
}

const PLAIN_FORMS = new Map(
  Object.entries({ "“": '"', "”": '"', "‘": "'", "’": "'", "\u00A0": " ", "™": "", "®": "" }),
);

function characterFix(
  character: string,
  source: string,
  { start, end }: Span,
  replacement: string | undefined,
): string | undefined {
  const before = source.slice(Math.max(0, start - 12), start);
  const after = source.slice(end, end + 12);
  const spaced = (word: string): string => `${/\S$/.test(before) ? " " : ""}${word}${/^\S/.test(after) ? " " : ""}`;
  if (character === "!")
    return /[!?.]$/.test(before) || after.startsWith("?") ? "" : /^\s+\p{Ll}/u.test(after) ? undefined : ".";
  if (character === "&") return / $/.test(before) && /^ /.test(after) ? "and" : undefined;
  if (/^[—―–]$/.test(character)) {
    const isTight = /[\p{L}\p{N}%]$/u.test(before) && /^[\p{L}\p{N}$€£]/u.test(after);
    const isRange = isTight && ((/\d(?:%|[ap]m)?$/.test(before) && /^[$€£]?\d/.test(after)) || /day$/.test(before));
    if (isRange) return spaced("to");
    if (replacement && !/\p{L}/u.test(replacement))
      return replacement === "," ? (isTight ? ", " : undefined) : replacement;
    return character === "–" ? undefined : isTight ? ", " : / $/.test(before) && /^ /.test(after) ? "-" : undefined;
  }
  return /^\p{Extended_Pictographic}/u.test(character) && /(?:^|\n|[.!?] ?)$/.test(before)
    ? ""
    : PLAIN_FORMS.get(character);
}
