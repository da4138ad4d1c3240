import { periodOf } from "../figures/figure.ts";
import { nearestLanguage, TEXT_MARGIN } from "../language/detect.ts";
import { ENGLISH } from "../language/english.ts";
import { languageOf } from "../language/languages.ts";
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

/** Whether a clause speaks of what is so today. Dates are judged against `today`, so an answer lasts only that day. */
export function standingOf(clause: Clause, statement: Statement, today: number): Standing {
  if (clause.judged?.today !== today) clause.judged = { today, standing: judge(clause, statement, today) };
  return clause.judged.standing;
}

function judge(clause: Clause, statement: Statement, today: number): Standing {
  const { clauses, frame } = statement;
  // What a speaker has stopped or plans says nothing of the speaker.
  const unquoted = clause.tokens.filter((token) => !statement.isQuoted(token));
  const tokens = unquoted.length > 0 ? unquoted : clause.tokens;
  // "It held the label; it was not renewed."
  const next = clauses[clauses.indexOf(clause) + 1]?.tokens ?? [];
  const isWithdrawn = hasTag(next, "lapsed") && next.every(({ term, figure }) => !term || figure);
  if (hasTag(tokens, "lapsed") || hasEnded(tokens, today) || isWithdrawn) return "lapsed";
  if (hasTag(tokens, "planned")) return "planned";
  // What they hope to launch does not exist yet.
  if (tokens.some((token, index) => is(token, "aim") && tokens[index + 1]?.term === ":start")) return "planned";
  if (hasTag(tokens, "aim")) return "intended";
  const isAhead = tokens.some(({ figure }) => figure?.kind === "date" && (periodOf(figure)?.start ?? 0) > today);
  if (isAhead && (hasTag(tokens, "will") || tokens.some((token, index) => isBeginning(token, tokens[index + 1]))))
    return "scheduled";
  if (hasTag(frame, "lapsed")) return "lapsed";
  if (hasTag(frame, "planned")) return "planned";
  return hasTag(tokens, "will") ? "expected" : "current";
}

function isBeginning(token: Token, next: Token | undefined): boolean {
  return token.term === ":start" || token.term === ":open" || (is(token, "starting") && !!next && isDate(next));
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
  const language = languageOf(nearestLanguage(sentence.words, ENGLISH, TEXT_MARGIN));
  const statement = new Statement(sentence, PLAIN_SETTING, language);
  const isDenied = statement.parts[0]?.terms.some(({ polarity }) => polarity === "denied");
  return !isDenied && statement.clauses.every((clause) => standingOf(clause, statement, today) === "current");
}
