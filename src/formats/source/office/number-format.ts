import { format, getFormatDateInfo, getFormatFromId, getFormatInfo, isValidFormat } from "numfmt";
import { isoOfSerial } from "../table/dates.ts";
import { plainNumber } from "../table/numbers.ts";

export type NumberWriter = (value: number) => string;

const DAYS_FROM_1900_TO_1904 = 1462;
const LAST_DAY = 2958465;
const MAX_PATTERN_LENGTH = 255;

/** The pattern of a format that a workbook names only by its number. */
export function builtInPattern(id: number): string {
  const isEastAsianDate = (id >= 27 && id <= 31) || id === 36 || (id >= 50 && id <= 58);
  if (isEastAsianDate) return "yyyy-mm-dd";
  return id >= 0 && id <= 49 ? getFormatFromId(id) || "General" : "General";
}

/** A spreadsheet shows about ten digits of a fraction. */
function general(value: number): string {
  return plainNumber(value, Math.abs(value) < 1e7 ? 10 : 15);
}

/** Whatever order the pattern has, a date is written so that it reads one way. */
function dateWriter(pattern: string, isFrom1904: boolean): NumberWriter | undefined {
  const { year, month, day, hours } = getFormatDateInfo(pattern);
  if (!year && !month && !day) return undefined;
  const partial = [day && month && "d", month && "mmmm", year && "yyyy"].filter(Boolean).join(" ") || pattern;
  return (value) => {
    const serial = value + (isFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
    if (serial < 1 || serial > LAST_DAY) return "";
    if (!(year && month && day)) return format(partial, serial);
    return hours && !Number.isInteger(serial) ? format("yyyy-mm-dd hh:mm", serial) : isoOfSerial(serial);
  };
}

/** Writes numbers as a cell with this format shows them, but always with a decimal point. */
export function numberWriter(written: string, isFrom1904: boolean): NumberWriter {
  const pattern = written
    .replace(/\[\$-(?:F800|x-sysdate)\].*/i, "yyyy-mm-dd")
    // The locale in `[$€-407]` would change the separators.
    .replace(/\[\$([^\]-]*)[^\]]*\]/g, (_, currency: string) => (currency ? `"${currency}"` : ""));
  if (pattern.length > MAX_PATTERN_LENGTH || /^(?:General|@|)$/i.test(pattern) || !isValidFormat(pattern))
    return general;
  if (getFormatInfo(pattern).type === "scientific") return general;
  const writeNumber: NumberWriter = (value) => {
    const text = format(pattern, value, { throws: false, nbsp: false }).replace(/\s+/g, " ").trim();
    // Accounting formats show zero as a dash, and pad a currency away from its figure.
    return (
      value === 0
        ? text.replace(/^(\p{Sc}?) ?- ?(\p{Sc}?)$/u, (_, before: string, after: string) => `${before}0${after}`)
        : text
    ).replace(/^(-?\p{Sc}) /u, "$1");
  };
  return dateWriter(pattern, isFrom1904) ?? writeNumber;
}
