import type { Fact } from "../../facts/fact.ts";
import { namesOf } from "../../statements/names.ts";
import type { Statement } from "../../statements/statement.ts";
import { hasTag, is, isSpecific, isTerm, spanOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Comparison, Objection } from "../candidate.ts";
import { isPerson } from "../people.ts";
import { isAround, isOwnName } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, plainClauses } from "./plainly.ts";

/** What one person, and not another, does. */
const DEEDS = new Set([":found", ":run", ":teach", ":talk"]);

/** The claim gives one person the job or the deed that a fact gives another. */
export const otherName: Comparison = (candidate) =>
  plainClauses(candidate).flatMap(({ clause, terms }) => {
    if (hasTag(clause.tokens, "not", "past") && !terms.some(({ term }) => term === ":found")) return [];
    const names = namesOf(clause.tokens).filter((name) => terms.includes(name[0] as Term));
    return names.flatMap((name): Objection[] => {
      if (!isKnownPerson(name, candidate)) return wrongPlace(name, clause.tokens, candidate);
      for (const role of rolesOf(name, clause.tokens, candidate.statement)) {
        const objection = wrongPerson(name, role, candidate);
        if (objection) return [objection];
      }
      return [];
    });
  });

function isKnownPerson(name: readonly Term[], { grounds }: Candidate): boolean {
  const [first] = name;
  return grounds.library
    .having(first?.term ?? "")
    .slice(0, 6)
    .some(({ statement }) =>
      namesOf(statement.tokens).some(
        (run) => name.every((term) => includesTerm(run, term)) && isPerson(run, statement),
      ),
    );
}

/** Each job or deed next to a name, with the words that go with it: "head roaster", "teaches the class". */
function rolesOf(name: readonly Term[], tokens: readonly Token[], statement: Statement): Term[][] {
  const start = tokens.indexOf(name[0] as Term);
  const isOtherPerson = (token: Token): boolean =>
    namesOf(tokens).some(
      (run) => run !== name && run[0] === token && !name.includes(run[0] as Term) && isPerson(run, statement),
    );
  const following = tokens.slice(start + name.length, start + name.length + 8);
  const stop = following.findIndex(isOtherPerson);
  const after = stop < 0 ? following : following.slice(0, Math.max(0, stop - 3));
  const preceding = tokens.slice(Math.max(0, start - 3), start);
  const before =
    preceding.some((token) => token.isName && !token.isCapitalised) || hasTag(preceding.slice(-1), "and", "filler")
      ? []
      : preceding;
  return [before, after].flatMap((side) =>
    side.flatMap((token, index): Term[][] => {
      if (!isTerm(token) || !(token.tags.has("job") || DEEDS.has(token.term))) return [];
      const [next, owner] = [side[index + 1], side.slice(index + 2, index + 4)];
      // "Founder of Corner Crumb" is about another company.
      if (token.term === ":found")
        return is(next, "of", "filler") && owner.some(({ isName }) => isName) ? [] : [[token]];
      const around = [side[index - 1], token, ...side.slice(index + 1, index + 5)].filter(
        (each): each is Term =>
          !!each &&
          isSpecific(each) &&
          !/[,;]/.test(each === token ? "" : each.start < token.start ? token.gap : each.gap),
      );
      return around.length > 1 || token.term !== ":run" ? [around.slice(0, 3)] : [];
    }),
  );
}

function wrongPerson(name: readonly Term[], role: readonly Term[], candidate: Candidate): Objection | undefined {
  const { library } = candidate.grounds;
  const known = role.filter(({ term }) => library.knows(term));
  if (known.length * 2 <= role.length || (known.every(isLight) && role.length > 1)) return undefined;
  if (name.some((word) => affirming([word, ...known], candidate))) return undefined;
  const rarest = known.map(({ term }) => library.having(term)).sort((a, b) => a.length - b.length)[0] ?? [];
  const holders = rarest.slice(0, 20).flatMap((fact) => {
    const people = peopleIn(fact).filter(
      (other) => !other.some((term) => includesTerm(name, term) || isOwnName(term, candidate.grounds)),
    );
    const holdsRole = known.every(
      (term) =>
        includesTerm(
          fact.statement.terms.filter((own) => own.polarity === "affirmed" && !fact.statement.isQuoted(own)),
          term,
        ) ||
        (term !== known[0] && isAround(fact.statement, term)),
    );
    return holdsRole && people[0]
      ? [{ fact, written: people[0][0]?.place ? fact.setting.subject : fact.statement.written(spanOf(people[0])) }]
      : [];
  });
  const [holder] = holders;
  if (!holder) return undefined;
  const isOnlyOne =
    holders.every(({ written }) => written === holder.written) &&
    peopleIn(holder.fact).length === 1 &&
    !is(candidate.statement.tokens[candidate.statement.tokens.indexOf(name.at(-1) as Term) + 1], "of");
  return {
    ...spanOf(name),
    rule: "claim",
    fact: holder.fact,
    problem: "is not who the facts name for this",
    fix: isOnlyOne ? holder.written : undefined,
  };
}

function peopleIn({ statement }: Fact): Term[][] {
  return namesOf(statement.tokens).filter((name) => isPerson(name, statement));
}

/** "Based in Leeds", where the facts give only Bristol. */
function wrongPlace(name: readonly Term[], tokens: readonly Token[], { grounds, statement }: Candidate): Objection[] {
  const at = tokens.indexOf(name[0] as Term);
  const isSeat =
    tokens[at - 1]?.tags.has("in") &&
    tokens[at - 2]?.term === ":location" &&
    hasTag(statement.tokens.slice(0, statement.tokens.indexOf(name[0] as Term)), "we", "brand") &&
    !hasTag(tokens, "me");
  if (!isSeat || name.some(({ term }) => grounds.library.knows(term))) return [];
  const fact = grounds.library
    .having(":location")
    .find(({ origin, setting }) => origin.id === "identity" && setting.kind === "item");
  return fact ? [{ ...spanOf(name), rule: "claim", fact, problem: "is not the place that the facts give" }] : [];
}
