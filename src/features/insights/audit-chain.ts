import { createHmac } from "node:crypto";
import { z } from "zod";
import { IdRow } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { daysFromNow } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, readCursor, writeCursor } from "../../platform/paging.ts";
import { keyFor } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";

const Row = z.object({
  seq: z.int(),
  workspace_id: z.string(),
  at: z.string(),
  action: z.string(),
  actor_id: z.string(),
  actor_name: z.string(),
  subject: z.string(),
  detail: z.string(),
  request_id: z.string(),
  hash: z.string().nullable(),
});
type Row = z.infer<typeof Row>;

const ChainLink = z.object({ seq: z.int(), hash: z.string() });
type ChainLink = z.infer<typeof ChainLink>;

const START: ChainLink = { seq: 0, hash: "" };
const ROWS_AT_ONCE = 2000;
const DAYS_IN_D1 = 365;

/** Keyed, so that someone who can write the database cannot forge it. */
function linkOf(key: Uint8Array, before: ChainLink, row: Row): ChainLink {
  const fields = [
    before.hash,
    row.seq,
    row.workspace_id,
    row.at,
    row.action,
    row.actor_id,
    row.actor_name,
    row.subject,
    row.detail,
    row.request_id,
  ];
  return { seq: row.seq, hash: createHmac("sha256", key).update(JSON.stringify(fields)).digest("hex") };
}

/** The chain's end is outside the database, so that cutting off its last rows shows too. */
async function endOf(env: Env, workspaceId: string): Promise<ChainLink & { etag?: string }> {
  const object = await env.FILES.get(`audit/${workspaceId}/end`);
  return object ? { ...ChainLink.parse(await object.json()), etag: object.etag } : START;
}

function rowsAfter(env: Env, workspaceId: string, seq: number): Promise<Row[]> {
  return sql`SELECT * FROM audit_log WHERE workspace_id = ${workspaceId} AND seq > ${seq} ORDER BY seq LIMIT ${ROWS_AT_ONCE}`
    .as(Row)
    .all(env);
}

async function sealWorkspace(env: Env, workspaceId: string): Promise<void> {
  const [key, { etag, ...end }] = await Promise.all([keyFor(env, "audit"), endOf(env, workspaceId)]);
  const links: ChainLink[] = [];
  for (const row of await rowsAfter(env, workspaceId, end.seq)) links.push(linkOf(key, links.at(-1) ?? end, row));
  if (links.length === 0) return;
  await sql`UPDATE audit_log SET hash = link.value ->> 'hash' FROM json_each(${JSON.stringify(links)}) link WHERE seq = link.value ->> 'seq' AND hash IS NULL`.run(
    env,
  );
  await env.FILES.put(`audit/${workspaceId}/end`, JSON.stringify(links.at(-1)), {
    onlyIf: etag ? { etagMatches: etag } : { etagDoesNotMatch: "*" },
  });
}

/** Rows are chained after they commit, since a batch cannot read the row before its own. */
export async function sealAudit(env: Env): Promise<void> {
  for (const { workspace_id } of await sql`SELECT DISTINCT workspace_id FROM audit_log WHERE hash IS NULL LIMIT 200`
    .as(Row.pick({ workspace_id: true }))
    .all(env))
    await sealWorkspace(env, workspace_id);
}

const archiveKey = (workspaceId: string, lastSeq: number): string =>
  `audit/${workspaceId}/rows/${String(lastSeq).padStart(16, "0")}`;

export async function archiveAudit(env: Env, before = daysFromNow(-DAYS_IN_D1)): Promise<void> {
  const oldest = sql`SELECT at FROM audit_log WHERE workspace_id = w.id ORDER BY seq LIMIT 1`;
  for (const { id } of await sql`SELECT id FROM workspaces w WHERE (${oldest}) < ${before} LIMIT 200`
    .as(IdRow)
    .all(env)) {
    const [rows, end] = await Promise.all([rowsAfter(env, id, 0), endOf(env, id)]);
    const last = rows.findLast(({ at, seq }) => at < before && seq <= end.seq)?.seq;
    if (!last) continue;
    await env.FILES.put(archiveKey(id, last), JSON.stringify(rows.filter(({ seq }) => seq <= last)));
    await sql`DELETE FROM audit_log WHERE workspace_id = ${id} AND seq <= ${last}`.run(env);
  }
}

async function nextRows(env: Env, workspaceId: string, seq: number): Promise<Row[]> {
  const {
    objects: [archived],
  } = await env.FILES.list({
    prefix: `audit/${workspaceId}/rows/`,
    startAfter: archiveKey(workspaceId, seq),
    limit: 1,
  });
  const file = archived && (await env.FILES.get(archived.key));
  if (!file) return rowsAfter(env, workspaceId, seq);
  return z
    .array(Row)
    .parse(await file.json())
    .filter((row) => row.seq > seq);
}

export const verifyAudit = defineOperation({
  name: "verify_audit",
  description:
    "Check that no row of the audit log, archived or not, was changed, added or removed. Follow next_cursor to the end.",
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/audit/verification" },
  input: z.strictObject({ cursor: pageInput.cursor }),
  output: z.object({
    ok: z.boolean(),
    rows: z.int(),
    problem: z.string().optional(),
    next_cursor: z.string().nullable(),
  }),
  async handler({ cursor }, { env, principal: { workspaceId } }) {
    const [seq, hash = ""] = readCursor(cursor)?.split(" ") ?? [];
    await sealWorkspace(env, workspaceId);
    const [key, end] = await Promise.all([keyFor(env, "audit"), endOf(env, workspaceId)]);
    let at: ChainLink = { seq: Number(seq) || 0, hash };
    const rows = (await nextRows(env, workspaceId, at.seq)).filter((row) => row.seq <= end.seq);
    const broken = (problem: string): { ok: boolean; rows: number; problem: string; next_cursor: null } => ({
      ok: false,
      rows: rows.length,
      problem,
      next_cursor: null,
    });
    for (const row of rows) {
      at = linkOf(key, at, row);
      if (at.hash !== row.hash) return broken(`Row ${row.seq} was changed or added, or a row before it was removed.`);
    }
    if (at.hash !== end.hash && rows.length === 0) return broken(`Rows after ${at.seq} were removed.`);
    return {
      ok: true,
      rows: rows.length,
      next_cursor: at.hash === end.hash ? null : writeCursor(`${at.seq} ${at.hash}`),
    };
  },
});
