import { markDenials } from "./denials.ts";
import { opensValue, RANGE_GAP } from "./figure-phrases.ts";
import type { Standing } from "./standing.ts";
import {
  hasTag,
  hasVerb,
  is,
  isDate,
  isQuantity,
  isSpecific,
  isTerm,
  opensWithSubject,
  type Term,
  type Token,
} from "./token.ts";

/** A stretch between commas or conjunctions: one item of a list, or one thing said. */
export interface Part {
  tokens: Token[];
  terms: Term[];
  clause: Clause;
}

/** Parts that share a verb, and so a tense and a mood. */
export interface Clause {
  tokens: Token[];
  parts: Part[];
  /** Kept by `standingOf` for the day that it was judged on. */
  judged: { today: number; standing: Standing } | undefined;
}

const PART_BREAK = /[,;:()|→•·—–]|\s[-/]\s|\p{Extended_Pictographic}/u;
const CLAUSE_BREAK = /[;|—]|\s[-–]\s/;

/** Splits a sentence's tokens, and marks those that it denies. */
export function clausesOf(tokens: readonly Token[]): Clause[] {
  const clauses: Clause[] = [];
  for (const run of joinDependent(runsOf(tokens))) {
    let clause = clauses.at(-1);
    if (!clause || opensClause(run, clause)) {
      clause = { tokens: [], parts: [], judged: undefined };
      clauses.push(clause);
    }
    clause.tokens.push(...run);
    clause.parts.push({ tokens: run, terms: run.filter(isTerm), clause });
  }
  if (!hasTag(tokens, "not", "without", "opposite", "lapsed")) return clauses;
  for (const clause of clauses) {
    markDenials(clause.parts);
    for (const part of clause.parts.slice(1)) markFormer(part);
  }
  return clauses;
}

/** In "Ida, a retired nurse, founded it", only the nursing is over. */
function markFormer({ tokens, terms }: Part): void {
  const [article, word] = tokens;
  if (!word || !is(article, "indefinite") || !is(word, "lapsed") || hasVerb(tokens)) return;
  word.tags = ["filler"];
  for (const term of terms) term.polarity = "unclear";
}

export function partsOf(clauses: readonly Clause[]): Part[] {
  const parts: Part[] = [];
  for (const clause of clauses) parts.push(...clause.parts);
  return parts;
}

export function isConditional({ tokens }: Clause): boolean {
  return hasTag(tokens.slice(0, 2), "if");
}

function runsOf(tokens: readonly Token[]): Token[][] {
  const runs: Token[][] = [];
  tokens.forEach((token, index) => {
    const run = runs.at(-1);
    if (!run || (breaksAt(tokens, index) && !isBareJoin(run))) runs.push([token]);
    else run.push(token);
  });
  return runs;
}

function isBareJoin(run: readonly Token[]): boolean {
  return run.every((token) => is(token, "and", "or", "but"));
}

function breaksAt(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index] as Token;
  if (token.gap === " " && !is(token, "and", "or", "but", "without", "contrast", "if")) return false;
  const previous = tokens[index - 1];
  const isJoin = is(token, "and", "or");
  if (!isJoin && !PART_BREAK.test(token.gap) && !is(token, "but", "without", "contrast", "if")) return false;
  const following = isJoin ? tokens[index + 1] : token;
  const nextDay = is(following, "definite") ? tokens[index + (isJoin ? 2 : 1)] : following;
  const isDayList = is(previous, "weekday") && is(nextDay, "weekday");
  const isRangeLink = isJoin ? is(tokens[index - 2], "from") : RANGE_GAP.test(token.gap);
  const isRange = isRangeLink && !!previous?.figure && previous.figure.kind === following?.figure?.kind;
  // What a key, a row or a column names belongs with the value that follows it.
  const isLabelled = !!token.place || !!previous?.place || opensValue(tokens, index);
  return !isDayList && !isRange && !isLabelled;
}

/** Some stretches say nothing alone: "In 2025," before a clause, and a date or a bare price after one. */
function joinDependent(runs: Token[][]): Token[][] {
  if (runs.length === 1) return runs;
  const joined: Token[][] = [];
  let fronted: Token[] = [];
  runs.forEach((run, index) => {
    const previous = joined.at(-1);
    if (!previous && index < runs.length - 1 && isSetting(run)) fronted.push(...run);
    else if (previous && completes(run, previous)) previous.push(...run);
    else {
      joined.push(fronted.concat(run));
      fronted = [];
    }
  });
  return joined;
}

function isSetting(run: readonly Token[]): boolean {
  if (hasVerb(run) || run.some(isQuantity) || hasTag(run, "not", "if", "yes")) return false;
  const terms = run.filter(isTerm);
  const isOnlyWhen = terms.length > 0 && terms.every((term) => term.figure || is(term, "weekday"));
  return isOnlyWhen || is(run[0], "filler", "in", "since", "of");
}

function completes(run: readonly Token[], previous: readonly Token[]): boolean {
  const figures = run.filter(({ figure }) => figure);
  const [first] = run;
  if (
    figures.length === 0 ||
    run.some(isSpecific) ||
    hasVerb(run) ||
    is(first, "and", "or") ||
    CLAUSE_BREAK.test(first?.gap ?? "")
  )
    return false;
  return figures.every(isDate) ? !previous.some(isDate) : !previous.some(isQuantity) && figures.every(isQuantity);
}

function opensClause(run: readonly Token[], clause: Clause): boolean {
  const [first] = run;
  if (!first || CLAUSE_BREAK.test(first.gap) || hasTag(run.slice(0, 2), "if") || is(first, "but", "contrast"))
    return true;
  if (first.gap.includes("(")) return false;
  if (isConditional(clause) && /[,:]/.test(first.gap) && !is(first, "and", "or")) return true;
  if (first.gap.includes(":"))
    return (
      hasVerb(run) &&
      (hasVerb(clause.tokens) || hasTag(clause.tokens, "opinion") || clause.tokens.filter(isTerm).length > 3)
    );
  if (opensWithSubject(run) && is(first, "and")) return clause.tokens.some(isTerm);
  return hasVerb(run) && hasVerb(clause.tokens);
}
