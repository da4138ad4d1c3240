import { paragraphKey } from "../../facts/keys.ts";
import { isSameValue, type Quantity } from "../../figures/figure.ts";
import { isCurrency } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import { hasTag, is, isQuantity, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { operandsFor } from "./operands.ts";

const MAX_FROM_FACTS = 12;
const MAX_FROM_DRAFT = 6;
const PARAGRAPHS_TRIED = 2;
const MAX_PARAGRAPHS = 4;
/** A year has so many of each period, and a hundred per cent is the whole. */
const PERIODS = [7, 12, 52];

/**
 * Whether a figure could be the writer's own sum, in a sentence that reads like one: "For two adults and two children,
 * that comes to $80". The search is too loose to vouch for anything. It only makes the figure an open claim, not an error.
 */
export function mayBeWorkedOut(binding: Binding, candidate: Candidate): boolean {
  const { figure } = binding;
  const { statement, earlier } = candidate;
  if (figure.kind !== "quantity") return false;
  const inSentence = quantitiesIn(statement.tokens.filter((token) => token !== binding.token));
  const inDraft = [...inSentence, ...quantitiesIn(earlier.flatMap(({ tokens }) => tokens))].slice(0, MAX_FROM_DRAFT);
  if (isRestOfAShare(figure, inDraft) || isRunningTotal(figure, inDraft)) return true;
  if (!readsLikeASum(binding, candidate, inSentence.length)) return false;
  const operands = operandsFor(binding, candidate).sort((a, b) => b.score - a.score);
  const inFacts = operands.slice(0, MAX_FROM_FACTS).map(({ quantity }) => quantity);
  const counts = [
    ...new Set(
      inDraft
        .filter(({ dimension }) => !dimension || dimension === "duration")
        .map(({ value, unitSize }) => value / unitSize),
    ),
  ];
  for (const value of resultsOf([...inDraft, ...inFacts], counts, figure)) if (isNear(figure, value)) return true;
  return false;
}

/**
 * Two amounts of one row or paragraph give it in one step. That is seldom chance, though the claim does not say that it
 * is a sum: "we are 60% of the way there".
 */
export function isSumOfNeighbours(binding: Binding, candidate: Candidate): boolean {
  const { figure } = binding;
  if (figure.kind !== "quantity" || (figure.bound && figure.dimension !== "percent")) return false;
  const related = operandsFor(binding, candidate).filter(({ shared, isQuoted }) => shared.length > 0 || isQuoted);
  const facts = new Set([...related.map(({ fact }) => fact), ...candidate.near.slice(0, PARAGRAPHS_TRIED)]);
  const paragraphs = new Set([...facts].map(paragraphKey));
  return [...paragraphs].slice(0, MAX_PARAGRAPHS).some((key) => {
    const neighbours = candidate.grounds.library.having(key, MAX_FROM_FACTS);
    const amounts = quantitiesIn(neighbours.flatMap(({ statement }) => statement.tokens)).slice(0, MAX_FROM_FACTS);
    return amounts.some((a) => amounts.some((b) => a !== b && isOneStepFrom(figure, a, b)));
  });
}

function isOneStepFrom(figure: Quantity, a: Quantity, b: Quantity): boolean {
  if (a.dimension !== b.dimension) return false;
  if (figure.dimension === "percent" && a.dimension !== "percent")
    return (
      a.value < b.value &&
      isNear({ ...figure, precision: figure.spelling === "digits" ? figure.precision : 1 }, (100 * a.value) / b.value)
    );
  // Round and small numbers add up to each other all the time.
  const isTelling = /^[1-9]\d*[1-9]0*$/.test(String(Math.round(figure.value / figure.unitSize)));
  const results = [a.value + b.value, a.value - b.value];
  return isTelling && figure.dimension === a.dimension && results.some((result) => isSameValue(figure.value, result));
}

/** "91% arrived on time. So 9% did not", and the 30 of "a 70/30 blend". */
function isRestOfAShare(figure: Quantity, others: readonly Quantity[]): boolean {
  const isShare = figure.dimension === "percent" || !figure.dimension;
  return (
    isShare &&
    others.some(({ value, dimension }) => dimension === figure.dimension && isSameValue(value + figure.value, 100))
  );
}

/** Some of the amounts that the draft has just given add up to it. */
function isRunningTotal(figure: Quantity, others: readonly Quantity[]): boolean {
  if (!isCurrency(figure.dimension)) return false;
  let totals: number[] = [];
  const amounts = others.filter(({ dimension, value }) => dimension === figure.dimension && value < figure.value);
  for (const { value } of amounts) totals = [...totals, value, ...totals.map((total) => total + value)];
  return totals.some((total) => isSameValue(total, figure.value));
}

function quantitiesIn(tokens: readonly Token[]): Quantity[] {
  return tokens.flatMap(({ figure }) => (figure?.kind === "quantity" ? [figure] : []));
}

function readsLikeASum({ part, figure }: Binding, { statement, earlier }: Candidate, otherFigures: number): boolean {
  const speaksOfChange = part.clause.tokens.some(
    ({ term, form, isName }) => !isName && /^(?::(?:rise|fall|save|extra|difference)|up|down)$/.test(term ?? form),
  );
  // "That is £80 for the day" works on from the last sentence. "It has 40 seats" gives a new fact.
  const carriesOn =
    statement.pointsBack &&
    !(is(statement.tokens[0], "pronoun") && !is(statement.tokens[0], "definite")) &&
    !!earlier[0]?.terms.some(isQuantity);
  const isRate = figure.kind === "quantity" && figure.per !== undefined && otherFigures > 0;
  return (
    speaksOfChange ||
    carriesOn ||
    isRate ||
    hasTag(statement.tokens, "total", "sum") ||
    (otherFigures > 0 && hasTag(statement.tokens, "you", "if", "maybe"))
  );
}

function isNear({ value, precision, bound }: Quantity, result: number): boolean {
  const gap = Math.abs(value - result);
  return (
    result > 0 &&
    (isSameValue(value, result) || (bound ? gap <= result * 0.05 : gap <= precision / 2 && gap <= result * 0.02))
  );
}

/** What one step, or a count times each of two prices, can make of some figures. */
function* resultsOf(figures: readonly Quantity[], counts: readonly number[], wanted: Quantity): Generator<number> {
  const alike = figures.filter(({ dimension }) => dimension === wanted.dimension).map(({ value }) => value);
  const percentages = figures.filter(({ dimension }) => dimension === "percent").map(({ value }) => value / 100);
  const factors = [...counts, ...(wanted.per || wanted.dimension === "duration" ? PERIODS : [])];
  for (const a of alike) {
    if (wanted.dimension === "percent") yield 100 - a;
    for (const factor of factors) yield* [a * factor, a / factor];
    for (const part of percentages) yield* [a * part, a * (1 - part), a * (1 + part)];
    for (const b of alike) {
      yield* a === b ? [] : [a - b, a + b];
      for (const first of a === b ? [] : counts) {
        yield* [(a - b) * first, a * first - b];
        for (const second of [1, ...counts]) yield a * first + b * second;
      }
    }
  }
  for (const a of figures) {
    for (const b of figures.filter((other) => other !== a && other.dimension === a.dimension)) {
      if (wanted.dimension === "percent")
        yield* [(100 * a.value) / b.value, (100 * Math.abs(a.value - b.value)) / b.value];
      if (wanted.dimension === "times" || !wanted.dimension) yield a.value / b.value;
    }
  }
}
