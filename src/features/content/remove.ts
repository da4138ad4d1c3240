import { z } from "zod";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { AppError } from "../../platform/errors.ts";
import { Deleted, Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { sql } from "../../platform/sql.ts";
import { getItem, isUnchanged } from "./items.ts";
import { requireKindAllows } from "./kinds.ts";

export const deleteContent = defineOperation({
  name: "delete_content",
  description: "Delete an item that was never published, with its revisions and history.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "DELETE", path: "/api/v1/content/:id" },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    const item = await getItem(ctx, id);
    requireKindAllows(item, "delete");
    const wentOut = sql`EXISTS (SELECT 1 FROM content_events WHERE content_id = ${id} AND (action IN ('published', 'scheduled') OR (action = 'moved' AND note = 'published')))`;
    if (await wentOut.isTrue(ctx.env))
      throw new AppError("conflict", "This item was published or scheduled, so its record is kept.");
    await commit(ctx, {
      writes: [sql`DELETE FROM content WHERE ${isUnchanged(item)} AND NOT ${wentOut}`, MUST_HAVE_CHANGED],
      audit: { action: "content.deleted", subject: id },
      topics: ["content"],
    });
    return { id, deleted: true as const };
  },
});
