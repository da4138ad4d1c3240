import { fieldOf } from "../../formats/blocks.ts";
import { isContentWord, stemOf, wordSet, wordsOf } from "../text/words.ts";
import { type Polarity, polarityOfValue } from "./polarity.ts";

/** A yes-or-no fact: a field such as `free_delivery: no`, or a sentence such as "We do not offer refunds". */
export interface Flag {
  /** The words that name it. */
  forms: string[];
  polarity: Polarity;
  isField: boolean;
}

const GRAMMAR = wordSet("is has have offers offer accepts allows available enabled supported currently yet any");
const DENIAL =
  /\b(?:(?:do(?:es)?|will|can) ?(?:not|n['’]t)|never) (?:currently |yet )?(?:offer|sell|provide|have|take|accept|support|use|make|do|ship|deliver|serve)s? ([^.;:,(]+)|\b(?:ha(?:s|ve)|offers?|there (?:is|are)) no ([^.;:,(]+)/i;

function namingWords(text: string): string[] {
  return wordsOf(text)
    .filter((word) => (isContentWord(word) || word.form === "out") && !GRAMMAR.has(word.form))
    .map(({ form }) => form);
}

export function flagsIn(sentence: string): Flag[] {
  const fields = sentence.includes(":") ? sentence.split("; ", 40) : [];
  const flags = fields.flatMap((part): Flag[] => {
    const field = fieldOf(part);
    const polarity = field && field.value !== "0" ? polarityOfValue(field.value) : undefined;
    return field && polarity ? [{ forms: namingWords(field.label), polarity, isField: true }] : [];
  });
  const [, denied = "", absent = ""] = DENIAL.exec(sentence) ?? [];
  const things = (denied || absent)
    .split(/ (?:or|and) /)
    .map((thing) => namingWords(thing.split(/ (?:to|for|in|at|on|because|that|which|but|so) /)[0] ?? ""));
  return [...flags, ...things.map((forms): Flag => ({ forms, polarity: "denied", isField: false }))].filter(
    ({ forms }) => forms.length > 0 && forms.length <= 4,
  );
}

/** The roots under which a flag is looked up: its last word, and all its words run together ("take out", "takeout"). */
export function flagKeys({ forms }: Flag): string[] {
  return [...new Set([stemOf(forms.at(-1) ?? ""), stemOf(forms.slice(-2).join(""))])];
}
