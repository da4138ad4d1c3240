import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/start.js";

const root = fileURLToPath(new URL("../../", import.meta.url));
const read = (path) => readFileSync(join(root, path), "utf8");
const featureFiles = readdirSync(join(root, "src/features"), { recursive: true })
  .filter((path) => path.endsWith(".ts") && path !== "registry.ts")
  .map((path) => ({ path, feature: path.split(/[/\\]/)[0], text: read(`src/features/${path}`) }));

/** The table of features in docs/architecture.md, lowest first, each with the tables that it owns. */
const documented = [...read("docs/architecture.md").matchAll(/^\| \d+ \| `(\w+)` \|[^|]*\|([^|]*)\|$/gm)].map(
  ([, feature, tables]) => ({
    feature,
    tables: [...tables.matchAll(/`(\w+)`/g)].map(([, name]) => name),
  }),
);

/** The files that the project's linter refuses, of those given. */
function refusedByLinter(files) {
  const folder = scratchFolder();
  for (const path of ["biome.json", "scripts/lint"]) cpSync(join(root, path), join(folder, path), { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, "src/features", path)), { recursive: true });
    writeFileSync(join(folder, "src/features", path), `${text}\n`);
  }
  const biome = join(root, "node_modules/@biomejs/biome/bin/biome");
  const { stdout } = spawnSync(process.execPath, [biome, "lint", "--vcs-enabled=false", "--reporter=github", "src"], {
    cwd: folder,
    encoding: "utf8",
  });
  rmSync(folder, { recursive: true });
  return [...new Set([...stdout.matchAll(/^::error .*?src\/features\/([^,]+),/gm)].map(([, path]) => path))].sort();
}

test("the linter refuses an import against the order, and a check outside screening", () => {
  const against = {
    "content/value.ts": 'export { decide } from "../approvals/decide.ts";',
    "content/type.ts": 'import type { Plan } from "../partners/plans.ts";\nexport type Mine = Plan;',
    "content/inline-type.ts": 'export type Mine = import("../partners/plans.ts").Plan;',
    "content/dynamic.ts": 'export const later = import("../gateway/call.ts");',
    "gateway/policy/nested.ts": 'export { recall } from "../../memory/store.ts";',
    "agents/registry.ts": 'export { OPERATIONS } from "../registry.ts";',
    "unplaced/any.ts": 'export { ROLES } from "../access/roles.ts";',
    "chat/own-check.ts": 'import { runChecks } from "../../checks/check.ts";\nexport const check = runChecks;',
  };
  const allowed = {
    "partners/down.ts": 'export { decide } from "../approvals/decide.ts";',
    "gateway/policy/within.ts": 'export { stripe } from "../targets/stripe.ts";',
    "screening/check.ts": 'import { runChecks } from "../../checks/check.ts";\nexport const check = runChecks;',
  };
  expect(refusedByLinter({ ...against, ...allowed })).toEqual(Object.keys(against).sort());
});

test("the docs give the features in the linter's order, and leave none out", () => {
  const names = documented.map(({ feature }) => feature);
  expect(read("scripts/lint/feature-order.grit"), "the order").toContain(`" ${names.join(" ")} registry "`);
  expect(names.toSorted(), "the folders").toEqual([...new Set(featureFiles.map(({ feature }) => feature))].sort());
});

test("a feature changes only the tables that the docs give it", () => {
  const WRITE =
    /\b(?:(?:INSERT(?: OR \w+)?|REPLACE) INTO|(?<!DO )UPDATE(?: OR \w+)?|DELETE FROM) ([a-z_]+)|\binsert\("(\w+)"/g;
  const trespasses = featureFiles.flatMap(({ path, feature, text }) => {
    const { tables } = documented.find((row) => row.feature === feature);
    // An import fills every table of a workspace that nothing else can reach yet.
    if (feature === "transfer") return [];
    const written = [...text.matchAll(WRITE)].map(([, inSql, inCall]) => inSql ?? inCall);
    return written.filter((table) => !tables.includes(table)).map((table) => `${path} changes ${table}`);
  });
  expect(trespasses).toEqual([]);
});

test("no two files of the features export the same name", () => {
  const exported = featureFiles.flatMap(({ text }) => [
    ...new Set(
      [...text.matchAll(/^export (?:async )?(?:function\*?|const|class|interface|type) (\w+)/gm)].map(
        ([, name]) => name,
      ),
    ),
  ]);
  expect(exported.filter((name, index) => exported.indexOf(name) !== index)).toEqual([]);
});
