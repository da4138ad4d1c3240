import { type Sql, sql, when } from "../../platform/sql.ts";
import type { Item } from "../content/items.ts";
import type { Destination } from "./destinations.ts";
import { type Approval, aboutRevision, DECISION_COUNTS, type Decision, hasStatus, type Side } from "./records.ts";

/** How many of a request's decisions are a yes that still counts. */
export function standingApprovals({
  decisions,
}: {
  decisions: readonly Pick<Decision, "decision" | "counts">[];
}): number {
  return decisions.filter(({ decision, counts }) => decision === "approved" && counts).length;
}

/** Whether a request is waiting, or has a yes that still counts. */
export function isLive(request: Approval): boolean {
  return request.status === "pending" || (request.status === "approved" && standingApprovals(request) > 0);
}

/**
 * How many different approvers on one side have said yes to a revision: for a channel as it now is, or for any if none
 * is given. A refusal cancels the approvals that were given before it.
 */
export function approverCount(
  item: Pick<Item, "id" | "revision">,
  side: Side,
  channel?: Pick<Destination, "id" | "stamp">,
): Sql {
  const decisions = sql`FROM approvals a JOIN decisions d ON d.approval_id = a.id WHERE ${aboutRevision(item, side)}`;
  const namesChannel = when(
    channel,
    sql`AND (a.channels IS NULL OR ${channel?.id} IN (SELECT value FROM json_each(a.channels)))`,
  );
  const coversChannel = when(
    channel,
    sql`AND EXISTS (SELECT 1 FROM json_each(a.destinations) WHERE key = ${channel?.id} AND value = ${channel?.stamp})`,
  );
  const lastRefusal = sql`coalesce((SELECT max(d.at) ${decisions} ${namesChannel} AND d.decision != 'approved'), '')`;
  return sql`(
    SELECT count(DISTINCT d.approver) ${decisions} ${coversChannel} AND d.decision = 'approved' AND ${DECISION_COUNTS}
    AND (a.status = 'approved' OR ${hasStatus("pending")}) AND d.at > ${lastRefusal})`;
}
