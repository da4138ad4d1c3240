import { z } from "zod";
import { Id, Moment } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { oneOf, sql, when } from "../../platform/sql.ts";
import { Status } from "../content/items.ts";
import {
  Execution,
  type ExecutionRow,
  ExecutionStatus,
  ExecutionSummary,
  executionOf,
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
      ${when(cursor, sql`AND id < ${readCursor(cursor)}`)} ORDER BY id DESC LIMIT ${limit + 1}`.all<ExecutionRow>(env);
    return toPage(rows, limit, (row) => row.id, executionOf);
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

const Asset = z.object({
  id: z.string(),
  title: z.string(),
  text: z.string(),
  content_type: z.string(),
  revision: z.int(),
  status: Status,
});

export const getExecutionAssets = defineOperation({
  name: "get_execution_assets",
  description: "Read the texts that a run made. Each id is an item on the board.",
  effect: "read",
  needs: ["MANAGE_CONTENT"],
  route: { method: "GET", path: "/api/v1/executions/:id/assets" },
  tool: { title: "Read an execution's results" },
  input: z.strictObject({ id: Id }),
  output: pageOf(Asset),
  async handler({ id }, ctx) {
    const { steps } = await readExecution(ctx, id);
    const made = steps.filter((step) => step.content_id);
    const rows = await sql`
      SELECT c.id, c.status, r.title, r.text, r.content_type, r.revision FROM content c JOIN content_revisions r ON r.content_id = c.id
      WHERE c.id IN ${oneOf(made.map((step) => step.content_id ?? ""))}
      AND c.id || ' ' || r.revision IN ${oneOf(made.map((step) => `${step.content_id} ${step.content_revision}`))} ORDER BY c.id, r.revision`.all<
      z.infer<typeof Asset>
    >(ctx.env);
    return { items: rows, next_cursor: null };
  },
});
