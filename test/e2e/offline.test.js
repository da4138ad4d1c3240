import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { BRAND, CLAIMS, edit, OPERATOR } from "../support/briefs.js";
import { briefgate } from "../support/command.js";
import { ENCODINGS } from "../support/encodings.js";
import { pptxOf } from "../support/office-files.js";
import { pdfOf } from "../support/pdf-files.js";
import { scratchFolder } from "../support/start.js";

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

test("check gates a content repo: readable, as JSON, and as annotations", async () => {
  write({
    "good.md": "---\ntitle: Sun\ndate: 2031-01-05\n---\nWe serve 2,400 farms.\n",
    "a,b.md": "Fine.\n\nIt is 99% effortless.\nQuokka is near.",
  });
  const check = (...args) => run("check", ...args, "--brief", "brand.md", "--brief", "zoe.md");
  expect((await check("good.md")).status).toBe(0);
  const readable = await check("good.md", "a,b.md");
  expect(readable).toMatchObject({ status: 1, stdout: expect.stringContaining("a,b.md:3:11: error:") });
  expect(readable.stdout).not.toContain("Quokka");
  expect(JSON.parse((await check("a,b.md", "--json")).stdout)).toMatchObject({
    passed: false,
    findings: [{ line: 3 }, { line: 3 }, { line: 4 }],
  });
  expect((await check("a,b.md", "--format", "github")).stdout).toContain(
    '::error file=a%2Cb.md,line=3,col=7,title=grounding.number::"99%25"',
  );
  expect((await run("check", "good.md", "--brief", "bad.md")).status).toBe(2);
});

test("check --fix rewrites a file in its own encoding, and --source supports claims", async () => {
  write({ "draft.md": ENCODINGS["UTF-16 LE"]("We fitted 90 barns!\r\n"), "facts.csv": "year,barns\n2025,90" });
  expect((await run("check", "draft.md", "--fix", "--source", "facts.csv", "--brief", "zoe.md")).status).toBe(0);
  expect(readFileSync(join(cwd, "draft.md"))).toEqual(ENCODINGS["UTF-16 LE"]("We fitted 90 barns.\r\n"));
});

test("check takes a draft's format from its extension, or from --draft-format", async () => {
  const text = "We serve 2,400 farms. `effortless`";
  write({ "code.md": text, "code.TXT": text, "code.html": text, "code.mdx": `${text} {99 + 1}` });
  const status = async (...args) => (await run("check", ...args, "--brief", "brand.md", "--brief", "zoe.md")).status;
  expect(await status("code.md", "code.mdx"), "backticks are code").toBe(0);
  expect(await status("code.TXT"), "text").toBe(1);
  expect(await status("code.html"), "HTML").toBe(1);
  expect(await status("code.TXT", "--draft-format", "markdown", "--format", "json"), "flag").toBe(0);
  expect(await status("code.md", "--draft-format", "rtf"), "unknown format").toBe(2);
});

test("check skips front matter however it is written, apart from what a site publishes", async () => {
  const yaml =
    '---\n# Note\ndate: 2031-01-05\ntitle: "Effortless sun for every barn"\ntags:\n  - 99 barns\n---\nFine.\n';
  const files = {
    "cr.md": yaml.replaceAll("\n", "\r"),
    "crlf.md": yaml.replaceAll("\n", "\r\n"),
    "spaces.md": yaml.replaceAll("\n", " \t\n"),
    "folded.md": "---\ndate: 2031-01-05\ndescription: >-\n  Effortless sun\n---\nFine.",
    "bare.md": "Title: Sun\nDate: 2031-01-05\nTags: 99 barns\nSummary: Effortless sun\n\nFine.",
    "toml.md": "+++\ndate = 2031-01-05\n\ntitle = 'Effortless sun'\n[extra]\nbarns = 99\n+++\nFine.",
  };
  write(files);
  const { stdout } = await run("check", ...Object.keys(files), "--json", "--brief", "brand.md", "--brief", "zoe.md");
  for (const { file, findings } of JSON.parse(stdout))
    expect(findings, file).toMatchObject([{ rule: "voice.banned_phrase", line: 4 }]);
});

const checkBrand = (...args) => run("check", ...args, "--brief", "brand.md", "--brief", "zoe.md");

test("check prints the verdict and the open claims, and --strict fails on them", async () => {
  write({ "open.md": `${CLAIMS.supported}\n\n${CLAIMS.open}`, "true.md": CLAIMS.supported });
  const { status, stdout } = await checkBrand("open.md", "true.md");
  expect(status, "an open claim passes").toBe(0);
  expect(stdout, "the claim").toMatch(
    /open\.md:3:1: to confirm: "We repair.*\n {4}Nearest: .*2,400 farms.*brand-context/,
  );
  expect(stdout, "the verdicts").toMatch(/open\.md: 1 to confirm.*\ntrue\.md: Every claim matches a fact/);
  expect((await checkBrand("open.md", "--format", "github")).stdout, "annotations").toMatch(
    /^::notice file=open\.md,line=3,col=1,title=to confirm::"We repair.*%0ANearest: /m,
  );
  const strict = await checkBrand("open.md", "--strict", "--json");
  expect(JSON.parse(strict.stdout), "JSON").toMatchObject({
    verdict: "needs_review",
    findings: [],
    claims: [{ status: "supported" }, { status: "unverified" }],
  });
  expect(strict.status, "--strict on an open claim").toBe(1);
  expect((await checkBrand("true.md", "--strict")).status, "--strict when verified").toBe(0);
  expect((await checkBrand("open.md", "--strict", "--checks", "voice")).status, "--strict without grounding").toBe(0);
});

test("check prints nothing private or personal, whatever is checked and for whom", async () => {
  write({
    "secret.md":
      "We think that Quokka\nsuits our farms.\n\nOur floor for utility contracts is $70,000 a year.\n\nOur fitter is ill.",
    "staff.txt": "Our fitter answers at marta.olsen@gmail.com.",
  });
  for (const flags of [
    [],
    ["--checks", "grounding"],
    ["--type", "internal"],
    ["--type", "internal", "--format", "github"],
  ]) {
    const { stdout } = await checkBrand("secret.md", "--source", "staff.txt", ...flags);
    expect(stdout, `claims with ${flags}`).toContain("to confirm");
    expect(stdout, `secrets with ${flags}`).not.toMatch(/Quokka|Denholm|72,000|marta/);
  }
});

test("check --fix says what it changed, and ends when two fixes would undo each other", async () => {
  write({
    "year.md": `${CLAIMS.contradicted}\n`,
    "loop.md": `${CLAIMS.contradicted} ${"Hello! ".repeat(450)}`,
    "loop.brief.md": edit(OPERATOR, "- move the needle", '- "2018" (say "2019")'),
  });
  expect((await checkBrand("year.md", "--fix")).stdout, "the report").toContain(
    'year.md:1:31: fixed: "2019" is now "2018".',
  );
  expect(readFileSync(join(cwd, "year.md"), "utf8"), "the file").toBe("Larkspur Solar was founded in 2018.\n");
  const looped = JSON.parse(
    (await run("check", "loop.md", "--fix", "--json", "--brief", "loop.brief.md", "brand.md")).stdout,
  );
  expect(looped.fixes, "each place is fixed once").toHaveLength(451);
  expect(looped.findings, "what is left").toMatchObject([{ rule: "voice.banned_phrase", fix: "2019" }]);
});

test("check reads files as sources and as drafts, says where in them, and never writes to one", async () => {
  const deck = pptxOf([{ shapes: ["See https://growers.example/news."] }, { shapes: ["We employ 73 fitters."] }]);
  write({ "staff.pdf": pdfOf(["We fit roofs.", "We employ 37 fitters."]), "deck.pptx": deck });
  const flags = ["--source", "staff.pdf", "--trust", "growers.example"];
  const { stdout } = await checkBrand("deck.pptx", ...flags);
  expect(stdout, "the error").toMatch(/error: \(slide 2\) "73".*"staff.pdf".*page 2/);
  expect(stdout, "the trusted link is none").toContain("1 error and");
  expect(await checkBrand("deck.pptx", "--fix", ...flags), "--fix").toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not a text file"),
  });
  expect(readFileSync(join(cwd, "deck.pptx")), "the file").toEqual(Buffer.from(deck));
});
