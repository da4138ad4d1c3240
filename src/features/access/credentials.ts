import { z } from "zod";
import { FreshCache } from "../../platform/cache.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import type { Principal } from "../../platform/permissions.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { KeyRow } from "./keys.ts";
import { ROLE_NAMES, ROLES } from "./roles.ts";

const MemberRow = z.object({
  member_id: z.string(),
  member_name: z.string(),
  workspace_id: z.string(),
  slug: z.string(),
  role: z.enum(ROLE_NAMES),
});

const CredentialRow = KeyRow.extend(MemberRow.shape);

export const principals = new FreshCache<Principal>("access");
const LAST_USE_PRECISION_MS = 60_000;
const PRINCIPAL_KINDS = { key: "key", session: "person", grant: "token" } as const;
const MEMBER = sql`m.id AS member_id, m.name AS member_name, m.workspace_id, m.role, w.slug`;

function principalOf(row: z.infer<typeof MemberRow>): Principal {
  const { member_id: id, member_name: name, workspace_id: workspaceId, slug: workspaceSlug, role } = row;
  return {
    kind: "token",
    id,
    name,
    workspaceId,
    workspaceSlug,
    memberId: id,
    lineage: [],
    scopes: ["mcp:full"],
    capabilities: ROLES[role],
    tags: { role },
    expiresAt: null,
  };
}

/** A member with all that their role allows, as an outside provider's token stands for them. */
export async function loadMember({ env }: Runtime, match: Sql): Promise<Principal | undefined> {
  const row = await sql`
    SELECT ${MEMBER} FROM members m JOIN workspaces w ON w.id = m.workspace_id
    WHERE ${match} AND m.removed_at IS NULL ORDER BY m.id LIMIT 1`
    .as(MemberRow)
    .first(env);
  return row && principalOf(row);
}

export async function loadCredential(runtime: Runtime, match: Sql): Promise<Principal | undefined> {
  const { env } = runtime;
  const row = await sql`
    SELECT k.*, ${MEMBER} FROM keys k JOIN members m ON m.id = k.member_id JOIN workspaces w ON w.id = k.workspace_id
    WHERE ${match} AND k.revoked_at IS NULL AND m.removed_at IS NULL`
    .as(CredentialRow)
    .first(env);
  if (!row) return undefined;
  if (Date.now() - Date.parse(row.last_used_at ?? "1970") > LAST_USE_PRECISION_MS) {
    runtime.waitUntil(
      sql`UPDATE keys SET last_used_at = ${now()} WHERE id = ${row.id}`
        .run(env)
        .catch(logFailure("recording a key's use", runtime.requestId)),
    );
  }
  return {
    ...principalOf(row),
    kind: PRINCIPAL_KINDS[row.kind],
    id: row.id,
    name: row.kind === "session" ? row.member_name : row.name,
    lineage: row.lineage,
    scopes: row.scopes,
    // A credential loses whatever its member loses.
    capabilities: row.capabilities.filter((capability) => ROLES[row.role].includes(capability)),
    // An owner's key is not thereby an owner.
    tags: row.kind === "key" ? row.tags : { role: row.role },
    expiresAt: row.expires_at,
  };
}

export function requireCurrent(principal: Principal | undefined): Principal {
  if (!principal)
    throw new AppError("unauthorized", "The credential is unknown or has been revoked.", {
      extra: { error: "invalid_token" },
    });
  if (principal.expiresAt && principal.expiresAt <= now())
    throw new AppError("unauthorized", "The credential has expired.", { extra: { error: "invalid_token" } });
  return principal;
}

/** What to record so that later work can act for this caller. A person's work outlives their signing out. */
export function standingIdOf({ kind, id, memberId }: Principal): string {
  return kind === "person" ? memberId : id;
}

/** The rights of a credential or a member as they are now, for work that goes on after its request. */
export async function currentRights(runtime: Runtime, id: string): Promise<Principal> {
  return requireCurrent(
    await principals.get(id, () =>
      id.startsWith("mem_") ? loadMember(runtime, sql`m.id = ${id}`) : loadCredential(runtime, sql`k.id = ${id}`),
    ),
  );
}
