import { hasTag, is, isQuantity, isSpecific, subjectTermsOf, type Term, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isOwnName, mentions } from "../subjects.ts";
import { isLight } from "../terms.ts";
import { type Agreement, standsInForAnother, unsaidBy } from "./agreement.ts";

const MAX_EXCUSED = 2;

/** The terms that no fact has, less a word or two that say little beside what the facts do have. */
export function unexcused(
  needs: readonly Term[],
  covered: ReadonlySet<Term>,
  main: Agreement,
  candidate: Candidate,
): Term[] {
  const missing = needs.filter((term) => !covered.has(term));
  const firm = needs.filter((term) => covered.has(term) && !isLight(term));
  const isFirm = firm.some(isQuantity) || firm.length >= 2;
  if (missing.length === 0 || !isFirm || missing.length > roomFor(missing, needs, main, candidate)) return missing;
  return missing.filter((term) => !isSlight(term, main, candidate));
}

/** Slight words must not stand in for the fact's own: "support answers in 18 minutes" is not "a slot is refilled in 18". */
function roomFor(missing: readonly Term[], needs: readonly Term[], main: Agreement, candidate: Candidate): number {
  const subject = subjectTermsOf(main.part.clause.tokens);
  const isSubjectMissing = subject.length > 0 && subject.every((term) => missing.includes(term));
  const ownSubject = subjectTermsOf(main.clause.tokens).filter((term) => !isOwnName(term, candidate.grounds));
  if (isSubjectMissing && ownSubject.length > 0 && !mentions(candidate, ownSubject)) return 0;
  if (unsaidBy(main).length <= 1) return MAX_EXCUSED;
  return Number(missing[0] !== needs[0] || hasTag(main.part.clause.tokens, "we", "brand"));
}

function isSlight(term: Term, main: Agreement, candidate: Candidate): boolean {
  if (term.isName || term.polarity === "denied" || isTakenByAnother(term, main)) return false;
  if (is(term, "adding") && main.part.terms.some(isCount)) return false;
  const saysLittle = is(term, "slight") || term.term === ":count" || isBackground(term, main, candidate);
  return saysLittle && ((isLight(term) && term.term !== ":start") || !standsInForAnother(term, main));
}

function isCount({ figure }: Term): boolean {
  return figure?.kind === "quantity" && !figure.dimension;
}

/** The fact has this very noun, but says it of something else. */
function isTakenByAnother(term: Term, { clause }: Agreement): boolean {
  return !isLight(term) && !term.isPastForm && clause.tokens.some((token) => token.term === term.term && !token.place);
}

const MIN_BACKGROUND_FACTS = 3;
/** The brief's come first. */
const MAX_USES_READ = 30;

/** A roaster's facts need not each say "coffee". The fact's own subject must be there, or this could be another. */
function isBackground(term: Term, { clause, covered, fact }: Agreement, { grounds }: Candidate): boolean {
  if (term.figure || term.term.startsWith(":") || is(term, "weekday", "rate", "job")) return false;
  const stated = new Set(covered.values());
  const subject = clause.tokens.find((token) => isSpecific(token) && !isOwnName(token, grounds) && !isLight(token));
  const counted = fact.statement.bindings
    .filter(({ token }) => stated.has(token))
    .flatMap(({ counts }) => counts.slice(-1));
  const isKept = (token: Token | undefined): boolean => !token || stated.has(token as Term) || !isSpecific(token);
  if (!isKept(subject) || !counted.every(isKept)) return false;
  if (grounds.identity.nameWords.has(term.form)) return true;
  const { library } = grounds;
  const uses = library.having(term.term, MAX_USES_READ);
  const isInOpening = uses.some(({ origin, setting }) => origin.kind === "section" && setting.kind === "prose");
  return uses.length >= MIN_BACKGROUND_FACTS && isInOpening && library.about(term.term, 1).length === 0;
}
