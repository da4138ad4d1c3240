import { z } from "zod";
import { FlagColumn } from "../../platform/columns.ts";
import { type Change, commit, guard } from "../../platform/commit.ts";
import { asSystem, type Context, type Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { Name, Slug } from "../../platform/fields.ts";
import { newId, newSecret, now, sha256 } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { holds, type Principal, TEAM_CAPABILITIES } from "../../platform/permissions.ts";
import { insert, sql } from "../../platform/sql.ts";
import { insertKey, type NewKey } from "./keys.ts";
import { newLink } from "./members.ts";
import { AI_CAPABILITIES } from "./roles.ts";

/** The first workspace. Those who manage it own the deployment. */
const MAIN = "main";

export function ownsDeployment(principal: Principal): boolean {
  return principal.workspaceSlug === MAIN && holds(principal, "MANAGE_WORKSPACE");
}

export function requireDeploymentOwner({ principal }: Context): void {
  if (!ownsDeployment(principal))
    throw new AppError("forbidden", `Only an owner of the workspace "${MAIN}" can do this.`);
}

function ownerKey(workspaceId: string, memberId: string, secret: string): NewKey {
  return {
    id: newId("key"),
    secret,
    name: "Owner key",
    workspaceId,
    memberId,
    lineage: [],
    scopes: ["mcp:full"],
    capabilities: TEAM_CAPABILITIES,
    expiresAt: null,
  };
}

function newWorkspace(
  slug: string,
  name: string,
  secret: string,
  aiSecret?: string,
): { id: string; memberId: string; change: Change } {
  const id = newId("ws");
  const memberId = newId("mem");
  const writes = [
    guard(sql`NOT EXISTS (SELECT 1 FROM workspaces WHERE slug = ${slug})`),
    insert("workspaces", { id, slug, name, created_at: now() }),
    insert("members", { id: memberId, workspace_id: id, name: "Owner", role: "owner", created_at: now() }),
    insertKey(ownerKey(id, memberId, secret)),
    // No key made this one, so the owner's key may approve what it asks for.
    ...(aiSecret
      ? [insertKey({ ...ownerKey(id, memberId, aiSecret), name: "AI clients", capabilities: AI_CAPABILITIES })]
      : []),
  ];
  return { id, memberId, change: { writes, audit: { action: "workspace.created", subject: id, detail: { slug } } } };
}

/** Makes `BRIEFGATE_OWNER_KEY` an owner's key on first use. A new value is the way back in after losing every key. */
export async function claimDeployment(runtime: Runtime, secret: string): Promise<void> {
  const isUnused = sql`NOT EXISTS (SELECT 1 FROM keys WHERE hash = ${sha256(secret)})`;
  const owner = await sql`
    SELECT m.id, m.workspace_id, ${isUnused} AS unused FROM workspaces w JOIN members m ON m.workspace_id = w.id
    WHERE w.slug = ${MAIN} AND m.role = 'owner' AND m.removed_at IS NULL ORDER BY m.id LIMIT 1`
    .as(z.object({ id: z.string(), workspace_id: z.string(), unused: FlagColumn }))
    .first(runtime.env);
  if (!owner) {
    const { id, change } = newWorkspace(MAIN, "Main", secret, runtime.env.BRIEFGATE_AI_KEY);
    await commit(asSystem(runtime, id), change);
  } else if (owner.unused) {
    const key = ownerKey(owner.workspace_id, owner.id, secret);
    const audit = { action: "key.created", subject: key.id, detail: { from: "BRIEFGATE_OWNER_KEY" } };
    await commit(asSystem(runtime, owner.workspace_id), { writes: [guard(isUnused), insertKey(key)], audit });
  }
}

export const createWorkspace = defineOperation({
  name: "create_workspace",
  description: "Make a workspace and its owner's key. Only the deployment's owner can.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "POST", path: "/api/v1/workspaces", status: 201 },
  input: z.strictObject({ slug: Slug, name: Name }),
  output: z.object({ id: z.string(), slug: z.string(), key: z.string(), sign_in_url: z.string() }),
  async handler({ slug, name }, ctx) {
    requireDeploymentOwner(ctx);
    if (await sql`EXISTS (SELECT 1 FROM workspaces WHERE slug = ${slug})`.isTrue(ctx.env)) {
      throw new AppError("conflict", `The slug "${slug}" is taken.`, {
        errors: [{ field: "slug", message: "This slug is taken." }],
      });
    }
    const key = newSecret("bg");
    const { id, memberId, change } = newWorkspace(slug, name, key);
    const { link, write } = newLink(ctx, memberId);
    await commit(ctx, change, { writes: [write], audit: [] });
    return { id, slug, key, sign_in_url: link.url };
  },
});
