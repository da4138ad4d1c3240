import { momentHolds } from "../figures/figure.ts";
import type { Statement } from "../statements/statement.ts";
import { is, isSpecific, type Term, type Token } from "../statements/token.ts";

const MIN_COMPOUND_HEAD = 4;
const MIN_CLIPPED = 5;

/** Whether a fact's term says all that a claim's does. A date says its year. */
export function isSameTerm(claimed: Term, stated: Term): boolean {
  const claim = claimed.figure;
  const fact = stated.figure;
  if (claim && fact && claim.kind !== "quantity" && fact.kind !== "quantity") return momentHolds(claim, fact);
  return claimed.term === stated.term;
}

/** A "Solaranlage" is an "Anlage". */
export function isKindOf(narrow: Term, broad: Term, { language }: Statement): boolean {
  return (
    !!language.data.nounEndings &&
    broad.stem.length >= MIN_COMPOUND_HEAD &&
    narrow.stem.length > broad.stem.length + 2 &&
    narrow.isCapitalised &&
    narrow.stem.endsWith(broad.stem)
  );
}

/** A "physio" is a physiotherapist, and what is "labellisé" has a label. */
export function isClipped(short: Term, long: Term): boolean {
  return (
    short.stem.length >= MIN_CLIPPED &&
    long.stem.length > short.stem.length &&
    long.stem.startsWith(short.stem) &&
    !short.figure &&
    !long.figure
  );
}

/** What else a fact's word makes true: what was founded was started. */
const ENTAILED: ReadonlyMap<string, readonly string[]> = new Map([
  [":found", [":start", ":build", ":setup"]],
  [":staff", [":work"]],
  [":email", [":contact"]],
  [":phone", [":contact"]],
]);

export function entails(stated: Term, claimed: Term): boolean {
  return ENTAILED.get(stated.term)?.includes(claimed.term) ?? false;
}

export function isRelated(a: Term, b: Term, statement: Statement): boolean {
  const short = a.stem.length < b.stem.length ? a : b;
  const long = short === a ? b : a;
  return isKindOf(long, short, statement) || isClipped(short, long);
}

export function includesTerm(terms: readonly Term[], wanted: Term): boolean {
  return terms.some((term) => isSameTerm(wanted, term));
}

/** Concepts that are mostly verbs which say little without their object. */
const LIGHT = new Set([
  ":start",
  ":open",
  ":need",
  ":allow",
  ":include",
  ":sell",
  ":serve",
  ":build",
  ":run",
  ":work",
  ":count",
  ":happen",
  ":last",
  ":price",
  ":location",
  ":connect",
  ":complete",
]);

export function isLight({ term }: Term): boolean {
  return LIGHT.has(term);
}

/** Whether a fact's word describes a noun that the claim lacks: its "online test" does not speak of "online classes". */
export function describesAnother(stated: Term, { tokens }: Statement, claimed: readonly Term[]): boolean {
  const next = tokens[tokens.indexOf(stated) + 1];
  if (next?.gap !== " " || next.place !== stated.place || stated.figure || !isSpecific(next)) return false;
  return !next.isPastForm && !includesTerm(claimed, next);
}

/** A light verb, or a word that a true sentence may add to its fact. */
export function saysLittle(term: Term): boolean {
  return isLight(term) || is(term, "slight");
}

/** A word that carries a sentence's matter. */
export function isHeavy(token: Token): boolean {
  return isSpecific(token) && !saysLittle(token);
}

export function heavyTerms(terms: readonly Term[]): Term[] {
  return terms.filter(isHeavy);
}

export function isOrdinal(token: Token | undefined): boolean {
  return /^:(?:first|second|third|fourth|fifth|last)$/.test(token?.term ?? "");
}
