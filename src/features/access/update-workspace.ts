import { z } from "zod";
import { commit } from "../../platform/commit.ts";
import { Name } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { sql } from "../../platform/sql.ts";
import { requireGuardrail } from "../guardrails/manage.ts";
import { settingFields, Workspace, workspaceOf } from "./settings.ts";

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
    await requireGuardrail(ctx, settings.default_guardrail_id, "default_guardrail_id");
    // A version belongs to the guardrail that it was given with.
    const patch =
      settings.default_guardrail_id === undefined ? settings : { default_guardrail_version: null, ...settings };
    await commit(ctx, {
      writes: [
        sql`UPDATE workspaces SET name = coalesce(${name}, name), settings = json_patch(settings, ${JSON.stringify(patch)}) WHERE id = ${workspaceId}`,
      ],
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
