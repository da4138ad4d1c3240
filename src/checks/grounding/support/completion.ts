import type { Fact } from "../../facts/fact.ts";
import { namesOf } from "../../statements/names.ts";
import { hasTag, is, isSpecific, type Term, type Token } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { isPerson } from "../people.ts";
import { includesTerm, isLight } from "../terms.ts";
import { type Agreement, pairsOf, standsInForAnother } from "./agreement.ts";
import { unexcused } from "./slight-words.ts";

export interface Cover {
  facts: Fact[];
  /** The terms that those facts do not account for. */
  missing: Term[];
}

/** Adds the facts that say more of the same thing: another cell of its row, or who a named person is. */
export function completed(
  main: Agreement,
  agreements: readonly Agreement[],
  needs: readonly Term[],
  candidate: Candidate,
): Cover {
  const facts = [main.fact];
  const covered = new Set(main.covered.keys());
  for (const other of agreements) {
    const added = needs.filter((term) => !covered.has(term) && other.covered.has(term));
    if (added.length === 0 || !isOfSameThing(other, main, candidate) || addsAnothersPlace(other, added)) continue;
    facts.push(other.fact);
    for (const term of other.covered.keys()) covered.add(term);
  }
  for (const run of uncoveredRuns(needs, covered)) {
    const describing = agreements.find((other) => describes(other, run, main, needs, covered));
    if (!describing) continue;
    facts.push(describing.fact);
    for (const term of run) covered.add(term);
  }
  return { facts, missing: unexcused(needs, covered, main, candidate) };
}

/** Two sentences that are both about the brand are not thereby about one thing. */
function isOfSameThing(other: Agreement, main: Agreement, { grounds }: Candidate): boolean {
  if (other.fact.record !== main.fact.record) return false;
  const pointsToBrand = ({ fact }: Agreement): boolean =>
    fact.statement.antecedent.subject.some(({ form }) => grounds.identity.nameWords.has(form));
  const sharesAWord = pairsOf(other).some(({ claimed }) => main.covered.get(claimed));
  return sharesAWord || !(pointsToBrand(other) && pointsToBrand(main));
}

/** "It sells jackets. They are sewn in Vietnam" does not say that it sells them there. */
function addsAnothersPlace({ fact, part, clause, covered }: Agreement, added: readonly Term[]): boolean {
  const isPlace = (term: Term): boolean =>
    (term.isName || !!term.figure) && is(part.tokens[part.tokens.indexOf(term) - 1], "in", "filler", "from", "to");
  if (fact.setting.kind === "cell" || !added.some(isPlace)) return false;
  const stated = new Set<Token | undefined>(covered.values());
  return clause.tokens.some((token) => token.isPastForm && !stated.has(token) && isSpecific(token) && !isLight(token));
}

function uncoveredRuns(needs: readonly Term[], covered: ReadonlySet<Term>): Term[][] {
  const runs: Term[][] = [];
  needs.forEach((term, index) => {
    if (covered.has(term) || is(term, "slight")) return;
    const run = runs.at(-1);
    if (run && run.at(-1) === needs[index - 1]) run.push(term);
    else runs.push([term]);
  });
  return runs;
}

function isJustBefore(a: Term | undefined, b: Term | undefined, tokens: readonly Token[]): boolean {
  return !!a && !!b && tokens.includes(a) && tokens[tokens.indexOf(a) + 1] === b;
}

/** Whether another fact puts these words beside the same name or noun, as "head roaster" or "veterinary" clinics. */
function describes(
  other: Agreement,
  run: readonly Term[],
  main: Agreement,
  needs: readonly Term[],
  covered: ReadonlySet<Term>,
): boolean {
  if (!run.every((term) => other.covered.get(term) && !term.figure)) return false;
  if (hasTag(run, "job") && run.some((term) => standsInForAnother(term, main))) return false;
  const last = run.at(-1) as Term;
  const before = needs[needs.indexOf(run[0] as Term) - 1];
  const after = needs[needs.indexOf(last) + 1];
  // A title that one fact gives to a person is not described onto another.
  const people = namesOf(other.clause.tokens).filter((name) => isPerson(name, other.fact.statement));
  if (people.length > 0 && !people.some((name) => name.some((word) => includesTerm(needs, word)))) return false;
  if (before?.isName && other.covered.get(before) && hasTag(run, "job")) return true;
  const noun = after && other.covered.get(after);
  if (!after || !noun || !covered.has(after) || !isJustBefore(last, after, main.part.tokens)) return false;
  if (after.isName) return hasTag(run, "job") || !run.some(({ isName }) => isName);
  const own = main.covered.get(after);
  if (!own) return false;
  const ownModifier = main.clause.tokens[main.clause.tokens.indexOf(own) - 1];
  const isOtherKind = !!ownModifier && isSpecific(ownModifier) && ![...main.covered.values()].includes(ownModifier);
  const isCounted = other.fact.statement.bindings.some(({ counts }) => counts.includes(noun));
  return (
    isJustBefore(other.covered.get(last), noun, other.clause.tokens) &&
    !isOtherKind &&
    !isCounted &&
    !run.some(({ isName }) => isName)
  );
}
