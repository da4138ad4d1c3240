import { readFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { failOnly, instrumented } from "../test/support/instrumented.js";
import { startServer } from "../test/support/start.js";
import { median, report } from "./measure.js";

const CALLERS = 16;
const agent = new Agent({ keepAlive: true });
const CALL = {
  jsonrpc: "2.0",
  id: 1,
  method: "tools/call",
  params: { name: "get_brand_voice", arguments: { id: "larkspur" } },
};

function peer(contents) {
  const [{ text }] = buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    format: "esm",
    conditions: ["workerd"],
    write: false,
  }).outputFiles;
  return new Miniflare(
    convertV4MiniflareOptions({
      modules: true,
      script: text,
      cf: false,
      compatibilityDate: "2026-12-01",
      host: "127.0.0.1",
      port: 0,
    }),
  );
}

function send(url, options, body) {
  return new Promise((resolve, reject) => {
    request(url, { agent, ...options }, (reply) =>
      reply.statusCode === 200 ? reply.resume().on("end", resolve) : reject(new Error(`HTTP ${reply.statusCode}`)),
    )
      .on("error", reject)
      .end(body);
  });
}

/** Median requests a second for each task, over turns of half a second. */
async function rates(tasks) {
  const samples = tasks.map(() => []);
  for (let turn = -2; turn < 5; turn++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      let done = 0;
      await Promise.all(
        Array.from({ length: CALLERS }, async () => {
          for (; performance.now() - start < 500; done++) await task();
        }),
      );
      if (turn >= 0) samples[index].push((done * 1000) / (performance.now() - start));
    }
  }
  return samples.map(median);
}

/** The isolate's heap, from its inspector. */
async function heapOf({ miniflare }) {
  const inspector = await miniflare.getInspectorURL();
  const targets = await (await fetch(`http://${inspector.host}/json`)).json();
  const socket = new WebSocket(targets.find(({ id }) => id.endsWith("briefgate")).webSocketDebuggerUrl, {
    headers: { origin: "http://localhost" },
  });
  socket.onopen = () => socket.send(JSON.stringify({ id: 1, method: "Runtime.getHeapUsage" }));
  const { result } = await new Promise((resolve, reject) => {
    socket.onerror = reject;
    socket.onmessage = ({ data }) => JSON.parse(data).id === 1 && resolve(JSON.parse(data));
  });
  socket.close();
  return result.usedSize;
}

async function roundTrips() {
  const server = await startServer({}, { ...instrumented(), inspectorPort: 0 });
  const team = await server.workspace();
  const { id } = await team.save("Hello.");
  const routes = {
    "a public brief": () => fetch(`${server.url}/b/${team.slug}/larkspur/brief.md`),
    get_brand_voice: () => team.post("/mcp", CALL),
    check_content: () => team.post("/api/v1/check", { text: "Hello.", brand_voice_id: "larkspur" }),
    save_content: () => team.save("Hello."),
    get_content: () => team.get(`/api/v1/content/${id}`),
    get_kanban: () => team.get("/api/v1/kanban"),
  };
  for (const [name, call] of Object.entries(routes)) {
    const counts = [];
    for (let round = 0; round < 9; round++)
      counts.push(
        (
          await failOnly(server)
            .then(call)
            .then(() => failOnly(server))
        ).length,
      );
    report(`D1 round trips, warm: ${name}`, median(counts), "a count", "");
  }
  report("The isolate's heap after those, in MiB", (await heapOf(server)) / 2 ** 20, "well under 128", "");
  await server.stop();
}

export default async function serving() {
  const start = performance.now();
  const server = await startServer();
  const [bundle, startUp] = [readFileSync("dist/worker/index.js"), performance.now() - start];
  const team = await server.workspace();
  const briefUrl = `${server.url}/b/${team.slug}/larkspur/brief.md`;
  const [
    brief,
    { result },
    {
      result: { tools },
    },
  ] = [await (await fetch(briefUrl)).text(), await team.post("/mcp", CALL), (await team.rpc("tools/list")).body];
  const hono = peer(
    `import { Hono } from "hono"; export default new Hono().get("/b/:w/:id/brief.md", (c) => c.body(${JSON.stringify(brief)}, 200, { "content-type": "text/markdown" }));`,
  );
  const sdk = peer(`import { createMcpHandler, McpServer } from "@modelcontextprotocol/server"; import { z } from "zod";
    const inputSchema = z.object({ id: z.string() }), result = ${JSON.stringify(result)};
    const handler = createMcpHandler(() => { const server = new McpServer({ name: "peer", version: "1" });
      for (const name of ${JSON.stringify(tools.map(({ name }) => name))}) server.registerTool(name, { inputSchema }, () => result);
      return server; });
    export default { fetch: (request) => handler.fetch(request) };`);
  try {
    const [ours, bare] = await rates(
      [briefUrl, `${(await hono.ready).origin}/b/a/b/brief.md`].map((url) => () => send(url)),
    );
    report(
      "A public brief: rate against a bare Hono Worker",
      ours / bare,
      "at least 0.7",
      `${Math.round(ours)} against ${Math.round(bare)} a second`,
    );
    const headers = {
      authorization: `Bearer ${team.key}`,
      "content-type": "application/json",
      accept: "application/json, text/event-stream",
    };
    const [guarded, plain] = await rates(
      [server.url, (await sdk.ready).origin].map(
        (origin) => () => send(`${origin}/mcp`, { method: "POST", headers }, JSON.stringify(CALL)),
      ),
    );
    report(
      "get_brand_voice: rate against the SDK's McpServer",
      guarded / plain,
      "at least 1.5",
      `${Math.round(guarded)} against ${Math.round(plain)} a second`,
    );
    report(
      "The bundle's JavaScript, in MiB",
      bundle.length / 2 ** 20,
      "a size",
      `${(gzipSync(bundle).length / 2 ** 20).toFixed(2)} gzipped; start with migrations ${Math.round(startUp)} ms`,
    );
  } finally {
    agent.destroy();
    await Promise.all([server.stop(), hono.dispose(), sdk.dispose()]);
  }
  await roundTrips();
}
