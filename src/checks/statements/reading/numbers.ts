import type { Cursor } from "../../figures/cursor.ts";
import { amountKey, type Quantity } from "../../figures/figure.ts";
import { readQuantity } from "../../figures/quantities.ts";
import { isCurrency } from "../../figures/units.ts";
import { is, type Token } from "../token.ts";
import { followsCoinedName, isNumbering, isPartOfName } from "./labels.ts";
import type { Reading } from "./reading.ts";
import { momentReading } from "./times.ts";

const BOUNDS = ["over", "under", "starting", "about"] as const;

/** Whether a quantity starts at a word, or after an article there. */
export function startsQuantity(cursor: Cursor, index: number): boolean {
  const starts = cursor.hasRole(index, "indefinite") ? [index, index + 1] : [index];
  return starts.some((at) => at < cursor.words.length && readQuantity(cursor, at));
}

/** A number, as whatever it is here: a quantity, a year, part of a name, or mere numbering. `before` is the tokens so far. */
export function readNumber(cursor: Cursor, index: number, before: readonly Token[]): Reading[] | undefined {
  // A capital makes "5G" and "4K" names, and not grams or thousands.
  const isStandard = /^[2-8][GK]$/.test(cursor.written(index)) && !/[$€£]/.test(cursor.gap(index));
  // "Four-legged" and "two-sided" describe, and count nothing.
  const isAdjective =
    cursor.gap(index + 1) === "-" && /^\D/.test(cursor.form(index)) && /[^e]ed$/.test(cursor.form(index + 1));
  const read = isStandard || isAdjective ? undefined : readQuantity(cursor, index);
  if (!read) return undefined;
  const { quantity, start, end, suffix, last } = read;
  const { value, dimension, spelling } = quantity;
  const length = last - index + 1;
  const previous = before.at(-1);
  if (!dimension && !suffix && length === 1) {
    if (isYear(cursor, index, previous))
      return [momentReading({ kind: "date", readings: [cursor.form(index)], implies: [] }, 1)];
    if (spelling === "digits" && isPartOfName(cursor, index, value, previous))
      return [{ length, term: cursor.form(index), isName: true }];
    // "One" is more often a pronoun than a count.
    const isPronoun = spelling === "words" && value === 1 && !cursor.isCounting(index);
    if (isPronoun || isNumbering(cursor, index, value, previous)) return [{ length }];
  }
  if (value === 0 && isCurrency(dimension)) return [{ length, start, end, term: ":free" }];
  const bound = quantity.bound === "over" ? "over" : (boundOf(before, cursor.gap(index)) ?? quantity.bound);
  const counted = suffix ? [{ length, term: suffix, stem: suffix }] : [];
  return [{ length, start, end, figure: { ...quantity, bound }, term: amountKey(value) }, ...counted];
}

/** "In 2024" and "our 2026 survey", but not "2000 farms" or "RustConf 2025". */
function isYear(cursor: Cursor, index: number, previous: Token | undefined): boolean {
  const form = cursor.form(index);
  if (!/^(?:1[6-9]|20)\d\d$/.test(form) || followsCoinedName(cursor, index, previous)) return false;
  // A count seldom falls among the years that people write of: "as 2026 winds down".
  if (/^20[1-3][1-9]$/.test(form)) return true;
  const isPlural = /[^s]s$/.test(cursor.form(index + 1)) && !cursor.isCapitalised(index + 1);
  const isCount = cursor.isCounting(index) && (isPlural || form.endsWith("00"));
  return is(previous, "in", "since", "until", "our", "definite") || !isCount;
}

function boundOf(before: readonly Token[], gap: string): Quantity["bound"] {
  if (/[<≤]\s?[$€£]?$/.test(gap)) return "under";
  if (/[>≥]\s?[$€£]?$/.test(gap)) return "over";
  if (/[~≈]\s?[$€£]?$/.test(gap)) return "about";
  const isArticle = is(before.at(-1), "indefinite", "definite") && !is(before.at(-1), "about");
  const previous = before.at(isArticle ? -2 : -1);
  return /[,;:]/.test(gap) ? undefined : BOUNDS.find((bound) => is(previous, bound));
}
