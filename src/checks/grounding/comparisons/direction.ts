import { isCurrency } from "../../figures/units.ts";
import { hasTag, isQuantity, isSpecific, type Term } from "../../statements/token.ts";
import type { Comparison, Objection } from "../candidate.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, clausesOfFact, plainClauses } from "./plainly.ts";

const OPPOSITES: ReadonlyMap<string, string> = new Map([
  [":rise", ":fall"],
  [":fall", ":rise"],
]);

function isMoney({ figure }: Term): boolean {
  return figure?.kind === "quantity" && isCurrency(figure.dimension) && !figure.bound;
}

/** The claim has a rise where a fact has a fall, or calls free what a fact puts a price on. */
export const direction: Comparison = (candidate) =>
  plainClauses(candidate).flatMap(({ clause, terms }): Objection[] => {
    const word = terms.find(({ term }) => OPPOSITES.has(term) || term === ":free");
    if (!word || hasTag(clause.tokens, "not", "without")) return [];
    const part = clause.parts.find((each) => each.terms.includes(word));
    const said = (part?.terms ?? []).filter(
      (term) => term !== word && ((isSpecific(term) && !isLight(term)) || isQuantity(term)),
    );
    if (said.length === 0 || (word.term === ":free" && terms.some(isQuantity))) return [];
    for (const fact of candidate.near.slice(0, 3)) {
      for (const { terms: given } of clausesOfFact(fact)) {
        const isSameMatter =
          said.every((term) => includesTerm(given, term) || fact.statement.antecedent.terms.includes(term.term)) &&
          !includesTerm(fact.statement.terms, word);
        const isOpposite =
          word.term === ":free"
            ? given.some(isMoney) && !given.some(({ term }) => /^:(?:save|donate|fund)$/.test(term))
            : said.length > 1 && given.some(({ term }) => term === OPPOSITES.get(word.term));
        if (isSameMatter && isOpposite && !said.some((term) => affirming([term, word], candidate)))
          return [
            { start: word.start, end: word.end, rule: "claim", fact, problem: "is the opposite of what the facts say" },
          ];
      }
    }
    return [];
  });
