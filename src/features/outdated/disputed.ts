import { overlapsAny } from "../../checks/results.ts";
import type { CheckResult, Evidence } from "../../checks/types.ts";
import type { Env } from "../../platform/env.ts";
import type { Item } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { sentenceOf } from "../content/verdicts.ts";
import { disputesOf } from "../screening/disputes.ts";
import type { CheckOptions } from "../screening/drafts.ts";
import type { OutdatedClaim } from "./claims.ts";
/** The claims that one fact still supports while a changed one speaks against them, as when a price is raised in one place of two. */
export async function disputedClaims(
  env: Env,
  item: Item,
  check: CheckResult,
  changedTexts: ReadonlySet<string>,
  earlier: readonly OutdatedClaim[],
  options: CheckOptions,
): Promise<OutdatedClaim[]> {
  const onRecord = earlier
    .filter(({ problem }) => problem === "disputed")
    .flatMap(({ evidence }) => evidence.map(({ text }) => text));
  if (changedTexts.size + onRecord.length === 0) return [];
  const disputes = await disputesOf(check, (setAside) => checkItem(env, item, { ...options, setAside }));
  const isChanged = ({ text }: Evidence): boolean => changedTexts.has(text) || onRecord.includes(text);
  const isSupported = overlapsAny(check.claims.filter(({ status }) => status === "supported"));
  const found = disputes.filter(({ claim }) => isSupported(claim) && claim.evidence.some(isChanged));
  return found
    .filter(({ claim }, at) => found.findIndex((other) => overlapsAny([claim])(other.claim)) === at)
    .map(({ claim, supporters }) => ({
      ...claim,
      status: "supported",
      problem: "disputed",
      text: sentenceOf(claim, item),
      was: supporters.map(({ fact_id, text }) => ({ fact_id, text })),
    }));
}
