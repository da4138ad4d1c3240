// Writes schemas/ from the running Worker's own declarations. With --check, fails if the files are stale.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startRuntime } from "../dist/node/cli/runtime.js";

const key = "schemas-only-0123456789abcdefghijklmnop";
const data = mkdtempSync(join(tmpdir(), "briefgate-schemas-"));
const runtime = await startRuntime({ host: "127.0.0.1", port: 0, data, settings: { BRIEFGATE_OWNER_KEY: key } });
try {
  const tools = await fetch(`${runtime.url}/mcp`, {
    method: "POST",
    headers: { authorization: `Bearer ${key}`, "content-type": "application/json" },
    body: JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/list" }),
  });
  const files = {
    "schemas/openapi.json": await (await fetch(`${runtime.url}/openapi.json`)).json(),
    "schemas/mcp-tools.json": (await tools.json()).result.tools,
  };
  mkdirSync("schemas", { recursive: true });
  for (const [path, value] of Object.entries(files)) {
    const text = `${JSON.stringify(value, null, 1)}\n`;
    if (!process.argv.includes("--check")) writeFileSync(path, text);
    else if (readFileSync(path, "utf8") !== text) {
      console.error(`${path} is stale. Run "npm run schemas".`);
      process.exitCode = 1;
    }
  }
} finally {
  await runtime.stop();
  rmSync(data, { recursive: true, force: true });
}
