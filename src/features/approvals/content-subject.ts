import { readerOf } from "../../checks/rulebook.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import type { Change } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import { checkItem, historyEntry, type Item, readItems } from "../content/items.ts";
import { stageMove } from "../content/move.ts";
import { countsOf } from "../content/verdicts.ts";
import { approversNeeded } from "../partners/joint-gate.ts";
import { requireShareableDraft } from "../partners/joint-sides.ts";
import { relationshipOfPlan } from "../partners/records.ts";
import { channelsOf } from "../publishing/channel-records.ts";
import { checkForOutsiders, notesOn } from "./outsiders.ts";
import type { Approval } from "./records.ts";
import type { Outline, SubjectKind } from "./subject.ts";

async function currentItem(env: Env, { workspace_id, subject_id, revision }: Approval): Promise<Item | undefined> {
  return (await readItems(env, workspace_id, sql`c.id = ${subject_id} AND c.revision = ${revision}`))[0];
}

/** The widest audience that the request is for: its channels', or else the item's own. */
export async function readerFor(env: Env, { channels: named }: Approval, item: Item): Promise<Scope> {
  if (!named) return readerOf(item.content_type);
  const channels = await channelsOf(env, item.workspace_id);
  return named
    .map((id) => channels.find((channel) => channel.id === id)?.reader ?? "public")
    .reduce((widest, reader) => (canRead(widest, reader) ? reader : widest));
}

export const contentSubject: SubjectKind = {
  async required(env, approval): Promise<number> {
    const planId = (await currentItem(env, approval))?.plan_id;
    if (planId) return approversNeeded(env, await relationshipOfPlan(env, planId), approval.workspace_id);
    return Math.max(1, (await workspaceOf(env, approval.workspace_id)).required_approvals);
  },

  async outline(env, approval): Promise<Outline> {
    const named = { type: "content", id: approval.subject_id, revision: approval.revision, notes: [] };
    const item = await currentItem(env, approval);
    if (!item) return { ...named, withheld: "The draft has changed since this request was made." };
    // An outsider is never a private reader, and an override lets no leak out.
    const isPitch =
      readerOf(item.content_type) === "pitch-shareable" && (await readerFor(env, approval, item)) !== "public";
    const reader = isPitch ? "pitch-shareable" : "public";
    const whole = await checkItem(env, item, { reader });
    if (whole.findings.some(({ rule }) => /^leak\.|\.(?:unavailable|parent_missing)$/.test(rule)))
      return {
        ...named,
        withheld: "The draft may hold private facts, so it can be read and approved only in the console.",
      };
    const check = checkForOutsiders(whole, item, reader);
    return { ...named, title: item.title, text: item.text, notes: notesOn(check, item), check };
  },

  async onDecision(ctx, approval, { decision, comment }): Promise<Change[]> {
    const noted = {
      writes: [
        historyEntry(ctx, { id: approval.subject_id, revision: approval.revision }, decision, comment ?? undefined),
      ],
      audit: [],
    };
    const item = await currentItem(ctx.env, approval);
    if (item?.plan_id && decision === "approved") requireShareableDraft(await checkItem(ctx.env, item), "approved");
    if (!item || item.plan_id || item.status === "published" || approval.status === "pending") return [noted];
    const check = await checkItem(ctx.env, item);
    const column = approval.status === "approved" && check.passed ? "ready" : "review";
    const staysPut = item.status === column || (approval.status === "approved" && item.status === "ready");
    return staysPut ? [noted] : [noted, stageMove(ctx, item, column, countsOf(check))];
  },
};
