import { z } from "zod";
import { BoundedCache } from "../checks/text/bounded-cache.ts";
import type { Env } from "./env.ts";
import { AppError } from "./errors.ts";
import { DAY_MS } from "./ids.ts";
import { readTogether, sql } from "./sql.ts";

/** At most `allowed` calls in a window of `ms`, which opens with the first call after the last one closed. */
export interface RateWindow {
  span: string;
  ms: number;
  allowed: number;
}

const WindowRow = z.object({ span: z.string(), ends_at: z.number(), used: z.number(), allowed: z.number() });
type WindowRow = z.infer<typeof WindowRow>;

/** Allowance that this isolate has taken from D1 and may spend in memory until its first window closes. */
interface Lease {
  remaining: number;
  until: number;
  /** The windows that it was counted in, so that what is left can be given back. */
  windows: WindowRow[];
  /** D1 had nothing more to give, and will not until this time. */
  refusedUntil: number;
  renewals: number;
}

const leases = new BoundedCache<Lease>(10_000);
const MAX_BLOCK = 500;

export function credentialWindows(env: Env): RateWindow[] {
  const perMinute = Number(env.RATE_LIMIT_PER_MINUTE || 600);
  const burst = Math.min(Number(env.RATE_LIMIT_BURST || 200), perMinute);
  return [
    { span: "burst", ms: Math.ceil((60_000 * burst) / perMinute), allowed: burst },
    { span: "minute", ms: 60_000, allowed: perMinute },
    { span: "day", ms: DAY_MS, allowed: Number(env.RATE_LIMIT_PER_DAY || 100_000) },
  ];
}

/** Counts `cost` calls against every window, or throws `rate_limited`. Never over a limit, and seldom a write. */
export async function spend(env: Env, key: string, windows: readonly RateWindow[], cost = 1): Promise<void> {
  const lease =
    leases.get(key) ?? leases.set(key, { remaining: 0, until: 0, windows: [], refusedUntil: 0, renewals: 0 });
  const smallest = Math.min(...windows.map((window) => window.allowed));
  if (cost > smallest)
    throw refusal(Date.now(), `${cost} calls at once are more than the limit of ${smallest}. Send fewer.`);
  const canAfford = (): boolean => lease.remaining >= cost && Date.now() < lease.until;
  if (!canAfford() && Date.now() >= lease.refusedUntil) {
    // While one request renews the lease, others take only what they need.
    const block = lease.renewals > 0 ? cost : Math.max(cost, Math.min(Math.floor(smallest / 10), MAX_BLOCK));
    lease.renewals++;
    const granted = await renew(env, key, windows, lease, block).finally(() => lease.renewals--);
    // What this request was granted is good even if its window closed while D1 was answering.
    if (granted >= cost) {
      lease.remaining -= cost;
      return;
    }
  }
  if (!canAfford()) throw refusal(Math.max(lease.refusedUntil, lease.until));
  lease.remaining -= cost;
}

/** Forgets what was counted, as after a successful sign-in. */
export async function release(env: Env, key: string): Promise<void> {
  leases.delete(key);
  await sql`DELETE FROM rate_limits WHERE key = ${key}`.run(env);
}

async function renew(
  env: Env,
  key: string,
  windows: readonly RateWindow[],
  lease: Lease,
  block: number,
): Promise<number> {
  const time = Date.now();
  const unused = lease.remaining;
  const countedIn = lease.windows;
  lease.remaining = 0;
  const roll = windows.map(({ span, ms, allowed }) => {
    const countedUntil = countedIn.find((window) => window.span === span)?.ends_at ?? 0;
    return sql`
      INSERT INTO rate_limits VALUES (${key}, ${span}, ${time + ms}, 0, ${allowed}) ON CONFLICT DO UPDATE SET
        used = iif(ends_at <= ${time}, 0, used - iif(ends_at = ${countedUntil}, ${unused}, 0)),
        ends_at = iif(ends_at <= ${time}, excluded.ends_at, ends_at),
        allowed = excluded.allowed`;
  });
  const statements = [
    ...roll,
    sql`SELECT span, ends_at, used, allowed FROM rate_limits WHERE key = ${key}`,
    sql`
      UPDATE rate_limits SET used = used + spare.calls
      FROM (SELECT max(0, min(${block}, min(allowed - used))) AS calls FROM rate_limits WHERE key = ${key}) AS spare
      WHERE key = ${key}`,
  ];
  const results = await readTogether(env, ...statements.map((statement) => statement.as(WindowRow)));

  const rows = results[roll.length] ?? [];
  const granted = Math.max(0, Math.min(block, ...rows.map((row) => row.allowed - row.used)));
  const until = Math.min(...rows.map((row) => row.ends_at));
  lease.remaining = (until === lease.until ? lease.remaining : 0) + granted;
  lease.until = until;
  lease.windows = rows;
  lease.refusedUntil = Math.max(
    0,
    ...rows.filter((row) => row.used + granted >= row.allowed).map((row) => row.ends_at),
  );
  return granted;
}

function refusal(until: number, reason?: string): AppError {
  const retryAfterSeconds = Math.max(1, Math.ceil((until - Date.now()) / 1000));
  return new AppError("rate_limited", reason ?? `The rate limit is used up. Try again in ${retryAfterSeconds} s.`, {
    retryAfterSeconds,
  });
}
