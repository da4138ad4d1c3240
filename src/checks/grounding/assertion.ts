import { type Clause, isConditional, type Part } from "../statements/clauses.ts";
import type { Statement } from "../statements/statement.ts";
import { hasTag, hasVerb, is, isDate, isSpecific, type Token } from "../statements/token.ts";
import type { Grounds } from "./candidate.ts";
import { isFigureOfSpeech } from "./figures/needs-source.ts";

/** The parts of a sentence that assert something about the brand, its people or its offer. In doubt, they do. */
export function assertedParts(statement: Statement, grounds: Grounds): Part[] {
  const { tokens, clauses, terms } = statement;
  if (terms.length === 0 || isDateStamp(statement, grounds.today) || isGreeting(tokens)) return [];
  const facts = clauses.filter((clause) => !isUnasserted(clause, statement));
  return facts.some((clause) => isAboutBrand(clause, statement, grounds)) ? facts.flatMap(({ parts }) => parts) : [];
}

const DAYS_OF_SLACK = 45;

/** "Posted on 4 March", "© 2026" and "Quarterly update, Q4 2026" date the text itself. */
function isDateStamp({ tokens, terms, sentence, language, setting }: Statement, today: number): boolean {
  const date = terms.find(isDate);
  if (!date || hasTag(tokens, "we", "verb", "past")) return false;
  const others = terms.filter((term) => !term.figure && isSpecific(term) && !term.isName);
  const opensAsStamp = tokens
    .slice(0, 2)
    .some(({ tags, form }) => tags.has("stamp") || language.hasRole(form, "stamp"));
  if (opensAsStamp || sentence.text.includes("©")) return others.length <= 3;
  const year = new Date(today + DAYS_OF_SLACK * 86_400_000).getUTCFullYear();
  const isRecent = [year - 1, year].some((each) => date.term.startsWith(`@${each}`));
  const isTitle = setting.kind === "heading" && !/-\d+-\d+$/.test(date.term);
  return (
    isRecent &&
    terms.filter((term) => term.figure).length === 1 &&
    isTitle &&
    others.length <= 2 &&
    !hasTag(terms, "offer")
  );
}

function isGreeting(tokens: readonly Token[]): boolean {
  return (
    hasTag(tokens.slice(0, 2), "greeting") &&
    tokens.length <= 8 &&
    !hasVerb(tokens) &&
    !tokens.some((token) => token.figure)
  );
}

/** Whether a clause tells the reader to do something. */
export function isCommand({ tokens }: Clause): boolean {
  const opening = tokens.findIndex(
    (token) => !!token.term || !is(token, "and", "or", "but", "now", "filler") || is(token, "command"),
  );
  const first = tokens[opening];
  const second = tokens[opening + 1];
  if (
    !first?.term ||
    first.place ||
    first.figure ||
    first.isName ||
    first.isPastForm ||
    opening > 1 ||
    is(tokens[opening - 1], "in", "since", "per")
  )
    return false;
  if (second?.gap.includes(":") || (is(second, "verb", "past", "will", "of") && !is(second, "definite"))) return false;
  const isBare = !/(?:[^s]s|ing)$/.test(first.form);
  // A word with its object straight after it is a verb: "Hire a roofer", "Rufen Sie an".
  const hasObject =
    (second?.gap === " " &&
      is(second, "indefinite", "definite", "you", "our") &&
      !is(second, "brand", "pronoun", "to")) ||
    (second?.form === "sie" && second.isCapitalised);
  return isBare && (is(first, "command") || hasObject);
}

export function isSupposed(clause: Clause, { tokens, isQuestion }: Statement): boolean {
  const isHypothetical = isConditional(clause) || (hasTag(clause.tokens, "maybe") && hasTag(tokens, "if"));
  const isPictured = hasTag(tokens.slice(0, 2), "suppose");
  // What is said of the brand is asserted even here: "Imagine joining our 900 bakeries", "Did you know that we…?"
  return (isHypothetical || isPictured || isQuestion) && !presupposes(clause);
}

function presupposes({ tokens }: Clause): boolean {
  return tokens.some((token, index) => {
    if (!hasTag([token], "our", "we") || /^(?:us|me|uns|mir|mich|nos|moi)$/.test(token.form)) return false;
    const following = tokens.slice(index + 1, index + 6);
    const isPossessive = !hasTag([token], "we", "brand");
    return (
      following.some(({ figure }) => figure?.kind === "quantity" && figure.spelling !== "loose") ||
      (isPossessive && following.slice(0, 3).filter(isSpecific).length > 1)
    );
  });
}

function isUnasserted(clause: Clause, statement: Statement): boolean {
  if (isSupposed(clause, statement)) return true;
  const { tokens } = clause;
  const isPolite = hasTag(tokens, "courtesy", "greeting") || hasTag(tokens.slice(0, 2), "opinion");
  if (!isPolite && !isCommand(clause)) return !tokens.some((token) => token.term);
  const afterOpening = tokens.slice(
    isPolite ? tokens.findIndex((token) => hasTag([token], "courtesy", "greeting", "opinion")) + 1 : 1,
  );
  const namesOurs = afterOpening.some(
    (token, index) =>
      token.tags.has("our") &&
      !token.tags.has("brand") &&
      !/^(?:us|me|uns|nos|nous)$/.test(token.form) &&
      afterOpening.slice(index + 1, index + 3).some(isSpecific),
  );
  return !(
    namesOurs ||
    hasHardDetail(clause, statement) ||
    afterOpening.some((token) => token.tags.has("offer") && isSpecific(token) && !token.tags.has("command"))
  );
}

/** A name, a date or a figure that is meant literally. */
function hasHardDetail({ parts }: Clause, statement: Statement): boolean {
  return (
    parts.some(({ terms }) => terms.some((term) => term.isName)) ||
    statement.bindings.some((binding) => parts.includes(binding.part) && !isFigureOfSpeech(binding, statement))
  );
}

function isAboutBrand(clause: Clause, statement: Statement, { library }: Grounds): boolean {
  const { tokens } = clause;
  const specific = tokens.filter(isSpecific);
  if (hasHardDetail(clause, statement)) return true;
  if (specific.length === 0) return false;
  if (hasTag(tokens, "we", "our") || hasTag(specific, "offer", "job") || statement.setting.kind === "cell") return true;
  const known = specific.filter(({ term }) => library.knows(term));
  const isTitle =
    statement.setting.kind === "heading" ||
    (!hasVerb(tokens) && specific.length <= 2 && statement.setting.kind !== "item");
  if (isTitle) return known.length >= 3;
  if (statement.setting.kind === "item") return true;
  const promises = hasTag(tokens, "you", "all", "pronoun") && hasTag(tokens, "verb", "will");
  return known.length >= (promises ? 1 : 2) || known.includes(specific[0] as (typeof known)[number]);
}
