import { z } from "zod";
import { CustomPattern } from "../../checks/pii/custom.ts";
import { BoundedCache, FreshCache } from "../../platform/cache.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { Name } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { sql } from "../../platform/sql.ts";

const Pattern = z
  .strictObject({ name: z.string().trim().min(1).max(60), pattern: z.string().min(1).max(500) })
  .superRefine(({ name, pattern }, issues) => {
    try {
      new CustomPattern(name, pattern);
    } catch (error) {
      issues.addIssue({
        code: "custom",
        path: ["pattern"],
        message: `This is not a usable RE2 pattern: ${(error as Error).message}`,
      });
    }
  });

const fields = {
  pii_patterns: z.array(Pattern).max(20).describe("The workspace's own kinds of personal data, in RE2 syntax."),
  required_approvals: z.int().min(0).max(10),
};
const WorkspaceSettings = z.object({
  ...fields,
  pii_patterns: z.array(z.object({ name: z.string(), pattern: z.string() })),
});
export type WorkspaceSettings = z.infer<typeof WorkspaceSettings>;

const DEFAULTS: WorkspaceSettings = { required_approvals: 1, pii_patterns: [] };

const Workspace = WorkspaceSettings.extend({ id: z.string(), slug: z.string(), name: z.string() });
export type Workspace = z.infer<typeof Workspace>;

const workspaces = new FreshCache<Workspace>("settings");

export function workspaceOf(env: Env, id: string): Promise<Workspace> {
  return workspaces.get(id, async () => {
    const row = await sql`SELECT slug, name, settings FROM workspaces WHERE id = ${id}`.first<{
      slug: string;
      name: string;
      settings: string;
    }>(env);
    if (!row) throw new Error(`Workspace ${id} is missing.`);
    return {
      ...DEFAULTS,
      ...(JSON.parse(row.settings) as Partial<WorkspaceSettings>),
      id,
      slug: row.slug,
      name: row.name,
    };
  });
}

const compiledPatterns = new BoundedCache<CustomPattern>(200);

export async function patternsOf(env: Env, workspaceId: string): Promise<CustomPattern[]> {
  return (await workspaceOf(env, workspaceId)).pii_patterns.map(({ name, pattern }) => {
    const key = JSON.stringify([name, pattern]);
    return compiledPatterns.get(key) ?? compiledPatterns.set(key, new CustomPattern(name, pattern));
  });
}

export const getWorkspace = defineOperation({
  name: "get_workspace",
  description: "Read the credential's workspace and its settings.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/workspace" },
  input: z.strictObject({}),
  output: Workspace,
  handler: (_, { env, principal }) => workspaceOf(env, principal.workspaceId),
});

export async function changeSettings(
  ctx: Context,
  settings: Partial<WorkspaceSettings>,
  name?: string,
): Promise<Workspace> {
  const { workspaceId } = ctx.principal;
  await commit(ctx, {
    writes: [
      sql`UPDATE workspaces SET name = coalesce(${name}, name), settings = json_patch(settings, ${JSON.stringify(settings)}) WHERE id = ${workspaceId}`,
    ],
    audit: {
      action: "workspace.updated",
      subject: workspaceId,
      detail: { name, ...settings, pii_patterns: settings.pii_patterns?.map((pattern) => pattern.name) },
    },
    topics: ["settings"],
  });
  return workspaceOf(ctx.env, workspaceId);
}

export const updateWorkspace = defineOperation({
  name: "update_workspace",
  description: "Change the workspace's name or settings. Fields that are left out keep their values.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "PATCH", path: "/api/v1/workspace" },
  input: z.strictObject({ name: Name, ...fields }).partial(),
  output: Workspace,
  handler: ({ name, ...settings }, ctx) => changeSettings(ctx, settings, name),
});
