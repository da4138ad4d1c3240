import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join, resolve } from "node:path";
import { convertV4MiniflareOptions, Miniflare, type V4WorkerOptions } from "miniflare";
import type { Settings } from "../platform/settings.ts";
import { Failure } from "./failure.ts";
import { packagePath } from "./package-files.ts";

/** Written by the build from wrangler.toml and migrations/, so that starting need not load Wrangler. */
interface Manifest {
  worker: V4WorkerOptions;
  modules: { type: "ESModule" | "CompiledWasm" | "Text"; path: string }[];
  migrations: { name: string; statements: string[] }[];
}

export interface RuntimeOptions {
  host: string;
  port: number;
  data: string;
  settings: Settings;
  /** Further Miniflare options, such as another script for a benchmark's peer. */
  overrides?: Record<string, unknown>;
}

export interface LocalRuntime {
  /** Where it listens, which `PUBLIC_URL` does not change. */
  url: string;
  miniflare: Miniflare;
  stop(): Promise<void>;
}

const SWEEP_EVERY_MS = 2000;

/** The port is settled first because the Worker must be told its own address. */
function freePort(host: string, port: number): Promise<number> {
  return new Promise((done, fail) => {
    const probe = createServer().once("error", (error: NodeJS.ErrnoException) => {
      const reason = error.code === "EADDRINUSE" ? "it is in use. Choose another with --port" : error.message;
      fail(new Failure(`Cannot listen on ${host}:${port}: ${reason}.`));
    });
    probe.listen(port, host, () => {
      const address = probe.address();
      probe.close(() => done(typeof address === "object" && address ? address.port : port));
    });
  });
}

/** Runs the built Worker in workerd, with its bindings stored in the data folder. */
export async function startRuntime({
  host,
  port: wanted,
  data,
  settings,
  overrides,
}: RuntimeOptions): Promise<LocalRuntime> {
  const folder = packagePath("dist/worker");
  const manifest = JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8")) as Manifest;
  const port = await freePort(host, wanted);
  const reachable = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : host;
  const url = `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
  const miniflare = new Miniflare(
    convertV4MiniflareOptions({
      ...manifest.worker,
      // So that the queue can hand over its next batch while a slow job is still running.
      compatibilityFlags: [
        ...(manifest.worker.compatibilityFlags as string[]),
        "queue_consumer_no_wait_for_wait_until",
      ],
      host,
      port,
      cf: false,
      telemetry: { enabled: false },
      resourcePersistencePath: resolve(data, "state"),
      modulesRoot: folder,
      modules: manifest.modules.map(({ type, path }) => ({ type, path: join(folder, path) })),
      bindings: { PUBLIC_URL: url, ...settings },
      serviceBindings: { PUBLIC_NETWORK: { network: { allow: ["public"], tlsOptions: { trustBrowserCas: true } } } },
      ...overrides,
    }),
  );
  try {
    await migrate(miniflare, manifest.migrations);
  } catch (error) {
    await miniflare.dispose();
    throw error;
  }
  // Nothing runs cron triggers locally, and a job that was due during a stop must not wait long.
  const worker = await miniflare.getWorker();
  let sweep: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    sweep ??= worker
      .scheduled({ cron: "* * * * *" })
      .catch((error: unknown) => console.error(`The scheduled sweep failed: ${error}`))
      .finally(() => {
        sweep = undefined;
      });
  }, SWEEP_EVERY_MS);
  return {
    url,
    miniflare,
    async stop(): Promise<void> {
      clearInterval(timer);
      await sweep;
      await miniflare.dispose();
    },
  };
}

/** Applies each new migration in one transaction, and records it in the table that Wrangler uses. */
async function migrate(miniflare: Miniflare, migrations: Manifest["migrations"]): Promise<void> {
  const db = await miniflare.getD1Database("DB");
  const [, known] = await db.batch([
    db.prepare(
      "CREATE TABLE IF NOT EXISTS d1_migrations (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT UNIQUE, applied_at TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL)",
    ),
    db.prepare("SELECT name FROM d1_migrations"),
  ]);
  const applied = ((known?.results ?? []) as { name: string }[]).map((row) => row.name);
  const unknown = applied.find((name) => !migrations.some((migration) => migration.name === name));
  if (unknown)
    throw new Failure(`This data was written by a newer Briefgate (migration ${unknown}). Upgrade to open it.`);
  for (const { name, statements } of migrations.filter((migration) => !applied.includes(migration.name))) {
    await db.batch([
      ...statements.map((statement) => db.prepare(statement)),
      db.prepare("INSERT INTO d1_migrations (name) VALUES (?)").bind(name),
    ]);
  }
}
