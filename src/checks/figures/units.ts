export interface Unit {
  /** Figures can be compared only within one dimension: `usd`, `percent`, `duration`, and so on. */
  dimension: string;
  /** How many of the dimension's base unit this is. */
  size: number;
}

export const DAY = 86_400;
export const WEEK = 7 * DAY;
export const YEAR = 365 * DAY;

/** Sizes by symbol. Each language gives its own names for them. */
const SIZES: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  usd: { $: 1, usd: 1, "¢": 0.01 },
  eur: { "€": 1, eur: 1 },
  gbp: { "£": 1, gbp: 1, p: 0.01 },
  jpy: { "¥": 1, jpy: 1 },
  inr: { "₹": 1, inr: 1 },
  chf: { chf: 1 },
  percent: { "%": 1 },
  times: { x: 1, "×": 1 },
  duration: {
    ms: 0.001,
    sec: 1,
    min: 60,
    h: 3600,
    day: DAY,
    week: WEEK,
    fortnight: 2 * WEEK,
    month: YEAR / 12,
    quarter: YEAR / 4,
    year: YEAR,
    decade: 10 * YEAR,
  },
  length: { mm: 0.001, cm: 0.01, m: 1, km: 1000, inch: 0.0254, ft: 0.3048, mi: 1609.344 },
  temperature: { "°": 1 },
  area: { m2: 1, ha: 10_000 },
  mass: { g: 1, kg: 1000, t: 1e6, lb: 453.592, oz: 28.3495 },
  volume: { ml: 0.001, cl: 0.01, l: 1, hl: 100 },
  energy: { wh: 1, kwh: 1e3, mwh: 1e6, gwh: 1e9 },
  data: { kb: 1e3, mb: 1e6, gb: 1e9, tb: 1e12 },
};

const UNITS = new Map(
  Object.entries(SIZES).flatMap(([dimension, sizes]) =>
    Object.entries(sizes).map(([symbol, size]) => [symbol, { dimension, size }] as const),
  ),
);

export const UNIT_SYMBOLS: readonly string[] = [...UNITS.keys()].filter((symbol) => symbol !== "quarter");

export function unitOf(symbol: string): Unit | undefined {
  return UNITS.get(symbol);
}

export function isCurrency(dimension: string | undefined): boolean {
  return /^(?:usd|eur|gbp|jpy|inr|chf)$/.test(dimension ?? "");
}
