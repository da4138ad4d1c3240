#!/usr/bin/env node
// The toolchain needs Node 22.19. On an older one, run again with the Node that is installed as an optional dependency.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve("node/package.json"));
    return ["bin/node", "bin/node.exe"].map((path) => join(folder, path)).find(existsSync);
  } catch {
    return undefined;
  }
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major > 22 || (major === 22 && minor >= 19)) {
  // If the launcher is killed outright, its channel closes, and the server must not live on without it.
  if (process.env.BRIEFGATE_RELAUNCHED)
    process.once("disconnect", () => process.kill(process.pid, "SIGTERM")).channel?.unref();
  await import("../dist/node/cli/main.js");
} else {
  const node = process.env.BRIEFGATE_RELAUNCHED ? undefined : bundledNode();
  if (!node) {
    console.error(`Briefgate needs Node 22.19 or later, and this is ${process.version}.`);
    console.error(
      'Upgrade Node, or reinstall with optional dependencies and the install script of the "node" package allowed.',
    );
    process.exit(2);
  }
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    env: { ...process.env, BRIEFGATE_RELAUNCHED: "1" },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
  child.on("exit", (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}
