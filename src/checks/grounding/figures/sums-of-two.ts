import { isCurrency } from "../../figures/units.ts";
import { hasTag, hasTerm, is, isDate, isSpecific } from "../../statements/token.ts";
import { type Operand, type Sum, shown, shownAs, timeOf, type Wanted } from "./operands.ts";

/** Each applies only where the claim's words call for it. Otherwise some sum would explain any figure. */
type Step = (a: Operand, b: Operand, wanted: Wanted) => Omit<Sum, "from"> | undefined;

const UP = [":rise", ":extra", ":difference", "up"];
const DOWN = [":fall", ":save", ":difference", "down"];

/** Two figures of one series: the same column, the same sentence, or the same thing counted. */
function areSiblings(a: Operand, b: Operand): boolean {
  if (a.quantity.dimension !== b.quantity.dimension || a.quantity.per !== b.quantity.per) return false;
  if (a.isQuoted && b.isQuoted) return true;
  const arePricesOfARow = isCurrency(a.quantity.dimension) && a.fact.record === b.fact.record;
  if (a.fact.setting.column && b.fact.setting.column)
    return a.fact.setting.column === b.fact.setting.column || arePricesOfARow;
  const countsSame = a.binding.counts.some(({ term }) => b.binding.counts.some((other) => other.term === term));
  const areBothNamed = isCurrency(a.quantity.dimension) && a.shared.length > 0 && b.shared.length > 0;
  return countsSame || (a.fact === b.fact && !!a.quantity.dimension) || areBothNamed;
}

/** The words for a change from `a` to `b`, if the claim has one of them or none against. Nothing, if `b` came first. */
function changeOf(a: Operand, b: Operand, { says }: Wanted): string[] | undefined {
  const from = timeOf(a);
  const to = timeOf(b);
  if (!areSiblings(a, b) || (from !== undefined && to !== undefined && from > to)) return undefined;
  const words = b.quantity.value > a.quantity.value ? UP : DOWN;
  return says(...words) || !says(...UP, ...DOWN) ? words : undefined;
}

function speaksOfChange(a: Operand, b: Operand, wanted: Wanted): boolean {
  const { says, needsCue, binding } = wanted;
  const cues = [...UP, ...DOWN].filter((cue) => !isWhatTheyMeasure(cue, a, b, wanted));
  return says(...cues) || hasTag(binding.part.tokens, "ago") || (!needsCue && a.isQuoted && b.isQuoted);
}

/** Beside discounts of 10% and 25%, "a discount of 15%" is a third discount, unless the claim compares the two. */
function isWhatTheyMeasure(cue: string, a: Operand, b: Operand, { binding }: Wanted): boolean {
  const compares = binding.part.clause.tokens.some(({ form }) => /^(?:than|points?|more|further|extra)$/.test(form));
  if (a.quantity.dimension !== "percent" || compares || a.isQuoted || b.isQuoted) return false;
  return cue === ":save" || [a, b].every((operand) => hasTerm(operand.binding.about, cue));
}

const difference: Step = (a, b, wanted) => {
  const explains = changeOf(a, b, wanted);
  if (!explains || a.quantity.dimension !== wanted.quantity.dimension || !speaksOfChange(a, b, wanted))
    return undefined;
  const [high, low] = a.quantity.value > b.quantity.value ? [a, b] : [b, a];
  return { value: high.quantity.value - low.quantity.value, working: `${shownAs(high)} − ${shownAs(low)}`, explains };
};

const percentChange: Step = (a, b, wanted) => {
  const explains = changeOf(a, b, wanted);
  if (!explains || wanted.quantity.dimension !== "percent" || !speaksOfChange(a, b, wanted)) return undefined;
  const value = (100 * Math.abs(b.quantity.value - a.quantity.value)) / a.quantity.value;
  return { value, working: `100 × |${shownAs(b)} − ${shownAs(a)}| ÷ ${shownAs(a)}`, explains };
};

const ratio: Step = (a, b, wanted) => {
  const explains = changeOf(a, b, wanted);
  if (!explains || wanted.quantity.dimension !== "times") return undefined;
  return { value: b.quantity.value / a.quantity.value, working: `${shownAs(b)} ÷ ${shownAs(a)}`, explains };
};

const sum: Step = (a, b, wanted) => {
  const { dimension, precision } = wanted.quantity;
  const isMoney = isCurrency(dimension) && b.quantity.dimension === dimension;
  if (a.quantity.dimension !== dimension || !(areSiblings(a, b) || isMoney || a.fact === b.fact)) return undefined;
  // Any small amount could be added to "£4.5 million", and be lost in its rounding.
  if (Math.min(a.quantity.value, b.quantity.value) < precision / 2) return undefined;
  if (!speaksOfAdding(a, b, wanted) && !(isMoney && isSurcharge(a, b))) return undefined;
  return { value: a.quantity.value + b.quantity.value, working: `${shownAs(a)} + ${shownAs(b)}` };
};

/** The claim says "in all", gives both figures, or names what each of them is for. */
function speaksOfAdding(a: Operand, b: Operand, { quantity, candidate, needsCue }: Wanted): boolean {
  if (hasTag(candidate.statement.tokens, "total") && a.shared.length + b.shared.length > 0) return true;
  if (!needsCue && a.isQuoted && b.isQuoted) return true;
  const isNamedApart = (one: Operand, other: Operand): boolean =>
    one.shared.some((term) => (isSpecific(term) || isDate(term)) && !other.shared.includes(term));
  return isNamedApart(a, b) && isNamedApart(b, a) && (!needsCue || isCurrency(quantity.dimension));
}

function isSurcharge(price: Operand, added: Operand): boolean {
  const isExtra = hasTerm(added.binding.about, ":extra", ":rise");
  return isExtra && price.shared.length > 0 && added.shared.length > 0;
}

const share: Step = (a, b, { quantity, says, needsCue }) => {
  const isPart =
    a.quantity.dimension === b.quantity.dimension &&
    a.quantity.dimension !== "percent" &&
    a.quantity.value < b.quantity.value;
  const isRelated =
    a.fact.record === b.fact.record ||
    ((a.shared.length > 0 || a.isQuoted) &&
      (b.shared.length > 0 || b.isQuoted || a.fact.setting.block === b.fact.setting.block));
  const isSeries = timeOf(a) !== undefined && timeOf(b) !== undefined && timeOf(a) !== timeOf(b);
  if (quantity.dimension !== "percent" || !isPart || !isRelated || isSeries || says(":rise", ":fall", ":save"))
    return undefined;
  if (needsCue && a.fact !== b.fact) return undefined;
  return { value: (100 * a.quantity.value) / b.quantity.value, working: `100 × ${shownAs(a)} ÷ ${shownAs(b)}` };
};

/** If 20 of 50 sites passed, 60% did not. */
const restOfShare: Step = (a, b, wanted) => {
  const part = a.fact === b.fact && !wanted.needsCue ? share(a, b, wanted) : undefined;
  return part && { value: 100 - part.value, working: `100 − ${part.working}`, isFigureOnly: true };
};

/** "20 grants of $2,000 each". */
function isEachOf({ binding: amount }: Operand, { binding: count }: Operand): boolean {
  const { tokens } = amount.part;
  const at = tokens.indexOf(amount.token);
  return count.part === amount.part && count.token.start < amount.token.start && is(tokens[at - 1], "of");
}

const product: Step = (a, b, { quantity, needsCue }) => {
  const isCount =
    !b.quantity.dimension || (b.quantity.dimension === "duration" && b.quantity.unitSize === a.quantity.per);
  const isRelated = (a.fact.record === b.fact.record && !needsCue) || (a.isQuoted && b.isQuoted) || isEachOf(a, b);
  const times = b.quantity.value / b.quantity.unitSize;
  if (!quantity.dimension || a.quantity.dimension !== quantity.dimension || !isCount || !isRelated || times === 1)
    return undefined;
  return { value: a.quantity.value * times, working: `${shownAs(a)} × ${shown(times)}` };
};

/** So many per cent of an amount, or off it. */
function percentOf(isRest: boolean): Step {
  return (a, b, { quantity }) => {
    const isRelated =
      (a.fact.record === b.fact.record && !isRest) ||
      ((a.shared.length > 0 || a.isQuoted) &&
        (b.isQuoted || b.shared.some((term) => isSpecific(term) && !a.shared.includes(term))));
    if (
      b.quantity.dimension !== "percent" ||
      a.quantity.dimension !== quantity.dimension ||
      quantity.dimension === "percent" ||
      !isRelated
    )
      return undefined;
    const part = isRest ? 1 - b.quantity.value / 100 : b.quantity.value / 100;
    return { value: a.quantity.value * part, working: `${shownAs(a)} × ${shown(part)}`, explains: [":save"] };
  };
}

const each: Step = (a, b, { quantity, binding }) => {
  const { tokens } = binding.part;
  const following = tokens.slice(tokens.indexOf(binding.token) + 1, tokens.indexOf(binding.token) + 4);
  const isEach =
    hasTag(tokens, "average") ||
    following.some((token) => is(token, "per") && !is(token, "indefinite", "definite", "in"));
  const isRelated =
    a.fact.record === b.fact.record || ((a.shared.length > 0 || a.isQuoted) && (b.shared.length > 0 || b.isQuoted));
  const isDivisor =
    !b.quantity.dimension &&
    b.quantity.value > 1 &&
    !binding.part.terms.some(({ term }) => term === b.binding.token.term);
  const isOtherRate = !!quantity.per && !!a.quantity.per && quantity.per !== a.quantity.per;
  if (a.quantity.dimension !== quantity.dimension || isOtherRate || !isDivisor || !isEach || !isRelated)
    return undefined;
  return { value: a.quantity.value / b.quantity.value, working: `${shownAs(a)} ÷ ${shownAs(b)}` };
};

const STEPS: readonly Step[] = [
  difference,
  percentChange,
  ratio,
  sum,
  share,
  restOfShare,
  product,
  percentOf(false),
  percentOf(true),
  each,
];

/** A claim about 2025 is not explained by the figures of other years. */
function fitsDates(a: Operand, b: Operand, { binding }: Wanted): boolean {
  if (!a.binding.about.some(isDate) || !b.binding.about.some(isDate)) return true;
  return binding.about
    .filter(({ term }) => /^@\d{4}$/.test(term))
    .every((year) => a.shared.includes(year) || b.shared.includes(year));
}

export function* sumsOfTwo(operands: readonly Operand[], wanted: Wanted): Generator<Sum> {
  for (const a of operands) {
    for (const b of operands) {
      if (a === b || !fitsDates(a, b, wanted)) continue;
      for (const step of STEPS) {
        const result = step(a, b, wanted);
        if (result) yield { ...result, from: [a, b] };
      }
    }
  }
}
