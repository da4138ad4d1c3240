import { isPast } from "../../statements/standing.ts";
import { hasTag, is, isDate, isSpecific, spanOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Said } from "../candidate.ts";
import { isCommand, isPossessive } from "../moods.ts";
import { isAbout, mentionsSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { type Absence, absencesIn } from "./absences.ts";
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
  if (hasTag(said.clause.tokens, "not", "without", "opposite")) return undefined;
  // After a denial, "that includes…" goes on denying.
  if (
    said.terms.some(({ term }) => term === ":include") &&
    hasTag(candidate.earlier[0]?.tokens ?? [], "not") &&
    hasTag(said.clause.tokens, "pronoun")
  )
    return undefined;
  for (const fact of candidate.near.slice(0, NEAREST_TRIED)) {
    const absence = absencesIn(fact, candidate.grounds).find((each) => rulesOut(each, said, candidate));
    if (absence) return { ...spanOf(foundIn(said, absence)), rule: "claim", fact, problem: PROBLEMS[absence.why] };
  }
  return undefined;
});

/** A claim's clause, and what it has in common with an absence. */
interface Overlap extends Said {
  /** Its terms for what is absent. */
  found: Term[];
  /** Its terms for what that is absent from. */
  subject: Term[];
  /** How many different words of the fact's it has, verbs included. */
  size: number;
  isWhole: boolean;
}

function foundIn({ terms }: Said, { core }: Absence): Term[] {
  return terms.filter((term) => includesTerm(core, term));
}

function rulesOut(absence: Absence, said: Said, candidate: Candidate): boolean {
  const { why, fact, focus, core } = absence;
  const found = foundIn(said, absence);
  if (found.length === 0 || !isInRuledOutTense(said.clause.tokens, why)) return false;
  // "Lower prices, and book early" does not speak of a booking fee.
  const isTogether = said.clause.parts.some(
    ({ terms }) => new Set(terms.filter((term) => found.includes(term)).map(({ term }) => term)).size > 1,
  );
  if (why === "denied" && new Set(found.map(({ term }) => term)).size > 1 && !isTogether) return false;
  // "Set-up is free" agrees with "no set-up fee".
  if (said.terms.some(({ term }) => term === ":free") && focus.some(({ term }) => term === ":price")) return false;
  const named = subjectOf(fact.statement, candidate.grounds).filter((term) => !focus.some((own) => own.term === term));
  if (named.length > 0 && !mentionsSubject(candidate, named) && !hasTag(said.clause.tokens, "all", "me")) return false;
  const subject = said.terms.filter((term) => includesTerm(absence.subject, term) || named.includes(term.term));
  const shared = [...said.terms.filter((term) => includesTerm(focus, term)), ...subject];
  const size = new Set(shared.map(({ term }) => term)).size;
  const overlap = { ...said, found, subject, size, isWhole: core.every((term) => includesTerm(found, term)) };
  const isAgainst =
    namesIt(overlap, absence, candidate) && isOfSameSubject(overlap, absence) && saysItIsThere(overlap, absence);
  return isAgainst && !affirming([...found, ...subject], candidate);
}

function isInRuledOutTense(tokens: readonly Token[], why: Absence["why"]): boolean {
  const isNow = hasTag(tokens, "now");
  if (why === "denied") return true;
  // "The workshop opens" speaks of what is to come.
  if (
    why === "planned" &&
    !isNow &&
    tokens.some(({ term, form }) => (term === ":open" || term === ":start") && /s$/.test(form))
  )
    return false;
  if (why === "lapsed") return isNow || !(isPast(tokens) || tokens.some(isDate));
  if (hasTag(tokens, "will") || (tokens.some(isDate) && !isNow && !isPast(tokens))) return false;
  if (why === "scheduled")
    return isNow || tokens.some(({ term, isPastForm }) => isPastForm && (term === ":start" || term === ":open"));
  return why === "planned" || isNow || isPast(tokens);
}

/** Part of the wording is enough if the facts only ever deny or plan it: "Xero", or the "money" of "federal money". */
function namesIt(
  { found, isWhole, size, clause }: Overlap,
  { core, focus, fact, why }: Absence,
  candidate: Candidate,
): boolean {
  // "We plan to work with the IETF" does not say that there is no IETF.
  const [verb] = focus;
  const isPlannedVerb =
    why === "planned" &&
    !!verb &&
    isLight(verb) &&
    is(fact.statement.tokens[fact.statement.tokens.indexOf(verb) - 1], "planned");
  if (isPlannedVerb && size === found.length && found.every(({ isName }) => isName) && !hasTag(clause.tokens, "now"))
    return false;
  if (isWhole) return true;
  const isNoun = (term: Term): boolean =>
    fact.language.data.nounEndings
      ? term.isCapitalised
      : term.term !== ":customer" && (why !== "denied" || includesTerm(core.slice(-1), term));
  const isMuch = found.length * 2 >= core.length;
  const isTelling = (term: Term): boolean =>
    (term.isName && core.length <= 4) || (isMuch && (size > 1 || (isNoun(term) && !is(term, "slight"))));
  return found.some((term) => isTelling(term) && !affirming([term], candidate));
}

/** "Your data is not used for advertising" denies nothing of anything else. */
function isOfSameSubject({ subject, clause }: Overlap, absence: Absence): boolean {
  const isVague = absence.core.every((term) => isLight(term) || is(term, "slight"));
  const hasOwnSubject =
    absence.why === "denied" && absence.subject.some((term) => !isLight(term) && !is(term, "slight"));
  return subject.length > 0 || !(isVague || (hasOwnSubject && !hasTag(clause.tokens, "we", "our", "me")));
}

/** "Dogs have to stay at home" and "Pack a lunch" speak of what is absent without saying that it is there. */
function saysItIsThere({ clause, found, isWhole, size }: Overlap, { fact, why }: Absence): boolean {
  const stated = fact.statement;
  const [first] = found as [Term];
  const { tokens } = clause.parts.find(({ terms }) => terms.includes(first)) ?? clause;
  const isOurs =
    tokens
      .slice(0, tokens.indexOf(first))
      .slice(-3)
      .some((token) => isPossessive(token) || (is(token, "brand") && tokens.indexOf(token) > 0)) ||
    (tokens[0]?.form === "as" && hasTag(clause.tokens, "we", "brand"));
  const isAim = why === "intended" || why === "scheduled";
  if (isOurs && isWhole && !isAim) return true;
  const isNow = hasTag(clause.tokens, "now");
  if (isCommand(clause) && !isOurs && !isNow) return why === "planned" && found.some(({ isName }) => isName);
  // `delivery: no` leaves no doubt about what is denied, unless its one word has many senses.
  const isField =
    fact.setting.kind !== "prose" && is(stated.tokens.at(-1), "not") && !!stated.tokens.at(-1)?.gap.includes(":");
  if (isField && isWhole && (found.length > 1 || fact.language.data.rarity?.(first.form) !== 1)) return true;
  const unrelated = tokens.filter(
    (token) =>
      isSpecific(token) && !isLight(token) && !is(token, "slight", "offer", "command") && !isAbout(stated, token),
  ).length;
  if (isAim) return size >= 2 && unrelated <= 1;
  const isRequired = (within: readonly Token[]): boolean => within.some(({ term }) => term === ":need");
  if (isRequired(tokens) && !isRequired(stated.tokens)) return false;
  if (isOurs || isNow || size >= 3) return unrelated <= (found.length > 1 || first.isName ? 3 : 2);
  const isOnOffer = hasTag(clause.tokens, "we", "brand", "offer", "gets");
  const hasOfferingVerb = clause.tokens.some((token) => isSpecific(token) && isLight(token));
  if (unrelated === 0) return isOnOffer || hasOfferingVerb || size >= 2 || !hasTag(tokens, "you");
  return unrelated <= 2 && (isOnOffer || (hasOfferingVerb && size >= 2));
}
