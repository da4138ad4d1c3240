import { hasTag, isSpecific, spanOf } from "../../statements/token.ts";
import type { Comparison } from "../candidate.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, plainClauses } from "./plainly.ts";

/** The claim denies what a fact says. */
export const deniedFact: Comparison = (candidate) =>
  plainClauses(candidate).flatMap(({ clause, terms }) => {
    const denied = terms.filter((term) => term.polarity === "denied" && isSpecific(term));
    const said = terms.filter((term) => term.polarity !== "affirmed" && (isSpecific(term) || term.figure));
    if (denied.every(isLight) && said.length < 2) return [];
    if (denied.length === 0 || said.length < 2 || hasTag(clause.tokens, "all", "only", "you", "without")) return [];
    const fact = affirming(said, candidate);
    if (!fact || !denied.every((term) => includesTerm(fact.statement.terms, term))) return [];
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
        !candidate.grounds.identity.brandNames.some((name) => name.toLowerCase().includes(term.form)),
    );
    return isQualified ||
      isAlsoDenied ||
      saysMore.length > 0 ||
      (fact.setting.kind === "cell" && !terms.some((term) => term.isName))
      ? []
      : [{ ...spanOf(said), rule: "claim", fact, problem: "is denied here, but the facts say that it is so" }];
  });
