import type { Fact } from "../../facts/fact.ts";
import type { Clause } from "../../statements/clauses.ts";
import { namesOf } from "../../statements/names.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, hasVerb, is, isSpecific, spanOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Objection } from "../candidate.ts";
import { isPossessive } from "../moods.ts";
import { isPerson } from "../people.ts";
import { isAround, isOwnName } from "../subjects.ts";
import { includesTerm, isClipped, isLight } from "../terms.ts";
import { affirming, ofEachClause } from "./plainly.ts";

/** What one person, and not another, does. */
const DEEDS = new Set([":found", ":run", ":teach", ":talk"]);
const MAX_SEARCHED = 20;

/** The claim gives one person the job or the deed that a fact gives another. */
export const otherPerson = ofEachClause(({ clause, terms }, candidate) => {
  if (!terms.some(({ isName }) => isName) || hasTag(clause.tokens, "not")) return undefined;
  const people = namesOf(clause.tokens).filter(
    (name) => terms.includes(name[0] as Term) && isKnownPerson(name, candidate),
  );
  for (const name of people) {
    const others = people.filter((other) => other !== name).flat();
    for (const role of rolesOf(name, clause, others)) {
      const objection = objectionTo(name, role, candidate);
      if (objection) return objection;
    }
  }
  return undefined;
});

function rolesOf(name: readonly Term[], clause: Clause, otherPeople: readonly Term[]): Term[][] {
  const { tokens } = clause;
  const roles = [...titlesBeside(name, clause), ...deedsBeside(name, tokens, otherPeople), ...doneBy(name, tokens)];
  // Someone may once have had the job that another has now.
  return hasTag(tokens, "past") ? roles.filter(([first]) => first?.term === ":found" || first?.isPastForm) : roles;
}

function peopleIn(statement: Statement): Term[][] {
  return namesOf(statement.tokens).filter((name) => isPerson(name, statement));
}

function isKnownPerson(name: readonly Term[], { grounds }: Candidate): boolean {
  const facts = grounds.library.having(name[0]?.term ?? "").slice(0, 6);
  return facts.some(({ statement }) =>
    peopleIn(statement).some((person) => name.every((word) => includesTerm(person, word))),
  );
}

/** What is set off beside a name: "Kofi Lindqvist, our surveyor", "our tax partner, Martin Vale". */
function titlesBeside(name: readonly Term[], { parts }: Clause): Term[][] {
  const at = parts.findIndex(({ terms }) => terms.includes(name[0] as Term));
  const part = parts[at];
  const after = part?.terms.at(-1) === name.at(-1) ? parts[at + 1]?.tokens : undefined;
  const before = part?.tokens[0] === name[0] ? parts[at - 1]?.tokens : undefined;
  return [after, before].flatMap((tokens = []) => {
    const opening = tokens.findLastIndex(isPossessive);
    const title = tokens.slice(opening + 1);
    const isTitle =
      opening >= 0 &&
      !hasVerb(title) &&
      !hasTag(tokens.slice(0, 1), "and", "or") &&
      title.length <= 4 &&
      !title.some(({ figure }) => figure);
    return isTitle && title.some(isSpecific) ? [title.filter(isSpecific)] : [];
  });
}

/** Each job or deed next to a name, with the words that go with it: "head roaster", "teaches the class". */
function deedsBeside(name: readonly Term[], tokens: readonly Token[], otherPeople: readonly Term[]): Term[][] {
  const start = tokens.indexOf(name[0] as Term);
  const preceding = tokens.slice(Math.max(0, start - 3), start);
  const isOwn =
    !is(preceding.at(-1), "and", "filler") && !preceding.some((token) => otherPeople.includes(token as Term));
  const after = saidAfter(tokens.slice(start + name.length, start + name.length + 8), otherPeople);
  return [isOwn ? preceding : [], after].flatMap((side) => side.flatMap((_, index) => deedAt(side, index)));
}

/** The words after a name, as far as they are about that person. */
function saidAfter(following: readonly Token[], otherPeople: readonly Term[]): readonly Token[] {
  if (is(following[0], "and") && is(following[1], "job")) return [];
  const other = following.findIndex((token) => otherPeople.includes(token as Term));
  // The last few words before another person's name are that person's title.
  if (other >= 0) return following.slice(0, Math.max(0, other - 3));
  const subject = following.findIndex(
    (token, index) => index > 0 && token.gap.includes(",") && is(token, "pronoun", "we"),
  );
  return subject < 0 ? following : following.slice(0, subject);
}

/** "The desk was designed by…" */
function doneBy(name: readonly Term[], tokens: readonly Token[]): Term[][] {
  const at = tokens.indexOf(name[0] as Term);
  const verb = tokens[at - 2];
  if (!is(tokens[at - 1], "by") || !verb?.isPastForm || !isSpecific(verb)) return [];
  const thing = tokens.slice(0, at - 2).find(isSpecific);
  return [thing ? [verb, thing] : [verb]];
}

function deedAt(tokens: readonly Token[], index: number): Term[][] {
  const token = tokens[index] as Token;
  if (!isSpecific(token) || !(is(token, "job") || DEEDS.has(token.term))) return [];
  const following = tokens.slice(index + 1, index + 5);
  // "Founder of Corner Crumb" is about another company.
  if (token.term === ":found")
    return is(following[0], "of", "filler") && following.some(({ isName }) => isName) ? [] : [[token]];
  const end = following.findIndex(({ gap }) => /[,;]/.test(gap));
  const modifier = /[,;]/.test(token.gap) ? [] : tokens.slice(Math.max(0, index - 1), index);
  const words = [...modifier, token, ...following.slice(0, end < 0 ? undefined : end)].filter(isSpecific).slice(0, 3);
  return words.length > 1 || token.term !== ":run" ? [words] : [];
}

function objectionTo(name: readonly Term[], role: readonly Term[], candidate: Candidate): Objection | undefined {
  const known = role.filter(({ term }) => candidate.grounds.library.knows(term));
  if (known.length * 2 <= role.length || (known.every(isLight) && role.length > 1)) return undefined;
  const isFounding = known.length === 1 && known[0]?.term === ":found";
  const alike = isFounding ? [known, known.map((term) => ({ ...term, term: ":start" }))] : [known];
  const isAffirmed = alike.some((terms) => name.some((word) => affirming([word, ...terms], candidate)));
  if (isAffirmed || isSaidOfThemSomewhere(name, known, candidate)) return undefined;
  const holders = alike.flatMap((terms) => holdersOf(terms, name, candidate));
  const [holder] = holders;
  if (!holder) return undefined;
  const { tokens } = candidate.statement;
  const people = peopleIn(holder.fact.statement).filter(
    (person) => !person.every((word) => isOwnName(word, candidate.grounds)),
  );
  const isOnlyOne = holders.every(({ written }) => written === holder.written) && people.length === 1;
  // The "of Corner Crumb" after a name would not be true of another.
  const fix = isOnlyOne && !is(tokens[tokens.indexOf(name.at(-1) as Term) + 1], "of") ? holder.written : undefined;
  return { ...spanOf(name), rule: "claim", fact: holder.fact, problem: "is not who the facts name for this", fix };
}

/** A role may be spread over several facts about the same person. */
function isSaidOfThemSomewhere(name: readonly Term[], role: readonly Term[], { grounds }: Candidate): boolean {
  const said = name
    .flatMap(({ term }) => grounds.library.having(term).slice(0, MAX_SEARCHED))
    .filter(({ statement }) => peopleIn(statement).length === 1)
    .flatMap(({ statement }) => statement.terms);
  return role.every((term) => said.some((own) => own.term === term.term || isClipped(own, term)));
}

/** The other people whom the facts give a role. */
function holdersOf(
  role: readonly Term[],
  name: readonly Term[],
  { grounds }: Candidate,
): { fact: Fact; written: string }[] {
  const [rarest = []] = role.map(({ term }) => grounds.library.having(term)).sort((a, b) => a.length - b.length);
  return rarest.slice(0, MAX_SEARCHED).flatMap((fact) => {
    const { statement } = fact;
    const affirmed = statement.terms.filter((term) => term.polarity === "affirmed" && !statement.isQuoted(term));
    const holdsRole = role.every(
      (term, index) => includesTerm(affirmed, term) || (index > 0 && isAround(statement, term)),
    );
    const person = peopleIn(statement).find(
      (other) => !other.some((word) => includesTerm(name, word)) && !other.every((word) => isOwnName(word, grounds)),
    );
    // Of all that people start, only what they start at the head of a sentence about the brand is a founding.
    const isOtherStart =
      role[0]?.term === ":start" &&
      (fact.origin.kind !== "section" || statement.terms[person?.length ?? 0]?.term !== ":start");
    if (!holdsRole || !person || isOtherStart) return [];
    return [{ fact, written: person[0]?.place ? fact.setting.subject : statement.written(spanOf(person)) }];
  });
}
