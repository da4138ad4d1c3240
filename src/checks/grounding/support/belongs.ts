import type { Fact } from "../../facts/fact.ts";
import type { Part } from "../../statements/clauses.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, hasVerb, is, isQuantity, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isAbout, isSubject, subjectOf } from "../subjects.ts";
import { isLight } from "../terms.ts";
import type { Agreement } from "./agreement.ts";

/** True pieces can make a false whole. A part's fact must also be about what the rest of the sentence is about. */
export function belongs({ fact, part, clause }: Agreement, used: readonly Fact[], candidate: Candidate): boolean {
  const { statement } = candidate;
  const holds = (term: Term): boolean => isAbout(fact.statement, term);
  const standsAlone = hasVerb(part.tokens) || part.terms.some(isQuantity);
  // "Shipping is free in the US; Canada is $15" does not add Canada to what is free.
  if (!standsAlone && used.includes(fact) && clause !== fact.statement.clauses[0] && clause.tokens.some(isQuantity))
    return false;
  if (used.some((other) => other.record === fact.record)) return true;
  // "It is led by Ida" needs a fact about that thing, and not about something else that Ida leads.
  const { antecedent } = statement;
  const saysOnlyWho =
    part.terms.some(({ isName }) => isName) && part.terms.every((term) => term.isName || isLight(term));
  if (
    saysOnlyWho &&
    is(part.tokens[0], "pronoun") &&
    antecedent.terms.length > 0 &&
    !fact.statement.terms.some(({ term }) => antecedent.terms.includes(term))
  )
    return false;
  const index = statement.parts.indexOf(part);
  const neighbours = [statement.parts[index - 1], statement.parts[index + 1]].flatMap((other) =>
    other?.clause === part.clause ? other.terms.filter((term) => isSpecific(term) || isQuantity(term)) : [],
  );
  // The last of "free in the US and Canada" needs a fact that says "free" too.
  const previous = statement.parts[index - 1]?.terms ?? [];
  const isNextName =
    is(part.tokens[0], "and", "or") &&
    part.terms.every(({ isName }) => isName) &&
    previous.some(({ term }) => term === ":free");
  if (isNextName && !fact.statement.terms.some(({ term }) => term === ":free")) return false;
  const opening = openingFor(part, statement, standsAlone);
  const isOurs = hasTag(opening?.tokens ?? [], "we", "brand");
  const subject = isOurs
    ? []
    : (opening?.terms.slice(0, 3) ?? []).filter((term) => term.isName || term.place === "subject");
  if (subject.length > 0) {
    const describesNeighbour = !standsAlone && neighbours.some((term) => term.isName && holds(term));
    return subject.some(holds) || hasTag(fact.statement.tokens, "all") || describesNeighbour;
  }
  // One more thing that the brand does can come from any fact about the brand.
  const isListed =
    isOurs && subjectOf(fact.statement, candidate.grounds).length === 0 && part.terms.filter(isSpecific).length > 1;
  const isIdentity = fact.origin.id === "identity" && (isOurs || hasTag(statement.tokens, "brand"));
  if (!standsAlone && neighbours.length > 0 && !isListed && !isIdentity) return neighbours.some(holds);
  return fitsTopic(fact, part, candidate);
}

/** The part that gives this one its subject, if it has none of its own. */
function openingFor(part: Part, statement: Statement, standsAlone: boolean): Part | undefined {
  const [first] = statement.parts;
  // The brand in "Ida, who founded Fernhill" is no subject.
  const opensWithUs = is(part.tokens[0], "but")
    ? hasTag(part.tokens.slice(0, 2), "we", "brand")
    : hasTag(part.tokens, "we", "brand");
  if (part === first || opensWithUs || (standsAlone && part.terms.some(({ isName }) => isName))) return undefined;
  const [opener] = part.clause.parts;
  if (opener !== part) return opener;
  return part.tokens.slice(0, 2).some((token) => is(token, "pronoun", "but")) ? first : undefined;
}

/** "It" and the items of a list are about what came before, so a fact about something else by name will not do. */
function fitsTopic(fact: Fact, part: Part, { statement, topics, grounds }: Candidate): boolean {
  const leans = statement.antecedent.terms.length > 0 || (!hasVerb(statement.tokens) && statement.subject.length === 0);
  const subject = subjectOf(fact.statement, grounds);
  if (!leans || subject.length === 0 || part.terms.some(({ term }) => subject.includes(term))) return true;
  const named = topics.find((topic) => topic.some((term) => isSubject(term, grounds)));
  return (
    !named ||
    subject.some((term) => named.includes(term)) ||
    fact.statement.terms.some((term) => term.isName && named.includes(term.term))
  );
}
