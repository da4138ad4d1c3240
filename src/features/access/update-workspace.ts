import { z } from "zod";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { Name } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { Socket } from "../../platform/socket.ts";
import { patchSettings, settingFields, Workspace, workspaceOf } from "./settings.ts";

/** Throws an error on `field` unless the id is that of a guardrail which can be used. */
export const GUARDRAIL_CHECK = new Socket<
  (ctx: Context, id: string | null | undefined, field: string) => Promise<void>
>("the check of a guardrail's id");

export const updateWorkspace = defineOperation({
  name: "update_workspace",
  description: "Change the workspace's name or settings. Fields that are left out keep their values.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "PATCH", path: "/api/v1/workspace" },
  input: z.strictObject({ name: Name, ...settingFields }).partial(),
  output: Workspace,
  async handler({ name, ...settings }, ctx) {
    const { workspaceId } = ctx.principal;
    await GUARDRAIL_CHECK.get()(ctx, settings.default_guardrail_id, "default_guardrail_id");
    // A version belongs to the guardrail that it was given with.
    const patch =
      settings.default_guardrail_id === undefined ? settings : { default_guardrail_version: null, ...settings };
    await commit(ctx, {
      writes: [patchSettings(workspaceId, patch, name)],
      audit: {
        action: "workspace.updated",
        subject: workspaceId,
        detail: { name, ...settings, pii_patterns: settings.pii_patterns?.map((pattern) => pattern.name) },
      },
      topics: ["settings"],
    });
    return workspaceOf(ctx.env, workspaceId);
  },
});
