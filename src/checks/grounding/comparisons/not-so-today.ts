import type { Fact } from "../../facts/fact.ts";
import { isPast } from "../../statements/standing.ts";
import {
  hasTag,
  hasTerm,
  is,
  isDate,
  isSpecific,
  isTerm,
  spanOf,
  type Term,
  type Token,
} from "../../statements/token.ts";
import type { Candidate, Said } from "../candidate.ts";
import { mentionsSubject, subjectOf } from "../subjects.ts";
import { describesAnother, includesTerm } from "../terms.ts";
import { type Absence, absencesIn } from "./absences.ts";
import { isOfSameSubject, namesIt, overlapOf, saysItIsThere } from "./overlap.ts";
import { affirming, ofEachClause } from "./plainly.ts";

const PROBLEMS: Readonly<Record<Absence["why"], string>> = {
  denied: "is denied by the facts",
  lapsed: "has lapsed",
  planned: "is only planned",
  scheduled: "has not happened yet",
  intended: "is only an aim so far",
};
const NEAREST_TRIED = 10;

/** The claim asserts what a fact denies, only plans, or says is over. */
export const notSoToday = ofEachClause((said, candidate) => {
  if (hasTag(candidate.statement.tokens, "planned", "aim", "lapsed", "contrast")) return undefined;
  if (hasTag(said.clause.tokens, "not", "without", "opposite") || carriesOnADenial(said, candidate)) return undefined;
  for (const fact of candidate.near.slice(0, NEAREST_TRIED)) {
    const absence = absencesIn(fact, candidate.grounds).find((each) => rulesOut(each, said, candidate));
    if (absence) return { ...spanOf(foundIn(said, absence)), rule: "claim", fact, problem: PROBLEMS[absence.why] };
  }
  return undefined;
});

/** After a denial, "that includes…" goes on denying. */
function carriesOnADenial({ clause, terms }: Said, { earlier }: Candidate): boolean {
  const includes = hasTerm(terms, ":include") && hasTag(clause.tokens, "pronoun");
  return includes && hasTag(earlier[0]?.tokens ?? [], "not");
}

function foundIn({ terms }: Said, { core }: Absence): Term[] {
  return terms.filter((term) => includesTerm(core, term));
}

function rulesOut(absence: Absence, said: Said, candidate: Candidate): boolean {
  const { why, fact, focus } = absence;
  const found = foundIn(said, absence);
  if (found.length === 0 || !isInRuledOutTense(said.clause.tokens, why)) return false;
  if (why === "denied" && (isScattered(found, said) || agreesAfterAll(absence, said, candidate))) return false;
  const named = subjectOf(fact.statement, candidate.grounds).filter((term) => !focus.some((own) => own.term === term));
  if (named.length > 0 && !mentionsSubject(candidate, named) && !hasTag(said.clause.tokens, "all", "me")) return false;
  // "60% of our £400,000 target" calls it an aim too.
  if (why === "intended" && hasTerm(candidate.statement.terms, ":goal")) return false;
  if (isOfOthers(fact, candidate)) return false;
  const overlap = overlapOf(said, absence, found, named);
  const isAgainst =
    namesIt(overlap, absence, candidate) && isOfSameSubject(overlap, absence) && saysItIsThere(overlap, absence);
  return isAgainst && !affirming([...found, ...overlap.subject], candidate);
}

/** A page that says of someone else that "they cannot invest" denies nothing of the brand. */
function isOfOthers({ origin, statement: { tokens } }: Fact, { statement }: Candidate): boolean {
  const saysTheyCannot = tokens[0]?.form === "they" && is(tokens[1], "gets");
  return origin.kind !== "section" && saysTheyCannot && hasTag(statement.tokens, "we", "us");
}

/** "Lower prices, and book early" does not speak of a booking fee. */
function isScattered(found: readonly Term[], { clause }: Said): boolean {
  const countIn = (terms: readonly Term[]): number =>
    new Set(terms.filter((term) => found.includes(term)).map(({ term }) => term)).size;
  return countIn(found) > 1 && !clause.parts.some(({ terms }) => countIn(terms) > 1);
}

/** Ways to name what a fact denies, and still say what the fact says. */
function agreesAfterAll({ fact, focus }: Absence, said: Said, { statement }: Candidate): boolean {
  // "Set-up is free" agrees with "no set-up fee".
  if (hasTerm(said.terms, ":free") && hasTerm(focus, ":price")) return true;
  // "We will open a café", where there is none yet.
  if (hasTag(said.clause.tokens, "will") && hasTag(fact.statement.tokens, "planned")) return true;
  // A "vet tech" is no vet.
  const [noun] = focus;
  const isWhatOneIs =
    focus.length === 1 &&
    is(fact.statement.tokens[fact.statement.tokens.indexOf(noun as Term) - 1], "indefinite") &&
    hasTag(fact.statement.tokens, "is");
  const found = said.terms.find(({ term }) => term === noun?.term);
  if (isWhatOneIs && found && describesAnother(found, statement, fact.statement.terms)) return true;
  // "As for wine, we sell none."
  const denied = statement.terms.filter((term) => term.polarity === "denied" && isSpecific(term));
  const deniesElsewhere =
    hasTag(statement.tokens, "not") && denied.every((term) => includesTerm(fact.statement.terms, term));
  if (deniesElsewhere && !hasTag(said.clause.tokens, "verb", "our", "now")) return true;
  // The fact goes on to say what is done instead: "It does not cover rips, which we mend for £35."
  const { clauses } = fact.statement;
  const next = clauses[clauses.findIndex(({ tokens }) => tokens.includes(focus[0] as Term)) + 1]?.tokens ?? [];
  const instead = hasTag(next.slice(0, 1), "but") && !hasTag(next, "not", "planned") ? next.filter(isTerm) : [];
  return instead.filter((term) => includesTerm(statement.terms, term)).length > 1;
}

function isInRuledOutTense(tokens: readonly Token[], why: Absence["why"]): boolean {
  if (why === "denied" || (hasTag(tokens, "now") && (why === "lapsed" || !hasTag(tokens, "will")))) return true;
  if (why === "lapsed") return !isPast(tokens) && !tokens.some(isDate);
  if (hasTag(tokens, "will") || (tokens.some(isDate) && !isPast(tokens))) return false;
  const beginnings = tokens.filter(({ term }) => term === ":open" || term === ":start");
  if (why === "scheduled") return beginnings.some(({ isPastForm }) => isPastForm);
  // "The workshop opens" speaks of what is to come.
  return why === "planned" ? !beginnings.some(({ form }) => form.endsWith("s")) : isPast(tokens);
}
