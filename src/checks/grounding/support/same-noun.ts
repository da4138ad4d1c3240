import { is, isSpecific, subjectTermsOf, type Term, type Token } from "../../statements/token.ts";
import { describesAnother, isLight } from "../terms.ts";
import { type Agreement, pairsOf } from "./agreement.ts";

/** A word that describes another noun in the fact supports nothing: an "online test" is no "online class". */
export function sameNoun(agreement: Agreement): boolean {
  const { part, fact, clause, covered } = agreement;
  const subject = subjectTermsOf(part.tokens).at(-1);
  return pairsOf(agreement).every(({ claimed, stated }) => {
    if (claimed.isName || !describesAnother(stated, fact.statement, part.terms)) return true;
    // "Repairs are free" does not follow from "teaches a free repair class".
    if (claimed === subject) return !isInAnObject(stated, clause.tokens);
    const noun = part.tokens[part.tokens.indexOf(claimed) + 1];
    return noun?.gap !== " " || !isSpecific(noun) || isLight(noun) || !!covered.get(noun);
  });
}

function isInAnObject(term: Term, tokens: readonly Token[]): boolean {
  const opener = tokens.slice(0, tokens.indexOf(term)).findLastIndex((token) => !token.term);
  return opener > 0 && is(tokens[opener], "indefinite");
}
