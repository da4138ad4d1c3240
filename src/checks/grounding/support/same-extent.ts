import { hasTag, is, isQuantity, isTerm, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isShare, universalIn } from "../extents.ts";
import { includesTerm } from "../terms.ts";
import { type Agreement, usedTokens } from "./agreement.ts";

/** Some is not all, and a fact that does not say "only" does not support "only". */
export function sameExtent(agreement: Agreement, { statement }: Candidate): boolean {
  const { part, clause } = agreement;
  const used = usedTokens(agreement);
  const hasFigure = part.terms.some(isQuantity);
  const all = universalIn(part.tokens);
  if (all && !hasTag(clause.tokens, "all")) {
    // "Subscriptions include delivery" is said of every subscription.
    const noun = part.tokens.slice(part.tokens.indexOf(all)).find(isTerm);
    const isGeneral =
      is(noun, "weekday") ||
      (!!noun && clause.tokens.find((token) => isTerm(token) || is(token, "we"))?.term === noun.term);
    if (
      !isGeneral ||
      hasTag(clause.tokens, "some", "only", "if") ||
      (!hasFigure && used.some(isQuantity) && !is(noun, "weekday"))
    )
      return false;
  }
  // "The first Saturday of each month" is not every Saturday.
  if (
    all &&
    used.some(
      (token, index) =>
        is(token, "weekday") &&
        /^:(?:first|second|third|last)$/.test(used[index - 1]?.term ?? "") &&
        !includesTerm(part.terms, used[index - 1] as Term),
    )
  )
    return false;
  if (all && used.some((_, index) => isShare(used, index))) return false;
  const isHedged = hasTag(statement.tokens, "some", "average");
  if (hasTag(used, "some") && !isHedged && (!hasFigure || hasTag(clause.tokens.slice(0, 2), "some"))) return false;
  if (hasTag(part.tokens, "most") && !hasTag(used, "most", "all") && !hasFigure) return false;
  const narrows = part.tokens.some(
    (token, index) => is(token, "only") && !part.tokens.slice(index + 1, index + 3).some(isQuantity),
  );
  if (narrows && !hasTag(clause.tokens, "only")) return false;
  // "71% of clinics book online" does not say that clinics do.
  return hasFigure || isHedged || !used.some((_, index) => isShare(used, index));
}
