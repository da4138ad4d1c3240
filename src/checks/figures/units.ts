export interface Unit {
  /** Figures can be compared only within one dimension: `usd`, `percent`, `duration`, and so on. */
  dimension: string;
  /** How many of the dimension's base unit this is. */
  size: number;
}

const TABLE: readonly [dimension: string, size: number, names: string][] = [
  ["usd", 1, "$ usd dollar dollars bucks"],
  ["usd", 0.01, "cent cents ¢"],
  ["eur", 1, "€ eur euro euros"],
  ["gbp", 1, "£ gbp"],
  ["jpy", 1, "¥ jpy yen"],
  ["inr", 1, "₹ inr rupee rupees"],
  ["chf", 1, "chf francs"],
  ["percent", 1, "% percent pct percentage"],
  ["times", 1, "x × fold"],
  ["duration", 0.001, "ms millisecond milliseconds"],
  ["duration", 1, "sec secs second seconds"],
  ["duration", 60, "min mins minute minutes"],
  ["duration", 3600, "h hr hrs hour hours"],
  ["duration", 86_400, "day days"],
  ["duration", 604_800, "wk week weeks"],
  ["duration", 2_628_000, "mo month months"],
  ["duration", 31_536_000, "yr yrs year years"],
  ["duration", 315_360_000, "decade decades"],
  ["length", 0.001, "mm millimeter millimeters millimetres"],
  ["length", 0.01, "cm centimeter centimeters centimetres"],
  ["length", 1, "meter meters metre metres"],
  ["length", 1000, "km kilometer kilometers kilometre kilometres"],
  ["length", 0.0254, "inch inches"],
  ["length", 0.3048, "ft foot feet"],
  ["length", 1609.344, "mi mile miles"],
  ["mass", 1, "g gram grams"],
  ["mass", 1000, "kg kilo kilos kilogram kilograms"],
  ["mass", 1e6, "ton tons tonne tonnes"],
  ["mass", 453.592, "lb lbs"],
  ["mass", 28.3495, "oz ounce ounces"],
  ["data", 1e6, "mb megabyte megabytes"],
  ["data", 1e9, "gb gigabyte gigabytes"],
  ["data", 1e12, "tb terabyte terabytes"],
];

const UNITS = new Map(
  TABLE.flatMap(([dimension, size, names]) => names.split(" ").map((name) => [name, { dimension, size }])),
);

export function unitNamed(name: string): Unit | undefined {
  return UNITS.get(name);
}

export function isCurrency(dimension: string | undefined): boolean {
  return /^(?:usd|eur|gbp|jpy|inr|chf)$/.test(dimension ?? "");
}

const PERIODS = new Map(
  Object.entries({
    hourly: "hour",
    daily: "day",
    weekly: "week",
    monthly: "month",
    yearly: "year",
    annually: "year",
    annual: "year",
    annum: "year",
  }),
);

/** The seconds in the period that a word names, as in "a month" or "annually". */
export function periodNamed(name: string): number | undefined {
  const unit = UNITS.get(PERIODS.get(name) ?? name);
  return unit?.dimension === "duration" ? unit.size : undefined;
}
