import { overlapTest, type Span } from "../../formats/spans.ts";
import type { Draft } from "../draft.ts";
import { Library } from "../facts/library.ts";
import type { Report } from "../types.ts";
import type { Grounds } from "./candidate.ts";
import { checkGrounding, type Ledger } from "./check-grounding.ts";

/**
 * An AI must not vouch for itself. The draft is checked again without the sources that came with it,
 * and whatever is then an error, or no longer supported, rests on its author's word.
 */
export function restingOnAuthor(draft: Draft, grounds: Grounds, ledger: Ledger): Report[] {
  const reviewed = grounds.library.stores.filter(({ isFromAuthor }) => !isFromAuthor);
  if (reviewed.length === grounds.library.stores.length) return [];
  const without = checkGrounding(draft, { ...grounds, library: new Library(reviewed) });
  const errorsOf = ({ reports }: Ledger): Span[] => reports.filter(({ severity }) => severity === "error");
  const isStillWrong = overlapTest(errorsOf(ledger));
  const excused = errorsOf(without).filter((error) => !isStillWrong(error));
  const isSettled = overlapTest([...excused, ...without.claims.filter(({ status }) => status === "supported")]);
  const vouchedFor = ledger.claims.filter((claim) => claim.status === "supported" && !isSettled(claim));
  return [...excused, ...vouchedFor].map(({ start, end }) => ({
    start,
    end,
    rule: "grounding.author_source",
    severity: "warning",
    message: (quote) => `${quote} rests only on a source that came with the draft. A person must confirm it.`,
  }));
}
