import type { Fact } from "../../facts/fact.ts";
import { isSameOrigin } from "../../facts/fact.ts";
import type { Part } from "../../statements/clauses.ts";
import { isUnderItsSubject } from "../../statements/passages.ts";
import { hasTag, hasTerm, is, spanOf, type Term } from "../../statements/token.ts";
import type { Candidate, Objection } from "../candidate.ts";
import { isAbout, mentionsSubject, namesSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isHeavy } from "../terms.ts";
import { firstObjection, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 6;
const MAX_SEARCHED = 30;
const MAX_ENTRY_LENGTH = 120;

/** The claim gives one plan, model or place what the facts give only to another in the same table or paragraph. */
export const otherSubject = ofEachClause(({ clause }, candidate) => {
  const facts = candidate.near.slice(0, NEAREST_TRIED).filter((fact) => isOfAnotherInARange(fact, candidate));
  if (facts.length === 0 || hasTag(clause.tokens, "not", "without", "opposite", "all", "only")) return undefined;
  // Anything may be had as an extra.
  if (hasTerm(candidate.statement.terms, ":extra")) return undefined;
  return firstObjection(clause, facts, (part, fact) => objectionTo(part, fact, candidate));
});

function isOfAnotherInARange(fact: Fact, candidate: Candidate): boolean {
  if (!isOneOfARange(fact) || hasTag(fact.statement.tokens, "not", "without", "all")) return false;
  const subject = subjectOf(fact.statement, candidate.grounds);
  return subject.length > 0 && !mentionsSubject(candidate, subject);
}

function objectionTo(part: Part, fact: Fact, candidate: Candidate): Objection | undefined {
  const siblings = siblingsNamed(fact, candidate);
  if (siblings.length === 0) return undefined;
  const named = siblings.flatMap(({ statement }) => subjectOf(statement, candidate.grounds));
  const borrowed = borrowedFrom(fact, part, named);
  if (borrowed.length === 0) return undefined;
  // Another fact may give the same to this subject or to all, or give it "everything in" the other.
  const isAlsoTrue =
    siblings.some((other) => buildsOnAnother(other, fact, candidate) || (other !== fact && gives(other, borrowed))) ||
    candidate.near.some(
      (other) => other !== fact && gives(other, borrowed) && appliesTo(named, other, fact, borrowed, candidate),
    );
  if (isAlsoTrue) return undefined;
  return { ...spanOf(borrowed), rule: "claim", fact, problem: "is something that the facts say of another" };
}

/** The part's words for what the fact gives its own subject, if the part says little else. */
function borrowedFrom({ statement, setting }: Fact, part: Part, named: readonly string[]): Term[] {
  const said = part.terms.filter((term) => isHeavy(term) && !named.includes(term.term));
  const shared = said.filter((term) => includesTerm(statement.terms, term));
  const isSameThing =
    shared.length > 1 ? shared.length >= said.length - 1 : said.length === 1 && setting.kind === "cell";
  const values = statement.terms.filter(({ place }) => !place);
  return isSameThing ? shared.filter((term) => includesTerm(values, term)) : [];
}

function gives({ statement }: Fact, terms: readonly Term[]): boolean {
  const denied = statement.terms.filter(({ polarity }) => polarity === "denied");
  return terms.every((term) => isAbout(statement, term) && !includesTerm(denied, term));
}

/** Whether another fact is about the subject that the claim names, or about none in particular. */
function appliesTo(
  named: readonly string[],
  other: Fact,
  fact: Fact,
  borrowed: readonly Term[],
  { grounds }: Candidate,
): boolean {
  const subject = subjectOf(other.statement, grounds);
  if (subject.length === 0 || mentionsOnlyColumn(other, borrowed)) return true;
  const namesIt = other.statement.terms.some(({ term }) => named.includes(term));
  return namesIt && other.setting.kind !== "cell" && subject.join() !== subjectOf(fact.statement, grounds).join();
}

/** A row of a table, or a short sentence about a plan or a place: "Steward membership is…", "Selby: …". */
function isOneOfARange({ setting, statement }: Fact): boolean {
  if (setting.kind === "cell" || (setting.kind === "item" && isUnderItsSubject(setting))) return true;
  const { subject, tokens, antecedent, sentence } = statement;
  if (setting.kind !== "prose" || sentence.text.length > MAX_ENTRY_LENGTH) return false;
  if (subject.length === 0) return tokens.length <= 4 && antecedent.subject.length > 0;
  const next = tokens[tokens.indexOf(subject.at(-1) as Term) + 1];
  return is(next, "offer") || !!next?.gap.includes(":");
}

function mentionsOnlyColumn({ statement }: Fact, terms: readonly Term[]): boolean {
  const column = statement.terms.filter(({ place }) => place === "column");
  return terms.every((term) => includesTerm(column, term));
}

/** The facts, beside this one, about the subject that the claim names. */
function siblingsNamed({ origin, setting }: Fact, { statement, grounds }: Candidate): Fact[] {
  const named = [...statement.terms.map(({ term }) => term), ...statement.antecedent.subject.map(({ term }) => term)];
  const depth = isUnderItsSubject(setting) ? -2 : -1;
  const facts = new Set(named.flatMap((term) => grounds.library.about(term, MAX_SEARCHED)));
  return [...facts].filter((other) => {
    const isBeside =
      isSameOrigin(other.origin, origin) &&
      other.setting.headings.at(depth) === setting.headings.at(depth) &&
      other.setting.kind === setting.kind;
    return isBeside && namesSubject(subjectOf(other.statement, grounds), (term) => named.includes(term), grounds);
  });
}

/** A later row that says "as Solo, plus…" or "everything in Solo" has what earlier rows have. */
function buildsOnAnother({ statement, setting }: Fact, fact: Fact, { grounds }: Candidate): boolean {
  const namesAnother = statement.terms.some(
    (term) =>
      !term.place &&
      grounds.library.about(term.term, 1).length > 0 &&
      term.isCapitalised &&
      !statement.subject.some((own) => own.term === term.term),
  );
  return setting.block > fact.setting.block && (namesAnother || hasTag(statement.tokens, "all"));
}
