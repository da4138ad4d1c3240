import { z } from "zod";
import { formatOf } from "../../formats/reading/format.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { holds } from "../../platform/permissions.ts";
import { teamNoteFilter } from "../screening/notes.ts";
import { Check } from "./check-shape.ts";
import { Format } from "./checking.ts";
import { Card, getItem } from "./items.ts";
import { checkItem } from "./kinds.ts";
import { countsOf } from "./verdicts.ts";

export const READS_CONTENT = ["MANAGE_CONTENT", "APPROVE_CONTENT"] as const;

export const getContent = defineOperation({
  name: "get_content",
  description: "Read an item's current text, with a fresh check against the brief as it is now.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: "/api/v1/content/:id" },
  tool: { title: "Read a content item" },
  input: z.strictObject({ id: Id }),
  output: Card.extend({
    text: z.string(),
    format: Format,
    author: z.string(),
    sources: z.array(z.string()),
    source_ids: z.array(z.string()),
    check: Check,
    override: z.object({ reason: z.string(), by: z.string(), at: z.string() }).nullable(),
    execution_id: z.string().nullable(),
    created_at: z.string(),
  }),
  async handler({ id }, ctx) {
    const item = await getItem(ctx, id);
    const check = await checkItem(ctx.env, item, { nameLeakOrigins: holds(ctx.principal, "MANAGE_COMPANIES") });
    const override = item.override && {
      ...item.override,
      reason: await (await teamNoteFilter(ctx, item.brand_voice_id))(item.override.reason),
    };
    return { ...item, ...countsOf(check), override, format: item.format ?? formatOf(item.text), check };
  },
});
