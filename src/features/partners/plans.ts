import { z } from "zod";
import { findModel } from "../../models/configured.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { DAY_MS, daysFromNow, newId, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { insert, sql } from "../../platform/sql.ts";
import { READS_CONTENT } from "../content/read.ts";
import { stageRevision } from "../content/save.ts";
import { executeCapability } from "../generation/execute.ts";
import { checkJointDraft } from "../screening/joint-drafts.ts";
import { jointSidesOf, requireShareableText } from "./joint-sides.ts";
import { isSettled, JointAsset, jointAssetsOf, PlanSettings, PlanView, planFor, Slot, Wish } from "./plan-records.ts";
import { type Relationship, relationshipFor, sidesOf, speaksFor } from "./records.ts";
import { MergedVoice, mergeVoices } from "./voice.ts";

const path = "/api/v1/plans/:id";
const WEEKS = [
  ["blog_post", "social_post"],
  ["email", "social_post"],
] as const;
const PlanWithAssets = z.object({
  plan: PlanView,
  calendar: z.array(Slot),
  assets: z.array(JointAsset),
  merged_voice: MergedVoice,
});
const Started = PlanWithAssets.extend({
  plan_id: z.string(),
  executions: z.array(z.string()),
  note: z.string().optional(),
});

async function describePlan(ctx: Context, id: string): Promise<z.infer<typeof PlanWithAssets>> {
  const plan = await planFor(ctx, id);
  return {
    plan,
    calendar: plan.calendar,
    assets: await jointAssetsOf(ctx, plan),
    merged_voice: mergeVoices(...sidesOf(plan.relationship)),
  };
}

/** The partner reads a plan's aims, so they are held to the same rule as its drafts. */
async function requireShareable(
  ctx: Context,
  relationship: Relationship,
  aims: readonly (string | undefined)[],
): Promise<void> {
  if (relationship.status !== "active")
    throw new AppError("conflict", `The relationship is ${relationship.status}, and plans need an active one.`);
  await requireShareableText(ctx, relationship, aims.join("\n\n"));
}

async function startWriting(ctx: Context, id: string, assetIds: readonly string[]): Promise<z.infer<typeof Started>> {
  const executions: string[] = [];
  let note = findModel(ctx.env)
    ? undefined
    : "No model is configured, so the assets are slots. Write each yourself, or have a connected AI do it.";
  try {
    for (const asset_id of note ? [] : assetIds)
      executions.push(
        (
          await executeCapability.handler(
            executeCapability.input.parse({ slug: "write_joint_asset", settings: { asset_id } }),
            ctx,
          )
        ).execution_id,
      );
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    note = `Some assets are still slots. ${error.message}`;
  }
  return { ...(await describePlan(ctx, id)), plan_id: id, executions, note };
}

export const createPlan = defineOperation({
  name: "create_plan",
  description: "Make a calendar of joint assets, two a week. With a model they are then written in the merged voice.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/relationships/:id/plans", status: 201 },
  input: z.strictObject({ id: Id, ...PlanSettings.omit({ focus: true, tone_adjustment: true }).shape }),
  output: Started,
  async handler({ id: relationship_id, ...settings }, ctx) {
    const { workspaceId: workspace_id } = ctx.principal;
    const relationship = await relationshipFor(ctx, relationship_id);
    await requireShareable(ctx, relationship, [settings.type, ...settings.objectives]);
    const id = newId("pln");
    const sides = sidesOf(relationship);
    const start_date = settings.start_date ?? daysFromNow(7).slice(0, 10);
    const own = sides.find((side) => speaksFor(workspace_id, side));
    const joint = { plan_id: id, shared_with: sides.find((side) => side.workspace_id !== workspace_id)?.workspace_id };
    const text = "[Insert the text here]";
    const check = await checkJointDraft(ctx.env, jointSidesOf(relationship), workspace_id, { text });
    const slots = Array.from({ length: settings.duration_weeks }, (_, index) => index).flatMap((index) =>
      (WEEKS[index % WEEKS.length] ?? []).map((asset_type, position) => {
        const draft = {
          title: `Joint ${asset_type.replace("_", " ")}`,
          text,
          content_type: asset_type,
          brand_voice_id: own?.brand_voice_id ?? "partners",
          sources: [],
          source_ids: [],
        };
        const { card, change } = stageRevision(ctx, draft, check, { joint });
        return {
          change,
          slot: {
            asset_id: card.id,
            week: index + 1,
            asset_type,
            date: new Date(Date.parse(start_date) + (index * 7 + position * 2) * DAY_MS).toISOString().slice(0, 10),
          },
        };
      }),
    );
    const row = {
      id,
      relationship_id,
      workspace_id,
      settings: JSON.stringify({ ...settings, start_date }),
      calendar: JSON.stringify(slots.map(({ slot }) => slot)),
      created_at: now(),
    };
    await commit(
      ctx,
      { writes: [insert("plans", row)], audit: { action: "plan.created", subject: id, detail: { relationship_id } } },
      ...slots.map(({ change }) => change),
    );
    return startWriting(
      ctx,
      id,
      slots.map(({ slot }) => slot.asset_id),
    );
  },
});

export const regeneratePlan = defineOperation({
  name: "regenerate_plan",
  description:
    "Write a plan's assets again as new revisions. Those that either side approved, or that you exclude, stay.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: `${path}/regenerate` },
  input: z.strictObject({
    id: Id,
    focus: Wish.optional(),
    tone_adjustment: Wish.optional(),
    exclude_assets: z.array(Id).max(100).default([]),
  }),
  output: Started,
  async handler({ id, exclude_assets, ...wishes }, ctx) {
    const plan = await planFor(ctx, id);
    await requireShareable(ctx, plan.relationship, Object.values(wishes));
    await commit(ctx, {
      writes: [sql`UPDATE plans SET settings = json_patch(settings, ${JSON.stringify(wishes)}) WHERE id = ${id}`],
      audit: { action: "plan.regenerated", subject: id },
    });
    return startWriting(
      ctx,
      id,
      (await jointAssetsOf(ctx, plan))
        .filter((asset) => !isSettled(asset) && !exclude_assets.includes(asset.id))
        .map((asset) => asset.id),
    );
  },
});

export const getPlan = defineOperation({
  name: "get_plan",
  description: "Read a joint plan: its calendar, assets and merged voice. Write an asset with save_content and its id.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path },
  tool: { title: "Read a joint plan", needsPartners: true },
  input: z.strictObject({ id: Id }),
  output: PlanWithAssets,
  handler: ({ id }, ctx) => describePlan(ctx, id),
});

export const getPublishingStatus = defineOperation({
  name: "get_plan_publishing_status",
  description: "Read where each of a plan's assets has gone.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: `${path}/publishing-status` },
  input: z.strictObject({ id: Id }),
  output: z.object({
    assets: z.array(JointAsset.pick({ id: true, status: true, published_urls: true, publications: true })),
  }),
  handler: ({ id }, ctx) => describePlan(ctx, id),
});
