import { hasTag, isSpecific, spanOf } from "../../statements/token.ts";
import type { Comparison } from "../candidate.ts";
import { isOwnName } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, isCrisp, plainClauses } from "./plainly.ts";

/** The claim denies what a fact says. */
export const deniedFact: Comparison = (candidate) =>
  plainClauses(candidate).flatMap(({ clause, terms }) => {
    const denied = terms.filter((term) => term.polarity === "denied" && isSpecific(term));
    const said = terms.filter((term) => term.polarity !== "affirmed" && (isSpecific(term) || term.figure));
    if (denied.every(isLight) && said.length < 2) return [];
    if (denied.length === 0 || said.length < 2 || hasTag(clause.tokens, "all", "only", "you", "without")) return [];
    // "Never more than 18" denies no 18, and what "it" does not do is not known.
    if (
      said.some(({ figure }) => figure?.kind === "quantity" && figure.bound) ||
      hasTag(clause.tokens.slice(0, 2), "pronoun")
    )
      return [];
    const fact = affirming(said, candidate);
    if (
      !fact ||
      !said.every((term) => includesTerm(fact.statement.terms, term)) ||
      !fact.statement.clauses.every((stated) => isCrisp(fact, stated))
    )
      return [];
    const isQualified =
      hasTag(fact.statement.tokens, "some", "only", "if", "not", "without", "maybe") ||
      fact.statement.isQuestion ||
      !!fact.setting.quotation;
    const isAlsoDenied = candidate.near.some(({ statement }) =>
      denied.some(
        (term) =>
          !isLight(term) &&
          includesTerm(
            statement.terms.filter(({ polarity }) => polarity === "denied"),
            term,
          ),
      ),
    );
    const saysMore = fact.statement.terms.filter(
      (term) =>
        term.isName &&
        !includesTerm(terms, term) &&
        term === fact.statement.terms[0] &&
        !isOwnName(term, candidate.grounds),
    );
    return isQualified ||
      isAlsoDenied ||
      saysMore.length > 0 ||
      (fact.setting.kind === "cell" && !terms.some((term) => term.isName))
      ? []
      : [{ ...spanOf(said), rule: "claim", fact, problem: "is denied here, but the facts say that it is so" }];
  });
