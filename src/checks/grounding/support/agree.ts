import type { Fact } from "../../facts/fact.ts";
import type { Figure } from "../../figures/figure.ts";
import { isCurrency } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import type { Clause, Part } from "../../statements/clauses.ts";
import {
  hasTag,
  is,
  isDate,
  isSpecific,
  isTerm,
  opensWithSubject,
  subjectTermsOf,
  type Term,
  type Token,
} from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import type { Accounts } from "../figures/account.ts";
import { entails, includesTerm, isClipped, isKindOf, isLight, isSameTerm } from "../terms.ts";
import type { Agreement } from "./agreement.ts";
import { QUALIFIERS } from "./qualifiers.ts";

type Matches = (claimed: Term, stated: Term) => boolean;

/** What a fact says of a part, if it says it in the same way: as true, of the same time, and as widely. */
export function agreementOf(part: Part, fact: Fact, accounts: Accounts, candidate: Candidate): Agreement | undefined {
  if (fact.setting.kind === "heading" || fact.statement.isQuestion) return undefined;
  const matches: Matches = (claimed, stated) =>
    isSameTerm(claimed, stated) ||
    isKindOf(stated, claimed, fact.statement) ||
    entails(stated, claimed) ||
    (claimed.stem.endsWith("o") && isClipped(claimed, stated));
  const figures = part.terms.flatMap((term) => {
    const account = accounts.get(term)?.account;
    const fits = account?.kind === "given" ? account.fits.filter((fit) => fit.fact === fact) : [];
    return fits
      .sort((a, b) => b.score - a.score)
      .slice(0, 1)
      .map(({ binding }) => ({ term, binding }));
  });
  const clause = figures[0]?.binding.part.clause ?? fullestClause(part, fact, matches);
  if (!clause) return undefined;
  const amounts = figures
    .filter(({ term }) => !isDate(term))
    .map(({ binding }) => takenByOthers(binding, part, matches));
  const isFree = (stated: Term): boolean => amounts.length === 0 || amounts.some((taken) => !taken.includes(stated));
  const covered = new Map<Term, Term | undefined>();
  for (const { term, binding } of figures) if (!isDate(term) || isFree(binding.token)) covered.set(term, binding.token);
  for (const term of part.terms.filter(({ figure }) => !figure)) {
    const alike = clause.tokens.filter(isTerm).filter((stated) => matches(term, stated) && isFree(stated));
    const found = alike.find(({ polarity }) => polarity === term.polarity) ?? alike[0];
    if (found) covered.set(term, found);
  }
  // The names of a row and a column say nothing without the cell's value, unless that is "yes".
  const isBare =
    fact.setting.column !== "" &&
    [...covered.values()].every((stated) => stated?.place) &&
    clause.tokens.some(({ term, place }) => term && !place);
  if (covered.size === 0 || isBare) return undefined;
  const agreement = { fact, part, clause, covered };
  coverFromSurroundings(agreement);
  return QUALIFIERS.every((agrees) => agrees(agreement, candidate)) ? agreement : undefined;
}

function fullestClause({ terms }: Part, { statement }: Fact, matches: Matches): Clause | undefined {
  let fullest: Clause | undefined;
  let most = 0;
  for (const clause of statement.clauses) {
    const count = terms.filter((term) =>
      clause.parts.some((part) => part.terms.some((stated) => matches(term, stated))),
    ).length;
    if (count <= most) continue;
    fullest = clause;
    most = count;
  }
  return fullest;
}

/** Words beside another figure may be meant for both, but only if the claim has shown which figure it means. */
function takenByOthers(binding: Binding, part: Part, matches: Matches): Term[] {
  if (isOfSomethingElse(binding, part, matches))
    return binding.part.clause.tokens
      .filter(isTerm)
      .filter((term) => !binding.part.terms.includes(term) && !term.isName);
  const isPickedOut = binding.part.terms.some(
    (own) => own !== binding.token && (isSpecific(own) || isDate(own)) && part.terms.some((term) => matches(term, own)),
  );
  return binding.foreign.filter((term) => !isPickedOut || term.isName || term.figure || is(term, "weekday"));
}

/** In "has offices in Leeds, and works with agents in 31 countries", the 31 countries are the agents'. */
function isOfSomethingElse({ part: own, token }: Binding, part: Part, matches: Matches): boolean {
  if (!is(own.tokens[0], "and")) return false;
  const lead = own.terms.slice(0, own.terms.indexOf(token));
  const nouns = lead.filter(
    (term) => isSpecific(term) && !term.isName && !term.place && !isLight(term) && !is(term, "slight"),
  );
  return nouns.length > 0 && !nouns.some((noun) => part.terms.some((term) => matches(term, noun)));
}

/** A heading is true of all under it. What "it" stands for, or an earlier clause, can only be the subject. */
function coverFromSurroundings({ fact, part, clause, covered }: Agreement): void {
  const { context, antecedent, clauses } = fact.statement;
  const previous = clauses.slice(0, clauses.indexOf(clause));
  // In "It has offices in Leeds, and works with agents abroad", the offices are no subject.
  const sharesPronoun = is(clause.tokens[0], "and") && opensWithSubject(previous[0]?.tokens ?? []);
  const hasOwnSubject = sharesPronoun || clause.parts[0]?.terms[0]?.isName || subjectTermsOf(clause.tokens).length > 0;
  const earlier = hasOwnSubject ? [] : previous.flatMap(({ tokens }) => tokens.filter(isTerm));
  const before = earlier.filter(({ polarity }) => polarity !== "denied");
  const lastCovered = part.terms.findLastIndex((term) => covered.has(term));
  const implied = [...covered.values()].flatMap((stated) => (stated?.figure ? impliedBy(stated.figure) : []));
  const hasPrice = clause.tokens.some(
    ({ figure, term }) => term === ":extra" || (figure?.kind === "quantity" && isCurrency(figure.dimension)),
  );
  if (!hasPrice || fact.setting.kind === "cell") implied.push(":include");
  if (hasTag(clause.tokens, "in")) implied.push(":location");
  if (hasTag(clause.tokens, "address")) implied.push(...waysToReach(clause.tokens));
  if (hasTag(clause.tokens, "planned")) implied.push(":start");
  part.terms.forEach((term, index) => {
    if (covered.has(term) || term.figure) return;
    const isSubject = index < lastCovered && (antecedent.terms.includes(term.term) || includesTerm(before, term));
    const isNamedBefore = antecedent.subject.some((named) => named.term === term.term);
    if (context.includes(term.term) || isSubject || isNamedBefore || implied.includes(term.term))
      covered.set(term, undefined);
  });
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
