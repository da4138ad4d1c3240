import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { Client as OldClient } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport as OldTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { countTokens } from "gpt-tokenizer";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { startBedrock } from "../support/bedrock-double.js";
import { callTool, eventually } from "../support/caller.js";
import { collect, dataOf } from "../support/events.js";
import { useServer } from "../support/server.js";

const bedrock = await startBedrock();
afterAll(bedrock.close);
const server = useServer(bedrock.settings);
const SPEC_TOOLS =
  "list_capabilities get_capability execute_capability list_executions get_execution get_execution_assets get_kanban move_content bulk_move_content list_brand_voices get_brand_voice list_agents get_agent".split(
    " ",
  );
const MODERN = { versionNegotiation: { mode: { pin: "2026-07-28" } } };

const CLIENTS = {
  "1.x": async ({ url, key }) => {
    const client = new OldClient({ name: "old", version: "1" });
    await client.connect(
      new OldTransport(new URL("/mcp", url), { requestInit: { headers: { authorization: `Bearer ${key}` } } }),
    );
    return client;
  },
  "2.x on 2025-11-25": (team) => team.mcp(),
  "2.x on 2026-07-28": (team) => team.mcp(MODERN),
};

test.each(Object.keys(CLIENTS))("the official client %s can use every kind of thing", async (name) => {
  const team = await server.workspace();
  await team.ok("PUT", "/api/v1/agents/writer", {
    name: "Writer",
    capabilities: ["generate_text"],
    brand_voice_id: "larkspur",
  });
  await team.ok("PUT", "/api/v1/audiences/larkspur", "Farmers.");
  const client = await CLIENTS[name](team);
  onTestFinished(() => client.close());
  expect(client.getInstructions()).toMatch(/get_brand_voice.*check_content.*save_content/s);
  // Once it has the list, a client validates each result against its tool's output schema.
  expect((await client.listTools()).tools.slice(0, 13).map((tool) => tool.name)).toEqual(SPEC_TOOLS);
  bedrock.answer("We serve 2,400 farms.");
  const { execution_id } = await callTool(client, "execute_capability", {
    slug: "generate_text",
    settings: { prompt: "Write." },
    agent_id: "writer",
    wait_seconds: 20,
  });
  const [{ id }] = (await callTool(client, "get_execution_assets", { id: execution_id })).items;
  const calls = {
    get_capability: { slug: "generate_text" },
    get_execution: { id: execution_id },
    move_content: { id, status: "review" },
    bulk_move_content: { ids: [id, 7], status: "ready" },
    get_brand_voice: { id: "larkspur", scope: null },
    get_content: { id },
    get_audience: { id: "larkspur" },
    ...Object.fromEntries(
      ["list_capabilities", "list_executions", "get_kanban", "list_brand_voices", "list_agents"].map((tool) => [
        tool,
        {},
      ]),
    ),
  };
  for (const [tool, args] of Object.entries(calls))
    expect(await callTool(client, tool, args)).not.toHaveProperty("error");
  expect(await callTool(client, "get_agent", { id: "writer" })).toMatchObject({ success_rate: 1 });
  expect((await callTool(client, "get_agent", { id: "absent" })).error.code).toBe("not_found");

  const { resources } = await client.listResources();
  const ids = { capabilities: "generate_text", executions: execution_id, content: id, agents: "writer" };
  const templated = (await client.listResourceTemplates()).resourceTemplates.map(({ uriTemplate }) =>
    uriTemplate.replace(/\{.*/, ids[uriTemplate.split("/")[2]] ?? "larkspur"),
  );
  expect([resources.length, templated.length]).toEqual([5, 6]);
  for (const uri of [...resources.map((resource) => resource.uri), ...templated, "vellocity://kanban"])
    expect((await client.readResource({ uri })).contents[0].text).not.toMatch(/Quokka/);

  const { prompts } = await client.listPrompts();
  expect(prompts).toHaveLength(4);
  for (const prompt of prompts) {
    const { messages } = await client.getPrompt({
      name: prompt.name,
      arguments: { goal: "A post", brand_voice_id: "larkspur", execution_id, limit: "2" },
    });
    expect(messages[0].content.text).toMatch(/<reference-/);
  }
  const { completion } = await client.complete({
    ref: { type: "ref/prompt", name: "brand-brief" },
    argument: { name: "brand_voice_id", value: "la" },
  });
  expect(completion.values).toEqual(["larkspur"]);
});

test("the specified quick start works as plain curl", async () => {
  const curl = async (body, ...more) => {
    const args = [
      "-q",
      "-si",
      "--noproxy",
      "*",
      `${server.url}/api/v1/mcp`,
      "-H",
      `Authorization: Bearer ${server.owner.key}`,
      "-H",
      "Content-Type: application/json",
      ...more,
    ];
    const [head, json] = (
      await promisify(execFile)("curl", [...args, "-d", JSON.stringify({ jsonrpc: "2.0", id: 1, ...body })])
    ).stdout.split("\r\n\r\n");
    return { head, ...JSON.parse(json).result };
  };
  const hello = await curl({
    method: "initialize",
    params: { protocolVersion: "2025-11-25", capabilities: {}, clientInfo: { name: "my-client", version: "1.0.0" } },
  });
  expect(hello).toMatchObject({
    protocolVersion: "2025-11-25",
    _meta: { permissions: { scopes: ["mcp:full"], tools_access: true } },
  });
  const session = ["-H", /mcp-session-id: \S+/i.exec(hello.head)[0]];
  const page = await curl({ method: "tools/list", params: {} }, ...session);
  expect([page.tools.length, page.nextCursor]).toEqual([10, "djE6MTA="]);
  expect((await curl({ method: "tools/list", params: { cursor: page.nextCursor } }, ...session)).tools[0].name).toBe(
    "get_brand_voice",
  );
  expect(
    (
      await curl(
        { method: "tools/call", params: { name: "list_capabilities", arguments: { category: "generation" } } },
        ...session,
      )
    ).structuredContent.items[0].slug,
  ).toBe("generate_text");
});

test("the whole tool list is under 8,000 tokens, and each tool is annotated", async () => {
  const { tools } = (await server.owner.rpc("tools/list")).body.result;
  expect(countTokens(JSON.stringify(tools))).toBeLessThan(8000);
  expect(tools.slice(0, 13).filter(({ annotations }) => annotations.readOnlyHint)).toHaveLength(10);
  for (const tool of tools)
    expect(tool).toMatchObject({
      inputSchema: { type: "object" },
      outputSchema: { type: "object" },
      annotations: { destructiveHint: false },
    });
});

describe("transport", () => {
  const ping = (id) => ({ jsonrpc: "2.0", id, method: "ping" });

  test("a batch is answered entry by entry, within its limits", async () => {
    expect(await server.owner.post("/mcp", [ping(1)])).toEqual([{ jsonrpc: "2.0", id: 1, result: {} }]);
    expect(
      await server.owner.post("/mcp", [ping(1), { id: 2 }, { jsonrpc: "2.0", method: "notifications/initialized" }]),
    ).toMatchObject([{ id: 1 }, { id: 2, error: { code: -32600 } }]);
    expect((await server.owner.send("POST", "/mcp", Array(101).fill(ping(1)))).status).toBe(413);
    expect((await server.owner.send("POST", "/mcp", " ".repeat(4 * 1024 * 1024 + 1))).status).toBe(413);
  });

  test("a foreign Origin is refused", async () => {
    expect((await server.owner.rpc("ping", {}, { origin: "https://elsewhere.example" })).status).toBe(403);
  });

  test("a POST that accepts events gets progress, then its result", async () => {
    bedrock.answer(() => new Promise((resolve) => setTimeout(resolve, 300, "We serve 2,400 farms.")));
    const params = {
      name: "execute_capability",
      arguments: { slug: "generate_text", settings: { prompt: "Go." }, wait_seconds: 20 },
      _meta: { progressToken: "p" },
    };
    const messages = dataOf(
      (await (await server.workspace()).rpc("tools/call", params, { accept: "text/event-stream" })).text,
    );
    expect(messages[0]).toMatchObject({
      method: "notifications/progress",
      params: { progressToken: "p", progress: 1 },
    });
    expect(messages.at(-1).result.structuredContent.status).toBe("completed");
  });
});

describe("notifications", () => {
  const open = async (caller, headers) => collect(await caller.fetch("GET", "/mcp", undefined, headers));

  test("reach only callers who may see the list, and stop with the credential", async () => {
    const [team, other] = [await server.workspace(), await server.workspace()];
    const writer = await team.keyWith(["MANAGE_CONTENT"]);
    const uninterested = [
      await team.keyWith(["VIEW_COMPANIES"]),
      await team.keyWith(["MANAGE_CONTENT"], { scopes: ["mcp:tools"] }),
      other,
    ];
    const [stream, ...quiet] = await Promise.all([writer, ...uninterested].map((caller) => open(caller)));
    await team.save("Hello.");
    await eventually(() => stream.text.includes("notifications/resources/list_changed"));
    await team.ok("DELETE", `/api/v1/keys/${writer.id}`);
    await eventually(() => !stream.isOpen);
    expect(stream.error).toBeUndefined();
    expect(quiet.map(({ text, isOpen }) => [dataOf(text).length, isOpen])).toEqual(Array(3).fill([0, true]));
    await Promise.all(quiet.map(({ close }) => close()));
  });

  test("a session's new stream replaces its old one", async () => {
    const hello = await server.owner.rpc("initialize", {
      protocolVersion: "2025-03-26",
      capabilities: {},
      clientInfo: { name: "t", version: "1" },
    });
    const session = { "mcp-session-id": hello.headers.get("mcp-session-id") };
    const [first, second] = [await open(server.owner, session), await open(server.owner, session)];
    await eventually(() => !first.isOpen && second.text.startsWith("event: endpoint"));
    await server.owner.ok("DELETE", "/mcp", undefined, session);
    await eventually(() => !second.isOpen);
  });

  test("a 2026-07-28 client hears them through a subscription", async () => {
    const team = await server.workspace();
    const client = await team.mcp(MODERN);
    onTestFinished(() => client.close());
    let heard = 0;
    client.setNotificationHandler("notifications/resources/list_changed", () => heard++);
    await client.listen({ resourcesListChanged: true });
    await team.save("Hello.");
    await eventually(() => heard > 0);
  });
});
