import type { Fact } from "../../facts/fact.ts";
import { isCurrency } from "../../figures/units.ts";
import { hasTag, isDate, isQuantity, isSpecific, spanOf, type Term } from "../../statements/token.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, clausesOfFact, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 3;
const OPPOSITES: ReadonlyMap<string, string> = new Map([
  [":rise", ":fall"],
  [":fall", ":rise"],
]);
/** Beside these, an amount of money is not a price. */
const NO_PRICE = new Set([":save", ":donate", ":fund"]);

/** The claim has a rise where a fact has a fall, or calls free what a fact puts a price on. */
export const direction = ofEachClause(({ clause, terms }, candidate) => {
  const word = terms.find(({ term }) => term === ":free" || OPPOSITES.has(term));
  if (!word || hasTag(clause.tokens, "not", "without")) return undefined;
  const beside = clause.parts.find((part) => part.terms.includes(word))?.terms ?? [];
  const matter = beside.filter((term) => term !== word && ((isSpecific(term) && !isLight(term)) || isQuantity(term)));
  const isPinned = matter.length > 1 || (matter.length > 0 && beside.some(isDate));
  const isPlain = word.term === ":free" ? matter.length > 0 && !terms.some(isQuantity) : isPinned;
  if (!isPlain) return undefined;
  const pinned = [...matter, ...beside.filter(isDate)];
  const fact = candidate.near.slice(0, NEAREST_TRIED).find((near) => saysTheOpposite(near, word, pinned));
  if (!fact || matter.some((term) => affirming([term, word], candidate))) return undefined;
  return { ...spanOf([word]), rule: "claim", fact, problem: "is the opposite of what the facts say" };
});

function saysTheOpposite(fact: Fact, word: Term, matter: readonly Term[]): boolean {
  const { antecedent, terms: all } = fact.statement;
  if (includesTerm(all, word)) return false;
  return clausesOfFact(fact).some(({ terms }) => {
    const isSameMatter = matter.every((term) => includesTerm(terms, term) || antecedent.terms.includes(term.term));
    const isOpposite =
      word.term === ":free" ? givesAPrice(terms) : terms.some(({ term }) => term === OPPOSITES.get(word.term));
    return isSameMatter && isOpposite;
  });
}

function givesAPrice(terms: readonly Term[]): boolean {
  const hasAmount = terms.some(
    ({ figure }) => figure?.kind === "quantity" && isCurrency(figure.dimension) && !figure.bound,
  );
  return hasAmount && !terms.some(({ term }) => NO_PRICE.has(term));
}
