import type { Fact } from "../../facts/fact.ts";
import { hasTag, hasTerm, is, isSpecific, isTerm, type Term, type Token } from "../../statements/token.ts";
import type { Candidate, Said } from "../candidate.ts";
import { isCommand, isPossessive } from "../moods.ts";
import { isAbout } from "../subjects.ts";
import { includesTerm, isHeavy, isLight, isOrdinal, saysLittle } from "../terms.ts";
import type { Absence } from "./absences.ts";
import { affirming } from "./plainly.ts";

/** A claim's clause, and what it has in common with an absence. */
export interface Overlap extends Said {
  /** Its terms for what is absent. */
  found: Term[];
  /** Its terms for what that is absent from. */
  subject: Term[];
  /** How many different words of the fact's it has, verbs included. */
  size: number;
  isWhole: boolean;
}

/** `named` are the terms for the plan, place or person that the fact is about. */
export function overlapOf(said: Said, absence: Absence, found: Term[], named: readonly string[]): Overlap {
  const subject = said.terms.filter((term) => includesTerm(absence.subject, term) || named.includes(term.term));
  const shared = [...said.terms.filter((term) => includesTerm(absence.focus, term)), ...subject];
  const size = new Set(shared.map(({ term }) => term)).size;
  return { ...said, found, subject, size, isWhole: absence.core.every((term) => includesTerm(found, term)) };
}

/** Part of the wording is enough if the facts only ever deny or plan it: "Xero", or the "money" of "federal money". */
export function namesIt(overlap: Overlap, absence: Absence, candidate: Candidate): boolean {
  const { found, isWhole, size } = overlap;
  const { core, fact, why } = absence;
  if (namesOnlyAPartner(overlap, absence) || found.every(isOrdinal)) return false;
  // "Call us" has only its verb in common with "we never call on subcontractors".
  if (!isWhole && found.every((term) => is(term, "command") && !is(term, "offer"))) return false;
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

/** "We plan to work with the IETF" does not say that there is no IETF. */
function namesOnlyAPartner({ found, size, clause }: Overlap, { focus: [verb], fact, why }: Absence): boolean {
  if (why !== "planned" || !verb || !isLight(verb)) return false;
  const { tokens } = fact.statement;
  const hasOnlyNames = size === found.length && found.every(({ isName }) => isName);
  return is(tokens[tokens.indexOf(verb) - 1], "planned") && hasOnlyNames && !hasTag(clause.tokens, "now");
}

/** "Your data is not used for advertising" denies nothing of anything else. */
export function isOfSameSubject({ subject, clause }: Overlap, absence: Absence): boolean {
  const isVague = absence.core.every(saysLittle);
  const hasOwnSubject = absence.why === "denied" && !absence.subject.every(saysLittle);
  return subject.length > 0 || !(isVague || (hasOwnSubject && !hasTag(clause.tokens, "we", "our", "me")));
}

/** "Dogs have to stay at home" and "Pack a lunch" speak of what is absent without saying that it is there. */
export function saysItIsThere(overlap: Overlap, { fact, why }: Absence): boolean {
  const { clause, found, isWhole, size } = overlap;
  const [first] = found as [Term];
  const { tokens } = clause.parts.find(({ terms }) => terms.includes(first)) ?? clause;
  const isOurs = isCalledOurs(first, tokens, clause.tokens);
  const isAim = why === "intended" || why === "scheduled";
  if (isOurs && isWhole && !isAim) return true;
  const isNow = hasTag(clause.tokens, "now");
  if (isCommand(clause) && !isOurs && !isNow) return !isAim && isToldToUse(overlap, fact, why);
  if (isWhole && isPlainField(fact, found)) return true;
  const unrelated = tokens.filter((token) => isUnrelated(token, fact)).length;
  if (isAim) return size >= 2 && unrelated <= 1;
  if (isRequirement(tokens) && !isRequirement(fact.statement.tokens)) return false;
  if (isOurs || isNow || size >= 3) return unrelated <= (found.length > 1 || first.isName ? 3 : 2);
  const isOnOffer = hasTag(clause.tokens, "we", "brand", "offer", "gets");
  const hasOfferingVerb = clause.tokens.some((token) => isSpecific(token) && isLight(token));
  if (unrelated === 0) return isOnOffer || hasOfferingVerb || size >= 2 || !hasTag(tokens, "you");
  return unrelated <= 2 && (isOnOffer || (hasOfferingVerb && size >= 2));
}

/** "Our sauna", "the Fernhill app", and "as a bank, we…". */
function isCalledOurs(term: Term, part: readonly Token[], clause: readonly Token[]): boolean {
  const before = part.slice(0, part.indexOf(term)).slice(-3);
  const isOwned = before.some((token) => isPossessive(token) || (is(token, "brand") && token !== part[0]));
  return isOwned || (part[0]?.form === "as" && hasTag(clause, "we", "brand"));
}

/** "Pay with Zelle" offers it, where it is only planned. */
function isToldToUse({ found }: Overlap, { statement }: Fact, why: Absence["why"]): boolean {
  return (why === "planned" || hasTag(statement.tokens, "planned")) && found.some(({ isName }) => isName);
}

/** `delivery: no` leaves no doubt about what is denied, unless its one word has many senses. */
function isPlainField({ setting, statement, language }: Fact, found: readonly Term[]): boolean {
  const value = statement.tokens.at(-1);
  const isField = setting.kind !== "prose" && is(value, "not") && !!value?.gap.includes(":");
  return isField && (found.length > 1 || language.data.rarity?.(found[0]?.form ?? "") !== 1);
}

function isUnrelated(token: Token, { statement }: Fact): boolean {
  return isTerm(token) && isHeavy(token) && !is(token, "offer", "command") && !isAbout(statement, token);
}

function isRequirement(tokens: readonly Token[]): boolean {
  return hasTerm(tokens, ":need");
}
