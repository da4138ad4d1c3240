import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, onTestFinished, test } from "vitest";
import { startBedrock } from "../support/bedrock-double.js";
import { edit, OPERATOR } from "../support/briefs.js";
import { callTool } from "../support/caller.js";
import { briefgate, serve } from "../support/command.js";
import { listen } from "../support/loopback.js";
import { walkMainPath } from "../support/main-path.js";
import { OWNER_KEY, scratchFolder } from "../support/start.js";

let cwd;
let server;
beforeEach(() => {
  cwd = scratchFolder();
});
afterEach(async () => {
  await server?.stop();
  rmSync(cwd, { recursive: true, force: true });
});

test("the built server walks the main path with the official MCP client", async () => {
  const bedrock = await startBedrock();
  onTestFinished(bedrock.close);
  server = await serve([], { cwd, env: { ...bedrock.settings, RATE_LIMIT_PER_DAY: "120" } });
  await walkMainPath(server, bedrock, { cwd });

  const replies = [];
  while (replies.length < 120 && replies.at(-1)?.status !== 429) replies.push(await server.ai.rpc("ping"));
  expect(replies.at(-1).status).toBe(429);
});

test("data, keys and MCP sessions survive a restart", async () => {
  server = await serve([], { cwd });
  expect(await (await fetch(server.printed("Brief"))).text()).toContain("Fernhill Software");
  const { id, check } = await server.ai.save("Fernhill serves 340 bakeries.", { brand_voice_id: "fernhill" });
  expect(check.passed).toBe(true);
  const hello = await server.ai.rpc("initialize", {
    protocolVersion: "2025-11-25",
    capabilities: {},
    clientInfo: { name: "t", version: "1" },
  });
  const aiKey = server.ai.key;
  expect(await server.stop()).toBe(0);

  server = await serve([], { cwd });
  expect(server.ai.key).toBe(aiKey);
  expect((await server.ai.get(`/api/v1/content/${id}`)).text).toBe("Fernhill serves 340 bakeries.");
  expect((await server.ai.get("/api/v1/briefs/fernhill")).version).toBe(1);
  expect(
    (await server.ai.rpc("ping", {}, { "mcp-session-id": hello.headers.get("mcp-session-id") })).body.result,
  ).toEqual({});
});

test("settings come from .dev.vars, and the AI key has no more than it needs", async () => {
  writeFileSync(join(cwd, ".dev.vars"), `\uFEFFBRIEFGATE_OWNER_KEY="${OWNER_KEY}"\r\n`);
  server = await serve(["--no-demo", "--data", "elsewhere"], { cwd });
  expect(server.owner.key).toBe(OWNER_KEY);
  expect((await server.ai.get("/api/v1/briefs")).items).toEqual([]);
  expect((await server.ai.send("GET", "/api/v1/keys")).status).toBe(403);
  expect((await server.ai.send("PUT", "/api/v1/briefs/zoe", OPERATOR)).status).toBe(403);

  const client = await server.ai.mcp();
  const { error } = await callTool(client, "execute_capability", {
    slug: "generate_text",
    settings: { prompt: "Hello" },
  });
  await client.close();
  expect(error).toMatchObject({ code: "model_not_configured", message: expect.stringContaining("BEDROCK_MODEL_ID") });

  writeFileSync(join(cwd, "bad.md"), edit(OPERATOR, "board-minutes: private", "board-minutes: secret"));
  const pushed = await briefgate(["push", "bad.md", "--url", server.url, "--key", OWNER_KEY], { cwd });
  expect(pushed).toMatchObject({ status: 1, stderr: expect.stringContaining("bad.md:14:3: error:") });
});

test("misuse exits with 2 and names the cause", async () => {
  const busy = await listen(() => undefined);
  onTestFinished(busy.close);
  for (const [args, env, cause] of [
    [["serve", "--port", "eighty"], {}, "A port is a number"],
    [["serve", "--port", busy.host.split(":")[1]], {}, "it is in use"],
    [["serve", "--port", "0"], { BRIEFGATE_OWNER_KEY: "short" }, "BRIEFGATE_OWNER_KEY must be 32"],
    [["serve", "--port", "0"], { RATE_LIMIT_BURST: "lots" }, "RATE_LIMIT_BURST must be a whole number"],
    [["push", "absent.md", "--url", busy.url, "--key", "k"], {}, "there is no such file"],
    [["frobnicate"], {}, "unknown command"],
  ]) {
    expect(await briefgate(args, { cwd, env })).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  }
});
