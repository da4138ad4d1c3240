import type { Fact } from "../../facts/fact.ts";
import { isSameValue, type Quantity } from "../../figures/figure.ts";
import { YEAR } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import { hasTag, is } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { countsAgree } from "./affinity.ts";
import { isForOneYear } from "./matches.ts";
import { type Operand, operandsFor, type Sum, shown, shownAs, type Wanted } from "./operands.ts";
import { sumsOfTime } from "./sums-of-time.ts";
import { sumsOfTwo } from "./sums-of-two.ts";

/** A figure that is one step of arithmetic away from facts. */
export interface Derivation {
  facts: Fact[];
  /** The sum, as it is shown: "60 − 48 = 12". */
  working: string;
  /** The claim's words that the sum itself makes true, such as "more". */
  explains: readonly string[];
  isFigureOnly: boolean;
  factor: number | undefined;
}

/** `needsCue` is for a figure that a fact seems to contradict. */
export function derive(binding: Binding, candidate: Candidate, needsCue: boolean): Derivation | undefined {
  const { figure: quantity } = binding;
  if (quantity.kind !== "quantity") return undefined;
  // The "up" of "up to" and a plan called "Growth" speak of no change.
  const words = binding.part.clause.tokens.filter((token) => !token.isName && !is(token, "under"));
  const said = new Set(words.map(({ term, form }) => term ?? form));
  const says = (...wanted: string[]): boolean => wanted.some((word) => said.has(word));
  const wanted: Wanted = { quantity, binding, candidate, says, needsCue };
  const operands = operandsFor(binding, candidate);
  const alike = operands.filter((operand) => operand.quantity.dimension === quantity.dimension);
  const kinds = [
    otherPeriods(alike, wanted),
    timesInAPeriod(operands, wanted),
    multiples(alike, operands, wanted),
    sumsOfTime(wanted),
    totals(alike, wanted),
    sumsOfTwo(operands, wanted),
  ];
  const found = bestSum(kinds, quantity);
  if (!found) return undefined;
  const { value, working, from, factor, explains = [], isFigureOnly = false } = found;
  return {
    facts: [...new Set(from.map(({ fact }) => fact))],
    explains,
    isFigureOnly,
    factor,
    working: `${working} = ${shown(value / quantity.unitSize)}`,
  };
}

/** The first that gives the figure, unless a later one also accounts for the words around it. */
function bestSum(kinds: readonly Iterable<Sum>[], quantity: Quantity): Sum | undefined {
  let first: Sum | undefined;
  for (const sums of kinds) {
    for (const sum of sums) {
      if (!agrees(quantity, sum.value)) continue;
      if (!sum.isFigureOnly) return sum;
      first ??= sum;
    }
  }
  return first;
}

/** A derived figure may be rounded to the digits that it shows, or bounded, but only closely. */
function agrees({ value, precision, bound }: Quantity, result: number): boolean {
  if (!Number.isFinite(result) || result <= 0) return false;
  const gap = Math.abs(result - value);
  if (bound === "over") return result >= value && gap <= result * 0.15;
  if (bound === "under") return result <= value && gap <= result * 0.15;
  if (bound === "about") return gap <= result * 0.06;
  return isSameValue(value, result) || (gap <= precision / 2 && gap <= result * 0.03);
}

/** A year has 52 weeks and a month 30 days, as people count them. */
function periodsIn(span: number, period: number): number {
  const ratio = span / period;
  return ratio >= 1 ? Math.round(ratio) : 1 / Math.round(1 / ratio);
}

function times(operand: Operand, factor: number): Sum {
  const working = factor < 1 ? `${shownAs(operand)} ÷ ${shown(1 / factor)}` : `${shownAs(operand)} × ${shown(factor)}`;
  return { value: operand.quantity.value * factor, working, from: [operand], factor };
}

/** £15 a month is £180 a year. */
function otherPeriods(operands: readonly Operand[], { quantity }: Wanted): Sum[] {
  return operands.flatMap((operand) => {
    const per = operand.quantity.per ?? (isForOneYear(operand.binding) ? YEAR : undefined);
    const isMeant = operand.shared.length > 0 || operand.isQuoted || operand.isTopic;
    return isMeant && per && quantity.per && quantity.per !== per ? [times(operand, periodsIn(quantity.per, per))] : [];
  });
}

/** Every 15 minutes is four times an hour. */
function timesInAPeriod(operands: readonly Operand[], { quantity: { dimension, per } }: Wanted): Sum[] {
  if (dimension !== "times" || !per) return [];
  const isInterval = ({ quantity, binding: { part, token } }: Operand): boolean =>
    quantity.dimension === "duration" && is(part.tokens[part.tokens.indexOf(token) - 1], "all");
  return operands.filter(isInterval).map((operand) => ({
    value: periodsIn(per, operand.quantity.value),
    working: `${shown(per / operand.quantity.unitSize)} ÷ ${shownAs(operand)}`,
    from: [operand],
  }));
}

/** A multiple that the sentence itself sets: "two of them cost £19", "$25 plants 5 trees, so $100 plants 20". */
function multiples(alike: readonly Operand[], operands: readonly Operand[], wanted: Wanted): Sum[] {
  const { binding, candidate } = wanted;
  const others = candidate.statement.bindings.flatMap(({ figure, token, part }) =>
    figure.kind === "quantity" && token !== binding.token && part.clause === binding.part.clause ? [figure] : [],
  );
  return alike.flatMap((operand) => {
    const factors = others.flatMap((other) => factorsFrom(other, operand, operands, wanted));
    return [...factors, ...periodsNamed(operand, wanted)]
      .filter((factor) => factor > 1 && Number.isInteger(factor))
      .map((factor) => times(operand, factor));
  });
}

/** What another figure of the sentence may multiply a fact's figure by. */
function factorsFrom(other: Quantity, operand: Operand, operands: readonly Operand[], { quantity }: Wanted): number[] {
  const { per } = operand.quantity;
  if (other.dimension === "duration" && per) return [periodsIn(other.value, per)];
  const inProportion = operands
    .filter((each) => each !== operand && each.fact === operand.fact && each.quantity.dimension === other.dimension)
    .map((partner) => other.value / partner.quantity.value);
  return !other.dimension && quantity.dimension ? [...inProportion, other.value] : inProportion;
}

/** "Over the year" multiplies a monthly price by 12. */
function periodsNamed({ quantity: { per } }: Operand, { binding, candidate }: Wanted): number[] {
  if (!per) return [];
  const words = binding.part.clause.tokens.filter(({ figure }) => !figure);
  const units = words.flatMap(({ form }) => candidate.statement.language.units.get(form) ?? []);
  return units.filter(({ dimension }) => dimension === "duration").map(({ size }) => periodsIn(size, per));
}

/** The sum of all the figures of one sentence or column. */
function totals(operands: readonly Operand[], wanted: Wanted): Sum[] {
  const groups = Map.groupBy(operands, ({ fact }) => fact.setting.column || fact);
  return [...groups.values()]
    .filter((series) => mayBeAddedUp(series, wanted))
    .map((series) => ({
      value: series.reduce((sum, operand) => sum + operand.quantity.value, 0),
      working: series.map(shownAs).join(" + "),
      from: series,
    }));
}

function mayBeAddedUp(series: readonly Operand[], { candidate, needsCue, binding }: Wanted): boolean {
  const [first, second] = series;
  if (!first || !second) return false;
  const countsTheSame = series.every(
    (operand) => operand.fact === first.fact && countsAgree(binding, operand.binding, candidate),
  );
  if (series.length === 2 && !countsTheSame) return false;
  if (!needsCue || hasTag(candidate.statement.tokens, "total", "sum")) return true;
  return countsTheSame && series.every(({ telling }) => telling.length === first.telling.length);
}
