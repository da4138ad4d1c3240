import { refiguredIn } from "../../checks/changes/echoes.ts";
import type { CheckResult, Claim, Evidence } from "../../checks/types.ts";
import type { Env } from "../../platform/env.ts";
import type { Item } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { sentenceOf } from "../content/verdicts.ts";
import { disputesOf } from "../screening/disputes.ts";
import type { CheckOptions } from "../screening/drafts.ts";
import type { OutdatedClaim } from "./claims.ts";
import { type History, isAt } from "./history.ts";

/** The claims that one fact still supports while a changed one speaks against them, as when a price is raised in one place of two. */
export async function disputedClaims(
  env: Env,
  item: Item,
  check: CheckResult,
  { earlier, changes }: History,
  options: CheckOptions,
): Promise<OutdatedClaim[]> {
  const onRecord = earlier.filter(({ problem }) => problem === "disputed");
  // Whoever confirmed a fact has already said which stands.
  const news = changes?.isRuled ? undefined : changes;
  const suspects = new Set([
    ...(news?.added ?? []),
    ...onRecord.flatMap(({ evidence }) => evidence.map(({ text }) => text)),
  ]);
  if (suspects.size === 0) return [];
  const disputes = await disputesOf(check, (setAside) => checkItem(env, item, { ...options, setAside }));

  const factsAgainst = (claim: Claim): Evidence[] => {
    const byRules = disputes
      .filter((dispute) => isAt(claim)(dispute.claim))
      .flatMap((dispute) => dispute.claim.evidence);
    const refigured = refiguredIn(sentenceOf(claim, item), news?.replacements ?? []).flatMap(
      ({ next }) => next?.evidence ?? [],
    );
    const unchanged = onRecord.find(isAt(claim))?.evidence.filter(({ text }) => changes && !changes.removed.has(text));
    const isAgainst = ({ text }: Evidence): boolean =>
      suspects.has(text) && !claim.evidence.some((each) => each.text === text);
    return (
      [byRules, refigured, unchanged ?? []].map((facts) => facts.filter(isAgainst)).find((facts) => facts.length > 0) ??
      []
    );
  };
  return check.claims
    .filter(({ status }) => status === "supported")
    .map(
      (claim): OutdatedClaim => ({
        ...claim,
        problem: "disputed",
        text: sentenceOf(claim, item),
        reason: "A fact that has changed says otherwise, while another still agrees.",
        was: claim.evidence.map(({ fact_id, text }) => ({ fact_id, text })),
        evidence: factsAgainst(claim),
      }),
    )
    .filter(({ evidence }) => evidence.length > 0);
}
