import { createHash, randomBytes } from "node:crypto";

let lastTime = 0;
let sequence = 0;

/** What every id made at this time starts with. */
export function idAt(prefix: string, time: number): string {
  return `${prefix}_${time.toString(36).padStart(9, "0")}`;
}

/** An id that sorts by when it was made, so that lists can page by it. */
export function newId(prefix: string): string {
  const time = Math.max(Date.now(), lastTime);
  sequence = time === lastTime ? sequence + 1 : 0;
  lastTime = time;
  return `${idAt(prefix, time)}${sequence.toString(36).padStart(3, "0")}${randomBytes(6).toString("hex")}`;
}

export function newSecret(prefix: string): string {
  return `${prefix}_${randomBytes(32).toString("base64url")}`;
}

export function sha256(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

export function now(): string {
  return new Date().toISOString();
}

export const DAY_MS = 86_400_000;

export function daysFromNow(days: number): string {
  return new Date(Date.now() + days * DAY_MS).toISOString();
}
