// Runs the official MCP conformance scenarios that need no fixture tools, and prints how many checks each made.
import { execFile } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { listen } from "../test/support/loopback.js";
import { OWNER_KEY, scratchFolder, startServer } from "../test/support/start.js";

const LISTS = [
  "tools-list",
  "resources-list",
  "prompts-list",
  "dns-rebinding-protection",
  "server-sse-multiple-streams",
];
const SCENARIOS = {
  "2025-11-25": ["server-initialize", "server-session-lifecycle", "ping", ...LISTS],
  "2026-07-28": ["server-stateless", "caching", "sep-2164-resource-not-found", "http-header-validation", ...LISTS],
};
/** Checks inside those scenarios that call a tool which only the suite's own example server has, such as one that changes a list. */
const NEEDS_FIXTURE =
  /\btest_(?:missing_capability|streaming_elicitation|logging_tool)\b|server-sends-(?:tools|prompts)-list-changed/;

const server = await startServer();
// The suite cannot send a credential.
const proxy = await listen((incoming, outgoing) => {
  const options = { method: incoming.method, headers: { ...incoming.headers, authorization: `Bearer ${OWNER_KEY}` } };
  const upstream = request(server.url + incoming.url, options, (reply) =>
    reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)),
  );
  outgoing.on("close", () => upstream.destroy());
  upstream.on("error", () => outgoing.destroy()).end(incoming.body);
});

async function checksOf(revision, scenario) {
  const folder = scratchFolder();
  const args = [
    "server",
    "--url",
    `${proxy.url}/mcp`,
    "--scenario",
    scenario,
    "--spec-version",
    revision,
    "-o",
    folder,
  ];
  // It exits with 1 when any check fails, and the checks are judged below.
  await promisify(execFile)("conformance", args).catch(() => undefined);
  const file = readdirSync(folder, { recursive: true }).find((name) => name.endsWith("checks.json"));
  const checks = file ? JSON.parse(readFileSync(join(folder, file), "utf8")) : [];
  rmSync(folder, { recursive: true });
  return checks;
}

try {
  for (const [revision, scenarios] of Object.entries(SCENARIOS)) {
    for (const scenario of scenarios) {
      const checks = await checksOf(revision, scenario);
      const passed = checks.filter(({ status }) => status === "SUCCESS").length;
      const failures = checks.filter(({ status }) => status === "FAILURE" || status === "WARNING");
      const failed = failures.filter((check) => !NEEDS_FIXTURE.test(JSON.stringify(check)));
      console.log(
        `${revision} ${scenario}: ${passed} checks passed, ${failed.length} failed, ${failures.length - failed.length} need fixture tools`,
      );
      for (const { id, errorMessage } of failed) console.log(`  ${id}: ${errorMessage}`);
      if (failed.length > 0 || passed === 0) process.exitCode = 1;
    }
  }
} finally {
  await proxy.close();
  await server.stop();
}
