import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";
import type { z } from "zod";
import type { Env } from "./env.ts";

const SECRET_FILE = "deployment/secret";
const derived = new Map<string, Uint8Array>();
let generated: string | undefined;

/** Without the setting, the secret is made once and kept in R2, so that a copy of the database alone reveals nothing. */
async function deploymentSecret(env: Env): Promise<string> {
  if (env.BRIEFGATE_SECRET) return env.BRIEFGATE_SECRET;
  if (!generated) {
    await env.FILES.put(SECRET_FILE, randomBytes(32).toString("base64url"), { onlyIf: { etagDoesNotMatch: "*" } });
    generated = await (await env.FILES.get(SECRET_FILE))?.text();
  }
  if (!generated) throw new Error("The deployment's secret cannot be read.");
  return generated;
}

/** A 32-byte key for one purpose, so that what is signed for one can never pass for another. */
export async function keyFor(env: Env, purpose: string): Promise<Uint8Array> {
  const key =
    derived.get(purpose) ?? new Uint8Array(hkdfSync("sha256", await deploymentSecret(env), "briefgate", purpose, 32));
  derived.set(purpose, key);
  return key;
}

/** Encrypts a value for storage. It opens only under the same `owner`, so it cannot be moved to another row. */
export async function seal(env: Env, owner: string, value: unknown): Promise<string> {
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", await keyFor(env, "storage"), nonce).setAAD(Buffer.from(owner));
  const body = Buffer.concat([cipher.update(Buffer.from(JSON.stringify(value))), cipher.final()]);
  return Buffer.concat([nonce, cipher.getAuthTag(), body]).toString("base64");
}

export async function unseal<Value>(env: Env, owner: string, sealed: string, shape: z.ZodType<Value>): Promise<Value> {
  const bytes = Buffer.from(sealed, "base64");
  const decipher = createDecipheriv("aes-256-gcm", await keyFor(env, "storage"), bytes.subarray(0, 12));
  decipher.setAAD(Buffer.from(owner)).setAuthTag(bytes.subarray(12, 28));
  return shape.parse(JSON.parse(Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString()));
}
