import { z } from "zod";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Id, Moment } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { sql, when } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import { readFile } from "../documents/store.ts";
import { AssetRecord, checkedAssetsOf } from "./assets.ts";
import { creditsUsed } from "./credits.ts";
import {
  Execution,
  ExecutionRow,
  ExecutionStatus,
  ExecutionSummary,
  IS_OPEN,
  isFinished,
  PRIORITIES,
  readExecution,
  visibleExecutions,
} from "./records.ts";

export const READS_EXECUTIONS = ["MANAGE_CONTENT", "VIEW_ANALYTICS"] as const;

export const listExecutions = defineOperation({
  name: "list_executions",
  description: "List runs of capabilities, newest first.",
  effect: "read",
  needs: READS_EXECUTIONS,
  route: { method: "GET", path: "/api/v1/executions" },
  tool: { title: "List executions" },
  input: z.strictObject({
    status: ExecutionStatus.optional(),
    agent_id: Id.optional(),
    priority: z.enum(PRIORITIES).optional(),
    since: Moment.optional().describe("ISO date or time."),
    until: Moment.optional(),
    limit: pageInput.limit.default(20),
    cursor: pageInput.cursor,
  }),
  output: pageOf(ExecutionSummary),
  async handler({ status, agent_id, priority, since, until, limit, cursor }, { env, principal }) {
    const rows = await sql`
      SELECT * FROM executions WHERE ${visibleExecutions(principal)} ${when(status, sql`AND status = ${status}`)}
      ${when(agent_id, sql`AND agent_id = ${agent_id}`)} ${when(priority, sql`AND priority = ${priority}`)}
      ${when(since, sql`AND created_at >= ${since}`)} ${when(until, sql`AND created_at < ${until}`)}
      ${when(cursor, sql`AND id < ${readCursor(cursor)}`)} ORDER BY id DESC LIMIT ${limit + 1}`
      .as(ExecutionRow)
      .all(env);
    return toPage(rows, limit, (row) => row.id);
  },
});

export const getExecution = defineOperation({
  name: "get_execution",
  description: "Read a run's status, plan, steps, cost and any error.",
  effect: "read",
  needs: READS_EXECUTIONS,
  route: { method: "GET", path: "/api/v1/executions/:id" },
  tool: { title: "Read an execution" },
  input: z.strictObject({ id: Id }),
  output: Execution,
  handler: ({ id }, ctx) => readExecution(ctx, id),
});

export const getExecutionAssets = defineOperation({
  name: "get_execution_assets",
  description: "Read what a run made. One of kind content is an item on the board, with its verdict and claims.",
  effect: "read",
  needs: ["MANAGE_CONTENT"],
  route: { method: "GET", path: "/api/v1/executions/:id/assets" },
  tool: { title: "Read an execution's results" },
  input: z.strictObject({ id: Id }),
  output: pageOf(AssetRecord),
  handler: async ({ id }, ctx) => ({
    items: await checkedAssetsOf(ctx, await readExecution(ctx, id)),
    next_cursor: null,
  }),
});

export const getImage = defineOperation({
  name: "get_execution_image",
  description: "Read an image that a run made, in base64.",
  effect: "read",
  needs: ["MANAGE_CONTENT"],
  route: { method: "GET", path: "/api/v1/executions/:id/images/:asset_id" },
  input: z.strictObject({ id: Id, asset_id: Id }),
  output: z.object({ media_type: z.literal("image/png"), base64: z.string() }),
  async handler({ id, asset_id }, ctx) {
    await readExecution(ctx, id);
    const asset = await sql`SELECT file FROM execution_assets WHERE id = ${asset_id} AND execution_id = ${id}`
      .as(z.object({ file: z.string().nullable() }))
      .first(ctx.env);
    if (!asset?.file) throw notFound("image", asset_id);
    return {
      media_type: "image/png" as const,
      base64: Buffer.from(await readFile(ctx.env, asset.file)).toString("base64"),
    };
  },
});

export const cancelExecution = defineOperation({
  name: "cancel_execution",
  description: "Stop a run. A step that is under way is discarded and not charged; finished steps stay.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/executions/:id/cancel" },
  input: z.strictObject({ id: Id }),
  output: z.object({ id: z.string(), status: ExecutionStatus }),
  async handler({ id }, ctx) {
    const execution = await readExecution(ctx, id);
    if (execution.status === "cancelled") return execution;
    if (isFinished(execution)) throw new AppError("conflict", `The execution has already ${execution.status}.`);
    const writes = [
      sql`UPDATE executions SET status = 'cancelled', finished_at = ${now()} WHERE id = ${id} AND ${IS_OPEN}`,
      MUST_HAVE_CHANGED,
    ];
    await commit(ctx, { writes, audit: { action: "execution.cancelled", subject: id }, topics: ["executions"] });
    return { id, status: "cancelled" as const };
  },
});

export const getUsage = defineOperation({
  name: "get_credit_usage",
  description: "Read how many credits the workspace has used this month, in UTC.",
  effect: "read",
  needs: READS_EXECUTIONS,
  route: { method: "GET", path: "/api/v1/usage" },
  input: z.strictObject({}),
  output: z.object({ credits: z.int(), monthly_credit_cap: z.int().nullable() }),
  handler: async (_, ctx) => ({
    ...(await workspaceOf(ctx.env, ctx.principal.workspaceId)),
    credits: await creditsUsed(ctx),
  }),
});
