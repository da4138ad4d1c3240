import { periodOf } from "../figures/figure.ts";
import { ENGLISH } from "../language/english.ts";
import { detectLanguage, languageOf } from "../language/languages.ts";
import { sentenceOf } from "../text/sentences.ts";
import type { Clause } from "./clauses.ts";
import { PLAIN_SETTING } from "./passages.ts";
import { Statement } from "./statement.ts";
import { hasTag, is, isDate, type Token } from "./token.ts";

/**
 * `expected` will be so, with no date: "we will match gifts". `scheduled` starts on a day to come.
 * `planned` does not exist yet. `intended` is an aim, which may be for something that does: "to remove the weir".
 */
export type Standing = "current" | "expected" | "scheduled" | "planned" | "intended" | "lapsed";

/** Whether a clause speaks of what is so today. Dates are judged against `today`, so no answer is kept. */
export function standingOf(clause: Clause, statement: Statement, today: number): Standing {
  const { tokens } = clause;
  const isWithdrawn =
    statement.clauses[statement.clauses.indexOf(clause) + 1]?.tokens.every((token) => !token.term || token.figure) &&
    hasTag(statement.clauses[statement.clauses.indexOf(clause) + 1]?.tokens ?? [], "lapsed");
  if (hasTag(tokens, "lapsed") || hasEnded(tokens, today) || isWithdrawn) return "lapsed";
  if (hasTag(tokens, "planned")) return "planned";
  if (hasTag(tokens, "aim")) return "intended";
  const isAhead = tokens.some(({ figure }) => figure?.kind === "date" && (periodOf(figure)?.start ?? 0) > today);
  const begins = tokens.some(
    (token, index) =>
      token.term === ":start" ||
      token.term === ":open" ||
      (is(token, "starting") && !!tokens[index + 1] && isDate(tokens[index + 1] as Token)),
  );
  if (isAhead && (begins || hasTag(tokens, "will"))) return "scheduled";
  const { frame } = statement;
  if (hasTag(frame, "lapsed")) return "lapsed";
  if (hasTag(frame, "planned")) return "planned";
  return hasTag(tokens, "will") ? "expected" : "current";
}

export function holdsToday(standing: Standing): standing is "current" | "expected" {
  return standing === "current" || standing === "expected";
}

/** "Until 2011", once 2011 is over, and "was a member from 2014 to 2021". */
function hasEnded(tokens: readonly Token[], today: number): boolean {
  return tokens.some((token, index) => {
    const end = token.figure?.kind === "date" ? periodOf(token.figure)?.end : undefined;
    if (end === undefined || end >= today) return false;
    const isRange = !!tokens[index - 2]?.figure && is(tokens[index - 1], "to");
    return isRange
      ? isPast(tokens) && !tokens.some(({ figure }) => figure?.kind === "quantity")
      : is(tokens[index - 1], "until");
  });
}

/** Whether the words tell of something that was, or has been done. "Is certified" does not. */
export function isPast(tokens: readonly Token[]): boolean {
  if (hasTag(tokens, "past")) return true;
  const isState = hasTag(tokens, "is");
  return (
    !isState &&
    tokens.some(
      (token, index) =>
        (token.isPastForm && !is(tokens[index - 1], "definite", "indefinite", "our")) ||
        (token.isPastForm && is(tokens[index - 1], "brand")),
    )
  );
}

/** Whether a line is affirmed outright: not denied, planned or lapsed. */
export function isTrueToday(line: string, today: number): boolean {
  const sentence = sentenceOf(line);
  const tongue = detectLanguage(sentence.words, ENGLISH, 0.5);
  const statement = new Statement(sentence, PLAIN_SETTING, languageOf(tongue === "other" ? ENGLISH : tongue));
  const isDenied = statement.parts[0]?.terms.some(({ polarity }) => polarity === "denied");
  return !isDenied && statement.clauses.every((clause) => standingOf(clause, statement, today) === "current");
}
