import type { Fact } from "../../facts/fact.ts";
import { hasTag, isSpecific, isSpecificOrFigure, spanOf, type Term } from "../../statements/token.ts";
import type { Candidate, Said } from "../candidate.ts";
import { isOwnName } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, isCrisp, ofEachClause } from "./plainly.ts";

/** The claim denies what a fact says. */
export const deniedFact = ofEachClause((said, candidate) => {
  const denial = denialIn(said);
  const fact = denial.length > 0 ? affirming(denial, candidate) : undefined;
  if (!fact || !saysJustThat(fact, denial) || isOfSomethingElse(fact, said, candidate)) return undefined;
  if (isDeniedByAFactToo(denial, candidate)) return undefined;
  return { ...spanOf(denial), rule: "claim", fact, problem: "is denied here, but the facts say that it is so" };
});

/** What a clause denies and what it denies it of, if it denies it flatly. */
function denialIn({ clause, terms }: Said): Term[] {
  // "What Tote Runner does not do" denies nothing yet.
  if (terms.every(({ isName }) => isName)) return [];
  if (!terms.some((term) => term.polarity === "denied" && isSpecific(term))) return [];
  const denial = terms.filter((term) => term.polarity !== "affirmed" && isSpecificOrFigure(term));
  // "Never more than 18" denies no 18, and what "it" does not do is not known.
  const isBounded = denial.some(({ figure }) => figure?.kind === "quantity" && figure.bound);
  const isVague =
    hasTag(clause.tokens.slice(0, 2), "pronoun") || hasTag(clause.tokens, "all", "only", "you", "without");
  return denial.length < 2 || isBounded || isVague ? [] : denial;
}

function saysJustThat(fact: Fact, denial: readonly Term[]): boolean {
  const { statement, setting } = fact;
  if (statement.isQuestion || setting.quotation) return false;
  if (hasTag(statement.tokens, "some", "only", "if", "not", "without", "maybe")) return false;
  const hasEveryTerm = denial.every((term) =>
    term.isName ? statement.terms.some(({ stem }) => stem === term.stem) : includesTerm(statement.terms, term),
  );
  return hasEveryTerm && statement.clauses.every((clause) => isCrisp(fact, clause));
}

/** A fact about one plan or place says nothing against a denial that does not name it. */
function isOfSomethingElse({ statement, setting }: Fact, { terms }: Said, { grounds }: Candidate): boolean {
  if (setting.kind === "cell" && !terms.some(({ isName }) => isName)) return true;
  const [first] = statement.terms;
  return !!first?.isName && !includesTerm(terms, first) && !isOwnName(first, grounds);
}

function isDeniedByAFactToo(denial: readonly Term[], { near }: Candidate): boolean {
  const denied = denial.filter((term) => term.polarity === "denied" && isSpecific(term) && !isLight(term));
  return near.some(({ statement }) =>
    statement.terms.some((stated) => stated.polarity === "denied" && includesTerm(denied, stated)),
  );
}
