import { z } from "zod";
import { invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { readTogether, sql, when } from "../../platform/sql.ts";
import { ContentType } from "./checking.ts";
import { Card, STATUSES, Status, visibleTo } from "./items.ts";

const Column = pageOf(Card).extend({ total: z.int() });

export const getKanban = defineOperation({
  name: "get_kanban",
  description: "Read the board's four columns, latest change first. To page through one column, pass its next_cursor.",
  effect: "read",
  needs: ["MANAGE_CONTENT"],
  route: { method: "GET", path: "/api/v1/kanban" },
  tool: { title: "Read the board" },
  input: z.strictObject({
    status: Status.optional().describe("List items for this column only."),
    brand_voice_id: Id.optional(),
    content_type: ContentType.optional().describe("Only items of this type."),
    limit: pageInput.limit.default(20),
    cursor: pageInput.cursor,
  }),
  output: z.object({ columns: z.record(Status, Column) }),
  async handler({ status, brand_voice_id, content_type, limit, cursor }, { env, principal }) {
    const [only = status, updatedAt, lastId] = readCursor(cursor)?.split(" ") ?? [];
    if (cursor && (!lastId || (status && only !== status)))
      throw invalidField("cursor", "This cursor is not from that column.");
    const filter = sql`workspace_id = ${principal.workspaceId} ${visibleTo(principal)}
      ${when(brand_voice_id, sql`AND brand_voice_id = ${brand_voice_id}`)} ${when(content_type, sql`AND content_type = ${content_type}`)}`;
    const [totals, ...pages] = await readTogether(
      env,
      sql`SELECT status, sum(total) AS total FROM content_totals WHERE ${filter} GROUP BY status`.as(
        z.object({ status: Status, total: z.int() }),
      ),
      ...STATUSES.map((column) =>
        sql`
          SELECT * FROM content WHERE ${filter} AND status = ${column} ${when(cursor, sql`AND (updated_at, id) < (${updatedAt}, ${lastId})`)}
          ORDER BY updated_at DESC, id DESC LIMIT ${only && only !== column ? 0 : limit + 1}`.as(Card),
      ),
    );
    const columns = STATUSES.map((column, index) => {
      const page = toPage(pages[index] ?? [], limit, (card) => `${column} ${card.updated_at} ${card.id}`);
      return [column, { total: totals.find((row) => row.status === column)?.total ?? 0, ...page }];
    });
    return { columns: Object.fromEntries(columns) as Record<Status, z.infer<typeof Column>> };
  },
});
