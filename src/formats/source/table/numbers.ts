export type DecimalMark = "." | ",";

/** A cell that is one number, with at most a sign, a currency and a unit around it. */
const NUMBER_CELL =
  /^([(<>~≈+−-]{0,2} ?(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3} |CHF|EUR|USD|[Kk]r\.?|Fr\.|ca\.|ab |from )? ?[−-]?)(\d(?:[\d.,'’ ]{0,30}\d)?)(?:[.,][-–—]+)?((?![.,])\D{0,24})$/u;
const EXPONENT = /^[+-]?\d+(?:[.,]\d+)?E[+-]\d{1,3}$|^[+-]?\d[.,]\d+E\d{1,2}$/i;
const WRITTEN_WITH: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^(?:\d+|[1-9]\d{0,2}(?:[,'’ ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?$/,
  ",": /^(?:\d+|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d+)?$/,
};
const IP_ADDRESS = /^\d{1,3}(?:\.\d{1,3}){3}$/;

/** A number in full, without an exponent or the noise of binary fractions. */
export function plainNumber(value: number, digits = 15): string {
  if (Number.isSafeInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const text = String(rounded);
  if (!text.includes("e") || Math.abs(rounded) >= 1e21 || Math.abs(rounded) < 1e-20) return text;
  return rounded.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: digits });
}

/** The decimal mark that a cell must have been written with, or "either" for one such as `1.250`. */
export function decimalMarkOf(cell: string): DecimalMark | "either" | undefined {
  const digits = NUMBER_CELL.exec(cell)?.[2];
  if (!digits || !/[.,]/.test(digits) || IP_ADDRESS.test(cell)) return undefined;
  const fitsPoint = WRITTEN_WITH["."].test(digits);
  const fitsComma = WRITTEN_WITH[","].test(digits);
  if (fitsPoint && fitsComma) return "either";
  if (fitsPoint) return ".";
  return fitsComma ? "," : undefined;
}

/** Rewrites a number with a decimal point, and commas between its thousands. */
export function readNumber(cell: string, mark: DecimalMark): string {
  if (EXPONENT.test(cell)) {
    const value = Number(cell.replace(",", "."));
    return Number.isFinite(value) ? plainNumber(value) : cell;
  }
  if (/^-?\d+\.\d*(?:0{8}|9{8})\d{1,3}$/.test(cell) && cell.length > 15) return plainNumber(Number(cell), 14);
  const [, before = "", digits = "", after = ""] = NUMBER_CELL.exec(cell) ?? [];
  if (!WRITTEN_WITH[mark].test(digits) || IP_ADDRESS.test(cell) || /^\+\d+ /.test(cell)) return cell;
  const [whole = "", fraction] = digits.split(mark);
  // Three decimals could be taken for thousands again.
  const decimals = mark === "," && fraction?.length === 3 ? fraction.replace(/0$/, "") : fraction;
  return `${before.replace(/Fr\. ?/, "CHF ")}${whole.replace(/\D/g, ",")}${decimals ? `.${decimals}` : ""}${after}`;
}
