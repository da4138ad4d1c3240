import type { Evidence, Facts } from "../facts.ts";
import { stemOf, wordsOf } from "../text/words.ts";
import { type Polarity, polarityAt, polarityOfHeading } from "./polarity.ts";

/** Words that must all be in one sentence. Each entry lists the roots that would do. */
export type Needs = readonly (readonly string[])[];

const stemsByEvidence = new WeakMap<Evidence, Map<string, number>>();

/** Where each root first occurs in a sentence. Its heading's words count too, at position -1. */
function stemsOf(evidence: Evidence): Map<string, number> {
  let stems = stemsByEvidence.get(evidence);
  if (!stems) {
    const inText = wordsOf(evidence.text)
      .reverse()
      .map((word) => [stemOf(word.form), word.start] as const);
    stems = new Map([...wordsOf(evidence.heading).map((word) => [stemOf(word.form), -1] as const), ...inText]);
    stemsByEvidence.set(evidence, stems);
  }
  return stems;
}

export function polarityOfMention(evidence: Evidence, position: number): Polarity {
  const fromHeading = polarityOfHeading(evidence.heading);
  return fromHeading === "affirmed" ? polarityAt(evidence.text, Math.max(position, 0)) : fromHeading;
}

/** The first sentence that mentions all that is needed in one of the accepted ways. */
export function findEvidence(
  facts: readonly Facts[],
  needs: Needs,
  accepted: readonly Polarity[] = ["affirmed"],
  wording?: RegExp,
): Evidence | undefined {
  for (const { byStem } of facts) {
    const lists = needs.map((stems) => stems.flatMap((stem) => byStem.get(stem) ?? []));
    if (lists.some((list) => list.length === 0)) continue;
    // A word may be only in the heading, so the sentences of the two rarest words are both tried.
    const candidates = lists
      .sort((a, b) => a.length - b.length)
      .slice(0, 2)
      .flat();
    const found = candidates.find((evidence) => {
      if (wording && !wording.test(evidence.text)) return false;
      const stems = stemsOf(evidence);
      const positions = needs.map((options) => Math.max(...options.map((stem) => stems.get(stem) ?? -2)));
      const inText = positions.filter((position) => position >= 0);
      return (
        !evidence.isHeading &&
        !positions.includes(-2) &&
        inText.every((position) => accepted.includes(polarityOfMention(evidence, position)))
      );
    });
    if (found) return found;
  }
  return undefined;
}

export function isKnownWord(facts: readonly Facts[], form: string): boolean {
  const stem = stemOf(form);
  return facts.some(({ byStem }) => byStem.has(stem));
}
