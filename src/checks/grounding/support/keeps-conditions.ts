import { isConditional } from "../../statements/clauses.ts";
import { hasTerm, is, isMoney, isQuantity, isSpecific, isTerm, type Term, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { focusOfOnly } from "../extents.ts";
import { mentions } from "../subjects.ts";
import { type Agreement, pairsOf, usedTerms, usedTokens } from "./agreement.ts";

/** A claim that drops a fact's "only", "if", "over £30" or "up to" promises more than the fact does. */
export function keepsConditions(agreement: Agreement, candidate: Candidate): boolean {
  const { fact, clause, part } = agreement;
  const { clauses } = fact.statement;
  const focus = focusOfOnly(clause.tokens);
  if (focus.length > 0 && !mentions(candidate, focus)) return false;
  const at = clauses.indexOf(clause);
  const conditions = [clauses[at - 1], clauses[at + 1]].filter((other) => other && isConditional(other));
  if (conditions.some((other) => !mentions(candidate, other?.tokens.filter(isTerm) ?? []))) return false;
  if (isConditional(clause) && !isConditional(part.clause) && !part.terms.some(({ figure }) => figure)) return false;
  if (hasTerm(part.terms, ":free") && !keepsPrices(agreement, candidate)) return false;
  if (dropsWhatItIsPer(agreement, candidate) || dropsWhereItApplies(agreement, candidate)) return false;
  const provisos = usedTerms(agreement).filter((term) => term.term === ":proviso" || is(term, "lessening"));
  if (provisos.some((term) => !mentions(candidate, [term]))) return false;
  return pairsOf(agreement).every(
    ({ claimed, stated }) => keepsBound(claimed, stated) && isForEachOfTheSame(claimed, stated, agreement),
  );
}

/** "Free over £30" and "free in store, or £5 at home" do not say that all is free. */
function keepsPrices(agreement: Agreement, candidate: Candidate): boolean {
  const used = usedTerms(agreement);
  const limits = used.filter(({ figure }) => figure?.kind === "quantity" && figure.bound !== undefined);
  const priced = agreement.clause.parts.filter(({ terms }) => terms.some(isMoney) && !hasTerm(terms, ":free"));
  const isPriced = candidate.statement.terms.some(({ term }) =>
    priced.some(({ terms }) => terms.some((other) => other.term === term && !other.place)),
  );
  if (limits.length > 0 && !mentions(candidate, limits)) return false;
  if (priced.length === 0 || candidate.statement.terms.some(isMoney)) return true;
  // "Free for members, and £8 for others".
  const forWhom = used.slice(used.findIndex(({ term }) => term === ":free") + 1).filter(isSpecific);
  return !isPriced && (forWhom.length === 0 || mentions(candidate, forWhom));
}

/** "15% off the Standard plan" is not "15% off", and "welcome on the patio, but not inside" is not "welcome". */
function dropsWhereItApplies(agreement: Agreement, candidate: Candidate): boolean {
  const { clauses } = agreement.fact.statement;
  const next = clauses[clauses.indexOf(agreement.clause) + 1]?.tokens ?? [];
  const hasException = is(next[0], "but") && is(next[1], "not");
  const used = usedTerms(agreement);
  const covered = new Set(agreement.covered.values());
  const last = used.findLastIndex((term) => covered.has(term) && !term.place);
  const rest = used.slice(last + 1).filter(isSpecific);
  return (hasException || used[last]?.term === ":save") && rest.length > 0 && !mentions(candidate, rest);
}

/** "Emissions per jacket fell 18%" does not say that emissions did. */
function dropsWhatItIsPer(agreement: Agreement, candidate: Candidate): boolean {
  if (!agreement.part.terms.some(isQuantity)) return false;
  const used = usedTokens(agreement);
  return used.some((token, index) => {
    const noun = used[index + 1];
    const isPer = is(token, "per") && !is(token, "indefinite", "definite", "in", "all", "by");
    const isOfSomething = !!noun && isSpecific(noun) && !is(noun, "individual", "rate") && !noun.place;
    return isPer && isOfSomething && !isQuantity(used[index - 1]) && !mentions(candidate, [noun]);
  });
}

/** "£10 per couple" is not "£10 per person". */
function isForEachOfTheSame(claimed: Term, stated: Term, { part, clause }: Agreement): boolean {
  const sharer = (figure: Term, tokens: readonly Token[]): Token | undefined => {
    const [per, noun] = tokens.slice(tokens.indexOf(figure) + 1);
    return isQuantity(figure) && is(per, "per") && !is(per, "in", "definite") && noun?.term ? noun : undefined;
  };
  const own = sharer(claimed, part.tokens);
  const given = sharer(stated, clause.tokens);
  return !own || !given || own.term === given.term || [own, given].every((noun) => is(noun, "individual"));
}

function keepsBound({ figure: claimed }: Term, { figure: stated }: Term): boolean {
  if (claimed?.kind !== "quantity" || stated?.kind !== "quantity") return true;
  const isOpposite = [claimed.bound, stated.bound].sort().join() === "over,under";
  const isTightened =
    !claimed.bound && (stated.bound === "starting" || (stated.bound === "under" && !!stated.dimension));
  const isExceeded = claimed.bound === "over" && !stated.bound && claimed.value === stated.value;
  const isStretched = claimed.bound === "under" && stated.bound === "under" && claimed.value > stated.value;
  const isSameMeasure = claimed.dimension === stated.dimension && (!claimed.per || claimed.per === stated.per);
  // "At least 10 minutes early" is no rounding of "at least 30", as "over 300 shops" is of "over 340".
  const isLowered =
    claimed.bound === "over" &&
    stated.bound === "over" &&
    claimed.value < Math.min(stated.value, 100 * claimed.unitSize);
  return isSameMeasure && !isLowered && !isOpposite && !isTightened && !isExceeded && !isStretched;
}
