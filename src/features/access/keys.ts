import { z } from "zod";
import { jsonColumn } from "../../platform/columns.ts";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Id, Moment, Name, Tags } from "../../platform/fields.ts";
import { daysFromNow, newId, newSecret, now, sha256 } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import {
  type Principal,
  scopesCover,
  TEAM_CAPABILITIES,
  type TeamCapability,
  TOKEN_SCOPES,
  type TokenScope,
} from "../../platform/permissions.ts";
import { insert, type Sql, sql, when } from "../../platform/sql.ts";

/** A key, a browser's session, or the grant of an OAuth client. */
export const KeyRow = z.object({
  id: z.string(),
  kind: z.enum(["key", "session", "grant"]),
  workspace_id: z.string(),
  member_id: z.string(),
  name: z.string(),
  hint: z.string(),
  lineage: jsonColumn(z.array(z.string())),
  scopes: jsonColumn(z.array(z.enum(TOKEN_SCOPES))),
  capabilities: jsonColumn(z.array(z.enum(TEAM_CAPABILITIES))),
  tags: jsonColumn(z.record(z.string(), z.string())),
  created_at: z.string(),
  expires_at: z.string().nullable(),
  last_used_at: z.string().nullable(),
  revoked_at: z.string().nullable(),
});

export interface NewKey {
  id: string;
  kind?: z.infer<typeof KeyRow>["kind"];
  secret: string;
  name: string;
  workspaceId: string;
  memberId: string;
  lineage: readonly string[];
  scopes: readonly TokenScope[];
  capabilities: readonly TeamCapability[];
  tags?: Readonly<Record<string, string>>;
  expiresAt: string | null;
}

export function insertKey(key: NewKey): Sql {
  return insert("keys", {
    id: key.id,
    kind: key.kind ?? "key",
    workspace_id: key.workspaceId,
    member_id: key.memberId,
    lineage: JSON.stringify(key.lineage),
    name: key.name,
    hash: sha256(key.secret),
    hint: key.secret.slice(-4),
    scopes: JSON.stringify(key.scopes),
    capabilities: JSON.stringify(key.capabilities),
    tags: JSON.stringify(key.tags ?? {}),
    created_at: now(),
    expires_at: key.expiresAt,
  });
}

/** What a new credential may do and for how long. */
const grantInput = {
  name: Name,
  scopes: z.array(z.enum(TOKEN_SCOPES)).max(TOKEN_SCOPES.length).default([]),
  team_capabilities: z.array(z.enum(TEAM_CAPABILITIES)).max(TEAM_CAPABILITIES.length),
  tags: Tags.default({}),
  expires_in_days: z.number().positive().max(3650).optional(),
  expires_at: Moment.optional(),
};

/** A key for a caller's request. It holds no more than its maker, and lasts no longer. */
function keyMadeBy(maker: Principal, input: z.output<z.ZodObject<typeof grantInput>>, secret: string): NewKey {
  const scopes: TokenScope[] = input.scopes.length > 0 ? input.scopes : ["mcp:full"];
  const beyond = input.team_capabilities.filter((capability) => !maker.capabilities.includes(capability));
  if (beyond.length > 0 || !scopesCover(maker.scopes, scopes)) {
    throw new AppError(
      "forbidden",
      `A key cannot hold more than its maker, which lacks ${(beyond.length > 0 ? beyond : scopes).join(", ")}.`,
    );
  }
  if (input.expires_at && input.expires_at <= now()) throw invalidField("expires_at", "This time has passed.");
  const ends = [
    input.expires_at,
    input.expires_in_days && daysFromNow(input.expires_in_days),
    maker.kind === "key" && maker.expiresAt,
  ];
  return {
    id: newId("key"),
    secret,
    name: input.name,
    workspaceId: maker.workspaceId,
    memberId: maker.memberId,
    lineage: [...maker.lineage, maker.id],
    scopes,
    capabilities: [...new Set(input.team_capabilities)],
    tags: input.tags,
    expiresAt: ends.filter((end) => typeof end === "string").sort()[0] ?? null,
  };
}

export const createKey = defineOperation({
  name: "create_key",
  description: "Make an API key. The key itself is shown only in this reply.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "POST", path: "/api/v1/keys", status: 201 },
  input: z.strictObject(grantInput),
  output: z.object({ id: z.string(), key: z.string(), expires_at: z.string().nullable() }),
  async handler(input, ctx) {
    const key = keyMadeBy(ctx.principal, input, newSecret("bg"));
    const detail = { name: key.name, scopes: key.scopes, team_capabilities: key.capabilities };
    await commit(ctx, { writes: [insertKey(key)], audit: { action: "key.created", subject: key.id, detail } });
    return { id: key.id, key: key.secret, expires_at: key.expiresAt };
  },
});

const Key = z.object({
  id: z.string(),
  name: z.string(),
  hint: z.string().describe("The key's last four characters."),
  member_id: z.string(),
  scopes: z.array(z.string()),
  team_capabilities: z.array(z.string()),
  tags: z.record(z.string(), z.string()),
  created_at: z.string(),
  expires_at: z.string().nullable(),
  last_used_at: z.string().nullable(),
});

export const listKeys = defineOperation({
  name: "list_keys",
  description: "List the workspace's keys that are not revoked, newest first.",
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/keys" },
  input: z.strictObject(pageInput),
  output: pageOf(Key),
  async handler({ limit, cursor }, { env, principal }) {
    const rows = await sql`
      SELECT * FROM keys WHERE workspace_id = ${principal.workspaceId} AND kind = 'key' AND revoked_at IS NULL
      ${when(cursor, sql`AND id < ${readCursor(cursor)}`)} ORDER BY id DESC LIMIT ${limit + 1}`
      .as(KeyRow)
      .all(env);
    return toPage(
      rows,
      limit,
      (row) => row.id,
      (row) => ({ ...row, team_capabilities: row.capabilities }),
    );
  },
});

export const revokeKey = defineOperation({
  name: "revoke_key",
  description: "Revoke a key. It stops working everywhere within five seconds.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "DELETE", path: "/api/v1/keys/:id" },
  input: z.strictObject({ id: Id }),
  output: z.object({ id: z.string(), revoked: z.literal(true) }),
  async handler({ id }, ctx) {
    const key =
      await sql`SELECT * FROM keys WHERE id = ${id} AND kind = 'key' AND workspace_id = ${ctx.principal.workspaceId}`
        .as(KeyRow)
        .first(ctx.env);
    if (!key) throw notFound("key", id);
    if (!key.revoked_at) {
      const writes = [
        sql`UPDATE keys SET revoked_at = ${now()} WHERE id = ${id} AND revoked_at IS NULL`,
        MUST_HAVE_CHANGED,
      ];
      await commit(ctx, { writes, audit: { action: "key.revoked", subject: id }, topics: ["access"] });
    }
    return { id, revoked: true as const };
  },
});
