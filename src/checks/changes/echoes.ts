import type { ChangedFact, ChangedTerm } from "./difference.ts";
import { keysOfText } from "./footprint.ts";

/** A fact that is gone, and the new one that is most like it. */
export interface Replacement {
  old: ChangedFact;
  next: ChangedFact | undefined;
  /** The terms of the old one that the new one lacks, and the rest. */
  dropped: ChangedTerm[];
  kept: ChangedTerm[];
}

const isFigure = ({ kind }: ChangedTerm): boolean => kind === "figure";
const isDetail = ({ kind }: ChangedTerm): boolean => kind === "figure" || kind === "name";
const ownKeyOf = ({ keys }: ChangedTerm): string => keys[0] ?? "";

function termsOf({ terms }: ChangedFact): ChangedTerm[] {
  const stated = terms.filter(({ kind }) => kind !== "unit");
  return stated.filter((term, at) => stated.findIndex((other) => ownKeyOf(other) === ownKeyOf(term)) === at);
}

export function replacementsAmong(facts: readonly ChangedFact[]): Replacement[] {
  const stated = facts.filter(({ evidence }) => evidence);
  const added = stated
    .filter(({ isGone }) => !isGone)
    .map((fact) => ({ fact, keys: new Set(termsOf(fact).map(ownKeyOf)) }));
  return stated
    .filter(({ isGone }) => isGone)
    .map((old) => {
      const terms = termsOf(old);
      const words = terms.filter((term) => !isFigure(term));
      let best: { fact?: ChangedFact; kept: ChangedTerm[]; likeness: number } = { kept: [], likeness: 0 };
      for (const { fact, keys } of added) {
        const kept = terms.filter((term) => keys.has(ownKeyOf(term)));
        const keptWords = kept.filter((term) => !isFigure(term)).length;
        // Words decide, since a figure may have moved to another row.
        const likeness = keptWords + kept.length / (terms.length + keys.size);
        if (keptWords > 0 && 3 * keptWords >= words.length && likeness > best.likeness) best = { fact, kept, likeness };
      }
      return { old, next: best.fact, kept: best.kept, dropped: terms.filter((term) => !best.kept.includes(term)) };
    });
}

function saidAmong(terms: readonly ChangedTerm[], keys: ReadonlySet<string>): ChangedTerm[] {
  return terms.filter((term) => (term.exactKeys ?? term.keys).some((key) => keys.has(key)));
}

/** Whether a sentence names the thing that the fact is about. */
function namesIt({ kept }: Replacement, keys: ReadonlySet<string>): boolean {
  const subject = kept.filter(({ isSubject }) => isSubject);
  const said = saidAmong(kept, keys);
  if (subject.length > 0) return subject.every((term) => said.includes(term));
  return 2 * said.length >= kept.length && said.some(({ kind }) => kind !== "light");
}

/**
 * The facts that a sentence repeats in its own words, in the very part that has changed. The rules never found it
 * supported, so nothing records that it rested on them. `nearest` are the facts that stand nearest to it now.
 */
export function echoedBy(
  sentence: string,
  nearest: readonly string[],
  replacements: readonly Replacement[],
): Replacement[] {
  if (replacements.length === 0) return [];
  const keys = keysOfText(sentence);
  const stillSaid = keysOfText(nearest.join("\n\n"));
  return replacements.filter((replacement) => {
    const { next, dropped, kept } = replacement;
    const repeated = saidAmong(dropped, keys);
    const elsewhere = saidAmong(repeated, stillSaid);
    const lost = repeated.filter((term) => !elsewhere.includes(term));
    const isMostOfIt = repeated.length > dropped.length / 2 || (lost.some(isFigure) && repeated.length > 2);
    if (!next) return lost.length > 0 && repeated.length > 1 && isMostOfIt;
    if (lost.some(isDetail) || (repeated.some(isDetail) && namesIt(replacement, keys))) return true;
    return lost.length > 0 && dropped.length <= 2 && saidAmong(kept, keys).length > 0;
  });
}

/** The facts that now give another figure for what a sentence says, though some other fact may still agree with it. */
export function refiguredIn(sentence: string, replacements: readonly Replacement[]): Replacement[] {
  const refigured = replacements.filter(({ next, dropped, kept }) => {
    const isOneFigure = dropped.length === 1 && dropped.every(isFigure);
    return (
      isOneFigure && next !== undefined && termsOf(next).filter(isFigure).length === kept.filter(isFigure).length + 1
    );
  });
  if (refigured.length === 0) return [];
  const keys = keysOfText(sentence);
  return refigured.filter((each) => saidAmong(each.dropped, keys).length > 0 && namesIt(each, keys));
}
