import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { listen, sendJson } from "../test/support/loopback.js";
import { startServer } from "../test/support/start.js";
import { largeDocument, startUpstream } from "../test/support/upstream.js";
import { ms, report, timeEach } from "./measure.js";

async function succeeding(calling) {
  const { isError, content } = await calling;
  if (isError) throw new Error(content[0].text);
}

async function policed(server, target, policy) {
  const team = await server.workspace();
  await team.ok("PUT", "/api/v1/targets/t", target);
  await team.policy("main", policy);
  return team.mcp();
}

let orders = 0;

export default async function gateway() {
  const [upstream, api] = [
    await startUpstream("legacy"),
    await listen((_, response) => sendJson(response, 200, { ok: true })),
  ];
  const server = await startServer({ OUTBOUND_ALLOW: `${upstream.host},${api.host}` });
  const direct = new Client({ name: "bench", version: "1.0.0" });
  const clients = [direct];
  try {
    await direct.connect(new StreamableHTTPClientTransport(new URL(upstream.url)));
    const condition =
      'permit (principal, action == AgentCore::Action::"t___get_order", resource) when { context.input.order_id like "ORD-*" };';
    // A tool that is not marked read-only is recorded before it is called.
    for (const [kind, readOnlyHint] of [
      ["that reads", true],
      ["that may write", false],
    ]) {
      upstream.tools[0].annotations = { readOnlyHint };
      const client = await policed(server, { type: "mcp", url: upstream.url }, condition);
      clients.push(client);
      const order = (caller, name) => () =>
        succeeding(caller.callTool({ name, arguments: { order_id: `ORD-${++orders}` } }));
      const [plain, through] = await timeEach([order(direct, "get_order"), order(client, "t___get_order")], {
        rounds: 300,
        warmUp: 200,
      });
      report(
        `A policed call ${kind}: time against a direct one`,
        through / plain,
        "at most 4",
        `${ms(through)} against ${ms(plain)}`,
      );
    }
    for (const size of [5, 500])
      clients.push(
        await policed(
          server,
          { type: "openapi", spec: largeDocument(size, api.url) },
          "permit (principal, action, resource);",
        ),
      );
    const [few, many] = await timeEach(
      clients
        .slice(-2)
        .map((client) => () => succeeding(client.callTool({ name: "t___update_invoice_0", arguments: { id: "1" } }))),
      { rounds: 200, warmUp: 50 },
    );
    report(
      "An OpenAPI call: time with 500 operations against 5",
      many / few,
      "about 1",
      `${ms(many)} against ${ms(few)}`,
    );
  } finally {
    await Promise.all(clients.map((client) => client.close()));
    await Promise.all([server.stop(), upstream.close(), api.close()]);
  }
}
