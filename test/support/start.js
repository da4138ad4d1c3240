import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startRuntime } from "../../src/cli/runtime.ts";
import { BRAND, OPERATOR } from "./briefs.js";
import { Caller, eventually } from "./caller.js";

export const OWNER_KEY = "test-owner-key-0123456789abcdefghijklmnop";
const NO_LIMITS = { RATE_LIMIT_PER_MINUTE: "1000000", RATE_LIMIT_BURST: "100000", RATE_LIMIT_PER_DAY: "10000000" };

export function scratchFolder() {
  return mkdtempSync(join(tmpdir(), "briefgate-test-"));
}

function emptyDataFolder() {
  const folder = scratchFolder();
  if (process.env.BRIEFGATE_TEST_MIGRATED) cpSync(process.env.BRIEFGATE_TEST_MIGRATED, folder, { recursive: true });
  return folder;
}

/** The built Worker in workerd, on a free loopback port with empty storage. */
export async function startServer(settings = {}, overrides = {}, data = emptyDataFolder()) {
  const runtime = await startRuntime({
    host: "127.0.0.1",
    port: 0,
    data,
    overrides,
    settings: { BRIEFGATE_OWNER_KEY: OWNER_KEY, ...NO_LIMITS, ...settings },
  });
  const owner = new Caller(runtime.url, OWNER_KEY, "main");
  const db = await runtime.miniflare.getD1Database("DB");
  let count = 0;
  return {
    ...runtime,
    owner,
    db,
    data,
    rows: async (text, ...values) =>
      (
        await db
          .prepare(text)
          .bind(...values)
          .all()
      ).results,
    /** The owner of a new workspace, which has the two fixture briefs unless `empty`. */
    async workspace({ empty = false } = {}) {
      const slug = `team-${++count}`;
      const { key } = await owner.ok("POST", "/api/v1/workspaces", { slug, name: slug });
      const caller = new Caller(runtime.url, key, slug);
      if (empty) return caller;
      await caller.ok("PUT", "/api/v1/briefs/zoe", OPERATOR);
      await caller.ok("PUT", "/api/v1/briefs/larkspur", BRAND);
      return caller;
    },
    /** Every row of every table as text, to show that something is stored nowhere. */
    async dump() {
      const tables = await this.rows(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT GLOB '_cf*' AND name NOT GLOB 'sqlite*'",
      );
      return JSON.stringify(await Promise.all(tables.map(({ name }) => this.rows(`SELECT * FROM ${name}`))));
    },
    /** Waits until a job has failed an attempt, and makes its next one due. */
    async retryJob() {
      await eventually(
        async () =>
          (
            await this.rows(
              "SELECT 1 FROM jobs WHERE attempts > 0 AND due_at NOT BETWEEN ?1 + 15000 AND ?1 + 31000",
              Date.now(),
            )
          ).length > 0,
      );
      await this.hurryJobs();
    },
    /** Makes every waiting job due, in place of waiting out its backoff. */
    async hurryJobs() {
      await db.prepare("UPDATE jobs SET due_at = 0").run();
      await (await runtime.miniflare.getWorker()).scheduled({ cron: "* * * * *" });
    },
    /** Stops, and keeps the data. */
    close: runtime.stop,
    async stop() {
      await runtime.stop();
      rmSync(data, { recursive: true, force: true });
    },
  };
}
