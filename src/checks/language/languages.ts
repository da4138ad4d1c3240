import { rarityOf } from "../text/dictionary.ts";
import { type Word, wordSet, wordsOf } from "../text/words.ts";
import { ENGLISH } from "./english.ts";
import { FRENCH } from "./french.ts";
import { GERMAN } from "./german.ts";
import { Language } from "./language.ts";
import type { LanguageData } from "./language-data.ts";
import { SPANISH } from "./spanish.ts";

export const LANGUAGES: readonly LanguageData[] = [ENGLISH, GERMAN, FRENCH, SPANISH];

/** A language that the checker can read, or one that it cannot. */
export type Tongue = LanguageData | "other";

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

const compiled = new Map<LanguageData, Language>();
let smallWords: Map<string, LanguageData[]> | undefined;

/** Compiled on first use, since a Worker must start quickly. */
export function languageOf(data: LanguageData): Language {
  const language = compiled.get(data) ?? new Language(data);
  compiled.set(data, language);
  return language;
}

export function english(): Language {
  return languageOf(ENGLISH);
}

function languagesWith(form: string): readonly LanguageData[] {
  if (!smallWords) {
    smallWords = new Map();
    for (const data of LANGUAGES) {
      const single = [...Object.values(data.roles), data.numbers.replace(/=\S+/g, "")]
        .join(" ")
        .replace(/\S*_\S*/g, "");
      for (const word of new Set(wordsOf(single).map((entry) => entry.form)))
        smallWords.set(word, [...(smallWords.get(word) ?? []), data]);
    }
  }
  return smallWords.get(form) ?? [];
}

/** How many of the words speak for each language. */
function votesOf(words: readonly Word[]): Map<Tongue, number> {
  const votes = new Map<Tongue, number>();
  const vote = (tongue: Tongue, weight: number): void => void votes.set(tongue, (votes.get(tongue) ?? 0) + weight);
  for (const { form, kind, capitalised } of words) {
    if (kind === "glyph" || (kind === "word" && form.charCodeAt(0) > 0x2ff)) vote("other", 1);
    if (kind !== "word") continue;
    const known = languagesWith(form);
    for (const data of known) vote(data, 1);
    if (FOREIGN.has(form)) vote("other", known.length > 0 ? 1 : 2);
    else if (known.length > 0) vote("other", known.includes(ENGLISH) || known.includes(GERMAN) ? 0 : 0.5);
    else if (form.length > 3 && rarityOf(form) < 4) vote(ENGLISH, 0.5);
    else if (!capitalised && !/\d/.test(form)) vote("other", 0.2);
  }
  return votes;
}

/** The language of some words. It is `expected` unless another leads it by `margin` small words. */
export function detectLanguage(words: readonly Word[], expected: Tongue, margin: number): Tongue {
  const votes = votesOf(words);
  let best = expected;
  let needed = (votes.get(expected) ?? 0) + margin;
  for (const [tongue, count] of votes) {
    if (count <= needed) continue;
    best = tongue;
    needed = count;
  }
  // In each language that we read, a good share of the words are small ones that we list.
  const ordinary = words.filter(({ kind, capitalised }) => kind === "word" && !capitalised).length;
  return ordinary >= MIN_WORDS_TO_DOUBT && (votes.get(best) ?? 0) < ordinary * MIN_KNOWN_SHARE ? "other" : best;
}

/** One sentence is in another language than its document only if it clearly is. */
export const SENTENCE_MARGIN = 2.5;
