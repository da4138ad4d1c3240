import type { Span } from "../../formats/spans.ts";
import type { Search } from "../facts/fact-store.ts";
import { keysOfFact } from "../facts/keys.ts";
import type { Library } from "../facts/library.ts";
import type { ReadSentence } from "../statements/sentence-reader.ts";
import {
  distinctTerms,
  isSpecific,
  isSpecificOrFigure,
  isTerm,
  spanOf,
  type Term,
  type Token,
} from "../statements/token.ts";
import { type Run, runsOf } from "./runs.ts";
import type { Secrets } from "./secrets.ts";

const TELLING_WEIGHT = 4;
export const MAX_GISTS_TRIED = 12;

function termsOf(tokens: readonly Token[]): Term[] {
  return [...new Set(tokens.filter(isTerm))];
}

/** Runs of words that a hidden document has, and that no fact which the reader may see has together. */
export function leakedRuns(
  { tokens: all, language }: ReadSentence,
  secrets: Secrets,
  visible: Library,
  namesOtherBrand: boolean,
): Span[] {
  const shared = runsOf(all)
    .filter(
      ({ hash, tokens }) =>
        secrets.hasRun(hash) && tokens.some(isTerm) && !visible.holdsTogether(termsOf(tokens).map(({ term }) => term)),
    )
    .sort((a, b) => (a.tokens[0]?.start ?? 0) - (b.tokens[0]?.start ?? 0));
  const groups: { end: number; runs: Run[] }[] = [];
  for (const run of shared) {
    const { start, end } = spanOf(run.tokens);
    const group = groups.at(-1);
    if (group && start < group.end) {
      group.runs.push(run);
      group.end = Math.max(group.end, end);
    } else groups.push({ end, runs: [run] });
  }
  return groups.flatMap((group) => {
    const tokens = group.runs.flatMap((run) => run.tokens);
    const terms = termsOf(tokens);
    const unseen = terms.filter(({ term, form }) => !visible.knows(term) && !visible.mentions(form));
    // Three words in a row are chance when they are everyday ones, or ones that the reader can see anyway.
    const weight =
      unseen.reduce((sum, { form }) => sum + Math.min(language.data.rarity?.(form) ?? 1.5, 3), 0) +
      (terms.length - unseen.length) * 0.75;
    const isVerbatim = group.runs.some((run) => run.isVerbatim) && terms.filter(isSpecific).length >= 2;
    // Beside the name of the brand whose secret it is, one word that the reader cannot see is enough.
    return weight >= TELLING_WEIGHT || isVerbatim || (namesOtherBrand && unseen.length > 0)
      ? [{ start: Math.min(...group.runs.map((run) => run.tokens[0]?.start ?? 0)), end: group.end }]
      : [];
  });
}

/** A sentence that says most of what a hidden one does, in any order and with little else, has given it away. */
export function leakedGist(tokens: readonly Token[], secrets: Secrets, visible: Library): Span[] {
  const terms = gistOf(tokens);
  const nearest = secrets.facts.best(gistSearch(terms), MAX_GISTS_TRIED).filter(({ score }) => hasGist(score, terms));
  // If a fact that the reader may see has all of it, no hidden one need be read.
  if (nearest.length === 0 || visible.holdsTogether(terms.map(({ term }) => term))) return [];
  for (const { fact } of nearest) {
    const held = keysOfFact(fact);
    const shared = terms.filter(({ term }) => held.includes(term));
    const whole = new Set(fact.statement.terms.filter(isSpecificOrFigure).map(({ term }) => term));
    const keys = shared.map(({ term }) => term);
    const isNearlyPublic = keys.some((left) => visible.holdsTogether(keys.filter((key) => key !== left)));
    if (shared.length >= whole.size * 0.5 && !isNearlyPublic) return [spanOf(shared)];
  }
  return [];
}

export function gistOf(tokens: readonly Token[]): Term[] {
  return distinctTerms(tokens.filter(isSpecificOrFigure));
}

/** Scores a fact by how many of the terms it has. */
export function gistSearch(terms: readonly Term[]): Search {
  return { finds: terms.map(({ term }) => ({ where: "having", key: term, score: 1 })), raises: [] };
}

export function hasGist(sharedCount: number, terms: readonly Term[]): boolean {
  return sharedCount >= 3 && sharedCount >= terms.length * 0.6;
}
