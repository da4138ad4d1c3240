import { z } from "zod";
import { fenced } from "../../models/prompts.ts";
import { guard } from "../../platform/commit.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { sql } from "../../platform/sql.ts";
import { getItem, type Item } from "../content/items.ts";
import { titleOf } from "../content/titles.ts";
import { defineCapability } from "../generation/capability.ts";
import { writeGrounded } from "../generation/write.ts";
import { checkJointDraft, sharedBriefsOf } from "../screening/joint-drafts.ts";
import { jointSidesOf } from "./joint-sides.ts";
import { planFor } from "./plan-records.ts";
import { sidesOf } from "./records.ts";
import { mergeVoices } from "./voice.ts";

export const writeJointAsset = defineCapability({
  slug: "write_joint_asset",
  name: "Write a joint asset",
  description: "Write one asset of a partner plan in the merged voice, from both sides' public facts.",
  category: "generation",
  credits: 5,
  grounded: true,
  tier: "prod",
  needs: ["model"],
  settings: z.strictObject({ asset_id: Id }),
  async run({ asset_id }, step) {
    const { env, principal } = step.ctx;
    const item = await getItem(step.ctx, asset_id);
    if (!item.plan_id) throw invalidField("settings.asset_id", "This item is in no plan.");
    const isOpen = sql`NOT EXISTS (SELECT 1 FROM approvals WHERE subject_id = ${item.id} AND status = 'approved')`;
    if (!(await isOpen.isTrue(env)))
      throw new AppError("conflict", "A side has approved this asset, so it is left as it is.");
    const { relationship, type, objectives, focus, tone_adjustment, calendar, duration_weeks } = await planFor(
      step.ctx,
      item.plan_id,
    );
    const shared = await Promise.all(jointSidesOf(relationship).map((side) => sharedBriefsOf(env, side)));
    const briefs = shared.flat().map(({ markdown }) => markdown);
    // The model writes Markdown, whatever the format of the text that it replaces.
    const revisionOf = (text: string): Item => ({ ...item, text, title: titleOf(text), format: null });
    const { text, check } = await writeGrounded(step, {
      role: `You write for two companies together. Reply with one ${item.content_type.replace("_", " ")} in Markdown, and nothing else. Both sides' voice rules apply.`,
      prompt: `Write for week ${calendar.find((slot) => slot.asset_id === item.id)?.week} of ${duration_weeks} of the campaign below.`,
      material: fenced("campaign", JSON.stringify({ type, objectives, focus, tone_adjustment })),
      references: {
        prompt: [
          ...briefs.map((brief) => fenced("brief", brief)),
          fenced("merged voice", JSON.stringify(mergeVoices(...sidesOf(relationship)))),
        ].join("\n\n"),
        facts: briefs.join("\n\n"),
      },
      check: (candidate) =>
        checkJointDraft(env, jointSidesOf(relationship), principal.workspaceId, revisionOf(candidate)),
    });
    return {
      draft: { revision: revisionOf(text), check, previous: item },
      changes: [{ writes: [guard(isOpen)], audit: [] }],
    };
  },
});
