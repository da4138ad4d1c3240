import type { Fact } from "../../facts/fact.ts";
import { hasTag, hasVerb, is, isSpecific, spanOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Objection, Said } from "../candidate.ts";
import { focusOfOnly, wordForAll } from "../extents.ts";
import { isAround, isOwnName, isSubject, mentions } from "../subjects.ts";
import { heavyTerms, includesTerm, isLight } from "../terms.ts";
import { clausesOfFact, isCrisp } from "./plainly.ts";

/** The claim says of another plan, place or day, or of all, what a fact says only of one. */
export function beyondOnly(said: Said, fact: Fact, candidate: Candidate): Objection[] {
  const isOverstepped = clausesOfFact(fact).some((stated) => {
    const { tokens } = stated.clause;
    if (!hasTag(tokens, "only") || hasTag(tokens, "not", "maybe") || !isCrisp(fact, stated.clause)) return false;
    const focus = focusOfOnly(tokens);
    const shared = sharedMatter(said, stated, focus, candidate);
    if (focus.length === 0 || shared.length === 0) return false;
    const isNew = (term: Term): boolean =>
      !includesTerm(stated.terms, term) &&
      !isAround(fact.statement, term) &&
      candidate.grounds.library.knows(term.term);
    if (hasTag(focus, "weekday")) return said.terms.some((term) => is(term, "weekday") && isNew(term));
    if (namesFocus(focus, candidate)) return addsToTheList(focus, said, stated);
    const namesAnother = said.terms.some((term) => isNew(term) && standsIn(term, focus, shared, said, candidate));
    const isPinned = shared.length > 1 || focus.some(({ isName }) => isName) || said.terms[0]?.term === shared[0]?.term;
    return namesAnother || (isPinned && !!wordForAll(said.clause.tokens));
  });
  return isOverstepped
    ? [{ ...spanOf(said.terms), rule: "claim", fact, problem: "is wider than the facts allow" }]
    : [];
}

/** What both speak of, if that is most of what the fact does. */
function sharedMatter({ terms }: Said, stated: Said, focus: readonly Term[], { grounds }: Candidate): Term[] {
  // What follows a comma only adds detail: "Only Leeds has ropes, with 14-metre walls".
  const main = stated.clause.parts.find(({ tokens }) => hasTag(tokens, "only") && hasVerb(tokens)) ?? stated;
  const matter = heavyTerms(main.terms).filter((term) => !focus.includes(term) && !isOwnName(term, grounds));
  const shared = matter.filter((term) => includesTerm(terms, term));
  const isMost = shared[0] === matter[0] && shared.length >= Math.max(Math.min(2, matter.length), matter.length / 2);
  // One noun is too little without its verb: "It covers Town batteries only" does not rule out other batteries.
  const verbs = main.terms.filter((term) => isSpecific(term) && isLight(term) && !term.isName);
  const lacksVerb =
    shared.length === 1 && is(stated.clause.tokens[0], "pronoun") && !verbs.every((verb) => includesTerm(terms, verb));
  return isMost && !lacksVerb ? shared : [];
}

/** "Both checking accounts" does not name "Harbor Checking". */
function namesFocus(focus: readonly Term[], candidate: Candidate): boolean {
  const isCommonNoun = (word: Term): boolean =>
    word.isName && candidate.statement.terms.some(({ term, isCapitalised }) => term === word.term && !isCapitalised);
  return mentions(
    candidate,
    focus.filter((word) => focus.length === 1 || !isCommonNoun(word)),
  );
}

/** "In the US, Canada and Mexico", where the fact has "in the US and Canada only". */
function addsToTheList(focus: readonly Term[], { clause: { parts } }: Said, stated: Said): boolean {
  return parts.some(({ terms, tokens }, index) => {
    const before = parts[index - 1]?.terms.at(-1);
    const isNextItem = !!before && includesTerm(focus, before) && is(tokens[0], "and") && !is(tokens[0], "subset");
    const isLikeIt = terms.length === 1 && tokens.length === 2 && terms[0]?.isName === before?.isName;
    return isNextItem && isLikeIt && !terms.some((term) => includesTerm(stated.terms, term));
  });
}

/** A plan stands in for another plan, and a country for another country. */
function standsIn(
  name: Term,
  focus: readonly Term[],
  shared: readonly Term[],
  { clause }: Said,
  { grounds }: Candidate,
): boolean {
  const isNamedThing = isSubject(name.term, grounds);
  if (!name.isName || !focus.some((own) => own.isName && isSubject(own.term, grounds) === isNamedThing)) return false;
  const beside = clause.parts.find(({ terms }) => terms.includes(name))?.terms ?? [];
  const isTogether = shared.length > 1 || shared.some((term) => includesTerm(beside, term));
  return isTogether && (isNamedThing || followsSmallWord(name, clause.tokens));
}

/** After "in", "to" or "at", or in a list that follows one. */
function followsSmallWord(name: Term, tokens: readonly Token[]): boolean {
  const before = tokens.slice(0, tokens.indexOf(name));
  const lead = before.findLast((token) => !token.isName && !is(token, "definite", "our", "and", "or"));
  return !!lead && !lead.term;
}
