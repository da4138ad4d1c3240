import { z } from "zod";
import type { Context } from "./context.ts";
import { AppError, invalidField } from "./errors.ts";
import { DAY_MS, sha256 } from "./ids.ts";
import { logFailure } from "./log.ts";
import { seal, unseal } from "./secrets.ts";
import { readTogether, type Sql, sql } from "./sql.ts";

const Row = z.object({ fingerprint: z.string(), committed: z.number(), reply: z.string().nullable() });

/** A first try that has changed nothing after this long has died. */
const ABANDONED_MS = 120_000;
const WAIT_FOR_FIRST_MS = 5000;

/** What a reply is stored under. */
export function replayKeyOf(owner: string, callersKey: string): string {
  return sha256(`${owner} ${callersKey}`);
}

/** For a stored reply that has turned out not to be the last word, so that a repeat runs again. */
export function forgetReply(replayKey: string): Sql {
  return sql`DELETE FROM idempotency WHERE key = ${replayKey}`;
}

/** Runs `work` once for a key, and gives a repeat within 24 hours the same result. Each owner has its own keys. */
export async function once(
  ctx: Context,
  callersKey: string,
  request: unknown,
  work: (ctx: Context) => Promise<unknown>,
  owner = ctx.principal.id,
): Promise<unknown> {
  if (callersKey.length > 255) throw invalidField("Idempotency-Key", "Use at most 255 characters.");
  const { env } = ctx;
  const key = replayKeyOf(owner, callersKey);
  const fingerprint = sha256(canonicalJson(request));
  const giveUpAt = Date.now() + WAIT_FOR_FIRST_MS;
  for (;;) {
    const time = Date.now();
    const [, [claimed], [earlier]] = await readTogether(
      env,
      sql`DELETE FROM idempotency WHERE key = ${key} AND created_at < ${time} - iif(committed, ${DAY_MS}, ${ABANDONED_MS})`.as(
        Row,
      ),
      sql`INSERT OR IGNORE INTO idempotency (key, fingerprint, created_at) VALUES (${key}, ${fingerprint}, ${time}) RETURNING *`.as(
        Row,
      ),
      sql`SELECT * FROM idempotency WHERE key = ${key}`.as(Row),
    );
    if (claimed) break;
    if (earlier?.fingerprint !== fingerprint)
      throw new AppError("idempotency_conflict", "This Idempotency-Key was used for a different request.");
    if (earlier.reply) return unseal(env, key, earlier.reply, z.unknown());
    if (time > giveUpAt) {
      const state = earlier.committed ? "took effect, but its reply is not stored yet" : "is still running";
      throw new AppError("idempotency_conflict", `The first request with this Idempotency-Key ${state}.`, {
        retryAfterSeconds: 5,
      });
    }
    await scheduler.wait(100);
  }
  try {
    const result = await work({
      ...ctx,
      alsoCommit: [sql`UPDATE idempotency SET committed = 1 WHERE key = ${key}`.on(env)],
    });
    // A reply can hold a new key or secret.
    const store = sql`UPDATE idempotency SET committed = 1, reply = ${await seal(env, key, result)} WHERE key = ${key}`;
    await store.run(env).catch(logFailure("storing a reply", ctx.requestId));
    return result;
  } catch (error) {
    await sql`DELETE FROM idempotency WHERE key = ${key} AND NOT committed`
      .run(env)
      .catch(logFailure("freeing a key", ctx.requestId));
    throw error;
  }
}

/** JSON with keys in order, so that equal values give equal text. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (item instanceof Uint8Array) return sha256(item);
    const isObject = typeof item === "object" && item !== null && !Array.isArray(item);
    return isObject ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item;
  });
}
