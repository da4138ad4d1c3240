import { z } from "zod";
import { isContentWord, stemOf, wordsOf } from "../../checks/text/words.ts";
import { findModel } from "../../models/configured.ts";
import { jsonColumn } from "../../platform/columns.ts";
import { commit } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { Id } from "../../platform/fields.ts";
import { daysFromNow } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { isOlderThan, type Retention } from "../../platform/retention.ts";
import { readTogether, type Sql, sql, when } from "../../platform/sql.ts";
import { identityOf } from "../access/identity.ts";

const MEMORY_DAYS = 90;
const TURNS = 10;
const RECALLED = 3;
const CANDIDATES = 200;
const LONG_TERM = ["fact", "preference", "summary"] as const;

const Memory = z.object({
  id: z.string(),
  kind: z.enum(["turn", ...LONG_TERM]),
  agent_id: z.string(),
  session_id: z.string(),
  text: z.string(),
  reply: z.string().nullable(),
  created_at: z.string(),
});
export const MemoryRow = Memory.extend({ person: z.string(), embedding: jsonColumn(z.array(z.number()).nullable()) });
type MemoryRow = z.infer<typeof MemoryRow>;

/** Whose memory it is comes from the credential, and from nothing that a caller can write. */
function mine({ principal }: Context): Sql {
  return sql`workspace_id = ${principal.workspaceId} AND person = ${identityOf(principal).id} AND created_at > ${daysFromNow(-MEMORY_DAYS)}`;
}

export async function recentTurns(ctx: Context, agentId: string, sessionId: string): Promise<MemoryRow[]> {
  return (
    await sql`SELECT * FROM memories WHERE ${mine(ctx)} AND session_id = ${sessionId} AND agent_id = ${agentId} AND +kind = 'turn' ORDER BY id DESC LIMIT ${TURNS}`
      .as(MemoryRow)
      .all(ctx.env)
  ).reverse();
}

/** Recall falls back to words if there is no embedding model, or it fails. */
export async function embeddingOf(env: Env, text: string): Promise<number[] | undefined> {
  return findModel(env)
    ?.embed?.(text.slice(0, 8000))
    .catch(() => undefined);
}

function cosine(a: readonly number[], b: readonly number[]): number {
  return a.length === b.length
    ? a.reduce((sum, value, index) => sum + value * (b[index] ?? 0), 0) / (Math.hypot(...a) * Math.hypot(...b) || 1)
    : 0;
}

const stemsOf = (text: string): Set<string> =>
  new Set(
    wordsOf(text)
      .filter(isContentWord)
      .map(({ form }) => stemOf(form)),
  );

/** The three facts, preferences and summaries that best match a prompt. Among equals the newest wins. */
export async function recall(ctx: Context, prompt: string): Promise<MemoryRow[]> {
  const [kinds, vector] = await Promise.all([
    readTogether(
      ctx.env,
      ...LONG_TERM.map((kind) =>
        sql`SELECT * FROM memories WHERE ${mine(ctx)} AND kind = ${kind} ORDER BY id DESC LIMIT ${CANDIDATES}`.as(
          MemoryRow,
        ),
      ),
    ),
    embeddingOf(ctx.env, prompt),
  ]);
  const wanted = stemsOf(prompt);
  const scoreOf = ({ text, embedding }: MemoryRow): number => {
    const words = stemsOf(text);
    const shared =
      [...words].filter((word) => wanted.has(word)).length / Math.sqrt((words.size || 1) * (wanted.size || 1));
    return shared + (vector && embedding ? cosine(vector, embedding) : 0);
  };
  return kinds.flatMap((rows) =>
    rows
      .map((row) => ({ ...row, score: scoreOf(row) }))
      .sort((a, b) => b.score - a.score)
      .slice(0, RECALLED),
  );
}

export const listMemories = defineOperation({
  name: "list_memories",
  description: "List what agents remember of you, newest first. Nobody else can.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/memory" },
  input: z.strictObject({ session_id: Id.optional(), ...pageInput }),
  output: pageOf(Memory),
  async handler({ session_id, limit, cursor }, ctx) {
    const rows = await sql`
      SELECT * FROM memories WHERE ${mine(ctx)} ${when(session_id, sql`AND session_id = ${session_id}`)} ${when(cursor, sql`AND id < ${readCursor(cursor)}`)}
      ORDER BY id DESC LIMIT ${limit + 1}`
      .as(Memory)
      .all(ctx.env);
    return toPage(rows, limit, (row) => row.id);
  },
});

export const eraseMemories = defineOperation({
  name: "erase_memories",
  description: "Erase all that agents remember of you, or with id one thing.",
  effect: "write",
  needs: [],
  route: { method: "DELETE", path: "/api/v1/memory" },
  input: z.strictObject({ id: Id.optional() }),
  output: z.object({ erased: z.literal(true) }),
  async handler({ id }, ctx) {
    const person = identityOf(ctx.principal).id;
    const writes = [
      sql`DELETE FROM memories WHERE workspace_id = ${ctx.principal.workspaceId} AND person = ${person} ${when(id, sql`AND id = ${id}`)}`,
    ];
    await commit(ctx, { writes, audit: { action: "memory.erased", subject: id ?? person } });
    return { erased: true as const };
  },
});

export const memoryRetention: Retention = () => [sql`DELETE FROM memories WHERE ${isOlderThan("mry", MEMORY_DAYS)}`];
