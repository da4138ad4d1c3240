import { DurableObject } from "cloudflare:workers";
import type { Env } from "./env.ts";
import { DAY_MS } from "./ids.ts";

/** What kind of record changed. Listeners read the records again with their own rights. */
export type Topic = "access" | "documents" | "content" | "executions" | "agents" | "tools" | "settings" | "sessions";

/** Some clients never start a new session after a 404, so an idle one is kept for long. */
const SESSION_IDLE_MS = 180 * DAY_MS;
const SESSIONS_PER_CREDENTIAL = 5000;

/** One per workspace: it keeps MCP sessions and passes changes on. Listeners use WebSockets so that it can hibernate. */
export class Hub extends DurableObject<Env> {
  constructor(state: DurableObjectState, env: Env) {
    super(state, env);
    state.storage.sql.exec(`
      CREATE TABLE IF NOT EXISTS sessions (id TEXT PRIMARY KEY, credential TEXT NOT NULL, seen_at INTEGER NOT NULL);
      CREATE INDEX IF NOT EXISTS sessions_by_credential ON sessions (credential, seen_at);
      CREATE INDEX IF NOT EXISTS sessions_by_age ON sessions (seen_at)`);
  }

  openSession(credential: string): string {
    const { sql } = this.ctx.storage;
    const id = crypto.randomUUID();
    sql.exec("INSERT INTO sessions VALUES (?, ?, ?)", id, credential, Date.now());
    sql.exec("DELETE FROM sessions WHERE seen_at < ?", Date.now() - SESSION_IDLE_MS);
    const surplus = "SELECT id FROM sessions WHERE credential = ? ORDER BY seen_at DESC LIMIT -1 OFFSET ?";
    sql.exec(`DELETE FROM sessions WHERE id IN (${surplus})`, credential, SESSIONS_PER_CREDENTIAL);
    return id;
  }

  hasSession(id: string, credential: string): boolean {
    const { sql } = this.ctx.storage;
    const [session] = sql.exec<{ seen_at: number }>(
      "SELECT seen_at FROM sessions WHERE id = ? AND credential = ?",
      id,
      credential,
    );
    if (session && Date.now() - session.seen_at > DAY_MS)
      sql.exec("UPDATE sessions SET seen_at = ? WHERE id = ?", Date.now(), id);
    return session !== undefined;
  }

  endSession(id: string): void {
    this.ctx.storage.sql.exec("DELETE FROM sessions WHERE id = ?", id);
    this.#hangUp(id);
  }

  publish(topics: Topic[]): void {
    const message = JSON.stringify(topics);
    for (const socket of this.ctx.getWebSockets()) {
      if (socket.readyState === WebSocket.READY_STATE_OPEN) socket.send(message);
    }
  }

  /** Opens a listener. A session's new one replaces its old. */
  override fetch(request: Request): Response {
    const session = new URL(request.url).searchParams.get("session");
    if (session) this.#hangUp(session);
    const { 0: client, 1: server } = new WebSocketPair();
    this.ctx.acceptWebSocket(server, session ? [session] : []);
    return new Response(null, { status: 101, webSocket: client });
  }

  override webSocketClose(socket: WebSocket): void {
    socket.close(1000);
  }

  #hangUp(session: string): void {
    for (const socket of this.ctx.getWebSockets(session)) socket.close(1000);
  }
}

export function hubOf(env: Env, workspaceId: string): DurableObjectStub<Hub> {
  return env.HUB.getByName(workspaceId);
}

/** Connects to a workspace's changes. Each message is a JSON list of topics. */
export async function listenTo(env: Env, workspaceId: string, session = ""): Promise<WebSocket> {
  const url = `https://hub/?${new URLSearchParams({ session })}`;
  const { webSocket } = await hubOf(env, workspaceId).fetch(url, { headers: { Upgrade: "websocket" } });
  if (!webSocket) throw new Error("The hub refused a listener.");
  webSocket.accept();
  return webSocket;
}
