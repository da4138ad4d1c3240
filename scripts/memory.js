// Sends every kind of input at its limit, all at once, to a server whose heap is capped at production's 128 MB.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { request } from "node:http";
import { text as textOf } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { BRAND, edit, OPERATOR } from "../test/support/briefs.js";
import { eventually } from "../test/support/caller.js";
import { serve } from "../test/support/command.js";
import { filler, sentenceMaker } from "../test/support/filler.js";
import { docxOf, pptxOf, xlsxOf } from "../test/support/office-files.js";
import { startOpenAi } from "../test/support/openai-double.js";
import { pdfOf } from "../test/support/pdf-files.js";
import { scratchFolder } from "../test/support/start.js";
import { pageOf, startWebsite } from "../test/support/website.js";

const KIB = 1024;
const MIB = 1024 * KIB;
const NEEDLE = "The Brambleworth depot employs 47 fitters.";
const SECRET = "We will buy Marzipan Foundry.";

const sentence = sentenceMaker(1);
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
/** One character beyond Latin-1 makes the engine hold a whole text in two bytes for each. */
const wide = (bytes, seed) => `€\n\n${filler(bytes - 200, seed)}`;
function repeated(bytes, make) {
  const parts = [];
  for (let size = 0; size < bytes - KIB; size += Buffer.byteLength(parts.at(-1))) parts.push(make(parts.length));
  return parts.join("");
}

const SOURCES = {
  "text?brand_voice_id=larkspur": `${wide(10 * MIB, 2)}\n\n${NEEDLE}`,
  "hidden?scope=private": `${wide(10 * MIB, 3)}\n\n${SECRET}`,
  csv: `Part,Note €\n${repeated(10 * MIB, (index) => `P${index},${sentence()}\n`)}`,
  html: `<html><body>${repeated(10 * MIB, () => `<div class="note"><p><span>€ ${sentence()}</span></p></div>`)}`,
  json: `[${repeated(10 * MIB, (index) => `{"part":"P${index}","note":"${sentence()}"},`)}{}]`,
  email: `From: a@farm.example\nSubject: Notes\nMIME-Version: 1.0\n\n${wide(10 * MIB - KIB, 4)}`,
  docx: docxOf(times(150_000, () => `€ ${sentence()}`)),
  xlsx: xlsxOf([{ name: "Parts", rows: [["Part", "Note"], ...times(100_000, (index) => [`P${index}`, sentence()])] }]),
  pptx: pptxOf(times(2000, (index) => ({ title: `Slide ${index}`, shapes: times(8, sentence) }))),
  pdf: pdfOf(times(1000, () => times(40, () => sentence().slice(0, 75)).join("\n"))),
  "zip-bomb": docxOf([`<w:p>${"<w:r/>".repeat(30 * MIB)}</w:p>`]),
  "pdf-bomb": pdfOf([{ content: new Uint8Array(900 * MIB).fill(32) }]),
};

const [cwd, site, model] = [scratchFolder(), await startWebsite(), await startOpenAi()];
site.pages = Object.fromEntries(
  times(12, (index) => [`/${index}`, pageOf(repeated(3 * MIB - KIB, () => `<p>€ ${sentence()}</p>`))]),
);
site.pages["/"] = pageOf(times(12, (index) => `<a href="/${index}">Page</a>`).join(" "));
model.fallback = "Hello.";
const server = await serve(["--no-demo"], {
  cwd,
  env: {
    ...model.settings,
    OUTBOUND_ALLOW: site.host,
    RATE_LIMIT_BURST: "99999",
    MINIFLARE_WORKERD_V8_FLAGS: "--max-old-space-size=128",
  },
});
const { owner } = server;

/** `fetch` gives up after five minutes, and one core answers all of these in turn. */
function send(method, path, body) {
  const payload = typeof body === "object" && !(body instanceof Uint8Array) ? JSON.stringify(body) : body;
  const headers = { authorization: `Bearer ${owner.key}`, "content-type": "application/json" };
  return new Promise((resolve, reject) => {
    request(server.url + path, { method, headers, agent: false }, async (response) => {
      resolve({ status: response.statusCode, body: JSON.parse(await textOf(response)) });
    })
      .on("error", reject)
      .end(payload);
  });
}

/** A refusal for want of room is sent again, so that every input is also read. */
async function attempt(name, method, path, body) {
  const start = Date.now();
  for (let busy = 0; ; busy++) {
    const { status, body: reply } = await send(method, path, body);
    if (status !== 503) {
      console.log(
        `${name.padEnd(32)} ${status} ${reply?.code ?? ""} after ${Math.round((Date.now() - start) / 1000)} s, busy ${busy} times`,
      );
      assert.ok(status < 500, `${name} was neither answered nor refused`);
      return;
    }
    await setTimeout(2000);
  }
}

const draft = (seed) => ({ text: wide(256 * KIB, seed), sources: [wide(MIB, seed + 100)], brand_voice_id: "larkspur" });
const briefOf = (index) =>
  edit(
    OPERATOR.replaceAll("zoe-marchand", `client-${index}`),
    "## Public Links",
    `${wide(500 * KIB, index + 20).replace(/^##/gm, "###")}\n\n## Public Links`,
  );
const largeRequests = (round) => [
  ...times(2, (index) => attempt("a check", "POST", "/api/v1/check", draft(round + index))),
  attempt("a save", "POST", "/api/v1/content", { ...draft(round + 5), title: "Long" }),
  ...times(2, (index) =>
    attempt("a check over MCP", "POST", "/mcp", {
      jsonrpc: "2.0",
      id: 1,
      method: "tools/call",
      params: { name: "check_content", arguments: draft(round + index + 7) },
    }),
  ),
  ...times(2, () =>
    attempt("a chat", "POST", "/v1/chat/completions", {
      model: "example",
      messages: [{ role: "user", content: wide(4 * MIB - 64 * KIB, 9) }],
    }),
  ),
  attempt("a check of a file", "POST", "/api/v1/check/file?brand_voice_id=larkspur", SOURCES.docx),
];

try {
  await owner.ok("PUT", "/api/v1/briefs/zoe", OPERATOR);
  await owner.ok("PUT", "/api/v1/briefs/larkspur", BRAND);
  await Promise.all([
    ...Object.entries(SOURCES).map(([path, file]) => attempt(path, "PUT", `/api/v1/sources/${path}`, file)),
    ...times(4, (index) => attempt("a brief", "PUT", `/api/v1/briefs/client-${index}`, briefOf(index))),
    attempt("an audience", "PUT", "/api/v1/audiences/farmers", wide(512 * KIB, 8)),
    attempt("a site", "PUT", "/api/v1/sites/web", { url: site.url, brand_voice_id: "larkspur" }),
    ...largeRequests(30),
  ]);
  console.log("With all of that stored:");
  await Promise.all([
    ...largeRequests(60),
    ...["text", "hidden", "docx", "pdf"].map((id) => attempt(`the text of ${id}`, "GET", `/api/v1/sources/${id}/file`)),
    attempt("a search", "GET", "/api/v1/facts?q=monthly+plan"),
    attempt("the conflicts", "GET", "/api/v1/fact-conflicts?brand_voice_id=larkspur"),
  ]);

  await eventually(async () => (await owner.get("/api/v1/sites/web")).status === "done", 300_000);
  const check = (text) => owner.post("/api/v1/check", { text, brand_voice_id: "larkspur" });
  assert.equal((await check(NEEDLE)).verdict, "verified", "a fact at the end of a long source");
  assert.ok(
    (await check("We love Marzipan Foundry.")).findings.some(({ rule }) => rule === "leak.private"),
    "a secret at the end of one",
  );
  assert.doesNotMatch(server.output.stderr, /out of memory|restart/i, "the runtime's log");
  console.log("The server lived, and knows what it was sent.");
} catch (error) {
  console.error(server.output.stderr.slice(-3000));
  throw error;
} finally {
  await Promise.all([server.stop(), site.close(), model.close()]);
  rmSync(cwd, { recursive: true, force: true });
}
