import { randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { Server as LegacyServer } from "@modelcontextprotocol/sdk/server/index.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { createMcpHandler, Server } from "@modelcontextprotocol/server";
import { listen } from "./loopback.js";

const tool = (name, description, properties, required = [], more = {}) => ({
  name,
  description,
  inputSchema: { type: "object", properties, required },
  ...more,
});
const TOOLS = [
  tool("get_order", "Look up an order.", { order_id: { type: "string", pattern: "^(\\w+-?)+$" } }, ["order_id"]),
  tool(
    "refund",
    "Give money back.",
    {
      amount: { type: "integer" },
      rate: { type: "number" },
      cap: { type: ["integer", "null"] },
      extra: { type: "object" },
    },
    ["amount"],
  ),
  tool("export_orders", "Export everything.", {}),
  tool("count", "Count orders.", {}, [], {
    outputSchema: { type: "object", properties: { total: { type: "integer" } }, required: ["total"] },
  }),
];
const INFO = [{ name: "orders", version: "1.0.0" }, { capabilities: { tools: {} } }];

/** An MCP server built on the official SDK: 1.x with sessions for "legacy", and 2.x for "modern". */
export async function startUpstream(era) {
  const sessions = new Map();
  const upstream = {
    restart: () => sessions.clear(),
    reset: () => Object.assign(upstream, { tools: structuredClone(TOOLS), calls: [], isDown: false, reply: undefined }),
  };
  upstream.reset();
  const serve = (server, [list, call]) => {
    server.setRequestHandler(list, () => ({ tools: upstream.tools }));
    server.setRequestHandler(call, ({ params }) => {
      upstream.calls.push(params);
      return upstream.reply ?? { content: [{ type: "text", text: `did ${params.name}` }] };
    });
    return server;
  };
  const modern = createMcpHandler(() => serve(new Server(...INFO), ["tools/list", "tools/call"]), { legacy: "reject" });
  const server = await listen(async (request, response) => {
    upstream.headers = request.headers;
    if (upstream.isDown) return response.destroy();
    const body = request.body.length > 0 ? request.body : undefined;
    if (era === "modern") {
      const reply = await modern.fetch(
        new Request(server.url + request.url, { method: request.method, headers: request.headers, body }),
      );
      response.writeHead(reply.status, Object.fromEntries(reply.headers));
      return reply.body ? Readable.fromWeb(reply.body).pipe(response) : response.end();
    }
    const id = request.headers["mcp-session-id"];
    if (id && !sessions.has(id)) return response.writeHead(404).end();
    const transport =
      sessions.get(id) ??
      new StreamableHTTPServerTransport({
        sessionIdGenerator: randomUUID,
        onsessioninitialized: (made) => sessions.set(made, transport),
      });
    if (!id) await serve(new LegacyServer(...INFO), [ListToolsRequestSchema, CallToolRequestSchema]).connect(transport);
    await transport.handleRequest(request, response, body && JSON.parse(body));
  });
  return Object.assign(upstream, server);
}

/** An OpenAPI document of this many operations, with shared and recursive schemas as real ones have. */
export function largeDocument(operations, url) {
  const nouns = ["invoice", "ticket", "parcel", "contact", "meter"];
  const fields = Object.fromEntries(
    Array.from({ length: 12 }, (_, index) => [
      `field${index}`,
      { type: "string", description: "A field of the record." },
    ]),
  );
  const paths = Array.from({ length: operations }, (_, index) => [
    `/${nouns[index % 5]}s${index}/{id}`,
    {
      post: {
        operationId: `update_${nouns[index % 5]}_${index}`,
        summary: index === 321 ? "Reroute a shipment to another warehouse" : `Update a ${nouns[index % 5]}`,
        parameters: [{ $ref: "#/components/parameters/Id" }],
        requestBody: { content: { "application/json": { schema: { $ref: "#/components/schemas/Record" } } } },
      },
    },
  ]);
  const Record = { type: "object", properties: { ...fields, parent: { $ref: "#/components/schemas/Record" } } };
  return {
    openapi: "3.1.0",
    servers: [{ url }],
    paths: Object.fromEntries(paths),
    components: {
      schemas: { Record },
      parameters: { Id: { name: "id", in: "path", required: true, schema: { type: "string" } } },
    },
  };
}
