import { standingOf } from "../../statements/standing.ts";
import { hasTag, isSpecific } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { mentions } from "../subjects.ts";
import { isLight } from "../terms.ts";
import { type Agreement, pairsOf, usedTerms } from "./agreement.ts";

/** What the claim affirms, the fact affirms. What it denies, the fact denies as widely. */
export function samePolarity(agreement: Agreement, candidate: Candidate): boolean {
  const { part, fact, clause } = agreement;
  const pairs = pairsOf(agreement);
  if (pairs.some(({ claimed, stated }) => claimed.polarity === "unclear" || stated.polarity === "unclear"))
    return false;
  if (!part.terms.some(({ polarity }) => polarity === "denied")) {
    // "There is no app yet; one is planned" supports "An app is planned".
    const isPlan = hasTag(part.clause.tokens, "planned") && hasTag(fact.statement.tokens, "planned");
    const polarities = pairs.map(({ stated }) => stated.polarity);
    return isPlan || (!polarities.includes("denied") && polarities.includes("affirmed"));
  }
  if (standingOf(clause, fact.statement, candidate.grounds.today) === "lapsed") return true;
  const isOpposed = pairs.some(
    ({ claimed, stated }) => [claimed.polarity, stated.polarity].sort().join() === "affirmed,denied",
  );
  const denying = clause.parts.filter(({ terms }) =>
    pairs.some(({ claimed, stated }) => claimed.polarity === "denied" && terms.includes(stated)),
  );
  // Not shipping outside the UK is not the same as not shipping.
  const denied = denying
    .flatMap(({ terms }) => terms)
    .filter((term) => term.polarity === "denied" && isSpecific(term) && !isLight(term));
  const isAsWide = denied.every((term) => mentions(candidate, [term]));
  return usedTerms(agreement).some(({ polarity }) => polarity === "denied") && !isOpposed && isAsWide;
}
