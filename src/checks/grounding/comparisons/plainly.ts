import type { Fact } from "../../facts/fact.ts";
import { isBlankField } from "../../statements/blanks.ts";
import type { Clause, Part } from "../../statements/clauses.ts";
import { holdsToday, standingOf } from "../../statements/standing.ts";
import type { Statement } from "../../statements/statement.ts";
import { is, isSpecific, type Term, type Token } from "../../statements/token.ts";
import { saidIn } from "../assertion.ts";
import type { Candidate, Comparison, Objection, Said } from "../candidate.ts";
import { describesAnother, includesTerm, isSameTerm } from "../terms.ts";

/** A comparison that looks at each clause which the claim states outright, and raises at most one objection to it. */
export function ofEachClause(compare: (said: Said, candidate: Candidate) => Objection | undefined): Comparison {
  return (candidate) => {
    const objections: Objection[] = [];
    for (const said of candidate.outright) {
      const objection = compare(said, candidate);
      if (objection) objections.push(objection);
    }
    return objections;
  };
}

/** The first objection that one of some facts gives to a part of a clause. */
export function firstObjection(
  { parts }: Clause,
  facts: readonly Fact[],
  compare: (part: Part, fact: Fact) => Objection | undefined,
): Objection | undefined {
  for (const part of parts) {
    for (const fact of facts) {
      const objection = compare(part, fact);
      if (objection) return objection;
    }
  }
  return undefined;
}

const clausesByStatement = new WeakMap<Statement, Said[]>();

export function clausesOfFact({ statement }: Fact): readonly Said[] {
  let clauses = clausesByStatement.get(statement);
  if (!clauses) {
    clauses = statement.isQuestion ? [] : statement.clauses.map((clause) => saidIn(clause, statement));
    clausesByStatement.set(statement, clauses);
  }
  return clauses;
}

const MAX_SEARCHED = 30;

/** A fact that has all of these terms, as true today. */
export function affirming(terms: readonly Term[], { grounds, near }: Candidate): Fact | undefined {
  return [...near, ...grounds.library.havingRarest(terms, MAX_SEARCHED)].find(({ statement }) => {
    const affirmed = statement.clauses
      .filter((clause) => holdsToday(standingOf(clause, statement, grounds.today)))
      .flatMap(({ parts }) => parts.flatMap((part) => part.terms))
      .filter(({ polarity }) => polarity === "affirmed" || (polarity === "unclear" && !isBlankField(statement)));
    const isAround = ({ term }: Term): boolean =>
      statement.context.includes(term) ||
      (!is(statement.tokens[0], "its") && statement.antecedent.terms.includes(term));
    const own = affirmed.filter((stated) => terms.some((term) => isSameTerm(term, stated)));
    const others = terms.filter((term) => !includesTerm(affirmed, term));
    if (own.length === 0 || others.length === 0) return own.length > 0;
    const isOfAnother = own.every((stated) => !stated.isName && describesAnother(stated, statement, terms));
    return !isOfAnother && others.every((term) => isAround(term) && !includesTerm(statement.terms, term));
  });
}

const MAX_CRISP_CLAUSE = 10;
const MAX_CRISP_SENTENCE = 20;

/** Only a short, plain statement can be held against a claim. In a long one, the rules cannot tell what a "not" or an "only" governs. */
export function isCrisp({ statement, setting }: Fact, clause: Clause): boolean {
  const sizeOf = (tokens: readonly Token[]): number => tokens.filter(isSpecific).length;
  return (
    setting.kind !== "heading" &&
    sizeOf(clause.tokens) <= MAX_CRISP_CLAUSE &&
    sizeOf(statement.tokens) <= MAX_CRISP_SENTENCE
  );
}
