import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";

/** One credential's view of the API. */
export class Caller {
  constructor(url, key, slug) {
    Object.assign(this, { url, key, slug });
  }

  fetch(method, path, body, headers = {}) {
    const isRaw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    return fetch(this.url + path, {
      method,
      body: isRaw ? body : JSON.stringify(body),
      headers: {
        ...(this.key && { authorization: `Bearer ${this.key}` }),
        "content-type": "application/json",
        ...headers,
      },
    });
  }

  async send(method, path, body, headers) {
    const response = await this.fetch(method, path, body, headers);
    const text = await response.text();
    const isJson = /json/.test(response.headers.get("content-type") ?? "");
    return { status: response.status, headers: response.headers, text, body: isJson ? JSON.parse(text) : undefined };
  }

  async ok(method, path, body, headers) {
    const reply = await this.send(method, path, body, headers);
    if (reply.status >= 300) throw new Error(`${method} ${path} answered ${reply.status}: ${reply.text}`);
    return reply.body;
  }

  get(path) {
    return this.ok("GET", path);
  }

  post(path, body = {}) {
    return this.ok("POST", path, body);
  }

  async keyWith(team_capabilities, more = {}) {
    const { id, key } = await this.post("/api/v1/keys", { name: "test", team_capabilities, ...more });
    return Object.assign(new Caller(this.url, key, this.slug), { id });
  }

  save(text, more = {}) {
    return this.post("/api/v1/content", { title: "A draft", text, brand_voice_id: "larkspur", ...more });
  }

  /** Runs a capability to its end, and gives the execution with what it made. */
  async run(slug, settings, more = {}) {
    const { execution_id } = await this.post("/api/v1/executions", { slug, settings, wait_seconds: 30, ...more });
    const path = `/api/v1/executions/${execution_id}`;
    return { ...(await this.get(path)), assets: (await this.get(`${path}/assets`)).items };
  }

  /** Asks for approval, and has a new key give it. */
  async approve(id, request = {}) {
    const approval = await this.post(`/api/v1/content/${id}/approval-requests`, request);
    return (await this.keyWith(["APPROVE_CONTENT", "MANAGE_COMPANIES"])).post(
      `/api/v1/approvals/${approval.id}/decision`,
      { decision: "approved" },
    );
  }

  policy(name, definition, more = {}) {
    return this.ok("PUT", `/api/v1/policies/${name}`, { definition: String(definition), ...more });
  }

  /** A tool's text, or its error's code or status. */
  async use(name, args = {}, _meta = undefined) {
    const { result, error } = (await this.rpc("tools/call", { name, arguments: args, _meta })).body;
    if (error) return error.code;
    const { text } = result.content[0];
    return result.isError && text.startsWith("{") ? (JSON.parse(text).code ?? JSON.parse(text).status) : text;
  }

  async actions(query = "") {
    return (await this.get(`/api/v1/audit?limit=200&${query}`)).items.map((entry) => entry.action).reverse();
  }

  rpc(method, params, headers, path = "/mcp") {
    return this.send("POST", path, { jsonrpc: "2.0", id: 1, method, params }, headers);
  }

  /** The official MCP client, connected. */
  async mcp(options = {}, path = "/mcp") {
    const client = new Client({ name: "test", version: "1.0.0" }, options);
    const requestInit = { headers: { authorization: `Bearer ${this.key}` } };
    await client.connect(new StreamableHTTPClientTransport(new URL(path, this.url), { requestInit }));
    return client;
  }
}

/** A tool's structured result, or its parsed error. */
export async function callTool(client, name, args = {}) {
  const result = await client.callTool({ name, arguments: args });
  return result.isError ? { error: JSON.parse(result.content[0].text) } : result.structuredContent;
}

/** Polls until `read` gives something truthy. */
export async function eventually(read, timeoutMs = 20_000) {
  const deadline = Date.now() + timeoutMs;
  // Asking often takes the processor from the work that is awaited.
  for (let pause = 30; ; pause = Math.min(pause * 1.6, 300)) {
    const value = await read();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Still not true: ${read}`);
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
