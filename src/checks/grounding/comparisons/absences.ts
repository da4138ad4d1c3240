import type { Fact } from "../../facts/fact.ts";
import { isConditional } from "../../statements/clauses.ts";
import { holdsToday, type Standing, standingOf } from "../../statements/standing.ts";
import { hasTag, hasTerm, is, isQuantity, isSpecific, type Term, type Token } from "../../statements/token.ts";
import type { Grounds, Said } from "../candidate.ts";
import { isOwnName } from "../subjects.ts";
import { isLight } from "../terms.ts";
import { clausesOfFact, isCrisp } from "./plainly.ts";

const MAX_SEARCHED = 20;

/** What a fact says is not so today. */
export interface Absence {
  why: "denied" | Exclude<Standing, "current" | "expected">;
  fact: Fact;
  /** The words for what is absent: "sell", "pods". */
  focus: Term[];
  /** Those of them that a claim must repeat: "pods". */
  core: Term[];
  /** What it is absent from: the "bags" of "Our bags are not compostable". */
  subject: Term[];
}

export function absencesIn(fact: Fact, grounds: Grounds): Absence[] {
  const { clauses } = fact.statement;
  const isAllSo = clauses.every(
    (clause) => holdsToday(standingOf(clause, fact.statement, grounds.today)) && !clause.tokens.some(isDenied),
  );
  if (isAllSo || clauses.some(isConditional)) return [];
  return clausesOfFact(fact).flatMap(({ clause, terms: all }): Absence[] => {
    if (!isCrisp(fact, clause) || hasTag(clause.tokens, "maybe", "contrast", "some")) return [];
    const terms = all.filter((term) => (isSpecific(term) || isQuantity(term)) && !isOwnName(term, grounds));
    const standing = standingOf(clause, fact.statement, grounds.today);
    const found = holdsToday(standing) ? denialsIn({ clause, terms }, fact) : notCurrentIn({ clause, terms }, standing);
    return found.map(({ why, focus, subject }) => ({ why, fact, focus, subject, core: coreOf(focus, fact, grounds) }));
  });
}

function isDenied({ polarity }: Token): boolean {
  return polarity === "denied";
}

type Found = Pick<Absence, "why" | "focus" | "subject">;

function denialsIn({ clause, terms }: Said, fact: Fact): Found[] {
  if (!deniesOutright(clause.tokens, fact)) return [];
  const subject = terms.filter(({ polarity }) => polarity === "neutral");
  const denied = terms.filter((term) => term.polarity === "denied" && isSpecific(term));
  return clause.parts
    .map((part): Found => ({ why: "denied", subject, focus: part.terms.filter((term) => denied.includes(term)) }))
    .filter(({ focus }) => focus.length > 0);
}

function deniesOutright(tokens: readonly Token[], { origin }: Fact): boolean {
  // A story of what once did not happen is no standing denial.
  if (hasTag(tokens, "past") || (hasTag(tokens, "me") && origin.kind !== "section")) return false;
  const saysNotAll = tokens.some((token, index) => is(token, "all") && is(tokens[index - 1], "not"));
  if (saysNotAll) return false;
  if (hasTag(tokens, "not", "opposite")) return true;
  // "Photography without flash is allowed" is about photography.
  return tokens.findLastIndex((token) => is(token, "verb")) <= tokens.findIndex((token) => is(token, "without"));
}

/** "Aims to" and "former" govern what follows them. "Is planned" and "expired" govern what came before. */
function notCurrentIn({ clause: { tokens }, terms }: Said, why: Absence["why"]): Found[] {
  const marker = tokens.findIndex((token) => is(token, "planned", "aim", "lapsed"));
  if (hasTag(tokens.slice(0, marker + 1), "not")) return [];
  const next = tokens[marker + 1];
  const governsNext = marker >= 0 && !!next && isSpecific(next);
  // A "former warehouse" is still there, as a "former director" is not.
  if (governsNext && why === "lapsed" && is(tokens[marker - 1], "indefinite") && !hasTag(tokens.slice(marker), "job"))
    return [];
  // The "summer" of "summer 2027" says only when.
  const isBeside = (term: Term): boolean => tokens[tokens.indexOf(term) + 1]?.figure?.kind === "date";
  // A founder who has retired is still the founder.
  if (why === "lapsed" && hasTerm(terms, ":found")) return [];
  const focus = terms.filter((term) => (governsNext ? tokens.indexOf(term) > marker : !term.place) && !isBeside(term));
  return [{ why, focus, subject: terms.filter((term) => !focus.includes(term)) }];
}

function coreOf(focus: readonly Term[], fact: Fact, grounds: Grounds): Term[] {
  const group = focus.length > 1 ? groupOfKey(fact, grounds) : undefined;
  // In "no set-up fee", it is the fee that is absent.
  const isFee = (term: Term, index: number): boolean =>
    term.term === ":price" && index > 0 && !isLight(focus[index - 1] as Term);
  const core = focus.filter((term, index) => term !== group && (!isLight(term) || isFee(term, index)));
  return core.length > 0 ? core : [...focus];
}

/** The first word of several keys, as in `shop_delivery` and `shop_repairs`, only groups them. */
function groupOfKey(fact: Fact, { library }: Grounds): Term | undefined {
  const [first] = fact.statement.terms;
  const opensAlike = ({ setting, statement }: Fact): boolean =>
    setting.kind === "item" && statement.terms[0]?.term === first?.term;
  if (!first || !opensAlike(fact)) return undefined;
  return library.having(first.term, MAX_SEARCHED).filter(opensAlike).length > 2 ? first : undefined;
}
