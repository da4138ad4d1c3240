import { z } from "zod";
import { placeOf } from "../../checks/results.ts";
import type { CheckResult } from "../../checks/types.ts";
import { type Change, commit, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Acting, Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { holds } from "../../platform/permissions.ts";
import { Socket } from "../../platform/socket.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { recheckAfter } from "../documents/changes.ts";
import { couldNotRun, errorsIn } from "../screening/faults.ts";
import { acceptedWrite } from "./footprints.ts";
import { findItems, getItem, historyEntry, type Item, isUnchanged, requireRevision, Status } from "./items.ts";
import { checkItem, kindOf, requireKindAllows } from "./kinds.ts";
import { type Counts, countsOf } from "./verdicts.ts";

/** Throws unless a revision has its approvals. Gives a write that aborts its batch if they have since gone. */
export const APPROVAL_CHECK = new Socket<(env: Env, item: Item, check: CheckResult) => Promise<Sql>>(
  "the check of an item's approvals",
);

/** Throws unless the check passed or a reviewer overrode exactly these errors. */
export function requirePassing(item: Item, check: CheckResult, purpose: string): void {
  const covered = new Set(item.override?.covers);
  const findings = check.findings.filter((finding) => finding.severity === "error" && !covered.has(placeOf(finding)));
  if (findings.length === 0) return;
  const reasons = findings
    .slice(0, 5)
    .map(({ rule, field, line, message }) => `${rule} (${field}, line ${line}): ${message}`);
  const more = findings.length > 5 ? ` And ${findings.length - 5} more.` : "";
  const message = `The draft cannot ${purpose} until it passes its check. ${reasons.join(" ")}${more}`;
  throw new AppError("check_failed", message, { extra: { findings } });
}

export function stageMove(ctx: Acting, item: Item, status: Status, found: Counts = item): Change {
  const { errors, warnings, verdict, open_claims } = kindOf(item).countsOnCard(item, found);
  return {
    writes: [
      sql`
        UPDATE content SET (status, errors, warnings, verdict, open_claims, updated_at) =
        (${status}, ${errors}, ${warnings}, ${verdict}, ${open_claims}, ${now()}) WHERE ${isUnchanged(item)}`,
      MUST_HAVE_CHANGED,
      historyEntry(ctx, item, "moved", status),
    ],
    audit: {
      action: "content.moved",
      subject: item.id,
      detail: { from: item.status, to: status, revision: item.revision },
    },
    topics: ["content"],
  };
}

async function planMove(ctx: Context, item: Item, status: Status): Promise<Change[]> {
  if (status === "generated" || status === "review")
    return item.status === status ? [] : [stageMove(ctx, item, status)];
  const check = await checkItem(ctx.env, item, { nameLeakOrigins: holds(ctx.principal, "MANAGE_COMPANIES") });
  requirePassing(item, check, `be ${status}`);
  if (item.status === status) return [];
  const move = stageMove(ctx, item, status, countsOf(check));
  if (status === "ready") return [move];
  const isApproved = await APPROVAL_CHECK.get()(ctx.env, item, check);
  return [{ writes: [isApproved], audit: [] }, move];
}

export const moveContent = defineOperation({
  name: "move_content",
  description:
    "Move an item to another column. Ready needs a passing check; published also needs a person's approval. A refusal says why.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content/:id/move" },
  tool: { title: "Move an item", idempotent: true },
  input: z.strictObject({ id: Id, status: Status }),
  output: z.object({ id: z.string(), revision: z.int(), status: Status }),
  async handler({ id, status }, ctx) {
    const item = await getItem(ctx, id);
    const changes = await planMove(ctx, item, status);
    if (changes.length > 0) await commit(ctx, ...changes);
    return { id, revision: item.revision, status };
  },
});

const MoveResult = z.object({
  id: z.string(),
  ok: z.boolean(),
  status: Status.optional(),
  error: z.object({ code: z.string(), message: z.string() }).optional(),
});
/** Items are read a few at a time, since each can hold over a megabyte of text and sources. */
const ITEMS_PER_READ = 20;

export const bulkMoveContent = defineOperation({
  name: "bulk_move_content",
  description:
    "Move up to 100 items to one column, by the rules of move_content. One that is refused does not stop the others.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content/bulk-move" },
  tool: { title: "Move several items", idempotent: true },
  input: z.strictObject({ ids: z.array(Id).min(1).max(100), status: Status }),
  output: z.object({ moved: z.int(), results: z.array(MoveResult) }),
  async handler({ ids, status }, ctx) {
    const unique = [...new Set(ids)];
    const results: z.infer<typeof MoveResult>[] = [];
    const changes: Change[] = [];
    let moved = 0;
    for (let from = 0; from < unique.length; from += ITEMS_PER_READ) {
      const part = unique.slice(from, from + ITEMS_PER_READ);
      const items = await findItems(ctx, part);
      for (const id of part) {
        const item = items.find((candidate) => candidate.id === id);
        try {
          if (!item) throw notFound("content item", id);
          changes.push(...(await planMove(ctx, item, status)));
          if (item.status !== status) moved++;
          results.push({ id, ok: true, status });
        } catch (error) {
          if (!(error instanceof AppError)) throw error;
          results.push({ id, ok: false, status: item?.status, error: { code: error.code, message: error.message } });
        }
      }
    }
    if (changes.length > 0) await commit(ctx, ...changes);
    return { moved, results };
  },
});

export const overrideCheck = defineOperation({
  name: "override_check",
  description:
    "Accept the errors in one revision, with a reason, so that it can become ready. A new revision or a new error is not covered.",
  effect: "write",
  needs: ["APPROVE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content/:id/override" },
  input: z.strictObject({ id: Id, revision: z.int().min(1), reason: z.string().trim().min(3).max(1000) }),
  output: z.object({ id: z.string(), revision: z.int(), overridden: z.int() }),
  async handler({ id, revision, reason }, ctx) {
    const item = await getItem(ctx, id);
    requireRevision(item, revision);
    requireKindAllows(item, "override");
    const errors = errorsIn(await checkItem(ctx.env, item));
    if (errors.length === 0)
      throw new AppError("conflict", "This revision passes its check, so there is nothing to override.");
    const unrun = errors.find(couldNotRun);
    if (unrun) throw new AppError("conflict", `A check that could not run cannot be overridden. ${unrun.message}`);
    const override = { reason, by: ctx.principal.name, at: now(), covers: errors.map(placeOf) };
    await commit(ctx, {
      writes: [
        sql`UPDATE content SET override = ${JSON.stringify(override)} WHERE ${isUnchanged(item)}`,
        MUST_HAVE_CHANGED,
        historyEntry(ctx, item, "overridden", reason),
        acceptedWrite(item, override.covers),
      ],
      jobs: [recheckAfter({ kind: "item", id })],
      audit: {
        action: "content.overridden",
        subject: id,
        detail: { revision, reason, rules: [...new Set(errors.map(({ rule }) => rule))] },
      },
      topics: ["content"],
    });
    return { id, revision, overridden: errors.length };
  },
});
