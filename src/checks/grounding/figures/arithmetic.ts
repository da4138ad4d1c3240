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
}

/** `needsCue` is for a figure that a fact seems to contradict. */
export function derive(binding: Binding, candidate: Candidate, needsCue: boolean): Derivation | undefined {
  const { figure: quantity } = binding;
  if (quantity.kind !== "quantity") return undefined;
  const says = (...wanted: string[]): boolean =>
    binding.part.clause.tokens.some((token) => wanted.includes(token.term ?? token.form) && !is(token, "under"));
  const wanted: Wanted = { quantity, binding, candidate, says, needsCue };
  const operands = operandsFor(binding, candidate);
  const alike = operands.filter((operand) => operand.quantity.dimension === quantity.dimension);
  const kinds = [
    otherPeriods(alike, wanted),
    multiples(alike, operands, wanted),
    sumsOfTime(wanted),
    totals(alike, wanted),
    sumsOfTwo(operands, wanted),
  ];
  for (const sums of kinds) {
    for (const { value, working, from, explains = [], isFigureOnly = false } of sums) {
      if (!agrees(quantity, value)) continue;
      return {
        facts: [...new Set(from.map(({ fact }) => fact))],
        explains,
        isFigureOnly,
        working: `${working} = ${shown(value / quantity.unitSize)}`,
      };
    }
  }
  return undefined;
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
  return { value: operand.quantity.value * factor, working, from: [operand] };
}

/** £15 a month is £180 a year. */
function otherPeriods(operands: readonly Operand[], { quantity }: Wanted): Sum[] {
  return operands.flatMap((operand) => {
    const per = operand.quantity.per ?? (isForOneYear(operand.binding) ? YEAR : undefined);
    const isMeant = operand.shared.length > 0 || operand.isQuoted || operand.isTopic;
    return isMeant && per && quantity.per && quantity.per !== per ? [times(operand, periodsIn(quantity.per, per))] : [];
  });
}

/** A multiple that the sentence itself sets: "two of them cost £19", "$25 plants 5 trees, so $100 plants 20". */
function multiples(
  alike: readonly Operand[],
  operands: readonly Operand[],
  { binding, candidate, quantity }: Wanted,
): Sum[] {
  const others = candidate.statement.bindings.flatMap(({ figure, token, part }) =>
    figure.kind === "quantity" && token !== binding.token && part.clause === binding.part.clause ? [figure] : [],
  );
  return alike.flatMap((operand) => {
    const factors = others.flatMap((other) => {
      const partners = operands.filter(
        (each) => each !== operand && each.fact === operand.fact && each.quantity.dimension === other.dimension,
      );
      const inProportion = partners.map((partner) => other.value / partner.quantity.value);
      if (!other.dimension && quantity.dimension) return [...inProportion, other.value];
      return other.dimension === "duration" && operand.quantity.per
        ? [periodsIn(other.value, operand.quantity.per)]
        : inProportion;
    });
    const spans = operand.quantity.per
      ? binding.part.clause.tokens.flatMap(({ form, figure }) =>
          figure ? [] : (candidate.statement.language.units.get(form) ?? []),
        )
      : [];
    const periods = spans
      .filter(({ dimension }) => dimension === "duration")
      .map(({ size }) => periodsIn(size, operand.quantity.per ?? size));
    return [...factors, ...periods]
      .filter((factor) => factor > 1 && Number.isInteger(factor))
      .map((factor) => times(operand, factor));
  });
}

/** The sum of all the figures of one sentence or column. */
function totals(operands: readonly Operand[], { candidate, needsCue, binding }: Wanted): Sum[] {
  const hasCue = hasTag(candidate.statement.tokens, "total", "sum");
  return [...Map.groupBy(operands, ({ fact }) => fact.setting.column || fact).values()]
    .filter(
      (series) =>
        series.length > 1 &&
        (!needsCue ||
          hasCue ||
          series.every(
            (operand) =>
              operand.fact === series[0]?.fact &&
              countsAgree(binding, operand.binding, candidate) &&
              operand.telling.length === series[0]?.telling.length,
          )),
    )
    .filter(
      (series) =>
        series.length > 2 ||
        series.every((operand) => operand.fact === series[0]?.fact && countsAgree(binding, operand.binding, candidate)),
    )
    .map((series) => ({
      value: series.reduce((sum, operand) => sum + operand.quantity.value, 0),
      working: series.map(shownAs).join(" + "),
      from: series,
    }));
}
