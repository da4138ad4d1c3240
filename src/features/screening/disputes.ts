import type { CheckResult, Claim, Evidence } from "../../checks/types.ts";

/** A claim can be supported by the brief, a price list and a page at once, and a check names only the nearest. */
const MAX_ROUNDS = 8;

export interface Dispute {
  claim: Claim;
  /** The facts that hid the contradiction, by agreeing with the claim. */
  supporters: Evidence[];
}

/**
 * Every fact that speaks against some claims, also where another supports them. `check` is run again and again with
 * the facts that it has cited set aside, until it cites no more.
 */
export async function disputesOf(
  first: CheckResult,
  check: (setAside: string[]) => Promise<CheckResult>,
): Promise<Dispute[]> {
  const disputes: Dispute[] = [];
  const supported: Claim[] = [];
  const setAside = new Set<string>();
  let result = first;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const settled = result.claims.filter(({ status }) => status !== "unverified");
    for (const claim of settled) {
      const earlier = supported.filter(({ field, start }) => field === claim.field && start === claim.start);
      if (claim.status === "supported") supported.push(claim);
      else disputes.push({ claim, supporters: earlier.flatMap(({ evidence }) => evidence) });
    }
    const cited = settled.flatMap(({ evidence }) => evidence).filter(({ fact_id }) => !setAside.has(fact_id));
    if (cited.length === 0) break;
    for (const { fact_id } of cited) setAside.add(fact_id);
    result = await check([...setAside]);
  }
  // One document does not contradict itself: without its figure for this year, its figure for last year would seem to.
  return disputes.filter(
    ({ claim, supporters }) =>
      !claim.evidence.some((against) => supporters.some((each) => isOneDocument(each, against))),
  );
}

function isOneDocument({ origin: a }: Evidence, { origin: b }: Evidence): boolean {
  return a.kind === b.kind && (a.kind === "section" || (a.id === b.id && a.place === b.place));
}
