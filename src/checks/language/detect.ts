import { BoundedMemo } from "../text/memo.ts";
import { type Word, wordSet, wordsOf } from "../text/words.ts";
import type { LanguageData } from "./language-data.ts";
import { LANGUAGES } from "./languages.ts";

/** A language that the checker can read, or one that it cannot. */
export type Tongue = LanguageData | "other";

/** A whole text goes with the slightest lead. One sentence is in another language than its text only if it clearly is. */
export const TEXT_MARGIN = 0.5;
export const SENTENCE_MARGIN = 2.5;

/** Small words of neighbouring languages, which would otherwise pass for one of ours. */
const FOREIGN = wordSet(`
  di che della delle degli dei nel nella sono gli alla anche questo questa piu nostro nostra nostri abbiamo siamo dal dalla ogni
  nao uma com em os dos ao pelo pela nosso nossa nossos voce sao tem temos mais muito foi seu sua
  het een van voor niet zijn wij onze ook naar bij heeft hebben wordt deze uit meer maar
  och att som ar inte pa har ett vara till og ikke er af til fra vi det med
  nie sie jest oraz dla przez jak sa ze jsou pro si cu pentru sunt este din ve bir icin ile olarak dan yang untuk dengan kami
  ja ovat etta egy es az hogy els amb`);

const MIN_WORDS_TO_DOUBT = 9;
const MIN_KNOWN_SHARE = 0.27;
const TONGUES: readonly Tongue[] = [...LANGUAGES, "other"];
const OTHER = LANGUAGES.length;

interface Vote {
  /** A place in `TONGUES`. */
  tongue: number;
  weight: number;
}

const NO_VOTES: readonly Vote[] = [];
const GLYPH: readonly Vote[] = [{ tongue: OTHER, weight: 1 }];
const UNKNOWN_WORD: readonly Vote[] = [{ tongue: OTHER, weight: 0.2 }];

let smallWords: ReadonlySet<string>[] | undefined;

function smallWordsOf({ roles, numbers }: LanguageData): ReadonlySet<string> {
  const single = [...Object.values(roles), numbers.replace(/=\S+/g, "")].join(" ").replace(/\S*_\S*/g, "");
  return new Set(wordsOf(single).map(({ form }) => form));
}

/** How far a word speaks for each of `TONGUES`. It is empty for a word that none of them lists. */
function weightsOf(form: string): number[] {
  smallWords ??= LANGUAGES.map(smallWordsOf);
  const votes = smallWords.map((words) => Number(words.has(form)));
  const isSmall = votes.includes(1);
  if (FOREIGN.has(form) || form.charCodeAt(0) > 0x2ff) return [...votes, isSmall ? 1 : 2];
  // The small words of one Romance language are half those of the next.
  if (isSmall)
    return [...votes, LANGUAGES.some((data, index) => votes[index] && (data.rarity || data.nounEndings)) ? 0 : 0.5];
  const isKnownTo = ({ rarity, weForm }: LanguageData): boolean => (rarity?.(form) ?? 4) < 4 || !!weForm?.test(form);
  const inDictionary = LANGUAGES.map((data) => (form.length > 3 && isKnownTo(data) ? 0.5 : 0));
  return inDictionary.some(Boolean) ? [...inDictionary, 0] : [];
}

const votesOfForm = new BoundedMemo((form): Vote[] =>
  weightsOf(form)
    .map((weight, tongue) => ({ tongue, weight }))
    .filter(({ weight }) => weight > 0),
);

function votesOf({ form, kind, capitalised }: Word): readonly Vote[] {
  if (kind !== "word") return kind === "glyph" ? GLYPH : NO_VOTES;
  const votes = votesOfForm.of(form);
  return votes.length > 0 || capitalised ? votes : UNKNOWN_WORD;
}

/** The language of some words. It is `expected` unless another leads it by `margin` small words. */
export function detectLanguage(words: readonly Word[], expected: Tongue, margin: number): Tongue {
  const totals = TONGUES.map(() => 0);
  let ordinary = 0;
  for (const word of words) {
    for (const { tongue, weight } of votesOf(word)) totals[tongue] = (totals[tongue] ?? 0) + weight;
    if (word.kind === "word" && !word.capitalised) ordinary++;
  }
  const most = Math.max(...totals);
  const best =
    most > (totals[TONGUES.indexOf(expected)] ?? 0) + margin ? totals.indexOf(most) : TONGUES.indexOf(expected);
  // In each language that we read, a good share of the words are small ones that we list.
  const isStrange = ordinary >= MIN_WORDS_TO_DOUBT && (totals[best] ?? 0) < ordinary * MIN_KNOWN_SHARE;
  return (!isStrange && TONGUES[best]) || "other";
}

/** The same, where some language must be used: `expected` stands in for one that the checker lacks. */
export function nearestLanguage(words: readonly Word[], expected: LanguageData, margin: number): LanguageData {
  const found = detectLanguage(words, expected, margin);
  return found === "other" ? expected : found;
}
