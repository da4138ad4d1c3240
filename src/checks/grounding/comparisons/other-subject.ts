import { hasTag, isSpecific, spanOf, type Term } from "../../statements/token.ts";
import type { Candidate, Comparison, Objection } from "../candidate.ts";
import { isAbout, mentions, subjectOf } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, plainClauses } from "./plainly.ts";

/** The claim gives one plan, model or place what the facts give only to another in the same table or paragraph. */
export const otherSubject: Comparison = (candidate) =>
  plainClauses(candidate).flatMap(({ clause, terms }): Objection[] => {
    if (hasTag(clause.tokens, "not", "without", "all") || clause.parts.length > 1 || terms.some(({ figure }) => figure))
      return [];
    for (const fact of candidate.near.slice(0, 3)) {
      const subject = subjectOf(fact.statement, candidate.grounds);
      if (
        subject.length === 0 ||
        mentions(candidate, subject) ||
        hasTag(fact.statement.tokens, "not", "without", "all")
      )
        continue;
      const said = terms.filter((term) => isSpecific(term) && !isLight(term) && !term.tags.has("slight"));
      const shared = said.filter((term) => includesTerm(fact.statement.terms, term));
      const [sibling, ...rest] = said
        .filter((term) => !isAbout(fact.statement, term))
        .sort((a, b) => Number(isSibling(b, fact, candidate)) - Number(isSibling(a, fact, candidate)));
      if (!sibling || rest.length > 1 || shared.length < 2 || !isSibling(sibling, fact, candidate)) continue;
      const isAlsoTrue = candidate.near.some(
        (other) =>
          other !== fact &&
          shared.every((term) => isAbout(other.statement, term)) &&
          other.statement.terms.every(({ polarity }) => polarity === "affirmed") &&
          other.setting.kind !== "heading",
      );
      const distinctive = shared.filter((term) => !affirming([sibling, term], candidate));
      if (!isAlsoTrue && distinctive.length > 0 && !inherits(sibling, subject, candidate))
        return [{ ...spanOf([sibling]), rule: "claim", fact, problem: "is not what the facts say this of" }];
    }
    return [];
  });

/** Whether a term is the subject of a fact beside this one. */
function isSibling({ term }: Term, { origin, setting }: Candidate["near"][number], { grounds }: Candidate): boolean {
  return grounds.library
    .having(term)
    .slice(0, 12)
    .some((other) => {
      const isBeside =
        other.origin === origin &&
        other.setting.headings.at(-1) === setting.headings.at(-1) &&
        other.setting.kind === setting.kind;
      return isBeside && subjectOf(other.statement, grounds).includes(term);
    });
}

/** "Everything in Core" gives one plan all that another has. */
function inherits({ term }: Term, subject: readonly string[], { grounds }: Candidate): boolean {
  return grounds.library
    .having(term)
    .some(
      ({ statement }) => hasTag(statement.tokens, "all") || statement.terms.some((own) => subject.includes(own.term)),
    );
}
