import { z } from "zod";
import type { Context } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { newId, now } from "../../platform/ids.ts";
import { logFailure } from "../../platform/log.ts";
import { defineOperation } from "../../platform/operation.ts";
import { isOlderThan, type Retention } from "../../platform/retention.ts";
import { insert, sql } from "../../platform/sql.ts";
import { faultsOfError } from "../screening/faults.ts";
import { maskerFor } from "../screening/patterns.ts";

const Entry = z.object({
  id: z.string(),
  caller: z.string(),
  status: z.enum(["passed", "masked", "blocked", "failed"]),
  rule: z.string().nullable(),
  preview: z.string(),
  guard_ms: z.int(),
  total_ms: z.int(),
  created_at: z.string(),
});
type Entry = z.infer<typeof Entry>;
const PREVIEW_LENGTH = 160;
const COUNTED = 1000;

/** One request's line in the log. It is written after the reply, which does not wait for it. */
export class RequestLog {
  readonly #ctx: Context;
  readonly #text: string;
  readonly #start = Date.now();
  #guardMs: number | undefined;
  #wasMasked = (): boolean => false;

  constructor(ctx: Context, lastMessage: string) {
    this.#ctx = ctx;
    this.#text = lastMessage;
  }

  guarded(wasMasked: () => boolean): void {
    this.#guardMs = Date.now() - this.#start;
    this.#wasMasked = wasMasked;
  }

  write(status: Entry["status"], error: unknown): void {
    const { env, principal, requestId, waitUntil } = this.#ctx;
    const total_ms = Date.now() - this.#start;
    const rule = error instanceof AppError ? (faultsOfError(error)?.[0]?.rule ?? error.code) : undefined;
    const row = {
      workspace_id: principal.workspaceId,
      id: newId("req"),
      caller: principal.name,
      status: status === "passed" && this.#wasMasked() ? "masked" : status,
      rule,
      guard_ms: this.#guardMs ?? total_ms,
      total_ms,
      created_at: now(),
    };
    const store = async (): Promise<unknown> => {
      await scheduler.wait(1);
      // Masked whatever the switches say, and before it is cut, since half a card number would not be found.
      const masked = (await maskerFor(env, principal.workspaceId)).mask(this.#text.slice(0, PREVIEW_LENGTH * 4));
      return insert("proxy_requests", { ...row, preview: masked.slice(0, PREVIEW_LENGTH).toWellFormed() }).run(env);
    };
    waitUntil(store().catch(logFailure("logging a request", requestId)));
  }
}

const Percentiles = z.object({ p50: z.int(), p95: z.int(), p99: z.int() });

function percentilesOf(values: number[]): z.infer<typeof Percentiles> {
  const at = (share: number): number => values.sort((a, b) => a - b)[Math.ceil(values.length * share) - 1] ?? 0;
  return { p50: at(0.5), p95: at(0.95), p99: at(0.99) };
}

export const getProxyActivity = defineOperation({
  name: "get_proxy_activity",
  description: `Count and time the proxy's last ${COUNTED} requests, and list the latest 50, masked.`,
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/proxy" },
  input: z.strictObject({}),
  output: z.object({
    counts: z.record(z.string(), z.int()),
    guard_ms: Percentiles,
    total_ms: Percentiles,
    requests: z.array(Entry),
  }),
  async handler(_, { env, principal }) {
    const rows =
      await sql`SELECT * FROM proxy_requests WHERE workspace_id = ${principal.workspaceId} ORDER BY id DESC LIMIT ${COUNTED}`
        .as(Entry)
        .all(env);
    return {
      counts: Object.fromEntries(
        Entry.shape.status.options.map((status) => [status, rows.filter((row) => row.status === status).length]),
      ),
      guard_ms: percentilesOf(rows.map((row) => row.guard_ms)),
      total_ms: percentilesOf(rows.map((row) => row.total_ms)),
      requests: rows.slice(0, 50),
    };
  },
});

export const proxyRetention: Retention = () => [sql`DELETE FROM proxy_requests WHERE ${isOlderThan("req", 30)}`];
