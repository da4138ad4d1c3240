import type { Figure } from "../../figures/figure.ts";
import { isCurrency } from "../../figures/units.ts";
import {
  hasTag,
  hasTerm,
  is,
  isMoney,
  isTerm,
  opensWithSubject,
  subjectTermsOf,
  type Term,
  type Token,
} from "../../statements/token.ts";
import { includesTerm } from "../terms.ts";
import { type Agreement, pairsOf, standsInForAnother, unsaidBy } from "./agreement.ts";

/** A heading is true of all under it. What "it" stands for, or an earlier clause, can only be the subject. */
export function coverFromSurroundings(agreement: Agreement): void {
  const { fact, part, covered } = agreement;
  const { context, antecedent } = fact.statement;
  const before = subjectBefore(agreement);
  const implied = impliedTerms(agreement);
  const lastCovered = part.terms.findLastIndex((term) => covered.has(term));
  const isAboutItsOwnNoun = hasOwnNoun(agreement);
  part.terms.forEach((term, index) => {
    if (covered.has(term) || term.figure) return;
    const isPointedTo = antecedent.terms.includes(term.term) && (term.isName || !isAboutItsOwnNoun);
    const isSubject = index < lastCovered && (isPointedTo || includesTerm(before, term));
    const isNamedBefore = antecedent.subject.some((named) => named.term === term.term);
    // Under "Memberships", what students get is still not what members get.
    const isFromHeading = context.includes(term.term) && (term.isName || !standsInForAnother(term, agreement));
    if (isFromHeading || isSubject || isNamedBefore || implied.includes(term.term)) covered.set(term, undefined);
  });
}

/** "Its burs are made in Bern" says nothing of the discs in the sentence before. */
function hasOwnNoun(agreement: Agreement): boolean {
  const { clause, covered } = agreement;
  const stated = pairsOf(agreement).map((pair) => pair.stated);
  const isOneOfAList = stated.length === 1 && !stated[0]?.figure && !clause.parts[0]?.terms.includes(stated[0] as Term);
  const starts = stated.map(({ start }) => start);
  const limit = covered.size < 3 ? Math.max(...starts) : Math.min(...starts);
  return isOneOfAList || unsaidBy(agreement).some(({ start }) => start < limit);
}

/** The terms of a fact's earlier clauses, if the one that is used has no subject of its own. */
function subjectBefore({ fact, clause }: Agreement): Term[] {
  const { clauses } = fact.statement;
  const previous = clauses.slice(0, clauses.indexOf(clause));
  // In "It has offices in Leeds, and works with agents abroad", the offices are no subject.
  const sharesPronoun = is(clause.tokens[0], "and") && opensWithSubject(previous[0]?.tokens ?? []);
  if (sharesPronoun || clause.parts[0]?.terms[0]?.isName || subjectTermsOf(clause.tokens).length > 0) return [];
  return previous.flatMap(({ tokens }) => tokens.filter(isTerm)).filter(({ polarity }) => polarity !== "denied");
}

/** What a fact says without the word for it. */
function impliedTerms({ fact, clause, covered }: Agreement): string[] {
  const implied = [...covered.values()].flatMap((stated) => (stated?.figure ? impliedBy(stated.figure) : []));
  const hasPrice = clause.tokens.some(isMoney);
  const costsExtra = hasTerm(fact.statement.terms, ":extra");
  if (fact.setting.kind === "cell" || !(hasPrice || costsExtra)) implied.push(":include");
  if (hasTag(clause.tokens, "in")) implied.push(":location");
  if (hasTag(clause.tokens, "planned")) implied.push(":start");
  return [...implied, ...waysToReach(clause.tokens)];
}

/** An amount of money says that something costs, without the word. */
function impliedBy(figure: Figure): string[] {
  if (figure.kind !== "quantity") return figure.kind === "date" ? [":happen"] : [":happen", ":start", ":open"];
  if (isCurrency(figure.dimension)) return [":price"];
  return figure.dimension === "duration" ? [":last"] : figure.dimension === "mass" ? [":weigh"] : [];
}

/** A fact that gives an email address or a number need not say what to do with it. */
function waysToReach(tokens: readonly Token[]): string[] {
  const addresses = tokens.filter((token) => is(token, "address"));
  const ways = addresses.flatMap(({ form }) => (form.includes("@") ? ":email" : /^\d+$/.test(form) ? ":phone" : []));
  return ways.length > 0 ? [":contact", ...ways] : [];
}
