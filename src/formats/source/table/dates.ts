import { dateFromSerial } from "numfmt";
import { readDate } from "../../dates.ts";

export type DateOrder = "day" | "month";

const NUMERIC_DATE = /^(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d)(,? \d{1,2}:\d\d.{0,12})?$/;
const DATE_COLUMN =
  /(?<!to[ -])\b(?:date|fecha)\b|datum\b|^(?:launch(?:ed)?|released|created|updated|founded|opened|expires|expiry|deadline|valid)(?: (?:at|on|from|until|to))?$/i;

export function isDateColumn(name: string): boolean {
  return DATE_COLUMN.test(name);
}

/** The order that a date in figures must be in, or "either" for one such as `04/03/2025`. */
export function dateOrderOf(cell: string): DateOrder | "either" | undefined {
  const [, first, , second] = NUMERIC_DATE.exec(cell) ?? [];
  if (!first || !second || Number(first) > 31 || Number(second) > 31) return undefined;
  if (Number(first) > 12) return Number(second) > 12 ? undefined : "day";
  return Number(second) > 12 ? "month" : "either";
}

/** "Launch (dd/mm/yyyy)". */
export function dateOrderInName(name: string): DateOrder | undefined {
  if (/\b(?:dd?|tt|jj)[./ -]mm?\b/i.test(name)) return "day";
  return /\bmm?[./ -]dd?\b/i.test(name) ? "month" : undefined;
}

/** The date as `2025-03-04`, or the cell itself if there is no such day. */
export function readNumericDate(cell: string, order: DateOrder): string {
  const [, first, , second, year = "", time = ""] = NUMERIC_DATE.exec(cell) ?? [];
  const century = Number(year) < 50 ? "20" : "19";
  const fullYear = year.length === 2 ? century + year : year;
  const date = readDate(order === "day" ? `${fullYear}-${second}-${first}` : `${fullYear}-${first}-${second}`);
  return "iso" in date ? date.iso + time : cell;
}

/** A spreadsheet's count of days since 1900, as `2025-03-04`. */
export function isoOfSerial(serial: number): string {
  const [year, month, day] = dateFromSerial(serial);
  return [year, month, day].map((part) => String(part).padStart(2, "0")).join("-");
}

/** A count of days that a spreadsheet exported in place of a date from 1954 to 2091. */
export function isDateSerial(cell: string): boolean {
  return /^[2-6]\d{4}(?:[.,]\d+)?$/.test(cell);
}
