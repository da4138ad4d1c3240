import { hasTag, is, isQuantity, isTerm, type Term, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isShare, universalIn } from "../extents.ts";
import { includesTerm, isOrdinal } from "../terms.ts";
import { type Agreement, usedTokens } from "./agreement.ts";

/** Some is not all, an average is no promise, and a fact that does not say "only" does not support "only". */
export function sameExtent(agreement: Agreement, { statement }: Candidate): boolean {
  const { part, clause, fact } = agreement;
  const used = usedTokens(agreement);
  const all = universalIn(part.tokens);
  if (all && !isSaidOfAll(all, agreement, used)) return false;
  // "No matter where" waves away whatever limit the fact sets.
  if (hasTag(statement.tokens, "contrast") && hasTag(fact.statement.tokens, "only", "if", "some", "without"))
    return false;
  if (narrows(part.tokens) && !hasTag(clause.tokens, "only")) return false;
  const hasFigure = part.terms.some(isQuantity);
  if (hasTag(part.tokens, "most") && !hasTag(used, "most", "all") && !hasFigure) return false;
  if (hasTag(statement.tokens, "some", "average")) return true;
  // "Usually 3 days" is not "at most 3 days".
  if (hasTag(used, "some") && hasTag(part.tokens, "under") && !hasTag(used, "under")) return false;
  if (hasFigure)
    return !hasTag(used, "average") && !(hasTag(used, "some") && hasTag(clause.tokens.slice(0, 2), "some"));
  // "71% of clinics book online" does not say that clinics do.
  return !hasTag(used, "some") && !hasShare(used);
}

/** The "only" of "only £5" narrows nothing. */
function narrows(tokens: readonly Token[]): boolean {
  return tokens.some((token, index) => is(token, "only") && !tokens.slice(index + 1, index + 3).some(isQuantity));
}

function hasShare(tokens: readonly Token[]): boolean {
  return tokens.some((_, index) => isShare(tokens, index));
}

function isSaidOfAll(all: Token, { part, clause }: Agreement, used: readonly Token[]): boolean {
  if (hasShare(used) || dropsAnOrdinal(part.terms, used)) return false;
  if (hasTag(clause.tokens, "all")) return true;
  if (hasTag(clause.tokens, "some", "only", "if")) return false;
  const noun = part.tokens.slice(part.tokens.indexOf(all)).find(isTerm);
  if (is(noun, "weekday")) return true;
  // "Subscriptions include delivery" is said of every subscription, as "12 subscriptions" is not.
  const subject = clause.tokens.find((token) => isTerm(token) || is(token, "we"));
  const isGeneral = !!noun && subject?.term === noun.term && (subject.form === noun.form || noun === part.terms[0]);
  return isGeneral && (part.terms.some(isQuantity) || !used.some(isQuantity));
}

/** "The first Saturday of each month" is not every Saturday. */
function dropsAnOrdinal(said: readonly Term[], used: readonly Token[]): boolean {
  return used.some(
    (token, index) => isTerm(token) && isOrdinal(token) && is(used[index + 1], "weekday") && !includesTerm(said, token),
  );
}
