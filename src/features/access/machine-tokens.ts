import { decodeProtectedHeader, jwtVerify, SignJWT } from "jose";
import type { Runtime } from "../../platform/context.ts";
import type { Principal, TokenScope } from "../../platform/permissions.ts";
import { keyFor } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";
import { loadCredential } from "./credentials.ts";

const TYPE = "briefgate-machine+jwt";
export const MACHINE_TOKEN_SECONDS = 3600;

/** A short-lived stand-in for a key, for clients that speak only OAuth. It dies with its key. */
export async function mintMachineToken(
  { env, origin }: Runtime,
  key: Principal,
  scopes: readonly TokenScope[],
): Promise<string> {
  const token = new SignJWT({ scope: scopes.join(" ") })
    .setProtectedHeader({ alg: "HS256", typ: TYPE })
    .setSubject(key.id)
    .setIssuer(origin)
    .setAudience(`${origin}/mcp`);
  return token
    .setIssuedAt()
    .setExpirationTime(`${MACHINE_TOKEN_SECONDS}s`)
    .sign(await keyFor(env, "machine tokens"));
}

export function isMachineToken(jwt: string): boolean {
  try {
    return decodeProtectedHeader(jwt).typ === TYPE;
  } catch {
    return false;
  }
}

export async function principalOfMachineToken(runtime: Runtime, jwt: string): Promise<Principal | undefined> {
  const secret = await keyFor(runtime.env, "machine tokens");
  const verified = await jwtVerify<{ scope: string }>(jwt, secret, { algorithms: ["HS256"], typ: TYPE }).catch(
    () => undefined,
  );
  const key = verified && (await loadCredential(runtime, sql`k.id = ${verified.payload.sub}`));
  return (
    key &&
    endingBy(
      { ...key, kind: "token", scopes: verified.payload.scope.split(" ") as TokenScope[] },
      verified.payload.exp ?? 0,
    )
  );
}

/** The principal, expiring no later than a token that carries it. */
export function endingBy(principal: Principal, seconds: number): Principal {
  const end = new Date(Math.min(seconds * 1000, Date.now() + 365 * 86_400_000)).toISOString();
  return { ...principal, expiresAt: principal.expiresAt && principal.expiresAt < end ? principal.expiresAt : end };
}
