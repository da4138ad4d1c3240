import type { Part } from "../../statements/clauses.ts";
import { is, isSpecific, type Term, type Token } from "../../statements/token.ts";
import { includesTerm, isLight } from "../terms.ts";
import { type Agreement, pairsOf } from "./agreement.ts";

/** Where a fact pairs each thing with its own person or place, a claim may not take the name of one pair for the next. */
export function samePairing(agreement: Agreement): boolean {
  const { parts } = agreement.clause;
  const used = pairsOf(agreement).map(({ stated }) => stated);
  const isUsed = (term: Term): boolean => used.includes(term) && !term.place;
  return parts.every((first, index) => {
    const name = first.terms.find((term) => term.isName && isUsed(term));
    if (!name) return true;
    const later = parts.slice(index + 1).filter(({ terms }) => terms.some((term) => isUsed(term) && isThing(term)));
    if (parts.slice(0, index).some((part, at) => isPlacedElsewhere(part, parts.slice(at + 1, index), isUsed)))
      return false;
    return !later.some((part) => hasOwnPerson(part, first, name, agreement.part) || hasOwnPlace(part, first, name));
  });
}

function isThing(term: Term): boolean {
  return isSpecific(term) && !term.isName && (!isLight(term) || term.isPastForm);
}

/** "Ida runs the shop, Tom Reyes the bakery". */
function hasOwnPerson(part: Part, first: Part, name: Term, claim: Part): boolean {
  const opener = part.tokens.find((token) => !is(token, "and"));
  const opensWithName = !!opener?.isName && !includesTerm(claim.terms, opener as Term);
  return opensWithName && first.terms[0] === name && first.terms.some(isThing);
}

/** "Designed in Leeds and sewn at two factories". */
function hasOwnPlace({ tokens }: Part, first: Part, name: Term): boolean {
  const isPlace = saysWhere(first.tokens[first.tokens.indexOf(name) - 1]);
  const [and, verb, where, place] = tokens;
  return isPlace && is(and, "and") && !!verb?.term && saysWhere(where) && place?.figure?.kind !== "date";
}

/** The claim takes "designed" from "designed in Leeds", and its place from past the "sewn" that follows. */
function isPlacedElsewhere(
  { tokens, terms }: Part,
  between: readonly Part[],
  isUsed: (term: Term) => boolean,
): boolean {
  const at = tokens.findIndex((token, index) => token.isName && saysWhere(tokens[index - 1]));
  const verb = terms.find((term) => term === tokens[at - 2]);
  if (!verb || !isUsed(verb) || isUsed(tokens[at] as Term)) return false;
  return between.some((part) => part.terms.some(isThing) && !part.terms.some(isUsed));
}

function saysWhere(token: Token | undefined): boolean {
  return is(token, "in") || token?.form === "at";
}
