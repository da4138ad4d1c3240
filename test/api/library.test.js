import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Checker } from "../../src/library.ts";
import { Caller } from "../support/caller.js";
import { jsonLines } from "../support/checker.js";
import { docxOf, pptxOf } from "../support/office-files.js";
import { pdfOf, SCAN } from "../support/pdf-files.js";
import { useServer } from "../support/server.js";
import { startServer } from "../support/start.js";

const server = useServer();
const FITTERS = "We employ 37 fitters.";
const fixture = (name) => readFileSync(new URL(`../fixtures/claims/${name}`, import.meta.url), "utf8");
const check = (team, text) => team.send("POST", "/api/v1/check", { text, brand_voice_id: "larkspur" });

test("a source in the index gives the offline checker's findings and claims", async () => {
  const team = await server.workspace({ empty: true });
  const [parent, brief, source] = ["operator", "brand", "source"].map((kind) => fixture(`brands/traylark.${kind}.md`));
  await team.ok("PUT", "/api/v1/briefs/operator", parent);
  await team.ok("PUT", "/api/v1/briefs/traylark", brief);
  await team.ok("PUT", "/api/v1/sources/notes?brand_voice_id=traylark", source);

  const offline = new Checker({ brief, parent, sources: [{ id: "notes", text: source }] });
  const drafts = jsonLines(fixture("drafts.jsonl")).filter(({ brand }, at) => brand === "traylark" && at % 2 === 0);
  expect(drafts.length, "the drafts").toBeGreaterThan(30);
  for (const { text } of drafts) {
    const { verdict, findings, claims } = JSON.parse(JSON.stringify(offline.check(text)));
    const served = await team.post("/api/v1/check", { text, brand_voice_id: "traylark" });
    expect(served, text).toMatchObject({ verdict, findings, claims });
  }
});

test("a source that has no index is indexed by the next check, which fails if it cannot be", async () => {
  const before = await startServer();
  const [kept, lost] = [await before.workspace(), await before.workspace()];
  for (const team of [kept, lost]) {
    await team.ok("PUT", "/api/v1/sources/plans?scope=private", "We will buy Marzipan Foundry.");
    await team.ok("PUT", "/api/v1/sources/staff?brand_voice_id=larkspur", FITTERS);
  }
  const { id: workspaceId } = await lost.get("/api/v1/workspace");
  const files = await before.miniflare.getR2Bucket("FILES");
  const [{ file }] = await before.rows(
    "SELECT file FROM document_versions WHERE workspace_id = ? AND id = 'plans'",
    workspaceId,
  );
  await files.delete(file);
  await before.close();
  rmSync(join(before.data, "state/do/briefgate-LibraryObject"), { recursive: true });

  const after = await startServer({}, {}, before.data);
  try {
    const [whole, broken] = [kept, lost].map(({ key }) => new Caller(after.url, key));
    expect((await check(whole, "We love Marzipan Foundry.")).body.findings, "a secret").toContainEqual(
      expect.objectContaining({ rule: "leak.private" }),
    );
    expect((await check(whole, FITTERS)).body.verdict, "a fact").toBe("verified");
    expect((await check(broken, "We serve 2,400 farms.")).status, "without the private file").toBeGreaterThanOrEqual(
      500,
    );
  } finally {
    await after.stop();
  }
});

test("a draft may be a file, which says where its slides start", async () => {
  const team = await server.workspace();
  const checkFile = (file) => team.post("/api/v1/check/file?brand_voice_id=larkspur", file);
  expect((await checkFile(docxOf(["We serve 2,400 farms."]))).verdict, "Word").toBe("verified");

  const { text, places, findings } = await checkFile(
    pptxOf([{ shapes: ["We serve 2,400 farms."] }, { shapes: ["Plans start at $89 a month."] }]),
  );
  expect(text.slice(findings[0].start, findings[0].end), "the error").toBe("$89");
  expect(places, "the slides").toEqual([
    { place: "slide 1", start: 0 },
    { place: "slide 2", start: text.indexOf("Plans") },
  ]);
  expect(await checkFile(pdfOf(["We serve 2,400 farms.", [SCAN]])), "with a page that is a scan").toMatchObject({
    verdict: "needs_review",
    warnings: [{ code: "scanned_pages" }],
  });
});
