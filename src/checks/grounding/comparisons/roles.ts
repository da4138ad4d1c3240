import type { Clause } from "../../statements/clauses.ts";
import { hasTag, hasVerb, is, isSpecific, type Term, type Token } from "../../statements/token.ts";
import { isPossessive } from "../moods.ts";

/** What one person, and not another, does. */
const DEEDS = new Set([":found", ":run", ":teach", ":talk"]);

/** The jobs and deeds that a clause gives to a person, each as its words. */
export function rolesOf(name: readonly Term[], clause: Clause, otherPeople: readonly Term[]): Term[][] {
  const { tokens } = clause;
  const roles = [
    ...titlesBeside(name, clause),
    ...deedsBeside(name, tokens, otherPeople),
    ...doneBy(name, tokens),
    ...titlesGiven(name, clause),
  ];
  // Someone may once have had the job that another has now.
  return hasTag(tokens, "past") ? roles.filter(([first]) => first?.term === ":found" || first?.isPastForm) : roles;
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
  // "The daughter of the founder" founded nothing.
  if (hasTag(tokens.slice(Math.max(0, index - 2), index), "of")) return [];
  const following = tokens.slice(index + 1, index + 5);
  // "Founder of Corner Crumb" is about another company.
  if (token.term === ":found")
    return is(following[0], "of", "filler") && following.some(({ isName }) => isName) ? [] : [[token]];
  const end = following.findIndex(({ gap }) => /[,;]/.test(gap));
  const modifier = /[,;]/.test(token.gap) ? [] : tokens.slice(Math.max(0, index - 1), index);
  const words = [...modifier, token, ...following.slice(0, end < 0 ? undefined : end)].filter(isSpecific).slice(0, 3);
  return words.length > 1 || token.term !== ":run" ? [words] : [];
}

/** A title that no list has shows by its capitals: "Ida is Senior Captain", "Chief Curator Ida Marsh". */
function titlesGiven(name: readonly Term[], { parts }: Clause): Term[][] {
  const tokens = parts.find(({ terms }) => terms.includes(name[0] as Term))?.tokens ?? [];
  const before = tokens.slice(0, tokens.indexOf(name[0] as Term));
  const [verb, ...after] = tokens.slice(before.length + name.length);
  const titles = [before.length > 1 ? before : [], is(verb, "is") ? after : []];
  return titles
    .map((title) => title.filter((token) => !is(token, "our", "definite", "of")))
    .filter((title) => title.length > 1 && title.every((token) => token.isCapitalised && isSpecific(token)))
    .map((title) => title.filter(isSpecific));
}
