import type { Fact } from "../../facts/fact.ts";
import { isConditional, type Part } from "../../statements/clauses.ts";
import { hasTag, is, isSpecific, isSpecificOrFigure, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { universalIn } from "../extents.ts";
import { type Accounts, factsOf } from "../figures/account.ts";
import { isFigureOfSpeech } from "../figures/needs-source.ts";
import { isCommand } from "../moods.ts";
import { isAbout } from "../subjects.ts";
import { isLight, saysLittle } from "../terms.ts";
import { agreementOf } from "./agree.ts";
import type { Agreement } from "./agreement.ts";
import { belongs } from "./belongs.ts";
import { type Cover, completed } from "./completion.ts";

const MAIN_FACTS_TRIED = 3;

/** The facts that say what a sentence asserts, and the terms that none accounts for. */
export function supportOf(candidate: Candidate, accounts: Accounts): Cover {
  const parts = partsToSupport(candidate).map((part) => ({ part, needs: needsOf(part, candidate, accounts) }));
  const whole: Cover = { facts: [], missing: [] };
  for (const { needs } of parts) whole.missing.push(...needs.filter((term) => isNowhere(term, candidate)));
  // "We can pay her" has nothing in it that a fact could confirm.
  const needed = parts.flatMap(({ needs }) => needs);
  if (needed.length === 1 && needed.every(isLight)) whole.missing.push(...needed);
  // No search could account for it, and most sentences that are not supported end here.
  if (whole.missing.length > 0) return whole;
  for (const { part, needs } of parts) {
    if (needs.length === 0) continue;
    const cover =
      coverByArithmetic(part, needs, accounts) ?? coverByFacts(part, needs, whole.facts, candidate, accounts);
    whole.facts.push(...cover.facts);
    whole.missing.push(...cover.missing);
  }
  return whole;
}

/** A word that no fact has, and that none could imply, shorten or hold within a compound. */
function isNowhere(term: Term, { statement, grounds }: Candidate): boolean {
  const mayBeImplied = !!term.figure || term.term.startsWith(":") || term.tags.length > 0;
  if (mayBeImplied || statement.language.data.nounEndings || term.stem.endsWith("o")) return false;
  const { library, identity } = grounds;
  return !library.knows(term.term) && !library.mentions(term.form) && !identity.nameWords.has(term.form);
}

/** In "If you are fined, we pay", the condition is most of the promise. */
function partsToSupport({ asserted, statement }: Candidate): readonly Part[] {
  const weighty = asserted
    .flatMap(({ terms }) => terms)
    .filter((term) => term.figure || (isSpecific(term) && !isLight(term)));
  return weighty.length > 1
    ? asserted
    : statement.parts.filter((part) => asserted.includes(part) || isConditional(part.clause));
}

/** The terms that a fact must have. A quotation has its own check, and the verb of "Book a class" asserts nothing. */
function needsOf(part: Part, { statement }: Candidate, accounts: Accounts): Term[] {
  const command = isCommand(part.clause) && part.terms.length > 0 ? part.clause.parts[0]?.terms[0] : undefined;
  return part.terms.filter((term) => {
    if (statement.isQuoted(term) || (term === command && is(term, "command"))) return false;
    const binding = accounts.get(term)?.binding;
    if (!binding) return isSpecificOrFigure(term);
    return !hasTag(binding.counts, "textPart") || !isFigureOfSpeech(binding, statement);
  });
}

/** A derived figure is supported by the facts that it came from, if they have the part's other words too. */
function coverByArithmetic(part: Part, needs: readonly Term[], accounts: Accounts): Cover | undefined {
  const derivations = needs.flatMap((term) => {
    const account = accounts.get(term)?.account;
    return account?.kind === "derived" ? [{ term, ...account.derivation }] : [];
  });
  if (derivations.length === 0) return undefined;
  const facts = derivations.flatMap((derivation) => derivation.facts);
  const isQualified = (tokens: Part["tokens"]): boolean => hasTag(tokens, "not", "planned", "aim", "lapsed");
  const isFigureOnly = derivations.some((derivation) => derivation.isFigureOnly);
  if (
    isFigureOnly ||
    universalIn(part.tokens) ||
    hasTag(part.tokens, "only") ||
    isQualified(part.tokens) ||
    facts.some(({ statement }) => isQualified(statement.tokens))
  )
    return { facts, missing: [...needs] };
  const isExplained = (term: Term): boolean =>
    derivations.some((derived) => derived.term === term || derived.explains.includes(term.term));
  const isSaid = (term: Term): boolean => saysLittle(term) || facts.some(({ statement }) => isAbout(statement, term));
  return { facts, missing: needs.filter((term) => !isExplained(term) && !isSaid(term)) };
}

function coverByFacts(
  part: Part,
  needs: readonly Term[],
  used: readonly Fact[],
  candidate: Candidate,
  accounts: Accounts,
): Cover {
  const holders = needs.flatMap((term) => factsOf(accounts.get(term)?.account));
  const facts = new Set([...used, ...candidate.near, ...holders]);
  const agreements = [...facts].flatMap((fact) => agreementOf(part, fact, accounts, candidate) ?? []);
  const coverage = ({ covered }: Agreement): number =>
    needs.reduce((sum, term) => sum + (covered.has(term) ? 1 + Number(!!term.figure) : 0), 0);
  const covers = agreements
    .filter((agreement) => coverage(agreement) > 0 && belongs(agreement, used, candidate))
    .sort((a, b) => coverage(b) - coverage(a))
    .slice(0, MAIN_FACTS_TRIED)
    .map((main) => completed(main, agreements, needs, candidate));
  return covers.find(({ missing }) => missing.length === 0) ?? covers[0] ?? { facts: [], missing: [...needs] };
}
