import { FreshCache } from "../../platform/cache.ts";
import { retryingRaces } from "../../platform/commit.ts";
import type { Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { now, sha256 } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import type { Principal, TeamCapability, TokenScope } from "../../platform/permissions.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { ROLES, type Role } from "./roles.ts";
import { claimDeployment } from "./workspaces.ts";

interface KeyRow {
  id: string;
  name: string;
  workspace_id: string;
  slug: string;
  member_id: string;
  role: Role;
  lineage: string;
  scopes: string;
  capabilities: string;
  expires_at: string | null;
  last_used_at: string | null;
}

const principals = new FreshCache<Principal>("access");
const LAST_USE_PRECISION_MS = 60_000;

export function bearerOf(request: Request): string | undefined {
  return /^Bearer +(\S+) *$/i.exec(request.headers.get("authorization") ?? "")?.[1];
}

/** The caller that a bearer credential stands for. Throws `unauthorized` for any that is unknown, revoked or expired. */
export async function authenticate(runtime: Runtime, bearer: string | undefined): Promise<Principal> {
  if (!bearer) throw new AppError("unauthorized", 'Send a key as "Authorization: Bearer <key>".');
  const hash = sha256(bearer);
  const principal = await principals.get(hash, async () => {
    const load = (): Promise<Principal | undefined> => loadKey(runtime, sql`k.hash = ${hash}`);
    const known = await load();
    if (known || hash !== sha256(runtime.env.BRIEFGATE_OWNER_KEY ?? "")) return known;
    await retryingRaces(() => claimDeployment(runtime, bearer));
    return load();
  });
  return current(principal);
}

/** A credential's rights as they are now, for work that goes on after its request. */
export async function reauthenticate(runtime: Runtime, credentialId: string): Promise<Principal> {
  return current(await principals.get(credentialId, () => loadKey(runtime, sql`k.id = ${credentialId}`)));
}

function current(principal: Principal | undefined): Principal {
  if (!principal) throw new AppError("unauthorized", "The credential is unknown or has been revoked.");
  if (principal.expiresAt && principal.expiresAt <= now())
    throw new AppError("unauthorized", "The credential has expired.");
  return principal;
}

async function loadKey(runtime: Runtime, match: Sql): Promise<Principal | undefined> {
  const { env } = runtime;
  const row = await sql`
    SELECT k.*, w.slug, m.role FROM keys k JOIN members m ON m.id = k.member_id JOIN workspaces w ON w.id = k.workspace_id
    WHERE ${match} AND k.revoked_at IS NULL AND m.removed_at IS NULL`.first<KeyRow>(env);
  if (!row) return undefined;
  if (Date.now() - Date.parse(row.last_used_at ?? "1970") > LAST_USE_PRECISION_MS) {
    runtime.waitUntil(
      sql`UPDATE keys SET last_used_at = ${now()} WHERE id = ${row.id}`
        .run(env)
        .catch(logFailure("recording a key's use", runtime.requestId)),
    );
  }
  return {
    kind: "key",
    id: row.id,
    name: row.name,
    workspaceId: row.workspace_id,
    workspaceSlug: row.slug,
    memberId: row.member_id,
    lineage: JSON.parse(row.lineage) as string[],
    scopes: JSON.parse(row.scopes) as TokenScope[],
    // A key loses whatever its member loses.
    capabilities: (JSON.parse(row.capabilities) as TeamCapability[]).filter((capability) =>
      ROLES[row.role].includes(capability),
    ),
    expiresAt: row.expires_at,
  };
}
