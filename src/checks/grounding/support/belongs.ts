import type { Fact } from "../../facts/fact.ts";
import type { Part } from "../../statements/clauses.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, hasTerm, hasVerb, is, isQuantity, isSpecific, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isAbout, isSubject, subjectOf } from "../subjects.ts";
import { heavyTerms, isLight } from "../terms.ts";
import type { Agreement } from "./agreement.ts";

/** True pieces can make a false whole. A part's fact must also be about what the rest of the sentence is about. */
export function belongs(agreement: Agreement, used: readonly Fact[], candidate: Candidate): boolean {
  const { fact, part } = agreement;
  const { statement } = candidate;
  if (isTakenFromALaterClause(agreement, used)) return false;
  if (addsToWhatIsFree(agreement, statement)) return false;
  if (used.some((other) => other.record === fact.record)) return true;
  if (isLedByAnother(agreement, statement) || lengthensAList(agreement, used)) return false;
  const holds = (term: Term): boolean => isAbout(fact.statement, term);
  const neighbours = standsAlone(part) ? [] : neighboursOf(part, statement);
  const opening = openingFor(part, statement);
  const isOurs = hasTag(opening?.tokens ?? [], "we", "brand");
  const subject = opening && !isOurs ? subjectIn(opening, part) : [];
  if (subject.length > 0) {
    const describesNeighbour = neighbours.some((term) => term.isName && holds(term));
    return subject.some(holds) || hasTag(fact.statement.tokens, "all") || describesNeighbour;
  }
  // One more thing that the brand does can come from any fact about the brand.
  const isDeed = part.terms.filter(isSpecific).length > 1 && !part.terms.every(({ isName }) => isName);
  const isListed = isOurs && isDeed && subjectOf(fact.statement, candidate.grounds).length === 0;
  const isIdentity = fact.origin.id === "identity" && (isOurs || hasTag(statement.tokens, "brand"));
  if (neighbours.length > 0 && !isListed && !isIdentity) return neighbours.some(holds);
  return fitsTopic(fact, part, candidate);
}

function standsAlone({ tokens, terms }: Part): boolean {
  return hasVerb(tokens) || terms.some(isQuantity);
}

/** "Shipping is free in the US; Canada is $15" does not add Canada to what is free. */
function isTakenFromALaterClause({ fact, part, clause }: Agreement, used: readonly Fact[]): boolean {
  if (standsAlone(part) || !used.includes(fact) || clause === fact.statement.clauses[0]) return false;
  return clause.tokens.some(isQuantity) || (is(clause.tokens[0], "but") && is(part.tokens[0], "and"));
}

/** "It is led by Ida" needs a fact about that thing, and not about something else that Ida leads. */
function isLedByAnother({ fact, part }: Agreement, { antecedent }: Statement): boolean {
  if (!is(part.tokens[0], "pronoun") || antecedent.terms.length === 0) return false;
  const saysOnlyWho =
    part.terms.some(({ isName }) => isName) && part.terms.every((term) => term.isName || isLight(term));
  return saysOnlyWho && !fact.statement.terms.some(({ term }) => antecedent.terms.includes(term));
}

/** "The guarantee covers trees and roses" does not follow from a guarantee on trees, and a fact that lists both. */
function lengthensAList({ fact, part }: Agreement, used: readonly Fact[]): boolean {
  const [first] = part.clause.parts;
  const isBareItem = part.terms.length === 1 && !part.terms[0]?.isName && part.tokens.length <= 2;
  if (!first || first === part || !isBareItem || used.length === 0) return false;
  const isTitle = part.terms.some((term) => is(term, "job") || term.term === ":found");
  const lead = heavyTerms(first.terms.slice(0, -1));
  return lead.length > 0 && !lead.some((term) => isAbout(fact.statement, term)) && !isTitle;
}

/** The last of "free in the US and Canada" needs a fact that says "free" too. */
function addsToWhatIsFree({ fact, part }: Agreement, { parts }: Statement): boolean {
  const saysFree = (terms: readonly Term[]): boolean => hasTerm(terms, ":free", ":include");
  const isNextName = is(part.tokens[0], "and", "or") && part.terms.every(({ isName }) => isName);
  const isPricedOrElse = fact.setting.kind !== "cell" && !saysFree(fact.statement.terms);
  return isNextName && saysFree(parts[parts.indexOf(part) - 1]?.terms ?? []) && isPricedOrElse;
}

/** The telling terms of the part before this one, or of the one after if this is the first. */
function neighboursOf(part: Part, { parts }: Statement): Term[] {
  const tellingIn = (other: Part | undefined): Term[] =>
    other?.clause === part.clause ? other.terms.filter((term) => isSpecific(term) || isQuantity(term)) : [];
  const index = parts.indexOf(part);
  const before = tellingIn(parts[index - 1]);
  // What follows an amount, or says when or where, leans on what came before. One more name in a list need not.
  const leansBack = before.some(isQuantity) || (before.length > 0 && is(part.tokens[0], "filler", "in"));
  return leansBack ? before : [...before, ...tellingIn(parts[index + 1])];
}

/** "…and is not refundable". */
function sharesSubject({ tokens }: Part): boolean {
  return is(tokens[0], "and") && is(tokens[1], "verb", "past");
}

/** The part that gives this one its subject, if it has none of its own. */
function openingFor(part: Part, statement: Statement): Part | undefined {
  const [first] = statement.parts;
  if (part === first) return undefined;
  if (sharesSubject(part)) return first;
  // The brand in "Ida, who founded Fernhill" is no subject.
  const opensWithUs = hasTag(is(part.tokens[0], "but") ? part.tokens.slice(0, 2) : part.tokens, "we", "brand");
  if (opensWithUs || (standsAlone(part) && part.terms.some(({ isName }) => isName))) return undefined;
  const [opener] = part.clause.parts;
  if (opener !== part) return opener;
  return hasTag(part.tokens.slice(0, 2), "pronoun", "but") ? first : undefined;
}

/** The names that a sentence opens with, or any noun there if the part plainly shares its subject. */
function subjectIn(opening: Part, part: Part): Term[] {
  const terms = opening.terms.slice(0, 3);
  const names = terms.filter((term) => term.isName || term.place === "subject");
  if (names.length > 0 || !sharesSubject(part) || hasTag(opening.tokens.slice(0, 1), "pronoun", "you")) return names;
  return terms.filter((term) => isSpecific(term) && !isLight(term));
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
