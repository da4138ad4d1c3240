import { periodOf } from "../figures/figure.ts";
import { DAY } from "../figures/units.ts";
import type { Language } from "../language/language.ts";
import type { Statement } from "../statements/statement.ts";
import { hasTag, is, isDate, isSpecific, type Token } from "../statements/token.ts";
import type { Sentence } from "../text/sentences.ts";

const DAY_IN_MS = DAY * 1000;
/** A draft is dated a little before it is checked, or a little ahead. */
const DAYS_BACK = 90;
const DAYS_AHEAD = 7;

export function isRecent({ figure }: Token, today: number, daysAhead = DAYS_AHEAD): boolean {
  if (figure?.kind !== "date") return false;
  const periods = figure.readings.flatMap((reading) => periodOf({ ...figure, readings: [reading] }) ?? []);
  return periods.some(({ start, end }) => start < today + daysAhead * DAY_IN_MS && end > today - DAYS_BACK * DAY_IN_MS);
}

function opensAsStamp(tokens: readonly Token[], language: Language): boolean {
  return tokens.slice(0, 2).some((token) => is(token, "stamp") || language.hasRole(token.form, "stamp"));
}

/** "Posted on 4 March, 3 min read", "© 2026" and "Quarterly update, Q4 2026" date the text itself. */
export function isDateStamp({ tokens, terms, sentence, language, setting }: Statement, today: number): boolean {
  const date = terms.find(isDate);
  if (!date || hasTag(tokens, "we", "verb", "past")) return false;
  const others = terms.filter((term) => isSpecific(term) && !term.isName);
  if (opensAsStamp(tokens, language) || sentence.text.includes("©")) return others.length <= 3;
  const isPeriod = !/-\d+-\d+$/.test(date.term) && (isRecent(date, today, DAYS_BACK) || /^@-\d+$/.test(date.term));
  const isTitle = setting.kind === "heading" || !/[.!?]$/.test(sentence.text);
  return (
    isTitle &&
    isPeriod &&
    terms.filter(({ figure }) => figure).length === 1 &&
    others.length <= 2 &&
    !hasTag(terms, "offer")
  );
}

/** "Leeds, 3 March 2027" heads a release that is not yet out, or announces an event. The rules cannot tell which. */
export function mayBeDateline(date: Token, { tokens, sentence }: Statement): boolean {
  const at = tokens.indexOf(date);
  const isPlace = (token: Token): boolean =>
    (token.isCapitalised && !token.figure && !!token.term) || is(token, "definite");
  const after = tokens[at + 1]?.gap ?? sentence.text.slice(date.end - sentence.start);
  const isSetOff = /[:—–]|--| - /.test(after) || at === tokens.length - 1;
  const place = tokens.slice(0, at);
  return (
    at > 0 &&
    at < 6 &&
    place.every(isPlace) &&
    sentence.text.includes(",") &&
    isSetOff &&
    /^@\d+-\d+-\d+$/.test(date.term ?? "")
  );
}

/** How many tokens say only where and when a text was written: "LEEDS, 3 March 2026 —", "As of 4 March 2026,". */
export function datelineLength(
  tokens: readonly Token[],
  { text, start }: Sentence,
  language: Language,
  today: number,
): number {
  const at = tokens.slice(0, 9).findIndex(isDate);
  const date = tokens[at];
  if (!date || !/^@\d+-\d+-\d+$/.test(date.term ?? "")) return 0;
  const before = tokens.slice(0, at);
  const after = tokens[at + 1]?.gap ?? text.slice(date.end - start);
  if (opensAsStamp(before, language)) return at < 4 && /[:,.—–-]/.test(after) && isRecent(date, today) ? at + 1 : 0;
  const isSetOff = /[:—–]|--| - /.test(after) || /^\)?\.?$/.test(after);
  const place = before.filter((token) => !is(token, "definite"));
  const isPlace =
    place.length > 0 &&
    place.every((token) => (token.isCapitalised || !token.term) && !token.figure) &&
    !is(place[0], "in", "since", "from", "until", "filler") &&
    tokens.slice(1, at + 1).some(({ gap }) => /[,(—–-]/.test(gap));
  // A place and a day still to come are an event's.
  const isWritten =
    isRecent(date, today) ||
    (isPlace && after !== "" && (date.figure?.kind === "date" ? (periodOf(date.figure)?.start ?? 0) : 0) < today);
  return isSetOff && isWritten && (isPlace || at === 0) ? at + 1 : 0;
}
