import { createECDH } from "node:crypto";
import { importJWK, type JWK, SignJWT } from "jose";
import type { Env } from "../../platform/env.ts";
import { sha256 } from "../../platform/ids.ts";
import { keyFor } from "../../platform/secrets.ts";
import type { Link } from "./target-type.ts";

const LIFETIME = "2m";
let derived: { publicKey: JWK; privateKey: Awaited<ReturnType<typeof importJWK>> } | undefined;

/** Derived from the deployment's secret, so that every isolate has the same pair and nothing is stored. */
async function keyPair(env: Env): Promise<NonNullable<typeof derived>> {
  if (derived) return derived;
  const curve = createECDH("prime256v1");
  const d = Buffer.from(await keyFor(env, "target tokens"));
  curve.setPrivateKey(d);
  const point = Buffer.from(curve.getPublicKey());
  const x = point.subarray(1, 33).toString("base64url");
  const y = point.subarray(33).toString("base64url");
  const publicKey = { kty: "EC", crv: "P-256", x, y, alg: "ES256", use: "sig", kid: sha256(point).slice(0, 16) };
  derived = { publicKey, privateKey: await importJWK({ ...publicKey, d: d.toString("base64url") }) };
  return derived;
}

export async function publicKeys(env: Env): Promise<{ keys: JWK[] }> {
  return { keys: [(await keyPair(env)).publicKey] };
}

/** A token for one audience that names the person and, as its actor, the agent. */
export async function signFor({ env, origin, workspaceSlug, caller }: Link, audience: string): Promise<string> {
  const { publicKey, privateKey } = await keyPair(env);
  return new SignJWT({ workspace: workspaceSlug, ...(caller && { act: { sub: caller.agent } }) })
    .setProtectedHeader({ alg: "ES256", kid: publicKey.kid })
    .setIssuer(origin)
    .setSubject(caller?.person ?? "briefgate")
    .setAudience(audience)
    .setJti(crypto.randomUUID())
    .setIssuedAt()
    .setExpirationTime(LIFETIME)
    .sign(privateKey);
}
