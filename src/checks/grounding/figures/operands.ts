import { periodOf, type Quantity } from "../../figures/figure.ts";
import type { Binding } from "../../statements/bindings.ts";
import { isDate, isQuantity } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { type Fit, fitOf } from "./affinity.ts";

/** A quantity in a fact that a sum may start from. */
export interface Operand extends Fit {
  quantity: Quantity;
  /** The draft gives this figure too, in this sentence or just before. */
  isQuoted: boolean;
}

export interface Sum {
  value: number;
  /** The left side, as it is shown: "60 − 48". */
  working: string;
  from: readonly Pick<Fit, "fact">[];
  /** What the claim's own words multiply a fact by: the 4 of "four hours cost £60". */
  factor?: number;
  /** The claim's words that the sum itself makes true, such as "more". */
  explains?: readonly string[];
  /** The figure follows from the facts, but their words do not describe it: it is what they leave over, say. */
  isFigureOnly?: boolean;
}

/** The figure to be explained, and what its sentence says about how it was reached. */
export interface Wanted {
  quantity: Quantity;
  binding: Binding;
  candidate: Candidate;
  says: (...terms: string[]) => boolean;
  /** A fact seems to contradict it, so only a sum that the sentence plainly describes will do. */
  needsCue: boolean;
}

export const NEAREST_USED = 8;
const MAX_OPERANDS = 28;

export function shown(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function shownAs({ quantity }: Operand): string {
  return shown(quantity.value / quantity.unitSize);
}

/** When a figure was so, or which end of a change it is. */
export function timeOf({ binding }: Operand): number | undefined {
  const date = binding.about.find(isDate)?.figure;
  if (binding.end) return Number(binding.end === "to");
  return date?.kind === "date" ? periodOf(date)?.start : undefined;
}

export function operandsFor(claim: Binding, candidate: Candidate): Operand[] {
  const { statement, earlier, near, grounds } = candidate;
  const quoted = [statement, ...earlier]
    .flatMap(({ terms }) => terms)
    .filter((term) => isQuantity(term) && term !== claim.token);
  const holders = quoted.slice(0, 6).flatMap(({ term }) => grounds.library.having(term, 2));
  const ofPart = statement.parts.length > 1 ? grounds.library.nearest(claim.part.terms, statement, 2) : [];
  const nearest = [...new Set([...holders, ...near.slice(0, NEAREST_USED), ...ofPart])];
  // A change is from one row of a column to another, and the draft may name only one of them.
  const columns = nearest
    .filter(({ setting }) => setting.kind === "cell")
    .slice(0, 3)
    .flatMap((fact) => grounds.library.column(fact));
  const operands = [...new Set([...nearest, ...columns])].flatMap((fact) =>
    fact.statement.bindings.flatMap((binding): Operand[] => {
      const { figure, token } = binding;
      if (figure.kind !== "quantity" || figure.spelling === "loose" || token.polarity === "denied") return [];
      const isQuoted = quoted.some(({ term }) => term === token.term);
      return [{ ...fitOf(claim, fact, binding, candidate), quantity: figure, isQuoted }];
    }),
  );
  const related = operands.filter(({ shared, isQuoted, isTopic }) => isQuoted || isTopic || shared.length > 0);
  const isBeside = ({ fact }: Operand): boolean =>
    related.some((other) => other.fact === fact) || columns.includes(fact);
  return operands.filter(isBeside).slice(0, MAX_OPERANDS);
}
