import { z } from "zod";
import { commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { holds, requireCapability } from "../../platform/permissions.ts";
import { pollFor } from "../../platform/polling.ts";
import { sql, when } from "../../platform/sql.ts";
import { identityOf } from "../access/identity.ts";
import { Check } from "../content/check-shape.ts";
import { getItem } from "../content/items.ts";
import { checkItem } from "../content/kinds.ts";
import { READS_CONTENT } from "../content/read.ts";
import { teamNoteFilter } from "../screening/notes.ts";
import { withoutFacts } from "../screening/without-facts.ts";
import { CoveredChannel, coveredChannels, itemOfRequest, readerFor } from "./content-subject.ts";
import { approverOf, decide, decisionFields } from "./decide.ts";
import {
  type Approval,
  ApprovalState,
  ApprovalStatus,
  ApprovalView,
  approvalFor,
  hasStatus,
  readApprovals,
  visibleApprovals,
} from "./records.ts";
import { subjectKindOf } from "./subject.ts";

const WAIT_FOR_RESULT_SECONDS = 5;
const path = "/api/v1/approvals/:id";

/** Gives a request as the caller may read it: another person's comment can name a private fact. */
async function commentFilter(ctx: Context): Promise<(approval: Approval) => Promise<Approval>> {
  const fromTeammate = await teamNoteFilter(ctx);
  const readerId = identityOf(ctx.principal).id;
  const visible = async (comment: string | null, authorId: string): Promise<string | null> =>
    comment && authorId !== readerId ? fromTeammate(comment) : comment;
  return async (approval) => ({
    ...approval,
    comment: await visible(approval.comment, approval.asker.id),
    decisions: await Promise.all(
      approval.decisions.map(async (decision) => ({
        ...decision,
        comment: await visible(decision.comment, decision.approver),
      })),
    ),
  });
}

/** Exactly what a yes allows: a draft's channels, or a call's arguments. */
async function particularsOf(
  env: Env,
  approval: Approval,
): Promise<{ destinations?: z.infer<typeof CoveredChannel>[]; arguments?: unknown; notes?: string[] }> {
  if (approval.kind === "content") {
    const item = await itemOfRequest(env, approval);
    return { destinations: item && (await coveredChannels(env, approval, item)) };
  }
  const outline = await subjectKindOf(approval).outline(env, approval);
  return { arguments: outline.arguments, notes: outline.notes.filter((note) => note !== approval.comment) };
}

export const getApproval = defineOperation({
  name: "get_approval",
  description:
    "Read whether a request was approved, with any comments, and a held tool call's result. Only a person can decide it.",
  effect: "read",
  needs: [...READS_CONTENT, "USE_TOOLS"],
  route: { method: "GET", path },
  tool: { title: "Read an approval" },
  input: z.strictObject({ id: Id }),
  output: ApprovalView.extend({
    required: z.int(),
    arguments: z.unknown().optional(),
    destinations: z.array(CoveredChannel).optional(),
    notes: z.array(z.string()).optional(),
  }),
  async handler({ id }, ctx) {
    const isRunning = ({ kind, status, result }: Approval): boolean =>
      kind === "tool_call" && status === "approved" && !result;
    const approval = await pollFor(
      WAIT_FOR_RESULT_SECONDS,
      () => approvalFor(ctx, id),
      (read) => !isRunning(read),
    );
    const withVisibleComments = await commentFilter(ctx);
    const required = await subjectKindOf(approval).required(ctx.env, approval);
    return { ...(await withVisibleComments(approval)), required, ...(await particularsOf(ctx.env, approval)) };
  },
});

export const listApprovals = defineOperation({
  name: "list_approvals",
  description: "List requests for approval, newest first.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: "/api/v1/approvals" },
  input: z.strictObject({ status: ApprovalStatus.optional(), subject_id: Id.optional(), ...pageInput }),
  output: pageOf(ApprovalView),
  async handler({ status, subject_id, limit, cursor }, ctx) {
    const { env, principal } = ctx;
    const filter = sql`
      ${visibleApprovals(principal)} AND ${status ? hasStatus(status) : true}
      ${when(subject_id, sql`AND subject_id = ${subject_id}`)} ${when(cursor, sql`AND id < ${readCursor(cursor)}`)}`;
    const page = toPage(await readApprovals(env, filter, limit + 1), limit, ({ id }) => id);
    return { ...page, items: await Promise.all(page.items.map(await commentFilter(ctx))) };
  },
});

export const getReview = defineOperation({
  name: "get_approval_review",
  description:
    "Read a requested draft with its check for the request's channels, and the revision that you last decided.",
  effect: "read",
  needs: READS_CONTENT,
  route: { method: "GET", path: `${path}/review` },
  input: z.strictObject({ id: Id }),
  output: z.object({
    title: z.string(),
    text: z.string(),
    sources: z.array(z.string()),
    check: Check,
    last_seen_revision: z.int().nullable(),
  }),
  async handler({ id }, ctx) {
    const { env, principal } = ctx;
    const approval = await approvalFor(ctx, id);
    const item = await getItem(ctx, approval.subject_id);
    if (item.revision !== approval.revision)
      throw new AppError("conflict", `The item is now at revision ${item.revision}.`);
    const seen = await sql`
      SELECT revision FROM approvals JOIN decisions ON approval_id = id WHERE subject_id = ${item.id} AND revision < ${item.revision} AND party IS NULL
      ORDER BY approver = ${identityOf(principal).id} DESC, revision DESC LIMIT 1`
      .as(z.object({ revision: z.int() }))
      .first(env);
    const reader = await readerFor(env, approval, item);
    const readsPrivate = holds(principal, "MANAGE_COMPANIES");
    const fullCheck = await checkItem(env, item, { reader, nameLeakOrigins: readsPrivate });
    // A channel's reader can see more than the approver may.
    const check = reader === "private" && !readsPrivate ? withoutFacts(fullCheck, item.text) : fullCheck;
    return { ...item, check, last_seen_revision: seen?.revision ?? null };
  },
});

export const decideApproval = defineOperation({
  name: "decide_approval",
  description: "Approve a request, ask for changes, or reject it. The credential that asked cannot.",
  effect: "write",
  needs: ["APPROVE_CONTENT"],
  route: { method: "POST", path: `${path}/decision` },
  input: z.strictObject({ id: Id, ...decisionFields }),
  output: ApprovalState,
  handler: async ({ id, ...said }, ctx) => decide(ctx, await approvalFor(ctx, id), approverOf(ctx), said),
});

export const cancelApproval = defineOperation({
  name: "cancel_approval",
  description: "Withdraw a request, or take back an approval. What has already gone out stays out.",
  effect: "write",
  needs: READS_CONTENT,
  route: { method: "POST", path: `${path}/cancel` },
  input: z.strictObject({ id: Id }),
  output: ApprovalState,
  async handler({ id }, ctx) {
    const { asker, status, subject_id, result } = await approvalFor(ctx, id);
    if (asker.id !== identityOf(ctx.principal).id)
      requireCapability(ctx.principal, ["APPROVE_CONTENT"], "cancelling another's request");
    if (status === "cancelled") return { id, status };
    if (result) throw new AppError("conflict", "The call has already run.");
    if (status !== "pending" && status !== "approved")
      throw new AppError("conflict", `This request is already closed: ${status}.`);
    await commit(ctx, {
      writes: [
        sql`UPDATE approvals SET status = 'cancelled' WHERE id = ${id} AND status = ${status}`,
        MUST_HAVE_CHANGED,
      ],
      audit: { action: "approval.cancelled", subject: id, detail: { approval_id: id, subject_id } },
      topics: ["content"],
    });
    return { id, status: "cancelled" as const };
  },
});
