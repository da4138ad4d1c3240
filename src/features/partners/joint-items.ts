import type { CheckResult } from "../../checks/types.ts";
import type { Env } from "../../platform/env.ts";
import { invalidField, orAbsent } from "../../platform/errors.ts";
import type { Item } from "../content/items.ts";
import type { CheckedRevision, ItemKind } from "../content/kinds.ts";
import type { CheckOptions } from "../screening/drafts.ts";
import { checkJointDraft } from "../screening/joint-drafts.ts";
import { jointSidesOf, partnerScreen, requireShareableDraft } from "./joint-sides.ts";
import { type Relationship, relationshipOfPlan } from "./records.ts";

export function relationshipOfItem(env: Env, { id, plan_id }: Item): Promise<Relationship> {
  if (!plan_id) throw new Error(`The item ${id} is in no plan.`);
  return relationshipOfPlan(env, plan_id);
}

/** The side that is not reading the item, if it has a workspace of its own. */
export function otherWorkspaceOf({ workspace_id, host_id, shared_with }: Item): string | null {
  return workspace_id === host_id ? shared_with : host_id;
}

async function checkJointItem(env: Env, item: Item, { nameLeakOrigins }: CheckOptions): Promise<CheckResult> {
  const sides = jointSidesOf(await relationshipOfItem(env, item));
  return checkJointDraft(env, sides, item.workspace_id, item, nameLeakOrigins);
}

/** An item of a plan, which two companies write and read together. */
export const JOINT_ITEM: ItemKind = {
  check: checkJointItem,

  // Both sides read it, so it has no sources of its own and keeps its type and brand.
  async revise(env, item, draft, options): Promise<CheckedRevision> {
    if (draft.sources.length + draft.source_ids.length > 0 || draft.content_type !== item.content_type)
      throw invalidField(
        "id",
        "A joint item keeps its content_type, and its claims rest only on both sides' public facts.",
      );
    const revision = { ...item, title: draft.title, text: draft.text, format: draft.format ?? null };
    const check = await checkJointItem(env, revision, options);
    requireShareableDraft(check, "saved");
    return { revision, check };
  },

  // One side's counts include its own leaks, which the other must not learn of.
  countsOnCard: (stored) => stored,

  async foreignNoteTest(env, item): Promise<(note: string) => Promise<boolean>> {
    const writer = otherWorkspaceOf(item);
    if (!writer) return async () => true;
    // Without the writer's brief, nothing of theirs can be cleared.
    const faultsIn = await orAbsent(partnerScreen(env, await relationshipOfItem(env, item), writer));
    return async (note) => (await faultsIn?.(note))?.length === 0;
  },

  refusals: {
    override: "A joint item is held to both sides' rules, so one side cannot override them.",
    delete: "This item belongs to a joint plan, so its record is kept.",
    rewrite: "This is a joint item. Use write_joint_asset.",
  },
};
