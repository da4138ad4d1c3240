import { randomBytes, scryptSync, timingSafeEqual } from "node:crypto";
import { z } from "zod";

export const Password = z.string().min(12, "Use at least 12 characters.").max(256);

/** One of OWASP's equivalent settings. It takes 32 MiB, which leaves room in a 128 MB isolate. */
const COST = { N: 2 ** 15, r: 8, p: 3 };

function derive(password: string, salt: Uint8Array, cost: typeof COST): Buffer {
  return scryptSync(password.normalize("NFKC"), salt, 32, { ...cost, maxmem: 64 * 1024 * 1024 });
}

/** The cost is stored with the hash, so that it can be raised later. */
export function hashPassword(password: string): string {
  const salt = randomBytes(16);
  return [
    "scrypt",
    COST.N,
    COST.r,
    COST.p,
    salt.toString("base64"),
    derive(password, salt, COST).toString("base64"),
  ].join("$");
}

export function matchesPassword(password: string, stored: string): boolean {
  const [, N, r, p, salt = "", hash = ""] = stored.split("$");
  return timingSafeEqual(
    derive(password, Buffer.from(salt, "base64"), { N: Number(N), r: Number(r), p: Number(p) }),
    Buffer.from(hash, "base64"),
  );
}
