import { amountKey } from "../figures/figure.ts";
import type { Candidate, Objection } from "./candidate.ts";
import { leftOpen, type Settlement } from "./settlement.ts";

/** In a language that the checker lacks, only digits can be compared. A large figure that no fact has is still an error. */
export function settleUnreadable(candidate: Candidate): Settlement {
  const { statement, grounds } = candidate;
  const objections = statement.terms.flatMap((term): Objection[] => {
    const { figure, start, end } = term;
    if (figure?.kind !== "quantity" || figure.spelling !== "digits" || (!figure.dimension && figure.value < 100))
      return [];
    const digits = statement.written(term).replace(/[^\d.,]/g, "");
    const readings = [figure.value, Number(digits.replace(/[.,]/g, "")), Number(digits.replace(",", "."))];
    const scaled = readings.flatMap((value) => [value, value * 1e3, value * 1e6, value * 1e9]);
    const isKnown = scaled.some((value) => grounds.library.knows(amountKey(value))) || grounds.library.mentions(digits);
    return isKnown
      ? []
      : [
          {
            start,
            end,
            rule: "number",
            problem: "is nowhere in the brief or its sources. Add a source for it, or remove it",
          },
        ];
  });
  return leftOpen(candidate, objections);
}
