import type { Fact } from "../../facts/fact.ts";
import { subjectKey } from "../../facts/keys.ts";
import type { Part } from "../../statements/clauses.ts";
import { hasTag, is, isSpecific, spanOf, type Term } from "../../statements/token.ts";
import type { Candidate, Comparison, Objection } from "../candidate.ts";
import { isAbout, mentionsSubject, namesSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { plainClauses } from "./plainly.ts";

const NEAREST_TRIED = 6;
const MAX_SEARCHED = 30;

/** The claim gives one plan, model or place what the facts give only to another in the same table or paragraph. */
export const otherSubject: Comparison = (candidate) =>
  plainClauses(candidate).flatMap(({ clause }) => {
    if (
      hasTag(clause.tokens, "not", "without", "all", "only") ||
      candidate.statement.tokens.some(({ term }) => term === ":extra")
    )
      return [];
    const facts = candidate.near.slice(0, NEAREST_TRIED);
    return clause.parts.flatMap((part) => facts.flatMap((fact) => objectionTo(part, fact, candidate))).slice(0, 1);
  });

function objectionTo(part: Part, fact: Fact, candidate: Candidate): Objection[] {
  const stated = fact.statement;
  const subject = subjectOf(stated, candidate.grounds);
  if (
    subject.length === 0 ||
    !isOneOfARange(fact) ||
    hasTag(stated.tokens, "not", "without", "all") ||
    mentionsSubject(candidate, subject)
  )
    return [];
  const siblings = siblingsNamed(fact, candidate);
  const named = siblings.flatMap(({ statement }) => subjectOf(statement, candidate.grounds));
  const said = part.terms.filter(
    (term) => isSpecific(term) && !isLight(term) && !is(term, "slight") && !named.includes(term.term),
  );
  const shared = said.filter((term) => includesTerm(stated.terms, term));
  const values = shared.filter((term) =>
    includesTerm(
      stated.terms.filter(({ place }) => !place),
      term,
    ),
  );
  const isSameThing =
    values.length > 0 &&
    (shared.length > 1 ? shared.length >= said.length - 1 : said.length === 1 && fact.setting.kind === "cell");
  if (siblings.length === 0 || !isSameThing) return [];
  // Another fact may give the same to this subject or to all, or give it "everything in" the other.
  const isAlsoTrue = [...siblings, ...candidate.near].some((other) => {
    const own = subjectOf(other.statement, candidate.grounds);
    const isOfNamed =
      siblings.includes(other) ||
      (named.some((term) => other.statement.terms.some((each) => each.term === term)) &&
        own.join() !== subject.join() &&
        other.setting.kind !== "cell");
    const gives = values.every(
      (term) =>
        isAbout(other.statement, term) &&
        !other.statement.terms.some((each) => each.term === term.term && each.polarity === "denied"),
    );
    return other !== fact && gives && (isOfNamed || own.length === 0 || mentionsOnlyColumn(other, values));
  });
  if (isAlsoTrue || siblings.some((other) => buildsOnAnother(other, fact, candidate))) return [];
  return [{ ...spanOf(values), rule: "claim", fact, problem: "is something that the facts say of another" }];
}

/** A row of a table, or a short sentence about a plan or a place: "Steward membership is…", "Selby: …". */
function isOneOfARange({ setting, statement, text }: Fact): boolean {
  if (setting.kind === "cell") return true;
  const { subject, tokens, antecedent } = statement;
  const next = tokens[tokens.indexOf(subject.at(-1) as Term) + 1];
  const isLabelled = subject.length > 0 && (is(next, "offer") || !!next?.gap.includes(":"));
  return (
    setting.kind === "prose" &&
    text.length <= 120 &&
    (isLabelled || (subject.length === 0 && tokens.length <= 4 && antecedent.subject.length > 0))
  );
}

function mentionsOnlyColumn({ statement }: Fact, values: readonly Term[]): boolean {
  return values.every((term) =>
    includesTerm(
      statement.terms.filter(({ place }) => place === "column"),
      term,
    ),
  );
}

/** The facts, beside this one, about the subject that the claim names. */
function siblingsNamed({ origin, setting }: Fact, { statement, grounds }: Candidate): Fact[] {
  const named = [...statement.terms.map(({ term }) => term), ...statement.antecedent.subject.map(({ term }) => term)];
  const facts = new Set(named.flatMap((term) => grounds.library.having(subjectKey(term)).slice(0, MAX_SEARCHED)));
  return [...facts].filter((other) => {
    const isBeside =
      other.origin === origin &&
      other.setting.headings.at(-1) === setting.headings.at(-1) &&
      other.setting.kind === setting.kind;
    return isBeside && namesSubject(subjectOf(other.statement, grounds), (term) => named.includes(term), grounds);
  });
}

/** A later row that says "as Solo, plus…" or "everything in Solo" has what earlier rows have. */
function buildsOnAnother({ statement, setting }: Fact, fact: Fact, { grounds }: Candidate): boolean {
  const namesAnother = statement.terms.some(
    (term) =>
      !term.place &&
      grounds.library.knows(subjectKey(term.term)) &&
      term.isCapitalised &&
      !statement.subject.some((own) => own.term === term.term),
  );
  return setting.block > fact.setting.block && (namesAnother || hasTag(statement.tokens, "all"));
}
