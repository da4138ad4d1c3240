import type { Fact } from "../../facts/fact.ts";
import { isConditional } from "../../statements/clauses.ts";
import { isPast, standingOf } from "../../statements/standing.ts";
import { hasTag, is, isDate, isQuantity, isSpecific, spanOf, type Term } from "../../statements/token.ts";
import { isCommand } from "../assertion.ts";
import type { Candidate, Comparison, Objection } from "../candidate.ts";
import { isOwnName, mentionsSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isLight } from "../terms.ts";
import { affirming, clausesOfFact, isCrisp, plainClauses, type Said } from "./plainly.ts";

const PROBLEMS = {
  denied: "is denied by the facts",
  lapsed: "has lapsed",
  planned: "is only planned",
  scheduled: "has not happened yet",
  intended: "is only an aim so far",
} as const;

/** What a fact says is not so, and the words that it says it of. */
interface Absence {
  why: keyof typeof PROBLEMS;
  fact: Fact;
  focus: Term[];
  subject: Term[];
}

const NEAREST_TRIED = 8;

/** The claim asserts what a fact denies, only plans, or says is over. */
export const notSoToday: Comparison = (candidate) => {
  if (hasTag(candidate.statement.tokens, "planned", "aim", "lapsed", "contrast")) return [];
  const affirmed = plainClauses(candidate).filter(({ clause }) => !hasTag(clause.tokens, "not", "without", "opposite"));
  if (affirmed.length === 0) return [];
  const absences = candidate.near.slice(0, NEAREST_TRIED).flatMap((fact) => absencesIn(fact, candidate));
  return affirmed.flatMap((said) => absences.flatMap((absence) => objectionTo(said, absence, candidate)).slice(0, 1));
};

function absencesIn(fact: Fact, { grounds }: Candidate): Absence[] {
  return clausesOfFact(fact).flatMap(({ clause, terms: all }): Absence[] => {
    if (
      !isCrisp(fact, clause) ||
      fact.statement.clauses.some(isConditional) ||
      hasTag(clause.tokens, "maybe", "contrast", "some", "all")
    )
      return [];
    const terms = all.filter((term) => (isSpecific(term) || isQuantity(term)) && !isOwnName(term, grounds));
    const why = standingOf(clause, fact.statement, grounds.today);
    if (why === "current" || why === "expected") {
      // A story of what once did not happen is no standing denial.
      if (hasTag(clause.tokens, "past") || (hasTag(clause.tokens, "me") && fact.origin.kind !== "section")) return [];
      const subject = terms.filter(({ polarity }) => polarity === "neutral");
      const denied = terms.filter((term) => term.polarity === "denied" && isSpecific(term));
      return clause.parts.map((part) => ({
        why: "denied",
        fact,
        subject,
        focus: part.terms.filter((term) => denied.includes(term)),
      }));
    }
    if (hasTag(clause.tokens.slice(0, clause.tokens.findIndex((token) => is(token, "planned", "aim")) + 1), "not"))
      return [];
    // "Aims to" and "former" govern what follows them. "Is planned" and "expired" govern what came before.
    const marker = clause.tokens.findIndex((token) => is(token, "planned", "aim", "lapsed"));
    const next = clause.tokens[marker + 1];
    const governed =
      marker >= 0 && next && isSpecific(next) ? terms.filter((term) => clause.tokens.indexOf(term) > marker) : [];
    const focus = governed.length > 0 ? governed : terms.filter((term) => !term.place);
    return [{ why, fact, focus, subject: terms.filter((term) => !focus.includes(term)) }];
  });
}

/** Whether the claim's tense is one that the fact rules out. */
function isRuledOut({ clause }: Said, why: Absence["why"]): boolean {
  const { tokens } = clause;
  const isNow = hasTag(tokens, "now");
  if (why === "denied") return true;
  if (why === "lapsed") return isNow || !(isPast(tokens) || tokens.some(isDate));
  if (hasTag(tokens, "will") || (tokens.some(isDate) && !isNow && !isPast(tokens))) return false;
  if (why === "scheduled")
    return isNow || tokens.some(({ term, isPastForm }) => isPastForm && (term === ":start" || term === ":open"));
  return why === "planned" || isNow || isPast(tokens);
}

function objectionTo(said: Said, absence: Absence, candidate: Candidate): Objection[] {
  const { why, fact, focus, subject } = absence;
  const { clause, terms } = said;
  // The first word of several keys, as in `store_parking` and `store_delivery`, only groups them.
  const isPrefix = (term: Term): boolean =>
    focus.length > 1 &&
    term === fact.statement.terms[0] &&
    fact.setting.kind === "item" &&
    candidate.grounds.library
      .having(term.term)
      .filter((other) => other.setting.kind === "item" && other.statement.terms[0]?.term === term.term).length > 2;
  const heavy = focus.filter((term) => !isLight(term) && !isPrefix(term));
  const core = heavy.length > 0 ? heavy : focus;
  const found = terms.filter((term) => includesTerm(core, term));
  if (found.length === 0 || !isRuledOut(said, why)) return [];
  const named = subjectOf(fact.statement, candidate.grounds).filter((term) => !focus.some((own) => own.term === term));
  if (named.length > 0 && !mentionsSubject(candidate, named) && !hasTag(clause.tokens, "all", "me")) return [];
  const sharedSubject = terms.filter((term) => includesTerm(subject, term) || named.includes(term.term));
  // "We plan to work with the IETF" does not say that there is no IETF.
  const verb =
    why === "planned" &&
    focus[0] &&
    isLight(focus[0]) &&
    is(fact.statement.tokens[fact.statement.tokens.indexOf(focus[0]) - 1], "planned")
      ? focus[0]
      : undefined;
  if (verb && found.every(({ isName }) => isName) && !includesTerm(terms, verb) && !hasTag(clause.tokens, "now"))
    return [];
  const sharedVerb = terms.filter((term) => isLight(term) && includesTerm([...focus, ...subject], term));
  const isWhole = core.every((term) => includesTerm(found, term));
  // A word that the facts only ever deny or plan gives the claim away, even in other company.
  const isMuch = found.length * 2 >= core.length;
  const isNoun = (term: Term): boolean =>
    fact.language.data.nounEndings
      ? term.isCapitalised
      : found.length > 1 || !includesTerm(core.slice(0, 1), term) || why !== "denied" || !hasTag(clause.tokens, "we");
  const isGivenAway = found.some(
    (term) => ((term.isName && core.length <= 4) || (isMuch && isNoun(term))) && !affirming([term], candidate),
  );
  if (!isWhole && !isGivenAway) return [];
  // "Your data is not used for advertising" denies nothing of anything else.
  const needsSubject =
    heavy.every((term) => is(term, "slight")) ||
    (why === "denied" &&
      subject.some((term) => !isLight(term) && !is(term, "slight")) &&
      !hasTag(clause.tokens, "we", "our", "me"));
  if (needsSubject && sharedSubject.length === 0) return [];
  if (
    !isOffered(
      said,
      found,
      isWhole,
      new Set([...found, ...sharedSubject, ...sharedVerb].map(({ term }) => term)).size,
      absence,
    )
  )
    return [];
  if (affirming([...found, ...sharedSubject], candidate)) return [];
  const shown = terms.filter((term) => includesTerm(focus, term) && (found.includes(term) || !isLight(term)));
  return [{ ...spanOf(shown), rule: "claim", fact, problem: PROBLEMS[why] }];
}

/** "Dogs have to stay at home" and "Pack a lunch" speak of what is absent without saying that it is there. */
function isOffered(
  { clause }: Said,
  found: readonly Term[],
  isWhole: boolean,
  sharedCount: number,
  { fact, why }: Absence,
): boolean {
  // `delivery: no` leaves no doubt about what is denied, so naming all of it is enough.
  const isField =
    fact.setting.kind !== "prose" &&
    is(fact.statement.tokens.at(-1), "not") &&
    !!fact.statement.tokens.at(-1)?.gap.includes(":");
  const isEveryday = found.length === 1 && (fact.language.data.rarity?.(found[0]?.form ?? "") ?? 2) === 1;
  if (isField && isWhole && !isEveryday && !isCommand(clause)) return true;
  const part = clause.parts.find(({ terms }) => terms.includes(found[0] as Term));
  const tokens = part?.tokens ?? [];
  const unrelated = tokens.filter(
    (token) =>
      isSpecific(token) &&
      !isLight(token) &&
      !is(token, "slight", "offer", "command") &&
      !includesTerm(fact.statement.terms, token) &&
      !fact.statement.context.has(token.term),
  );
  const isOurs =
    hasTag(tokens.slice(0, tokens.indexOf(found[0] as Term)).slice(-3), "our") || hasTag(clause.tokens, "now");
  if (isCommand(clause) && !isOurs) return why === "planned" && found.some((term) => term.isName);
  if (why === "intended" || why === "scheduled") return sharedCount >= 2 && unrelated.length <= 1;
  if (tokens.some(({ term }) => term === ":need") && !fact.statement.terms.some(({ term }) => term === ":need"))
    return false;
  if (isOurs || sharedCount >= 3) return unrelated.length <= (found.length > 1 || found[0]?.isName ? 3 : 2);
  const isOffering =
    hasTag(clause.tokens, "we", "brand", "offer") ||
    clause.tokens.some((token) => isSpecific(token) && isLight(token) && token.term !== ":need");
  return unrelated.length === 0
    ? !hasTag(tokens, "you") || isOffering || sharedCount >= 2
    : unrelated.length <= 2 && isOffering && (sharedCount >= 2 || hasTag(clause.tokens, "we", "brand", "offer"));
}
