export interface Quantity {
  kind: "quantity";
  /** In the base unit of its dimension. */
  value: number;
  /** The place value of the last digit given: 100,000 for "2.5 million". */
  precision: number;
  dimension: string | undefined;
  /** The size of the unit that it is written in. */
  unitSize: number;
  /** The seconds in the period of a rate, as in "$99 a month". */
  per: number | undefined;
  bound: "over" | "under" | "about" | "starting" | undefined;
  /** `digits`, `words`, or `loose` for "a year", "half" and "thousands of", which are often figures of speech. */
  spelling: "digits" | "words" | "loose";
}

/** A year, date or time of day. */
export interface Moment {
  kind: "date" | "time";
  /** Each way to read it: `2025`, `2025-3-4`, `2025-3`, `-3-4`, `-3`, `2025-Q1` or `21:30`. */
  readings: string[];
  /** The less exact statements that it makes true: a day implies its month. */
  implies: string[];
  /** "Last year" is -1, and has no reading until today's date is known. */
  yearsFromNow?: number;
}

export type Figure = Quantity | Moment;

export function amountKey(value: number): string {
  return `#${Number.isInteger(value) && value < 1e9 ? value : Number(value.toPrecision(9))}`;
}

export function isSameValue(a: number, b: number): boolean {
  return Math.abs(a - b) <= Math.abs(b) * 1e-9;
}

/** Whether a true amount makes the claimed one true, exactly or as a bound or a rounding of it. */
export function amountHolds(claim: Quantity, fact: Pick<Quantity, "value" | "bound">): boolean {
  if (isSameValue(claim.value, fact.value)) return true;
  const difference = Math.abs(fact.value - claim.value);
  // "Almost half" is said of 45%.
  if (claim.spelling === "loose" && claim.bound === "about") return difference <= fact.value * 0.15;
  if (claim.bound === "over") return fact.bound !== "under" && fact.value > claim.value;
  // "Within 48 hours" holds if it takes 24, but "up to 90 km" promises the 90.
  const isFarBelow = claim.dimension !== "duration" && (fact.bound === "under" || difference > claim.value * 0.25);
  if (claim.bound === "under")
    return fact.bound !== "over" && fact.bound !== "starting" && fact.value < claim.value && !isFarBelow;
  if (claim.bound === "about") return difference <= fact.value * 0.12;
  // 2,480,000 rounds to "2.5 million", but 1,200 does not round to "a thousand".
  return difference <= claim.precision / 2 && difference <= fact.value * 0.05;
}

export function momentHolds(claim: Moment, fact: Moment): boolean {
  return claim.readings.some((reading) => fact.readings.includes(reading) || fact.implies.includes(reading));
}

/** The first and last instant of a date that gives its year. */
export function periodOf({ kind, readings }: Moment): { start: number; end: number } | undefined {
  const [, year, quarter, month, day] = /^(\d{4})(?:-Q(\d)|-(\d+)(?:-(\d+))?)?$/.exec(readings[0] ?? "") ?? [];
  if (kind !== "date" || !year) return undefined;
  const firstMonth = quarter ? Number(quarter) * 3 - 3 : Number(month ?? 1) - 1;
  const start = Date.UTC(Number(year), firstMonth, Number(day ?? 1));
  const months = quarter ? 3 : month ? 1 : 12;
  const next = day ? Date.UTC(Number(year), firstMonth, Number(day) + 1) : Date.UTC(Number(year), firstMonth + months);
  return { start, end: next - 1 };
}
