import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import { rarityOf } from "../text/dictionary.ts";
import { namesIn, writtenForm } from "../text/names.ts";
import type { Sentence } from "../text/sentences.ts";
import { isContentWord, stemOf, stemSet, type Word } from "../text/words.ts";
import { isKnownWord } from "./evidence.ts";
import type { Stance } from "./stance.ts";
import type { Statement } from "./statement.ts";

/** Words about a text or its source, and words that join or hedge. They carry no fact of their own. */
const TALK =
  stemSet(`according additionally article based summary summarize passage provided given information mention note overall
  answer question context state suggest describe discuss highlight report following furthermore moreover finally despite
  various several specific general generally particularly including include unable unfortunately please hope help thank
  thanks sure word overview data detail example additional offer provide`);
const GREETING = /^(?:hi|hello|hey|dear|thanks|thank you|good (?:morning|afternoon))\b[^.!?,]{0,40}[,.!]?/i;

/** Names that the brief and its sources never mention. */
export function unknownNames(draft: Draft, sentence: Sentence, facts: readonly Facts[]): Statement[] {
  const greeted = sentence.start + (GREETING.exec(sentence.text)?.[0].length ?? 0);
  return namesIn(sentence).flatMap((name): Statement[] => {
    const [first, last] = [name[0] as Word, name.at(-1) as Word];
    const isKnown = (word: Word): boolean =>
      isKnownWord(facts, word.form) || facts.some((known) => known.hasNameLike(word.form));
    const unknown = isKnownWord(facts, name.map(({ form }) => form).join(""))
      ? []
      : name.filter((word) => !isKnown(word));
    // A capital on an everyday word is more often a label than a name, and a short abbreviation may stand for known words.
    const isTelling = (word: Word): boolean =>
      rarityOf(word.form) === 4 && !/^\p{Lu}{2,3}s?$/u.test(writtenForm(sentence, word));
    if (
      last.end <= greeted ||
      !(
        unknown.some(isTelling) ||
        (unknown.length > 1 && unknown.length === name.length && first.start > sentence.start)
      )
    )
      return [];
    const message = (quote: string): string =>
      `${quote} is not named in the brief or its sources. Check that it is right.`;
    return [
      {
        ...draft.prose.plain.sourceSpan({ start: first.start, end: last.end }),
        kind: "claim",
        evidence: undefined,
        otherwise: { rule: "grounding.name", severity: "warning", message },
      },
    ];
  });
}

const MIN_UNKNOWN_WEIGHT = 4;

/** The commonest words count half, since any paraphrase brings some. */
function weightOf(words: readonly Word[]): number {
  return words.reduce((sum, { form }) => sum + (rarityOf(form) === 1 ? 0.5 : 1), 0);
}

/** A sentence most of whose words are in no source may be invented. Paraphrase looks the same, so this only warns. */
export function weakSentence(draft: Draft, sentence: Sentence, stance: Stance, facts: readonly Facts[]): Statement[] {
  if (sentence.isHeading || stance.isQuestion || stance.isSupposing || stance.isInviting) return [];
  // A brief covers only its subject, so only with a source in prose is a sentence about anything else expected to be in them.
  if (!stance.namesUs && !facts.some((known) => known.hasProseSource)) return [];
  const content = sentence.words.filter(
    (word) => word.kind === "word" && isContentWord(word) && !TALK.has(stemOf(word.form)),
  );
  const unknown = content.filter(({ form }) => !isKnownWord(facts, form));
  if (weightOf(unknown) < Math.max(MIN_UNKNOWN_WEIGHT, weightOf(content) / 2)) return [];
  const message = (): string => "Little in the brief or its sources supports this sentence. Check that it is true.";
  return [
    {
      ...draft.prose.plain.sourceSpan(sentence),
      kind: "claim",
      evidence: undefined,
      otherwise: { rule: "grounding.sentence", severity: "warning", message },
    },
  ];
}
