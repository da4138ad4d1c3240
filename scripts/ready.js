// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const tree = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((path) => join(folder, path))];

function npm(...args) {
  // Progress goes to standard error, which leaves standard output to the command that follows.
  const { status } = spawnSync("npm", args, { stdio: ["ignore", 2, 2], shell: process.platform === "win32" });
  if (status !== 0) process.exit(status ?? 1);
}

if (modified("node_modules/.package-lock.json") < modified("package-lock.json"))
  npm("ci", "--include=dev", "--include=optional", "--loglevel=error");

const inputs = [...tree("src"), ...tree("migrations"), "wrangler.toml", "package.json", "scripts/build.js"];
if (modified("dist/worker/manifest.json") < Math.max(...inputs.map(modified))) npm("run", "--silent", "build");
