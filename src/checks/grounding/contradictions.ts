import type { Draft } from "../draft.ts";
import type { Evidence, Facts } from "../facts.ts";
import { rarityOf } from "../text/dictionary.ts";
import type { Sentence } from "../text/sentences.ts";
import { stemOf, wordsOf } from "../text/words.ts";
import { findEvidence } from "./evidence.ts";
import type { Flag } from "./flags.ts";
import { polarityAt } from "./polarity.ts";
import type { Stance } from "./stance.ts";
import type { Statement } from "./statement.ts";

const OFFERING =
  /\b(?:offers?|offering|provides?|has|have|accepts?|takes?|includes?|supports?|sells?|enjoy|get|with)\b[^.;]{0,40}$/i;
const SAYS_IT_IS_UNKNOWN =
  /\b(?:information|details|whether|specif|mention|unknown|unclear|not (?:provided|listed|stated|known))/i;
const NEARBY_WORDS = 4;

/** Statements that go against a yes-or-no fact, or that fill in one which was left blank. */
export function contradictions(draft: Draft, sentence: Sentence, stance: Stance, facts: readonly Facts[]): Statement[] {
  const sources = facts.filter(({ flags }) => flags.size > 0);
  if (sources.length === 0 || stance.isQuestion || stance.isSupposing || (stance.isAdvice && !stance.isAboutUs))
    return [];
  const { words, text, start } = sentence;
  const stems = words.map(({ form }) => stemOf(form));
  // "SOC 2" and "take out" are one word in a key.
  const pairs = words.map(({ form }, index) => stemOf(`${words[index - 1]?.form ?? ""}${form}`));
  return words.flatMap((word, index): Statement[] => {
    const joined = pairs[index] ?? "";
    const nearby = [stems, pairs].flatMap((all) =>
      all.slice(Math.max(0, index - NEARBY_WORDS), index + NEARBY_WORDS + 1),
    );
    const mentioned = sources.flatMap((known) =>
      [...(known.flags.get(stems[index] ?? "") ?? []), ...(known.flags.get(joined) ?? [])].filter(([flag]) =>
        isMentioned(flag, known, nearby, word.form),
      ),
    );
    if (mentioned.length === 0) return [];
    const said = polarityAt(text, word.start - start);
    // In a table, one row may say yes where another says no.
    if (mentioned.some(([{ polarity }]) => polarity === said || (polarity === "lapsed" && said === "denied")))
      return [];
    const [flag, evidence] = mentioned[0] as [Flag, Evidence];
    if (said === "lapsed" || said === "blank" || SAYS_IT_IS_UNKNOWN.test(text)) return [];
    const headingStem = stemOf(wordsOf(evidence.heading).at(-1)?.form ?? "");
    const isSpecific =
      flag.forms.length > 1 ||
      nearby.includes(headingStem) ||
      OFFERING.test(text.slice(Math.max(0, word.start - start - 50), word.start - start));
    if (
      said === "affirmed" &&
      (!isSpecific || !flag.isField || flag.polarity === "blank") &&
      findEvidence(
        facts,
        flag.forms.map((form) => [stemOf(form)]),
      )
    )
      return [];
    // One everyday word under a heading, such as "lot" under parking, has other senses away from it.
    if (
      flag.forms.length === 1 &&
      rarityOf(word.form) === 1 &&
      !nearby.includes(headingStem) &&
      evidence.origin.kind !== "section"
    )
      return [];
    const isError =
      isSpecific && flag.polarity !== "blank" && said === "affirmed" && (flag.isField || stance.isAboutUs);
    const problem =
      flag.polarity === "blank"
        ? "is left blank in"
        : flag.polarity === "affirmed"
          ? "is denied here but affirmed in"
          : "is denied, or marked as lapsed, in";
    const first =
      words
        .slice(Math.max(0, index - flag.forms.length + 1), index + 1)
        .find(({ form }) => flag.forms.includes(form)) ?? word;
    const otherwise = {
      rule: isError ? "grounding.claim" : "grounding.sentence",
      severity: isError ? "error" : "warning",
      message: (quote: string) =>
        `${quote} ${problem} the brief or its sources. Correct the draft, or update the source.`,
    } as const;
    return [
      {
        ...draft.prose.plain.sourceSpan({ start: first.start, end: word.end }),
        kind: "claim",
        evidence: undefined,
        otherwise,
      },
    ];
  });
}

function isMentioned({ forms }: Flag, { flagPrefixes }: Facts, nearby: readonly string[], form: string): boolean {
  // A first word that several keys share, as in `store_parking` and `store_delivery`, is only a namespace.
  const own = forms.length > 1 && (flagPrefixes.get(forms[0] ?? "")?.size ?? 0) > 2 ? forms.slice(1) : forms;
  return (
    own.join("") === form ||
    nearby.includes(stemOf(own.join(""))) ||
    own.every((part) => nearby.includes(stemOf(part))) ||
    own.length === 1
  );
}
