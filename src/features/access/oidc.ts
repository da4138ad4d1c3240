import { createLocalJWKSet, errors, type JSONWebKeySet, type JWTPayload, jwtVerify } from "jose";
import { z } from "zod";
import type { Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import type { Principal } from "../../platform/permissions.ts";
import { sql } from "../../platform/sql.ts";
import { loadMember } from "./credentials.ts";
import { tokenScopesIn } from "./grants.ts";
import { endingBy } from "./machine-tokens.ts";

const Discovery = z.object({
  issuer: z.string(),
  jwks_uri: z.url(),
  authorization_endpoint: z.url().optional(),
  token_endpoint: z.url().optional(),
});

interface Provider extends z.infer<typeof Discovery> {
  keys: ReturnType<typeof createLocalJWKSet>;
  loadedAt: number;
}

const MAX_AGE_MS = 10 * 60_000;
/** Tokens with made-up key ids must not make us fetch on every request. */
const RELOAD_PAUSE_MS = 5000;
const ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "ES256", "ES384", "EdDSA"];

let cached: Provider | undefined;
let lastReloadAt = 0;

async function fetchJson(url: string, init: RequestInit = {}): Promise<unknown> {
  const response = await fetch(url, { ...init, redirect: "manual", signal: AbortSignal.timeout(10_000) }).catch(
    () => undefined,
  );
  if (!response?.ok)
    throw new AppError(
      "upstream_error",
      `The identity provider ${response ? `answered HTTP ${response.status}` : "did not answer"}. Check the OIDC settings.`,
    );
  return response.json();
}

async function providerOf(env: Env, reload = false): Promise<Provider> {
  if (cached && !reload && Date.now() - cached.loadedAt < MAX_AGE_MS) return cached;
  const issuer = env.OIDC_ISSUER?.replace(/\/$/, "");
  const { data } = Discovery.safeParse(await fetchJson(`${issuer}/.well-known/openid-configuration`));
  if (!data || data.issuer.replace(/\/$/, "") !== issuer)
    throw new AppError("upstream_error", "The identity provider's discovery document does not match OIDC_ISSUER.");
  cached = {
    ...data,
    keys: createLocalJWKSet((await fetchJson(data.jwks_uri)) as JSONWebKeySet),
    loadedAt: Date.now(),
  };
  return cached;
}

async function verify(env: Env, jwt: string, reload = false): Promise<JWTPayload | undefined> {
  const { keys, issuer } = await providerOf(env, reload);
  try {
    return (await jwtVerify(jwt, keys, { issuer, algorithms: ALGORITHMS, requiredClaims: ["sub", "exp"] })).payload;
  } catch (error) {
    // The provider may have rotated its keys.
    if (!(error instanceof errors.JWKSNoMatchingKey) || reload || Date.now() - lastReloadAt < RELOAD_PAUSE_MS)
      return undefined;
    lastReloadAt = Date.now();
    return verify(env, jwt, true);
  }
}

/** Cognito's access tokens have no audience, and name their client instead. */
function isForUs({ aud, client_id, azp }: JWTPayload, { OIDC_AUDIENCE, OIDC_CLIENT_ID }: Env): boolean {
  const ours = [...(OIDC_AUDIENCE ?? "").split(","), OIDC_CLIENT_ID].map((name) => name?.trim()).filter(Boolean);
  return [aud ?? client_id ?? azp].flat().some((name) => ours.includes(name as string));
}

/** A provider's JWT as a bearer token. If its subject is a member of several workspaces, it stands for the oldest. */
export async function principalOfOutsideToken(runtime: Runtime, jwt: string): Promise<Principal | undefined> {
  const claims = runtime.env.OIDC_ISSUER ? await verify(runtime.env, jwt) : undefined;
  const member =
    claims && isForUs(claims, runtime.env) ? await loadMember(runtime, sql`m.oidc_subject = ${claims.sub}`) : undefined;
  if (!claims || !member) return undefined;
  // Cognito puts its resource server's name in front of each scope.
  const names = [claims.scope ?? claims.scp ?? []]
    .flat()
    .join(" ")
    .split(" ")
    .map((name) => name.split("/").at(-1) ?? "");
  const tags = Object.entries(claims).filter(([name, value]) => typeof value === "string" && !name.startsWith("__"));
  return endingBy(
    {
      ...member,
      tags: { ...member.tags, ...(Object.fromEntries(tags) as Principal["tags"]) },
      scopes: tokenScopesIn(names),
    },
    claims.exp ?? 0,
  );
}

export function probeIdentityProvider(env: Env): Promise<unknown> {
  return providerOf(env, true);
}

export function hasOidcSignIn(env: Env): boolean {
  return !!env.OIDC_ISSUER && !!env.OIDC_CLIENT_ID;
}

export interface OidcAttempt {
  state: string;
  nonce: string;
  verifier: string;
}

const callbackOf = ({ origin }: Runtime): string => `${origin}/console/oidc/callback`;

export async function oidcSignInUrl(runtime: Runtime, { state, nonce, verifier }: OidcAttempt): Promise<string> {
  const url = new URL((await providerOf(runtime.env)).authorization_endpoint ?? "");
  const code_challenge = Buffer.from(await crypto.subtle.digest("SHA-256", Buffer.from(verifier))).toString(
    "base64url",
  );
  const fixed = { response_type: "code", scope: "openid email profile", code_challenge_method: "S256" };
  const parameters = {
    ...fixed,
    client_id: runtime.env.OIDC_CLIENT_ID ?? "",
    redirect_uri: callbackOf(runtime),
    state,
    nonce,
    code_challenge,
  };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  return url.href;
}

/** Exchanges the provider's code, and returns who signed in. The email is given only if the provider verified it. */
export async function oidcIdentity(
  runtime: Runtime,
  code: string,
  { nonce, verifier }: OidcAttempt,
): Promise<{ subject: string; email: string | undefined }> {
  const { env } = runtime;
  const { OIDC_CLIENT_ID: client_id = "", OIDC_CLIENT_SECRET: secret } = env;
  const reply = await fetchJson((await providerOf(env)).token_endpoint ?? "", {
    method: "POST",
    headers: secret
      ? { authorization: `Basic ${btoa(`${encodeURIComponent(client_id)}:${encodeURIComponent(secret)}`)}` }
      : {},
    body: new URLSearchParams({
      grant_type: "authorization_code",
      code,
      client_id,
      redirect_uri: callbackOf(runtime),
      code_verifier: verifier,
    }),
  });
  const claims = await verify(env, String((reply as { id_token?: unknown }).id_token));
  if (!claims?.sub || claims.nonce !== nonce || ![claims.aud].flat().includes(client_id))
    throw new AppError("unauthorized", "The identity provider's answer could not be verified.");
  return {
    subject: claims.sub,
    email: String(claims.email_verified) === "true" ? String(claims.email).toLowerCase() : undefined,
  };
}
