import { monthNumber } from "../../formats/dates.ts";
import type { Span } from "../../formats/spans.ts";

/** A date or a time of day. */
export interface Moment extends Span {
  kind: "date" | "time";
  /** Each way to read it: `2025-03-04`, `2025-03`, `-03-04`, `2025-Q1`, or `21:30`. */
  readings: string[];
  /** The less exact statements that it makes true: a day implies its month. */
  implies: string[];
}

const MONTH = String.raw`(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?|Aug(?:ust)?|Sep(?:t(?:ember)?)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)\b\.?`;
const DAY = String.raw`(?:[12]\d|3[01]|0?[1-9])(?:st|nd|rd|th)?\b(?![.,:]\d|%)`;
const YEAR = String.raw`(?:1[5-9]|20)\d\d\b`;
const MOMENT = new RegExp(
  [
    String.raw`\b(?<iso>${YEAR}[-/]\d\d?[-/]\d\d?)(?!\d)`,
    String.raw`\b(?<slashed>\d\d?[-/.]\d\d?[-/.]${YEAR})`,
    String.raw`\b(?<named>${MONTH} (?:the )?${DAY}(?: ?[-–] ?${DAY})?(?:,? ${YEAR})?|${DAY}(?: of)? ${MONTH}(?:,? ${YEAR})?|${MONTH},? (?:of )?${YEAR})`,
    String.raw`\b(?<quarter>Q[1-4],? (?:of )?${YEAR})`,
    String.raw`(?<![\d.:])(?<time>(?:[01]?\d|2[0-4])(?::[0-5]?\d(?::\d\d)?(?!\d)(?: ?[ap]\.?m\b)?|(?:\.[0-5]\d)? ?[ap]\.?m\b))`,
  ].join("|"),
  "gi",
);

export function momentsIn(text: string): Moment[] {
  return [...text.matchAll(MOMENT)].flatMap(({ 0: whole, index, groups = {} }): Moment[] => {
    const written = whole.replace(/\.$/, "");
    const span = { start: index, end: index + written.length };
    const numbers = (written.match(/\d+/g) ?? []).map(Number);
    const [a = 0, b = 0, c = 0] = numbers;
    if (groups.time) return /^\d:1$/.test(written) ? [] : [{ ...span, kind: "time", ...timeReadings(a, b, written) }];
    if (groups.quarter) return [{ ...span, kind: "date", readings: [`${b}-Q${a}`], implies: [] }];
    // In lower case, "may" and "march" are verbs.
    if (/\b(?:may|march|mar)\b/.test(written)) return [];
    const month = (written.match(/[a-z]+/gi) ?? []).map(monthNumber).find(Boolean) ?? 0;
    const dates: [number | undefined, number, number | undefined][] = groups.iso
      ? [[a, b, c]]
      : groups.slashed
        ? [
            [c, a, b],
            [c, b, a],
          ]
        : [[numbers.find((n) => n > 31), month, numbers.find((n) => n <= 31)]];
    const real = dates.filter(([, m]) => m >= 1 && m <= 12);
    const readings = real.map(([y, m, d]) => `${y ?? ""}-${m}${d ? `-${d}` : ""}`);
    const implies = real.flatMap(([y, m, d]) => [
      ...(y ? [`${y}`, `${y}-${m}`, `${y}-Q${Math.ceil(m / 3)}`] : []),
      ...(d ? [`-${m}-${d}`] : []),
    ]);
    return real.length > 0 ? [{ ...span, kind: "date", readings, implies }] : [];
  });
}

function timeReadings(hour: number, minute: number, written: string): Pick<Moment, "readings" | "implies"> {
  const half = /([ap])\.?m/i.exec(written)?.[1]?.toLowerCase();
  const hours = half
    ? [(hour % 12) + (half === "p" ? 12 : 0)]
    : hour >= 1 && hour < 12
      ? [hour, hour + 12]
      : [hour % 24];
  return { readings: hours.map((h) => `${h}:${minute}`), implies: [] };
}
