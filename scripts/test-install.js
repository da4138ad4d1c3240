// Installs the package in an empty folder, from a tarball and from a git URL, and walks the main path on each.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { startBedrock } from "../test/support/bedrock-double.js";
import { serve } from "../test/support/command.js";
import { walkMainPath } from "../test/support/main-path.js";

const scratch = mkdtempSync(join(tmpdir(), "briefgate-install-"));
// npm puts this project's own Node first on PATH, and a user would not have it.
const usersPath = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));
const usersEnv = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(?:registry|cache))/.test(name)),
);
const run = (cwd, PATH, command, ...args) =>
  execFileSync(command, args, { cwd, env: { ...usersEnv, PATH }, encoding: "utf8", stdio: "pipe" }).trim();

function pathWithNode20() {
  const PATH = usersPath.join(delimiter);
  if (run(scratch, PATH, "node", "--version").startsWith("v20.")) return PATH;
  run(scratch, PATH, "npm", "install", "--prefix", join(scratch, "node20"), "node@20");
  return [join(scratch, "node20/node_modules/.bin"), PATH].join(delimiter);
}

async function tryInstall(name, specifier, PATH) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  run(cwd, PATH, "npm", "install", specifier);
  const script = 'import("briefgate").then(({ parseBrief }) => console.log(typeof parseBrief))';
  assert.equal(run(cwd, PATH, "node", "-e", script), "function");
  const bedrock = await startBedrock();
  const options = {
    cwd,
    command: ["npx", "--no", "--", "briefgate"],
    env: { PATH, ...bedrock.settings },
    ownGroup: true,
  };
  const server = await serve([], options);
  try {
    await walkMainPath(server, bedrock, options);
  } finally {
    await server.stop();
    await bedrock.close();
  }
  console.log(`Installed from a ${name} on Node ${run(cwd, PATH, "node", "--version")}: the main path works.`);
}

try {
  const PATH = pathWithNode20();
  run(".", process.env.PATH, "npm", "pack", "--pack-destination", scratch);
  await tryInstall(
    "tarball",
    join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith(".tgz")),
    ),
    PATH,
  );
  await tryInstall("git URL", `git+${pathToFileURL(process.cwd())}`, PATH);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
