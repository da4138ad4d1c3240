import { z } from "zod";
import type { CheckResult } from "../../checks/types.ts";
import { commit, guard, retryingRaces } from "../../platform/commit.ts";
import { asSystem, type Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { now, sha256 } from "../../platform/ids.ts";
import { insert, oneOf, sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { Comment } from "../approvals/decide.ts";
import { DecisionName } from "../approvals/records.ts";
import { checkItem, historyEntry, type Item, readItems } from "../content/items.ts";
import { viewersOwnFindings } from "../screening/joint-drafts.ts";
import { type Relationship, readRelationships } from "./records.ts";
import { changeStatus } from "./relationships.ts";

export interface GuestView {
  relationship: Relationship;
  /** The drafts that the host has asked to have approved. A joint check quotes only facts that both sides may see. */
  drafts: (Item & { check: CheckResult; decision: string | undefined })[];
}

export async function openPartnerLink(env: Env, token: string): Promise<GuestView> {
  const [relationship] = await readRelationships(env, sql`link_hash = ${sha256(token)} AND link_expires_at > ${now()}`);
  if (!relationship)
    throw new AppError("not_found", "This link has expired or was replaced. Ask its sender for another.");
  const isAsked = sql`EXISTS (SELECT 1 FROM approvals WHERE subject_id = c.id AND revision = c.revision AND status IN ('pending', 'approved'))`;
  const items =
    relationship.status === "active"
      ? await readItems(
          env,
          relationship.partner_a.workspace_id,
          sql`plan_id IN (SELECT id FROM plans WHERE relationship_id = ${relationship.id}) AND ${isAsked}`,
        )
      : [];
  const made = await sql`SELECT * FROM guest_decisions WHERE content_id IN ${oneOf(items.map(({ id }) => id))}`
    .as(z.object({ content_id: z.string(), revision: z.int(), decision: z.string() }))
    .all(env);
  const drafts = [];
  for (const item of items) {
    const check = await checkItem(env, item);
    if (viewersOwnFindings(check).length > 0) continue;
    const decided = made.find(({ content_id, revision }) => content_id === item.id && revision === item.revision);
    drafts.push({ ...item, check, decision: decided?.decision });
  }
  return { relationship, drafts };
}

const Answer = z.union([
  z.object({ status: z.enum(["active", "declined", "ended"]) }),
  z.object({ id: z.string(), revision: z.coerce.number(), decision: DecisionName, comment: Comment }),
]);

export function answerAsGuest(runtime: Runtime, token: string, input: unknown): Promise<void> {
  const answer = parseInput(Answer, input);
  return retryingRaces(async () => {
    const { relationship, drafts } = await openPartnerLink(runtime.env, token);
    const guest = relationship.partner_b;
    const ctx = {
      ...runtime,
      principal: { ...asSystem(runtime, guest.workspace_id, guest.company_name).principal, id: guest.id },
    };
    if ("status" in answer) return changeStatus(ctx, relationship, [guest], answer.status);
    const { id, revision, decision, comment } = answer;
    const draft = drafts.find((each) => each.id === id && each.revision === revision);
    if (!draft || (draft.decision ?? decision) !== decision)
      throw new AppError(
        "conflict",
        draft ? "You have already decided this draft." : "This draft has changed. Read it again.",
      );
    if (draft.decision) return;
    await commit(ctx, {
      writes: [
        guard(sql`NOT EXISTS (SELECT 1 FROM guest_decisions WHERE content_id = ${id} AND revision = ${revision})`),
        insert("guest_decisions", { content_id: id, revision, decision }),
        historyEntry(ctx, draft, decision, comment || undefined),
      ],
      audit: { action: "approval.decided", subject: id, detail: { subject_id: id, revision, decision, via: "link" } },
      topics: ["content"],
    });
  });
}
