// Builds the command and library into dist/node, and the Worker with its local manifest into dist/worker.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

Object.assign(process.env, {
  WRANGLER_SEND_METRICS: "false",
  WRANGLER_HIDE_BANNER: "true",
  WRANGLER_WRITE_LOGS: "false",
});
const { unstable_getMiniflareWorkerOptions, unstable_splitSqlQuery } = await import("wrangler");

function run(command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  if (status === 0) return;
  console.error(stdout, stderr);
  process.exit(1);
}

rmSync("dist", { recursive: true, force: true });
run("tsc", "-p", "src/cli");
run("wrangler", "deploy", "--dry-run", "--outdir", "dist/worker");

// Only the bindings are taken: Wrangler's options also hold this machine's paths and the secrets in .dev.vars.
const BINDINGS =
  /^(?:compatibility(?:Date|Flags)|kvNamespaces|r2Buckets|d1Databases|queue(?:Producers|Consumers)|durableObjects)$/;
const typeOf = (path) => (path === "index.js" ? "ESModule" : path.endsWith(".wasm") ? "CompiledWasm" : "Text");
const { workerOptions } = unstable_getMiniflareWorkerOptions("wrangler.toml");
const files = readdirSync("dist/worker").filter((path) => /\.(?:wasm|css|svg|client\.js)$/.test(path));
const manifest = {
  // Local Durable Objects are stored under this name, so it must never change.
  worker: {
    name: "briefgate",
    ...Object.fromEntries(Object.entries(workerOptions).filter(([key]) => BINDINGS.test(key))),
  },
  modules: ["index.js", ...files].map((path) => ({ type: typeOf(path), path })),
  migrations: readdirSync("migrations")
    .sort()
    .map((name) => ({ name, statements: unstable_splitSqlQuery(readFileSync(`migrations/${name}`, "utf8")) })),
};
for (const extra of ["README.md", "index.js.map"]) rmSync(`dist/worker/${extra}`, { force: true });
writeFileSync("dist/worker/manifest.json", JSON.stringify(manifest, null, 1));
