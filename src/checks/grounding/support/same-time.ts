import { isPast, standingOf } from "../../statements/standing.ts";
import { hasTag, hasTerm, isDate, isQuantity, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { type Agreement, pairsOf } from "./agreement.ts";

function tellsOfABeginning(tokens: readonly Token[]): boolean {
  return hasTerm(tokens, ":start", ":found", ":open");
}

/** What is over or only planned does not support a claim about today, nor the other way round. */
export function sameTime({ part, fact, clause, covered }: Agreement, { statement, grounds }: Candidate): boolean {
  const { tokens } = part.clause;
  const claimed = standingOf(part.clause, statement, grounds.today);
  const stated = standingOf(clause, fact.statement, grounds.today);
  const isDated = [...covered.keys()].some(isDate);
  const isDenial = part.terms.some(({ polarity }) => polarity === "denied");
  const isDone = isPast(tokens) || hasTag(tokens, "now");
  if (stated === "lapsed")
    return claimed === "lapsed" || isDenial || (isPast(tokens) && !hasTag(tokens, "now", "verb"));
  if (claimed === "lapsed") return false;
  if (stated === "planned" || stated === "intended") return claimed !== "current" || (isDated && !isDone);
  if (stated === "scheduled") return claimed !== "current" || (!isDone && (isDated || !tellsOfABeginning(tokens)));
  if (stated === "expected") return !isPast(tokens);
  if (claimed === "planned" || claimed === "intended")
    return hasTag(fact.statement.tokens, "planned", "aim") || isDated;
  // "You could save £5" gives the £5, but "86% would return" does not say that they did.
  const isHedgeDropped = hasTag(clause.tokens, "maybe") && !hasTag(tokens, "maybe");
  if (isHedgeDropped && (!part.terms.some(isQuantity) || hasTag(tokens, "now"))) return false;
  // "Worked as a pilot" does not say "is a pilot".
  const wasOnce = isPast(clause.tokens) && !tellsOfABeginning(clause.tokens);
  const isStill = !isPast(tokens) && (hasTag(tokens, "now", "is") || hasTerm(tokens, ":work"));
  return !(wasOnce && isStill && !part.terms.some((term) => term.figure || term.isPastForm));
}

/** "Since 2006" is not "in 2006", unless that is when something began. */
export function sameSpan(agreement: Agreement): boolean {
  const { part, clause } = agreement;
  const isSince = (tokens: readonly Token[], date: Token): boolean => {
    const at = tokens.indexOf(date);
    return hasTag(tokens.slice(Math.max(0, at - 2), Math.max(0, at)), "since");
  };
  const dates = pairsOf(agreement).filter(({ claimed }) => isDate(claimed));
  return (
    tellsOfABeginning(clause.tokens) ||
    dates.every(({ claimed, stated }) => isSince(part.tokens, claimed) === isSince(clause.tokens, stated))
  );
}
