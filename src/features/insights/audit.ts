import { z } from "zod";
import { JsonObject, jsonColumn } from "../../platform/columns.ts";
import { Id, Moment } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { holds } from "../../platform/permissions.ts";
import { sql, when } from "../../platform/sql.ts";
import { WITHHELD_NOTE } from "../screening/notes.ts";

const Entry = z.object({
  id: z.string(),
  at: z.string(),
  action: z.string(),
  actor_id: z.string(),
  actor_name: z.string(),
  subject: z.string(),
  detail: z.record(z.string(), z.unknown()),
  request_id: z.string(),
});
const Row = Entry.omit({ id: true }).extend({ seq: z.int(), detail: jsonColumn(JsonObject) });

/** An override's reason is someone's own words, which may be about an internal item or a private fact. */
function withoutWrittenReason({ action, detail }: z.infer<typeof Row>): Record<string, unknown> {
  return action === "content.overridden" ? { ...detail, reason: WITHHELD_NOTE } : detail;
}

export const listAudit = defineOperation({
  name: "list_audit",
  description: "Read the audit log, newest first.",
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/audit" },
  input: z.strictObject({
    action: z.string().max(80).optional().describe('An action such as "content.moved", or a kind such as "content".'),
    actor_id: Id.optional(),
    subject: Id.optional(),
    since: Moment.optional(),
    until: Moment.optional(),
    ...pageInput,
  }),
  output: pageOf(Entry),
  async handler({ action, actor_id, subject, since, until, limit, cursor }, { env, principal }) {
    const readsPrivate = holds(principal, "MANAGE_COMPANIES");
    const byAction = action?.includes(".") ? sql`AND action = ${action}` : sql`AND instr(action, ${`${action}.`}) = 1`;
    const rows = await sql`
      SELECT * FROM audit_log WHERE workspace_id = ${principal.workspaceId} ${when(action, byAction)}
      ${when(actor_id, sql`AND actor_id = ${actor_id}`)} ${when(subject, sql`AND subject = ${subject}`)}
      ${when(since, sql`AND at >= ${since}`)} ${when(until, sql`AND at < ${until}`)}
      ${when(cursor, sql`AND seq < ${Number(readCursor(cursor)) || 0}`)} ORDER BY seq DESC LIMIT ${limit + 1}`
      .as(Row)
      .all(env);
    return toPage(
      rows,
      limit,
      (row) => row.seq,
      (row) => ({ ...row, id: String(row.seq), detail: readsPrivate ? row.detail : withoutWrittenReason(row) }),
    );
  },
});
