import type { Span } from "../../formats/spans.ts";
import { Library } from "../facts/library.ts";
import { isCurrency } from "../figures/units.ts";
import { type Binding, dimensionOf } from "../statements/bindings.ts";
import { PLAIN_SETTING } from "../statements/passages.ts";
import type { ReadSentence } from "../statements/sentence-reader.ts";
import { MAX_TOKENS, Statement } from "../statements/statement.ts";
import { copyOf, isSpecific } from "../statements/token.ts";
import type { Sentence } from "../text/sentences.ts";
import type { Secrets } from "./secrets.ts";

const MAX_TRIED = 10;
const LARGE = 1000;
const DISTINCTIVE_SUM = 10_000;

/** The figures in a sentence that only a hidden document gives. `isUnrelated` says that the document is about a brand which the sentence is not. */
export function leakedFigures(
  sentence: Sentence,
  { tokens, language }: ReadSentence,
  secrets: Secrets,
  visible: Library,
  isUnrelated: boolean,
): Span[] {
  const spans: Span[] = [];
  // A statement holds only so many tokens, and a secret may be anywhere in a longer sentence.
  for (let from = 0; from < tokens.length; from += MAX_TOKENS) {
    const piece = tokens.slice(from, from + MAX_TOKENS).map(copyOf);
    spans.push(
      ...secretFigures(new Statement(sentence, PLAIN_SETTING, language, piece), secrets, visible, isUnrelated),
    );
  }
  return spans;
}

function secretFigures(statement: Statement, secrets: Secrets, visible: Library, isUnrelated: boolean): Span[] {
  return statement.bindings
    .filter((binding) => {
      // One fact at a time, since reading a fact costs more than finding it, and the first usually decides.
      const isHeldBy = (library: Library, test: (held: Binding) => boolean): boolean =>
        library
          .havingNear(binding.token.term, binding.about, MAX_TRIED)
          .some((fact) => fact.statement.bindings.some((held) => isSameFigure(binding, held) && test(held)));
      const isGivenAway = (secret: Binding): boolean =>
        (!isUnrelated || isMoreThanChance(binding, secret)) && givesAway(binding, secret, statement, visible);
      if (secrets.facts.count("having", binding.token.term) === 0) return false;
      if (isHeldBy(visible, (other) => dimensionOf(other) === dimensionOf(binding))) return false;
      return isHeldBy(new Library([secrets.facts]), isGivenAway);
    })
    .map(({ token }) => token);
}

function isSameFigure({ token: { term } }: Binding, { token, figure }: Binding): boolean {
  return token.term === term || (figure.kind === "date" && figure.implies.includes(term.slice(1)));
}

function sharedTopics(claim: Binding, secret: Binding): Binding["about"] {
  return claim.about.filter((term) => isSpecific(term) && secret.about.some((other) => other.term === term.term));
}

/** It must be about the same thing, or be a large sum that is not a round one. */
function isMoreThanChance(claim: Binding, secret: Binding): boolean {
  const { figure } = claim;
  const isLargeSum =
    figure.kind === "quantity" &&
    isCurrency(figure.dimension) &&
    figure.value > DISTINCTIVE_SUM &&
    !/^\d0*$/.test(String(figure.value));
  return isLargeSum || sharedTopics(claim, secret).length > 0;
}

function givesAway(claim: Binding, secret: Binding, statement: Statement, visible: Library): boolean {
  const { figure, counts } = claim;
  const shared = sharedTopics(claim, secret);
  const sharesUnseen = shared.some(({ term }) => !visible.knows(term));
  if (figure.kind !== "quantity") {
    const isDay = /-\d+-\d+$/.test(figure.readings[0] ?? "");
    return isDay ? statement.terms.length > 3 || shared.length > 0 : sharesUnseen && shared.length > 1;
  }
  if (figure.spelling === "loose") return false;
  const isLarge = figure.value >= LARGE && (!figure.dimension || isCurrency(figure.dimension));
  if (dimensionOf(secret) !== figure.dimension)
    return isLarge && (!dimensionOf(secret) || !figure.dimension) && counts.length === 0;
  if (isCurrency(figure.dimension) || figure.dimension === "percent") {
    // A small figure may be chance in a sentence that is about something public.
    const known = claim.about.filter((term) => isSpecific(term) && visible.knows(term.term));
    return isLarge || shared.length > 0 || known.length < 2;
  }
  if (figure.dimension) return sharesUnseen || shared.length > 1;
  return counts.length > 0
    ? shared.some((term) => counts.includes(term)) && (figure.value > 12 || sharesUnseen || shared.length > 1)
    : isLarge;
}
