import { amountKey, type Quantity } from "../figures/figure.ts";
import { isCurrency, type Unit, unitOf } from "../figures/units.ts";
import type { Language } from "../language/language.ts";
import type { Part } from "./clauses.ts";
import { countedAfter, keyOf, rangeEndAfter } from "./figure-phrases.ts";
import { is, isQuantity, type Token } from "./token.ts";

/**
 * Gives each quantity the rate and the unit that stand apart from it: in its key, or at the other end of its range.
 * `keyText` is the key or column name as written, which may hold a symbol.
 */
export function completeQuantities(
  tokens: readonly Token[],
  parts: readonly Part[],
  keyText: string,
  language: Language,
): void {
  for (const part of parts) {
    // From the last, so that the "a month" of "an annual check for £26 a month" comes first.
    for (let index = part.tokens.length - 1; index >= 0; index--) {
      if (is(part.tokens[index], "rate")) giveRate(part.tokens, index);
    }
  }
  tokens.forEach((token, index) => {
    const { figure } = token;
    if (figure?.kind !== "quantity") return;
    // The "or more" of "20 discs or more".
    const afterNouns = tokens[index + 1 + countedAfter(tokens, index).length];
    if (is(afterNouns, "plus") && !is(afterNouns, "and")) figure.bound ??= "over";
    const other = rangeEndAfter(tokens, index);
    const side = tokens[index + 1]?.figure;
    // "200 × 95 cm".
    if (figure.dimension === "times" && side?.kind === "quantity" && side.dimension === "length")
      giveUnit(token, figure, unitOfFigure(side));
    else if (other?.figure?.kind === "quantity")
      completeRange(token, figure, other, other.figure, is(tokens[index - 1], "from"));
    else if (!figure.dimension && isComparedWithLast(tokens, index)) giveUnit(token, figure, unitBefore(tokens, index));
    else if (!figure.dimension && !tokens[index + 1]?.term)
      giveUnit(token, figure, unitInKey(keyOf(tokens, index), keyText, language));
    if (figure.bound === "starting" && (other || !isCurrency(figure.dimension))) figure.bound = undefined;
  });
}

function giveRate(tokens: readonly Token[], index: number): void {
  const rate = tokens[index] as Token;
  const before = rate.place ? undefined : tokens.slice(Math.max(0, index - 5), index).findLast(isQuantity);
  const figure = (before ?? tokens.slice(index, index + 7).find(isQuantity))?.figure;
  if (figure?.kind !== "quantity" || figure.per) return;
  figure.per = Number(rate.term?.slice(1));
  // It is now part of the figure, and needs no fact of its own.
  rate.tags = ["rate", "generic"];
}

export function giveUnit(token: Token, figure: Quantity, unit: Unit | undefined): void {
  if (!unit) return;
  figure.dimension = unit.dimension;
  figure.unitSize = unit.size;
  figure.value *= unit.size;
  figure.precision *= unit.size;
  token.term = amountKey(figure.value);
}

/** In "5 to 10 days" and "$5-10 a month", both ends have the unit and the rate. */
function completeRange(first: Token, low: Quantity, second: Token, high: Quantity, isChange: boolean): void {
  if (!low.dimension) giveUnit(first, low, unitOfFigure(high));
  else if (!high.dimension && (isChange || isCurrency(low.dimension))) giveUnit(second, high, unitOfFigure(low));
  low.per ??= high.per;
  high.per ??= low.per;
  high.bound = undefined;
}

/** In "150 tonnes, 15 more than before" and "150 tonnes, up from 135", the second figure is in tonnes too. */
function isComparedWithLast(tokens: readonly Token[], index: number): boolean {
  const next = tokens[index + 1];
  if (next?.term === ":rise" || next?.term === ":fall") return !tokens[index + 2]?.term;
  return !next?.term && is(tokens[index - 1], "from") && /^(?:up|down)$/.test(tokens[index - 2]?.form ?? "");
}

function unitBefore(tokens: readonly Token[], index: number): Unit | undefined {
  const figure = tokens.slice(0, index).findLast(isQuantity)?.figure;
  return figure?.kind === "quantity" && figure.dimension !== "percent" ? unitOfFigure(figure) : undefined;
}

function unitOfFigure({ dimension, unitSize }: Quantity): Unit | undefined {
  return dimension ? { dimension, size: unitSize } : undefined;
}

/** "Price ($): 19.50" and "years in trade: 12". */
function unitInKey(key: readonly Token[], keyText: string, language: Language): Unit | undefined {
  if (key.length === 0) return undefined;
  // "Years in trade" gives a unit, and "customers at year end" does not.
  const words = key.filter(
    ({ tags, form }) =>
      !tags.includes("rate") && (/[sn]$/.test(form) || (unitOf(form)?.dimension !== "duration" && unitOf(form))),
  );
  const named = words.map(({ form }) => language.units.get(form));
  return unitOf(/[$€£%]/.exec(keyText)?.[0] ?? "") ?? named.find((unit) => unit && unit.dimension !== "times");
}
