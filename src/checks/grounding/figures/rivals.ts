import type { Fact } from "../../facts/fact.ts";
import { momentHolds, periodOf } from "../../figures/figure.ts";
import { isCurrency } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import { isConditional } from "../../statements/clauses.ts";
import { hasTag, hasTerm, is, isDate, isSpecific } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { includesTerm } from "../terms.ts";
import { countsAgree, type Fit } from "./affinity.ts";
import { isThreshold } from "./matches.ts";

/** Two measures further apart than this, such as ten minutes and a week, are of different things. */
const MAX_RATIO = 24;
/** Two figures whose scores are this close fit a claim equally well. */
const SAME_FIT = 0.3;

/** Whether a different figure could be the right one for the claim. */
export function canRival(claim: Binding, { binding, fact, shared, isTopic }: Fit, candidate: Candidate): boolean {
  const claimed = claim.figure;
  const stated = binding.figure;
  if (fact.statement.isQuoted(binding.token) || (shared.length === 0 && !isTopic)) return false;
  if (claimed.kind === "time") return !hasTag(claim.about, "weekday") && (claim.end === binding.end || !claim.end);
  // "In 2025" is no rival of "3 March 2025", which only says more.
  if (claimed.kind !== "quantity")
    return stated.kind === "date" && !momentHolds(stated, claimed) && sharesAField(claimed.readings, stated.readings);
  if (stated.kind !== "quantity" || stated.spelling === "loose" || isConditional(binding.part.clause)) return false;
  if (claimed.per && claimed.per !== stated.per && (stated.per || claimed.dimension === "duration")) return false;
  // What must be spent to get something is no price.
  if (isThreshold(binding) && !claimed.bound && !hasTerm(claim.part.terms, ":free")) return false;
  // "Over 300" does not rule out 340.
  const isAllowedFor = stated.bound === "over" && claimed.value > stated.value && claimed.value < stated.value * 1.5;
  if (isAllowedFor && !isThreshold(binding)) return false;
  if (claimed.dimension === "percent" || isCurrency(claimed.dimension)) return true;
  const isAlikeInSize = Math.max(claimed.value / stated.value, stated.value / claimed.value) <= MAX_RATIO;
  // "5,200 hours" of work are no length of time to set against "two years".
  const isTally =
    stated.dimension === "duration" && stated.value / stated.unitSize > 400 && claimed.unitSize > stated.unitSize;
  if (claimed.dimension) return isAlikeInSize && !isTally;
  // "At least one" counts nothing in particular.
  if (stated.value === 1 && stated.bound) return false;
  // "Clients with up to 50 staff" says nothing against a team of 14.
  if (stated.bound === "under" && !claimed.bound && claimed.value < stated.value) return false;
  // A cell counts what its row names only where the columns are plans: "Guest passes: 2" counts no members.
  const column = binding.counts.filter(({ place }) => place === "column");
  if (column.length > 0 && !isAlikeInSize && !column.some((term) => includesTerm(claim.about, term))) return false;
  if (claim.counts.length > 0) return countsAgree(claim, binding, candidate) && !countsTwoKinds(claim, fact);
  return shared.some(isSpecific) && isAlikeInSize;
}

/** "580 shippers and brokers" is no count of the shippers alone. */
export function countsTwoKinds({ part }: Binding, { statement }: Fact): boolean {
  const [and, noun] = part.clause.parts[part.clause.parts.indexOf(part) + 1]?.tokens ?? [];
  return is(and, "and") && statement.bindings.some(({ counts }) => counts.some(({ term }) => term === noun?.term));
}

/** A year cannot contradict a month. */
function sharesAField([claimed = ""]: readonly string[], [stated = ""]: readonly string[]): boolean {
  return (/^\d/.test(claimed) && /^\d/.test(stated)) || (claimed.includes("-") && stated.includes("-"));
}

/** Whether a rival that fits as well is still no reason for doubt. "Plans start at $59" means the lowest of several. */
export function givesWay(rival: Fit, match: Fit, { figure, end }: Binding): boolean {
  const other = rival.binding.figure;
  const own = match.binding.figure;
  if (figure.kind !== "quantity" || other.kind !== "quantity" || own.kind !== "quantity")
    return match.fact === rival.fact || rival.score === match.score;
  if (figure.bound === "starting" || end === "from") return other.value > own.value || match.binding.end === "from";
  if (end === "to") return other.value < own.value || match.binding.end === "to";
  return rival.score <= match.score + SAME_FIT && latestDateOf(rival) > 0 && latestDateOf(match) > latestDateOf(rival);
}

function latestDateOf({ binding }: Fit): number {
  const ends = binding.about.map(({ figure }) => (figure?.kind === "date" ? periodOf(figure)?.end : undefined));
  return Math.max(0, ...ends.filter((end) => end !== undefined));
}

/** A figure for an earlier year does not support a claim that gives no year. */
export function isStale(match: Fit, rivals: readonly Fit[], claim: Binding): boolean {
  const date = latestDateOf(match);
  const isUndatedAmount = claim.figure.kind === "quantity" && !claim.about.some(isDate);
  if (date === 0 || !isUndatedAmount || hasTag(match.binding.part.tokens, "since")) return false;
  return rivals.some((rival) => latestDateOf(rival) > date && rival.score >= match.score - SAME_FIT);
}
