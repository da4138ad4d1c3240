import type { Fact } from "../../facts/fact.ts";
import { namesOf } from "../../statements/names.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, is, spanOf, type Term } from "../../statements/token.ts";
import type { Candidate, Objection } from "../candidate.ts";
import { isPerson } from "../people.ts";
import { isAround, isOwnName } from "../subjects.ts";
import { includesTerm, isClipped, isLight } from "../terms.ts";
import { affirming, ofEachClause } from "./plainly.ts";
import { rolesOf } from "./roles.ts";

const MAX_SEARCHED = 20;

/** The claim gives one person the job or the deed that a fact gives another. */
export const otherPerson = ofEachClause(({ clause, terms }, candidate) => {
  if (!terms.some(({ isName }) => isName) || hasTag(clause.tokens, "not")) return undefined;
  const names = namesOf(clause.tokens).filter((name) => terms.includes(name[0] as Term));
  // A title may run into the name that follows it.
  const people = names.flatMap((name) =>
    [name, name.slice(-2)].filter((each) => isKnownPerson(each, candidate)).slice(0, 1),
  );
  for (const name of people) {
    const others = people.filter((other) => other !== name).flat();
    for (const role of rolesOf(name, clause, others)) {
      if (role.some((word) => isOwnName(word, candidate.grounds))) continue;
      const objection = objectionTo(name, role, candidate);
      if (objection) return objection;
    }
  }
  return undefined;
});

function peopleIn(statement: Statement): Term[][] {
  return namesOf(statement.tokens).filter((name) => isPerson(name, statement));
}

function isKnownPerson(name: readonly Term[], { grounds }: Candidate): boolean {
  const facts = grounds.library.having(name[0]?.term ?? "", 6);
  return facts.some(({ statement }) =>
    peopleIn(statement).some((person) => name.every((word) => includesTerm(person, word))),
  );
}

function objectionTo(name: readonly Term[], role: readonly Term[], candidate: Candidate): Objection | undefined {
  const known = role.filter(({ term }) => candidate.grounds.library.knows(term));
  if (known.length * 2 <= role.length || (known.every(isLight) && role.length > 1)) return undefined;
  const isFounding = known.length === 1 && known[0]?.term === ":found";
  const alike = isFounding ? [known, known.map((term) => ({ ...term, term: ":start" }))] : [known];
  const own = sharesSurname(name, candidate) ? name.slice(0, -1) : name;
  const isAffirmed = alike.some((terms) => own.some((word) => affirming([word, ...terms], candidate)));
  if (isAffirmed || isSaidOfThemSomewhere(own, known, candidate)) return undefined;
  const holders = alike.flatMap((terms) => holdersOf(terms, own, candidate));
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

/** In a family firm, only the first name tells people apart. */
function sharesSurname(name: readonly Term[], { grounds }: Candidate): boolean {
  const surname = name.at(-1)?.term ?? "";
  const facts = name.length > 1 ? grounds.library.having(surname, MAX_SEARCHED) : [];
  const people = facts.flatMap(({ statement }) => peopleIn(statement));
  return people.some((other) => other.at(-1)?.term === surname && !includesTerm(other, name[0] as Term));
}

/** A role may be spread over several facts about the same person. */
function isSaidOfThemSomewhere(name: readonly Term[], role: readonly Term[], { grounds }: Candidate): boolean {
  const said = name
    .flatMap(({ term }) => grounds.library.having(term, MAX_SEARCHED))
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
  return grounds.library.havingRarest(role, MAX_SEARCHED).flatMap((fact) => {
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
    const isTheirsToo = statement.parts.some(
      ({ terms }) => name.some((word) => includesTerm(terms, word)) && includesTerm(terms, role[0] as Term),
    );
    if (!holdsRole || !person || isOtherStart || isTheirsToo) return [];
    return [{ fact, written: person[0]?.place ? fact.setting.subject : statement.written(spanOf(person)) }];
  });
}
