import type { Fact } from "../../facts/fact.ts";
import { isCurrency } from "../../figures/units.ts";
import type { Binding } from "../../statements/bindings.ts";
import { hasTag, spanOf, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { mentionsSubject, subjectOf } from "../subjects.ts";
import { includesTerm, isHeavy } from "../terms.ts";
import { affirming, isCrisp, ofEachClause } from "./plainly.ts";

const NEAREST_TRIED = 3;
const WITHOUT_END = ":forever";
const WITHOUT_CAP = ":unlimited";

/** The claim says that something is unlimited or for life, and a fact gives its limit. */
export const noLimit = ofEachClause(({ clause, terms }, candidate) => {
  const word = terms.find(({ term }) => term === WITHOUT_END || term === WITHOUT_CAP);
  if (!word || hasTag(clause.tokens, "not", "without")) return undefined;
  const matter = matterOf(word, clause.parts.find((part) => part.terms.includes(word))?.terms ?? []);
  if (matter.length === 0 || matter.some((term) => affirming([word, term], candidate))) return undefined;
  const fact = candidate.near.slice(0, NEAREST_TRIED).find((near) => setsALimit(near, word, matter, candidate));
  return fact && { ...spanOf([word, ...matter]), rule: "claim", fact, problem: "has a limit, by the facts" };
});

/** The noun of "unlimited storage" or of "storage is unlimited". */
function matterOf(word: Term, terms: readonly Term[]): Term[] {
  const isThing = (term: Term): boolean => isHeavy(term) && !term.isName;
  const at = terms.indexOf(word);
  const next = terms[at + 1];
  return next && next.start === word.end + 1 && isThing(next) ? [next] : terms.slice(0, at).filter(isThing).slice(-1);
}

function setsALimit(fact: Fact, word: Term, matter: readonly Term[], candidate: Candidate): boolean {
  const subject = subjectOf(fact.statement, candidate.grounds);
  if (subject.length > 0 && !mentionsSubject(candidate, subject)) return false;
  return fact.statement.bindings.some(
    (binding) =>
      isLimit(binding, word, matter) &&
      isCrisp(fact, binding.part.clause) &&
      matter.every((term) => includesTerm(binding.part.terms, term)),
  );
}

function isLimit({ figure, counts, part }: Binding, word: Term, matter: readonly Term[]): boolean {
  if (figure.kind !== "quantity" || figure.spelling === "loose" || isCurrency(figure.dimension)) return false;
  if (hasTag(part.clause.tokens, "past", "average", "some") || figure.bound === "over") return false;
  if (word.term === WITHOUT_END) return figure.dimension === "duration" && !figure.per;
  const isAllowance = figure.bound === "under" || !!figure.per || part.terms.some(({ place }) => place);
  return isAllowance && (!!figure.dimension || matter.some((term) => includesTerm(counts, term)));
}
