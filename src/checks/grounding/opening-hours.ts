import type { Draft } from "../draft.ts";
import type { Facts } from "../facts.ts";
import { hoursIn } from "../figures/hours.ts";
import type { Sentence } from "../text/sentences.ts";
import type { Statement } from "./statement.ts";

/** A time that is right for one day is wrong for another. */
export function wrongHours(draft: Draft, { text, start }: Sentence, facts: readonly Facts[]): Statement[] {
  const known = facts.filter(({ hours }) => hours.size > 0);
  if (known.length === 0) return [];
  const stated = hoursIn(text);
  // "Daily, except Sunday" and "every day, and on Friday until …" qualify themselves.
  if (/\b(?:except|exception|closed|vary|varies|varying|extended|later|earlier|shorter|longer)\b/i.test(text))
    return [];
  return stated.flatMap((claim, index): Statement[] => {
    const days = claim.days.filter(
      (day) => !stated.slice(index + 1, index + 8).some((later) => later.days.includes(day)),
    );
    const holds = (day: number): boolean =>
      claim.times.every((readings) => known.some(({ hours }) => readings.some((time) => hours.get(day)?.has(time))));
    if (days.every(holds)) return [];
    const message = (quote: string): string =>
      `${quote} does not match the hours that the brief or its sources give for those days.`;
    const span = draft.prose.plain.sourceSpan({ start: start + claim.start, end: start + claim.end });
    return [
      {
        ...span,
        kind: "date",
        evidence: undefined,
        otherwise: { rule: "grounding.number", severity: "error", message },
      },
    ];
  });
}
