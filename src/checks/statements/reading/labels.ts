import type { Cursor } from "../../figures/cursor.ts";
import { isEverydayName, rarityOf } from "../../text/dictionary.ts";
import { is, type Token } from "../token.ts";

const PLURAL = /[^s]s$/;

/** Whether the word before has a capital inside it, as made-up names do: "SAML", "RustConf". */
export function followsCoinedName(cursor: Cursor, index: number, previous: Token | undefined): boolean {
  return (
    !!previous?.term &&
    cursor.runsOn(index) &&
    /.\p{Lu}/u.test(cursor.written(index - 1)) &&
    !isEverydayName(previous.form)
  );
}

/** Whether a bare number is part of a name, an address or a code, and so counts nothing. */
export function isPartOfName(cursor: Cursor, index: number, value: number, previous: Token | undefined): boolean {
  return isInAddress(cursor, index) || isInCode(cursor, index, previous) || followsName(cursor, index, value, previous);
}

/** "18 Mill Street", "9 rue des Forgerons" and "Reno, NV 89501". */
function isInAddress(cursor: Cursor, index: number): boolean {
  const isStreet = (at: number): boolean => cursor.entries[at]?.meaning?.classes.includes("street") ?? false;
  const isHouseNumber = cursor.isCapitalised(index + 1)
    ? [index + 2, index + 3].some((at) => cursor.isCapitalised(at) && isStreet(at))
    : isStreet(index + 1) && !PLURAL.test(cursor.form(index + 1)) && !cursor.language.data.hasMonthFirstDates;
  const standsAlone = !cursor.runsOn(index + 1) || cursor.isCapitalised(index + 1);
  const isPostcode =
    /^\d{5}$/.test(cursor.form(index)) && standsAlone && `${cursor.gap(index - 1)}${cursor.gap(index)}`.includes(",");
  return isHouseNumber || isPostcode;
}

/** "501(c)(3)", "X.509", and the key `iso_27001_certified`, which has lost its capitals. */
function isInCode(cursor: Cursor, index: number, previous: Token | undefined): boolean {
  const gap = cursor.gap(index);
  if ((cursor.gap(index + 1) === "(" && cursor.form(index + 1).length === 1) || gap.endsWith(")(")) return true;
  if (!previous?.term || previous.figure) return false;
  if (gap === ".") return previous.isCapitalised;
  // "CVE-2026-31431" and "ubuntu-20.04".
  if (gap === "-" && (previous.isName || cursor.form(index).includes("."))) return true;
  const isInKey = index <= 3 && [1, 2, 3].some((ahead) => cursor.gap(index + ahead).startsWith(":"));
  const isAbbreviation = previous.form.length <= 4 && !previous.isCapitalised && rarityOf(previous.form) === 4;
  return isInKey && gap === " " && isAbbreviation && !PLURAL.test(cursor.form(index + 1));
}

/** "SAML 2.0", "GPT-4" and "the Aero 2", but not "gives Fernhill 340 bakeries". */
function followsName(cursor: Cursor, index: number, value: number, previous: Token | undefined): boolean {
  if (!previous?.term || previous.figure || is(previous, "weekday") || !cursor.runsOn(index)) return false;
  const form = cursor.form(index);
  const { nounEndings, rarity } = cursor.language.data;
  const isCoined = followsCoinedName(cursor, index, previous);
  const isBeforePlural = PLURAL.test(cursor.form(index + 1));
  if (form.includes(",")) return false;
  if (isCoined && (value < 10 || (value < 100_000 && !isBeforePlural))) return true;
  if (!cursor.isCapitalised(index - 1)) return form.includes(".") && is(previous, "label");
  if (cursor.gap(index) === "-") return true;
  if (nounEndings) return !cursor.isCounting(index) && !nounEndings.test(previous.form) && value < 1000;
  // The first word of a sentence has its capital anyway.
  if (index === 1 && (rarity?.(previous.form) ?? 1) < 4) return false;
  const isSmall = value < 10 && index > 1 && !isEverydayName(previous.form);
  return isSmall || !cursor.isCounting(index) || !isBeforePlural || form.includes(".");
}

/** "Step 2", "[3]", the "1/6" before a post, and the "2." of a list within a line. */
export function isNumbering(cursor: Cursor, index: number, value: number, previous: Token | undefined): boolean {
  const gap = cursor.gap(index);
  const after = cursor.gap(index + 1);
  if (value > 999) return false;
  if (is(previous, "label") && /^\.? $/.test(gap)) return !!previous?.isCapitalised || !cursor.isCounting(index);
  if (/[#[^]$/.test(gap)) return true;
  // The end of a season: "2026/27".
  if (/^[/–-]$/.test(gap) && previous?.term === `@${Math.floor(Number(previous?.form) / 100) * 100 + value - 1}`)
    return true;
  if (!/^\d\d?$/.test(cursor.form(index))) return false;
  // The 7 of "24/7" counts nothing of its own.
  if (gap === "/" && value === 7 && previous?.form === "24") return true;
  if (index === 1 && gap === "/") return !previous?.term;
  // "24/7" is no thread.
  if (index === 0) return /^(?:[.)]\s|\/|\uFE0F?\u20E3|\.$)/.test(after) && !(value === 24 && cursor.form(1) === "7");
  const isAside = gap.endsWith("(") && value >= 10;
  return /^[.)] $/.test(after) && index + 1 < cursor.words.length && !isAside;
}
