import type { Statement } from "../../statements/statement.ts";
import { hasTerm, isQuantity, type Term } from "../../statements/token.ts";
import type { Candidate } from "../candidate.ts";
import { type Agreement, pairsOf } from "./agreement.ts";

const DOWNWARDS = [":fall", ":lose", ":save"];

/** A profit of "-$300", or of "($1,200)" in a table, is a loss. It supports only a claim that says so. */
export function sameSign(agreement: Agreement, { statement }: Candidate): boolean {
  const saysDown = (said: Statement): boolean => hasTerm(said.terms, ...DOWNWARDS);
  const given = agreement.fact.statement;
  return pairsOf(agreement).every(({ claimed, stated }) => {
    if (!isQuantity(claimed) || isNegative(claimed, statement) === isNegative(stated, given)) return true;
    return saysDown(isNegative(stated, given) ? statement : given);
  });
}

function isNegative({ start, end, place }: Term, { sentence, setting }: Statement): boolean {
  if (place) return false;
  const before = sentence.text.slice(0, start - sentence.start);
  const isWholeCell = setting.kind === "cell" && before === "(" && sentence.text.slice(end - sentence.start) === ")";
  return isWholeCell || /(?:^|[^\d\s]\s|\()[-−]$/.test(before);
}
