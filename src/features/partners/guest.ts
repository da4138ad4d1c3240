import { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import { retryingRaces } from "../../platform/commit.ts";
import type { Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { sha256 } from "../../platform/ids.ts";
import { sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { stageRequest } from "../approvals/content-requests.ts";
import { isLive } from "../approvals/counting.ts";
import { type Approver, Comment, decide } from "../approvals/decide.ts";
import { covers, type Destination, destinationsOf, stampsOf } from "../approvals/destinations.ts";
import { openPartyLink } from "../approvals/links.ts";
import { type Approval, DecisionName, ownSide, requestsAbout } from "../approvals/records.ts";
import { type Item, readItems } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { viewersOwnFindings } from "../screening/joint-drafts.ts";
import { approvingSideOf, PARTNER } from "./joint-approval.ts";
import { type Relationship, readRelationships } from "./records.ts";
import { changeStatus } from "./relationships.ts";

export interface GuestDraft extends Item {
  /** A joint check quotes only facts that both sides may see. */
  check: CheckResult;
  /** The channels that the host has asked approval for. */
  channels: string[];
  /** Names those channels as they are now, so that a form which was opened before one changed is refused. */
  version: string;
  /** The guest's requests about this revision, newest first. */
  requests: Approval[];
  /** What the guest said, unless there is more to ask. */
  decision: DecisionName | undefined;
}

export interface GuestView {
  relationship: Relationship;
  approver: Approver;

  /** The drafts that the host has asked to have approved. */
  drafts: GuestDraft[];
}

/** The channels that the host has asked approval for, as they are now. */
async function channelsAskedFor(env: Env, item: Item): Promise<Destination[]> {
  const [requests, destinations] = await Promise.all([
    requestsAbout(env, item, ownSide(item)),
    destinationsOf(env, item),
  ]);
  const open = requests.filter(({ status }) => status === "pending" || status === "approved");
  return destinations.filter((destination) => open.some((request) => covers(request, [destination])));
}

/** A no stands for the revision. A yes stands for the channels that it covered. */
function standingDecision(requests: readonly Approval[], asked: readonly Destination[]): DecisionName | undefined {
  const said = requests[0]?.decisions[0]?.decision;
  if (said !== "approved") return said;
  const isCovered = (channel: Destination): boolean =>
    requests.some((request) => isLive(request) && covers(request, [channel]));
  return asked.every(isCovered) ? said : undefined;
}

async function draftsFor(env: Env, relationship: Relationship): Promise<GuestDraft[]> {
  if (relationship.status !== "active") return [];
  const side = approvingSideOf(relationship, relationship.partner_b);
  const isAsked = sql`EXISTS (
    SELECT 1 FROM approvals WHERE subject_id = c.id AND revision = c.revision AND party IS NULL AND status IN ('pending', 'approved'))`;
  const items = await readItems(
    env,
    side.workspace_id,
    sql`plan_id IN (SELECT id FROM plans WHERE relationship_id = ${relationship.id}) AND ${isAsked}`,
  );
  const drafts = [];
  for (const item of items) {
    const check = await checkItem(env, item);
    if (viewersOwnFindings(check).length > 0) continue;
    const [requests, asked] = await Promise.all([requestsAbout(env, item, side), channelsAskedFor(env, item)]);
    if (asked.length === 0) continue;
    const channels = asked.map(({ id }) => id);
    const version = sha256(JSON.stringify(stampsOf(asked))).slice(0, 16);
    drafts.push({ ...item, check, channels, version, requests, decision: standingDecision(requests, asked) });
  }
  return drafts;
}

export async function openPartnerLink(env: Env, token: string): Promise<GuestView> {
  const { party, approver } = await openPartyLink(env, token);
  const [relationship] = await readRelationships(env, sql`id = ${party}`);
  if (!relationship) throw notFound("relationship", party);
  // The company is one approver, however often its link is replaced.
  const { id, company_name: name } = relationship.partner_b;
  return {
    relationship,
    approver: { ...approver, id, credential: id, name },
    drafts: await draftsFor(env, relationship),
  };
}

const Answer = z.union([
  z.object({ status: z.enum(["active", "declined", "ended"]) }),
  z.object({
    id: z.string(),
    revision: z.coerce.number(),
    version: z.string().optional(),
    decision: DecisionName,
    comment: Comment,
  }),
]);

export function answerAsGuest(runtime: Runtime, token: string, input: unknown): Promise<void> {
  const answer = parseInput(Answer, input);
  return retryingRaces(async () => {
    const { relationship, approver, drafts } = await openPartnerLink(runtime.env, token);
    const guest = relationship.partner_b;
    if ("status" in answer) {
      const ctx = {
        ...runtime,
        principal: { workspaceId: guest.workspace_id, id: guest.id, name: guest.company_name },
      };
      return changeStatus(ctx, relationship, [guest], answer.status);
    }
    const { id, revision, version, ...said } = answer;
    const draft = drafts.find((each) => each.id === id && each.revision === revision);
    if (!draft || (version && version !== draft.version))
      throw new AppError("conflict", "This draft, or where it would go, has changed. Read it again.");
    const { requests: earlier, channels } = draft;
    const { approval, writes } =
      draft.decision && earlier[0]
        ? { approval: earlier[0], writes: [] }
        : await stageRequest(runtime.env, draft, {
            side: approvingSideOf(relationship, guest),
            asker: PARTNER,
            earlier,
            channels,
          });
    await decide(runtime, approval, approver, said, writes);
  });
}
