import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { parseEnv } from "node:util";
import { decodeText } from "../formats/decode.ts";
import { SETTING_NAMES, type Settings, settingProblems } from "../platform/settings.ts";
import { randomSecret } from "./data-folder.ts";
import { Failure, readInput } from "./failure.ts";
import { packagePath } from "./package-files.ts";
import { printJson } from "./report.ts";

export interface DeployOptions {
  url?: string;
  settings?: string;
  dryRun?: boolean;
  json?: boolean;
}

const GENERATED = { BRIEFGATE_SECRET: "", BRIEFGATE_OWNER_KEY: "bg_", BRIEFGATE_AI_KEY: "bg_" } as const;
const RESOURCES = [
  ["d1", "create", "briefgate"],
  ["r2", "bucket", "create", "briefgate-files"],
  ["queues", "create", "briefgate-jobs"],
];

/** The package's own configuration, pointed at the bundle that was built and tested. */
function configuration(): string {
  const quoted = (path: string): string => JSON.stringify(packagePath(path));
  return readFileSync(packagePath("wrangler.toml"), "utf8")
    .replace(
      /^main = .*$/m,
      () => `main = ${quoted("dist/worker/index.js")}\nno_bundle = true\nfind_additional_modules = true`,
    )
    .replace(/^migrations_dir = .*$/m, () => `migrations_dir = ${quoted("migrations")}`);
}

function settingsOf({ url, settings: path }: DeployOptions): Settings {
  const settings = {
    ...(path && parseEnv(decodeText(readInput(path), 1024 * 1024).text)),
    ...(url && { PUBLIC_URL: url }),
  };
  const unknown = Object.keys(settings).filter((name) => !SETTING_NAMES.some((known) => known === name));
  const problems = [...unknown.map((name) => `${name} is not a setting.`), ...settingProblems(settings)];
  if (problems.length > 0) throw new Failure(problems.join("\n"));
  return settings;
}

/** Every step can be run again: what exists is kept, and a secret that is set is never replaced by a generated one. */
export function deploy(options: DeployOptions): void {
  const settings = settingsOf(options);
  const steps: string[] = [];
  const say = options.json ? console.error : console.log;
  const cwd = mkdtempSync(join(tmpdir(), "briefgate-deploy-"));
  const program = join(dirname(createRequire(import.meta.url).resolve("wrangler/package.json")), "bin/wrangler.js");
  const wrangler = (args: readonly string[], { input = "", mayExist = false } = {}): string => {
    steps.push(`wrangler ${args.join(" ")}`);
    say(steps.at(-1));
    if (options.dryRun && !args.includes("--dry-run")) return "[]";
    writeFileSync(join(cwd, "wrangler.toml"), configuration());
    const env = { ...process.env, WRANGLER_SEND_METRICS: "false", WRANGLER_HIDE_BANNER: "true" };
    const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], {
      cwd,
      env,
      input,
      encoding: "utf8",
    });
    if (status === 0 || (mayExist && /already (?:exists|taken)/i.test(stdout + stderr))) return stdout;
    throw new Failure(
      `${stdout}${stderr}\nThat step failed. Mend the cause and run this again. To sign in, use "npx wrangler login" or set CLOUDFLARE_API_TOKEN.`,
    );
  };
  try {
    for (const resource of RESOURCES) wrangler(resource, { mayExist: true });
    // Before the code, which must never meet an older schema.
    wrangler(["d1", "migrations", "apply", "DB", "--remote"]);
    say(wrangler(options.dryRun ? ["deploy", "--dry-run"] : ["deploy"]));
    const listed = wrangler(["secret", "list", "--format", "json"]);
    const existing = (JSON.parse(listed.slice(listed.indexOf("["))) as { name: string }[]).map(({ name }) => name);
    const fresh = Object.entries(GENERATED)
      .filter(([name]) => !existing.includes(name) && !(name in settings))
      .map(([name, prefix]) => [name, randomSecret(prefix)]);
    const secrets = { ...Object.fromEntries(fresh), ...settings };
    if (Object.keys(secrets).length > 0) wrangler(["secret", "bulk"], { input: JSON.stringify(secrets) });
    if (options.json)
      printJson({ dry_run: !!options.dryRun, steps, generated: options.dryRun ? {} : Object.fromEntries(fresh) });
    else if (options.dryRun) console.log(`Nothing was changed. It would set: ${Object.keys(secrets).join(", ")}.`);
    else if (fresh.length > 0)
      console.log(
        `Keep these. Cloudflare will not show them again.\n${fresh.map((pair) => pair.join("=")).join("\n")}`,
      );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
