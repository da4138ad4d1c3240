import type { Fact } from "../../facts/fact.ts";
import type { Binding } from "../../statements/bindings.ts";
import type { Clause, Part } from "../../statements/clauses.ts";
import { is, isDate, isSpecific, isTerm, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import type { Accounts } from "../figures/account.ts";
import { entails, isClipped, isHeavy, isKindOf, isSameTerm } from "../terms.ts";
import type { Agreement } from "./agreement.ts";
import { QUALIFIERS } from "./qualifiers.ts";
import { coverFromSurroundings } from "./surroundings.ts";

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
  // An amount decides which of a fact's words are meant. Without one, a date does.
  const undated = figures.filter(({ term }) => !isDate(term));
  const amounts = (undated.length > 0 ? undated : figures).map(({ binding }) => takenByOthers(binding, part, matches));
  const isFree = (stated: Term): boolean => amounts.length === 0 || amounts.some((taken) => !taken.includes(stated));
  const covered = new Map<Term, Term | undefined>();
  for (const { term, binding } of figures)
    if (!isDate(term) || undated.length === 0 || isFree(binding.token)) covered.set(term, binding.token);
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
  const nouns = lead.filter((term) => isHeavy(term) && !term.isName && !term.place);
  return nouns.length > 0 && !nouns.some((noun) => part.terms.some((term) => matches(term, noun)));
}
