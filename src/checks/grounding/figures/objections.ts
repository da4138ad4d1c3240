import type { Quantity } from "../../figures/figure.ts";
import type { Binding } from "../../statements/bindings.ts";
import { rangeEndAfter } from "../../statements/figure-phrases.ts";
import { namesOf } from "../../statements/names.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, isQuantity } from "../../statements/token.ts";
import type { Candidate, Objection } from "../candidate.ts";
import type { Account } from "./account.ts";
import type { Fit } from "./affinity.ts";
import { isFigureOfSpeech, needsSource } from "./needs-source.ts";
import { isSumOfNeighbours, mayBeWorkedOut } from "./worked-examples.ts";

const MAX_LISTED = 12;
const DIGITS = /\d(?:[\d.,\u00A0\u202F ]*\d)?/;

/** The error, if any, for a figure that a fact contradicts or that none gives. */
export function objectionTo(binding: Binding, account: Account, candidate: Candidate): Objection[] {
  const { statement } = candidate;
  const { start, end, polarity } = binding.token;
  if (account.kind === "given" || account.kind === "derived" || isFigureOfSpeech(binding, statement)) return [];
  // "We do not have 500 shops" gives no figure.
  if (polarity === "denied" && binding.figure.kind === "quantity" && hasTag(binding.part.tokens, "not")) return [];
  // A figure that some fact gives to something else was mixed up, not worked out.
  if (!(account.kind === "contradicted" && account.isMixedUp) && mayBeWorkedOut(binding, candidate)) return [];
  if (account.kind === "contradicted") {
    if (isRoundingOf(binding, account.fit.binding) || isRestOf(binding, account.fit.binding)) return [];
    if (!account.isMixedUp && isExactShare(binding) && isSumOfNeighbours(binding, candidate)) return [];
    const fix = account.isOnlyValue ? correctionOf(binding, account.fit, statement) : undefined;
    return [
      { start, end, rule: "number", fact: account.fit.fact, problem: "is not what the facts give for this", fix },
    ];
  }
  if (!needsSource(binding, candidate) || mayCountAList(binding, candidate) || isSumOfNeighbours(binding, candidate))
    return [];
  // A range is one fault.
  const { tokens } = statement;
  const other = rangeEndAfter(tokens, tokens.indexOf(binding.token));
  const problem = isQuantity(binding.token)
    ? "matches no figure for the same thing in the brief or its sources"
    : "is not given for this in the brief or its sources";
  return [
    {
      start,
      end: other && !candidate.grounds.library.knows(other.term ?? "") ? other.end : end,
      rule: "number",
      problem: `${problem}. Use a figure from the brief, add a source for it, or remove it`,
    },
  ];
}

function isExactShare({ figure }: Binding): boolean {
  return figure.kind === "quantity" && figure.dimension === "percent" && !figure.bound;
}

/** 1,500 for 1,480 is not exact, and not an error either. */
function isRoundingOf({ figure: claimed }: Binding, { figure: stated }: Binding): boolean {
  if (claimed.kind !== "quantity" || stated.kind !== "quantity" || claimed.dimension || claimed.bound) return false;
  return claimed.value % 100 === 0 && Math.abs(claimed.value - stated.value) <= stated.value * 0.02;
}

/** "Only 3% had damage", where "97% had none". */
function isRestOf(claim: Binding, stated: Binding): boolean {
  const percentOf = ({ figure }: Binding): number =>
    figure.kind === "quantity" && figure.dimension === "percent" ? figure.value : 0;
  const isNegative = ({ part }: Binding): boolean => hasTag(part.clause.tokens, "not", "without");
  return percentOf(claim) + percentOf(stated) === 100 && isNegative(claim) !== isNegative(stated);
}

/** "Our three plans", where a table has three rows, or the draft goes on to list three. */
function mayCountAList({ figure, counts }: Binding, { near, statement, grounds }: Candidate): boolean {
  if (figure.kind !== "quantity" || figure.dimension || figure.value > MAX_LISTED) return false;
  const rows = counts
    .flatMap(({ term }) => grounds.library.having(term, MAX_LISTED))
    .map(({ setting }) => setting.listLength);
  const sizesOf = ({ setting, tokens, clauses }: Statement): number[] => [
    setting.listLength,
    namesOf(tokens).length,
    ...clauses.map(({ parts }) => parts.length),
  ];
  const listed = statement.sentence.text.includes(":") ? [statement.parts.length - 1, ...sizesOf(statement)] : [];
  return [
    ...listed,
    ...rows,
    statement.setting.listBelow,
    ...near.slice(0, 4).flatMap((fact) => sizesOf(fact.statement)),
  ].includes(figure.value);
}

/** The fact's value, written as the draft writes its own. */
function correctionOf(claim: Binding, { fact, binding }: Fit, statement: Statement): string | undefined {
  if (claim.token.place || binding.token.place || fact.language !== statement.language) return undefined;
  const written = statement.written(claim.token);
  const right = fact.statement.written(binding.token);
  if (claim.figure.kind === "quantity" && binding.figure.kind === "quantity")
    return correctedAmount(written, claim.figure, right, binding.figure);
  const isYearAlone = (text: string): boolean => /^\d{4}$/.test(text);
  if (isYearAlone(written)) return /\d{4}/.exec(right)?.[0];
  return isYearAlone(right) ? undefined : right;
}

/** Only the digits change where they can. A bound that the other lacks leaves no one right value. */
function correctedAmount(written: string, claimed: Quantity, right: string, stated: Quantity): string | undefined {
  const isSameBound = claimed.bound === stated.bound || (claimed.bound === "starting" && !stated.bound);
  if (!isSameBound || claimed.spelling === "loose") return undefined;
  const digits = plainDigitsOf(right, stated);
  if (digits && claimed.unitSize === stated.unitSize && plainDigitsOf(written, claimed))
    return written.replace(DIGITS, () => digits);
  // "A 30-day trial" cannot become "a 14 days trial".
  return written.includes("-") === right.includes("-") ? right : undefined;
}

/** The digits of an amount, if no "million" or "k" scales them. */
function plainDigitsOf(written: string, { value, unitSize }: Quantity): string | undefined {
  const digits = DIGITS.exec(written)?.[0];
  const scale = value / unitSize / Number(digits?.replace(/\D/g, ""));
  return Math.round(Math.log10(scale)) <= 0 ? digits : undefined;
}
