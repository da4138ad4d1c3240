import type { CheckResult } from "../../checks/types.ts";
import type { Change } from "../../platform/commit.ts";
import type { Acting, Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { Socket } from "../../platform/socket.ts";
import type { Sql } from "../../platform/sql.ts";
import type { Identity } from "../access/identity.ts";
import type { Item } from "../content/items.ts";
import { covers, type Destination } from "./destinations.ts";
import { type Approval, type Decision, requestsAbout, type Side } from "./records.ts";

/** How one kind of item is approved. */
export interface ItemApprovalRules {
  /** How many different approvers settle one side's request. */
  required(env: Env, item: Item, side: Side): Promise<number>;
  /** Who stands as having asked, when a decision comes with no request. */
  presumedAsker(item: Item): Identity;
  /** Asks whoever else must agree, when one side makes a request for these channels, or for all. */
  askOthers(ctx: Context, item: Item, channels: string[] | undefined): Promise<void>;
  /** What commits with a decision, besides its line of history. It throws to refuse the decision. */
  onDecision(ctx: Acting, item: Item, approval: Approval, decision: Decision): Promise<Change[]>;
  /** Throws unless the revision has its approvals. Gives a write that aborts its batch if they have since gone. */
  requireApproved(env: Env, item: Item, check: CheckResult, channel?: Destination): Promise<Sql>;
}

export const ITEM_APPROVAL_RULES = new Socket<Readonly<Record<Item["kind"], ItemApprovalRules>>>(
  "the approval rules of each kind of item",
);

export function approvalRulesOf({ kind }: Item): ItemApprovalRules {
  return ITEM_APPROVAL_RULES.get()[kind];
}

export function requireApproved(env: Env, item: Item, check: CheckResult, channel?: Destination): Promise<Sql> {
  return approvalRulesOf(item).requireApproved(env, item, check, channel);
}

/** Why a yes that one side gave no longer serves, as a sentence after a space. Empty if none has lapsed. */
export async function whyLapsed(env: Env, item: Item, side: Side, channel?: Destination): Promise<string> {
  const isForChannel = ({ channels }: Approval): boolean => !channel || !channels || channels.includes(channel.id);
  const given = (await requestsAbout(env, item, side)).filter(
    (request) => isForChannel(request) && request.decisions.some(({ decision }) => decision === "approved"),
  );
  if (channel && given.length > 0 && !given.some((request) => covers(request, [channel])))
    return ` "${channel.id}" was added or changed after approval was asked for.`;
  const hasLapsed = given.some(({ decisions }) =>
    decisions.some(({ decision, counts }) => decision === "approved" && !counts),
  );
  if (!hasLapsed) return "";
  return side.party
    ? " Their link, and what was approved with it, ended with its maker. Send them a new link."
    : " An approval has ended with the member behind it.";
}
