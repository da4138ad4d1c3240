import { type AuthRequest, OAuthAuthorizationServer, OAuthError } from "@cloudflare/workers-oauth-provider";
import { z } from "zod";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { asSystem, type Context, type Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { newId, newSecret, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import {
  holds,
  type Principal,
  type TeamCapability,
  TOKEN_SCOPES,
  type TokenScope,
} from "../../platform/permissions.ts";
import { type Sql, sql, when } from "../../platform/sql.ts";
import { loadCredential } from "./credentials.ts";
import { insertKey, KeyRow } from "./keys.ts";
import { endingBy } from "./machine-tokens.ts";

const servers = new BoundedCache<OAuthAuthorizationServer<Env>>(10);
const IDLE_GRANT_SECONDS = 90 * 86_400;

export function mcpResources(origin: string): [string, string] {
  return [`${origin}/mcp`, `${origin}/api/v1/mcp`];
}

/** The library keeps codes and tokens in KV, which lags. Each grant also has a row in D1, and that decides whether it lives. */
export function authorizationServer({ origin }: Runtime): OAuthAuthorizationServer<Env> {
  if (!/^https:|^http:\/\/(?:localhost|127\.[\d.]+|\[::1\])(?::|$)/.test(origin)) {
    throw new AppError("not_found", "OAuth needs PUBLIC_URL to be https, or on this machine. Use a key instead.");
  }
  const known = servers.get(origin);
  if (known) return known;
  const server = new OAuthAuthorizationServer<Env>({
    issuer: origin,
    resources: mcpResources(origin),
    defaultResource: mcpResources(origin)[0],
    authorizeEndpoint: "/oauth/authorize",
    tokenEndpoint: "/oauth/token",
    clientRegistrationEndpoint: "/oauth/register",
    scopesSupported: [...TOKEN_SCOPES],
    clientIdMetadataDocumentEnabled: true,
    allowPrivateUseRedirectUris: true,
    refreshTokenTTL: IDLE_GRANT_SECONDS,
    refreshTokenIdleTTL: IDLE_GRANT_SECONDS,
    onError: () => undefined,
    async tokenExchangeCallback({ env, userId }): Promise<void> {
      const isLive = sql`EXISTS (SELECT 1 FROM keys k JOIN members m ON m.id = k.member_id WHERE k.id = ${userId} AND k.revoked_at IS NULL AND m.removed_at IS NULL)`;
      if (!(await isLive.isTrue(env))) throw new OAuthError("invalid_grant", { description: "Access was revoked." });
    },
  });
  return servers.set(origin, server);
}

/** Other scopes are ignored, and a request with none of ours means all. */
export function tokenScopesIn(names: readonly string[]): TokenScope[] {
  const known = TOKEN_SCOPES.filter((scope) => names.includes(scope));
  return known.length > 0 ? known : ["mcp:full"];
}

/** An AI client never approves or manages, and reads private sections only if the person says so. */
export function grantableCapabilities(person: Principal, withPrivate: boolean): TeamCapability[] {
  return person.capabilities.filter(
    (capability) =>
      capability !== "APPROVE_CONTENT" &&
      capability !== "MANAGE_WORKSPACE" &&
      (withPrivate || capability !== "MANAGE_COMPANIES"),
  );
}

/** Records a person's consent, and returns the URL that gives the client its code. */
export async function grantAccess(
  ctx: Context,
  request: AuthRequest,
  clientName: string,
  withPrivate: boolean,
): Promise<string> {
  const { principal } = ctx;
  const id = newId("grant");
  const scopes = tokenScopesIn(request.scope);
  const capabilities = grantableCapabilities(principal, withPrivate);
  const name = `${clientName.slice(0, 80)} for ${principal.name}`;
  const { redirectTo } = await authorizationServer(ctx).getOAuthApi(ctx.env).completeAuthorization({
    request,
    userId: id,
    scope: scopes,
    metadata: {},
    props: {},
    revokeExistingGrants: false,
  });
  const { workspaceId, memberId } = principal;
  await commit(ctx, {
    writes: [
      insertKey({
        id,
        kind: "grant",
        secret: newSecret("unused"),
        name,
        workspaceId,
        memberId,
        lineage: [principal.id],
        scopes,
        capabilities,
        expiresAt: null,
      }),
    ],
    audit: {
      action: "client.connected",
      subject: id,
      detail: { client_id: request.clientId, scopes, team_capabilities: capabilities },
    },
  });
  return redirectTo;
}

export async function principalOfGrantToken(runtime: Runtime, token: string): Promise<Principal | undefined> {
  const summary = await authorizationServer(runtime).getOAuthApi(runtime.env).unwrapToken(token);
  const grant = summary && (await loadCredential(runtime, sql`k.id = ${summary.userId} AND k.kind = 'grant'`));
  // A refresh can narrow the scopes, down to none.
  return grant
    ? endingBy({ ...grant, scopes: TOKEN_SCOPES.filter((scope) => summary.scope.includes(scope)) }, summary.expiresAt)
    : undefined;
}

/** After a client revokes a token: ends its streams, and its row too if the whole grant went. */
export async function noteRevocation(runtime: Runtime, token: string, wasLive: boolean): Promise<void> {
  const { env } = runtime;
  const [id = "", grantId] = token.split(":");
  const row = await sql`SELECT * FROM keys WHERE id = ${id} AND kind = 'grant' AND revoked_at IS NULL`
    .as(KeyRow)
    .first(env);
  if (!row || !wasLive) return;
  const isGone = !(await hasGrant(env, `${id}:${grantId}`));
  await commit(asSystem(runtime, row.workspace_id, row.name), {
    writes: isGone ? [sql`UPDATE keys SET revoked_at = ${now()} WHERE id = ${id}`] : [],
    audit: { action: isGone ? "client.disconnected" : "client.token_revoked", subject: id },
    topics: ["access"],
  });
}

/** Whether the library still holds the grant that a token names. This reads its documented storage layout. */
export async function hasGrant(env: Env, token: string): Promise<boolean> {
  const [, owner] = /^(grant_\w{1,40}:[\w-]{1,64})(?::|$)/.exec(token) ?? [];
  return owner !== undefined && (await env.OAUTH_KV.get(`grant:${owner}`)) !== null;
}

function ownOrManaged(principal: Principal): Sql {
  return sql`workspace_id = ${principal.workspaceId} AND kind = 'grant' AND revoked_at IS NULL
    ${when(!holds(principal, "MANAGE_WORKSPACE"), sql`AND member_id = ${principal.kind === "person" ? principal.memberId : ""}`)}`;
}

const Client = z.object({
  id: z.string(),
  name: z.string(),
  scopes: z.array(z.string()),
  created_at: z.string(),
  last_used_at: z.string().nullable(),
});

export const listClients = defineOperation({
  name: "list_clients",
  description:
    "List the AI clients that were connected through OAuth: a signed-in person's own, or all with MANAGE_WORKSPACE.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/clients" },
  input: z.strictObject(pageInput),
  output: pageOf(Client),
  async handler({ limit, cursor }, { env, principal }) {
    const rows = await sql`
      SELECT * FROM keys WHERE ${ownOrManaged(principal)} ${when(cursor, sql`AND id < ${readCursor(cursor)}`)}
      ORDER BY id DESC LIMIT ${limit + 1}`
      .as(KeyRow)
      .all(env);
    return toPage(rows, limit, (row) => row.id);
  },
});

export const revokeClient = defineOperation({
  name: "revoke_client",
  description: "Disconnect an AI client. Its tokens stop working within five seconds.",
  effect: "write",
  needs: [],
  route: { method: "DELETE", path: "/api/v1/clients/:id" },
  input: z.strictObject({ id: Id }),
  output: z.object({ id: z.string(), revoked: z.literal(true) }),
  async handler({ id }, ctx) {
    const match = sql`id = ${id} AND ${ownOrManaged(ctx.principal)}`;
    if (!(await sql`EXISTS (SELECT 1 FROM keys WHERE ${match})`.isTrue(ctx.env)))
      throw notFound("connected client", id);
    await commit(ctx, {
      writes: [sql`UPDATE keys SET revoked_at = ${now()} WHERE ${match}`, MUST_HAVE_CHANGED],
      audit: { action: "client.disconnected", subject: id },
      topics: ["access"],
    });
    return { id, revoked: true as const };
  },
});
