import type { Statement } from "../statements/statement.ts";
import type { Term, Token } from "../statements/token.ts";
import type { Candidate, Grounds } from "./candidate.ts";
import { includesTerm } from "./terms.ts";

/** Whether a fact's word is part of the brand's own name: "Fernhill", or "the Trust". */
export function isOwnName(token: Token, { identity }: Grounds): boolean {
  return token.isCapitalised && identity.nameWords.has(token.form);
}

/** The terms that name what a fact is about, if that is not the brand: its row, the name that opens it, or what "it" is. */
export function subjectOf(statement: Statement, grounds: Grounds): string[] {
  const own = statement.subject.filter((term) => !isOwnName(term, grounds)).map(({ term }) => term);
  if (statement.subject.length > 0) return own.length * 2 > statement.subject.length ? own : [];
  return statement.antecedent.subject
    .filter(({ form }) => !grounds.identity.nameWords.has(form))
    .map(({ term }) => term);
}

/** Whether a claim has one of some terms, or comes just after a sentence or heading that does. */
export function mentions({ statement, topics }: Candidate, terms: readonly (Term | string)[]): boolean {
  return terms.some((term) => {
    const key = typeof term === "string" ? term : term.term;
    const isOwn =
      statement.terms.some((own) => own.term === key) ||
      (typeof term !== "string" && includesTerm(statement.terms, term));
    return isOwn || topics.some((topic) => topic.includes(key));
  });
}

const MAX_RIVAL_SUBJECTS = 30;

/** Whether some terms name a subject better than any other. A first name will do, but "Aero 2 Pro" does not name "Aero 2". */
export function namesSubject(subject: readonly string[], has: (term: string) => boolean, grounds: Grounds): boolean {
  const named = subject.filter(has);
  if (named.length === 0) return false;
  const rivals = grounds.library.about(named[0] ?? "", MAX_RIVAL_SUBJECTS);
  return rivals.every(({ statement }) => {
    const other = statement.subject.map(({ term }) => term);
    const count = other.filter(has).length;
    const isSame =
      other.every((term) => subject.includes(term)) && !subject.some((term) => /^\d/.test(term) && !has(term));
    return count < named.length || (count === named.length && (isSame || named.length === subject.length));
  });
}

export function mentionsSubject(candidate: Candidate, subject: readonly string[]): boolean {
  const { statement, topics, grounds } = candidate;
  const own = statement.terms.map(({ term }) => term);
  return [own, ...topics].some((terms) => namesSubject(subject, (term) => terms.includes(term), grounds));
}

/** Whether a fact has a term itself, or from its heading or what it points back to. */
export function isAbout(statement: Statement, term: Term): boolean {
  return includesTerm(statement.terms, term) || isAround(statement, term);
}

export function isAround({ context, antecedent }: Statement, { term }: Term): boolean {
  return context.includes(term) || antecedent.terms.includes(term);
}

/** Whether a term names what some fact is about: a plan, a product, a person. */
export function isSubject(term: string, { library, identity }: Grounds): boolean {
  return library.about(term, 1).length > 0 && !identity.nameWords.has(term);
}
