/** Noncharacters, which stand around raised text until the rest of its line is known. */
export const RAISED_START = "\uFDD0";
export const RAISED_END = "\uFDD1";

const RAISED = /\uFDD0([^\uFDD0\uFDD1]*)\uFDD1|[⁰¹²³⁴-⁹]+(?:[,˒][⁰¹²³⁴-⁹]+){0,9}|[\uFDD0\uFDD1]/g;
const CONTEXT = 24;
const CODE = "USD|EUR|GBP|CHF|CAD|AUD|NZD|SEK|NOK|DKK|PLN|kr|zł";
const PRICE_BEFORE = new RegExp(`(?:\\p{Sc}|\\b(?:${CODE})) ?(?:\\d{1,3}(?:[.,' ]\\d{3})+|\\d+)[.,]?$`, "u");
const CURRENCY_AFTER = new RegExp(`^ ?(?:\\p{Sc}(?! ?\\d)|(?:${CODE})\\b)`, "u");
const UNIT_BEFORE = /(?:(?:^|[\s\d/(])(?:[kcdm]?m|ft|yd|mi|s|R)|\d ?in)$/;
const ORDINAL = /^(?:st|nd|rd|th|e|er|re|ère|ème|eme|[ºª°])$/i;
const FOOTNOTE_MARK = /^(?:[\s,–-]|\d|[*†‡§¶#]|\b[a-z]\b|\b[ivx]{2,4}\b|[[\]()])*$|^\[.*\]$/i;

export function raised(text: string): string {
  return RAISED_START + text + RAISED_END;
}

/** Whether some text ends in a price that has no cents yet. */
export function endsInWholePrice(text: string): boolean {
  return PRICE_BEFORE.test(text.slice(-CONTEXT));
}

/** Writes raised text on the line: cents, ordinals and units stay with their figure, and footnote marks go. */
export function withSuperscriptsRead(line: string): string {
  return line.replace(RAISED, (whole: string, inner: string | undefined, index: number) => {
    const before = line.slice(Math.max(0, index - CONTEXT), index).replace(/[\uFDD0\uFDD1]/g, "");
    const end = index + whole.length;
    const after = line.slice(end, end + CONTEXT).replace(/[\uFDD0\uFDD1]/g, "");
    const written = inner ?? whole.replace(/[\uFDD0\uFDD1]/, "").replaceAll("˒", ",");
    const mark = written.trim().replace(/[⁰¹²³⁴-⁹]/g, (digit) => digit.normalize("NFKC"));
    const space = /\s$/.test(written) ? " " : "";
    return whole.length === 1 && mark === "" ? "" : readMark(mark, before, after) + space;
  });
}

function readMark(mark: string, before: string, after: string): string {
  const followsFigure = /\d$/.test(before);
  const cents = readCents(mark, before, after);
  if (cents !== undefined) return cents;
  if (/^[23]$/.test(mark) && UNIT_BEFORE.test(before)) return mark === "2" ? "²" : "³";
  if (/^[-−]?\d+$/.test(mark) && /[×x*·] ?10$/.test(before)) return `^${mark}`;
  if (/^\d+$/.test(mark) && /^[/⁄][\d₀-₉]/.test(after)) return followsFigure ? ` ${mark}` : mark;
  if (followsFigure && ORDINAL.test(mark)) return mark;
  if (mark === "TM") return "™";
  if (mark === "SM") return "℠";
  if (FOOTNOTE_MARK.test(mark)) return /[\p{L}\d][.,]?$/u.test(before) && /^[\p{L}\d]/u.test(after) ? " " : "";
  const opening = followsFigure && /^(?:\d|\p{Sc}\d)/u.test(mark) ? " " : "";
  return opening + mark + (/\d$/.test(mark) && /^\d/.test(after) ? " " : "");
}

function readCents(mark: string, before: string, after: string): string | undefined {
  const [, point, cents, rest = ""] = /^([.,]?)(\d\d)( ?[\p{Sc}*/].*)?$/u.exec(mark) ?? [];
  if (!cents || !/\d(?:[.,]|\p{Sc})?$/u.test(before) || /\d[.,]\d\d?$/.test(before)) return undefined;
  const isPrice = point !== "" || PRICE_BEFORE.test(before) || CURRENCY_AFTER.test(rest + after);
  if (!isPrice || /\p{Sc}$/u.test(before)) return undefined;
  if (/[.,]$/.test(before)) return cents + rest;
  return (point || (/\.\d{3}$/.test(before) ? "," : ".")) + cents + rest;
}
