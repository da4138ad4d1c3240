import { type Binding, dimensionOf } from "../../statements/bindings.ts";
import { is, isQuantity, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { includesTerm } from "../terms.ts";
import { type Agreement, pairsOf, usedTerms } from "./agreement.ts";

/** The same number is not enough. It must measure what it measures in the fact. */
export function sameFigure(agreement: Agreement, { statement }: Candidate): boolean {
  if (!agreement.part.terms.some(isQuantity)) return true;
  if (dropsAShare(agreement)) return false;
  return pairsOf(agreement).every(({ claimed, stated }) => {
    const claim = statement.bindings.find(({ token }) => token === claimed);
    const given = agreement.fact.statement.bindings.find(({ token }) => token === stated);
    if (!claim || !given || !isQuantity(claimed)) return true;
    return !countsAnother(claim, given, agreement) && !dropsAChange(claim, given) && !dropsAnOr(claim, given);
  });
}

/** "Of 410 customers, 92% were happy" does not say that 410 were. */
function dropsAShare(agreement: Agreement): boolean {
  const stated = pairsOf(agreement).map((pair) => pair.stated);
  const isShare = ({ figure }: Term): boolean =>
    figure?.kind === "quantity" && figure.dimension === "percent" && figure.value < 100;
  const share = usedTerms(agreement).find((term) => isShare(term) && !stated.includes(term));
  if (!share) return false;
  const part = agreement.clause.parts.find(({ tokens }) => tokens.includes(share));
  const saidOfShare = part?.terms.filter((term) => term.start > share.start && stated.includes(term)) ?? [];
  return saidOfShare.length > 0 && !saidOfShare.some(isQuantity);
}

/** "It shipped 210,000 discs, and 96% of orders were on time" does not count orders. */
function countsAnother(claim: Binding, given: Binding, { covered, part, fact }: Agreement): boolean {
  const noun = claim.counts.at(-1);
  const own = given.counts.at(-1);
  if (!noun || !own || !isSpecific(noun) || !isSpecific(own) || includesTerm(part.terms, own)) return false;
  const stated = covered.get(noun);
  if (!stated || given.counts.includes(stated)) return false;
  const isLater = stated.start > given.token.start && !given.part.terms.includes(stated);
  const isAnothers = ({ counts, part: other }: Binding): boolean => other === given.part && counts.includes(stated);
  return isLater || (!!dimensionOf(given) && fact.statement.bindings.some(isAnothers));
}

/** "30% less fuel" is not "30% of the fuel". */
function dropsAChange(claim: Binding, { part, token }: Binding): boolean {
  const isChange = (term: string | undefined): boolean => term === ":rise" || term === ":fall" || term === ":save";
  const next = part.tokens[part.tokens.indexOf(token) + 1];
  const describesNoun = claim.counts.length > 0 && !dimensionOf(claim) && /ing$/.test(next?.form ?? "");
  return isChange(next?.term) && !describesNoun && !claim.part.clause.tokens.some(({ term }) => isChange(term));
}

/** "88% said good or excellent" is not "88% said excellent". */
function dropsAnOr(claim: Binding, { part, figure }: Binding): boolean {
  if (figure.kind !== "quantity" || figure.dimension !== "percent") return false;
  const next = part.clause.parts[part.clause.parts.indexOf(part) + 1];
  const isAlternative = !!next && is(next.tokens[0], "or") && !next.terms.some(isQuantity);
  return isAlternative && !claim.part.clause.tokens.some((token) => is(token, "or"));
}
