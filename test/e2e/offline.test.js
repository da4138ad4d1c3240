import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { BRAND, edit, OPERATOR } from "../support/briefs.js";
import { briefgate } from "../support/command.js";
import { scratchFolder } from "../support/server.js";

const cwd = scratchFolder();
afterAll(() => rmSync(cwd, { recursive: true }));
const run = (...args) => briefgate(args, { cwd });
const write = (files) => Object.entries(files).map(([name, text]) => writeFileSync(join(cwd, name), text));
write({ "zoe.md": OPERATOR, "brand.md": BRAND, "bad.md": edit(OPERATOR, ": private", ": secret") });

test("init writes files that validate, and overwrites nothing", async () => {
  await run("init", "--name", "Zoë Marchand");
  await run("init", "new/brand.md", "--parent", "zoe-marchand");
  await run("init", "--audience");
  expect((await run("validate", "--strict", "brief.md", "new/brand.md")).status).toBe(0);
  expect((await run("resolve", "brief.md", "new/brand.md")).stdout).toContain("- name: Zoë Marchand");
  expect(await run("validate", "AUDIENCE.md")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/AUDIENCE\.md:10:1: warning: .*placeholder/),
  });
  expect(await run("init")).toMatchObject({ status: 2, stderr: expect.stringContaining("already exists") });
});

test("validate gives file, line and column", async () => {
  expect(await run("validate", "bad.md")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^bad\.md:14:3: error: .*"secret"/),
  });
  expect(JSON.parse((await run("validate", "zoe.md", "--json")).stdout)).toMatchObject({
    valid: true,
    sections: { "board-minutes": "private" },
  });
});

test("resolve is public unless told otherwise, and takes only a matching pair", async () => {
  expect((await run("resolve", "zoe.md", "brand.md")).stdout).not.toContain("Quokka");
  expect(
    JSON.parse((await run("resolve", "zoe.md", "brand.md", "--scope", "private", "--json")).stdout).sections,
  ).toHaveProperty("board-minutes");
  expect((await run("resolve", "zoe.md", "zoe.md")).status).toBe(2);
});
