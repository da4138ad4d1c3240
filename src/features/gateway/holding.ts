import { IdRow } from "../../platform/columns.ts";
import { commit, guard, retryingRaces } from "../../platform/commit.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { canonicalJson } from "../../platform/idempotency.ts";
import { daysFromNow, idAt, sha256 } from "../../platform/ids.ts";
import { sql } from "../../platform/sql.ts";
import { standingIdOf } from "../access/credentials.ts";
import { identityOf } from "../access/identity.ts";
import { hasStatus, newApproval } from "../approvals/records.ts";
import { type CallDetails, type CallRow, stageCall } from "./call-records.ts";
import { textBlock } from "./results.ts";
import { type Call, decisionOf } from "./steps.ts";
import { destinationHashOf, findTool, type GatewayTool, readTarget, type Target } from "./target-records.ts";
import type { Json, ToolReply } from "./target-type.ts";

const HELD_DAYS = 1;

function pendingReply(approval_id: string, reason: string): ToolReply {
  const message =
    "This call has not run. A person must approve it; get_approval then gives its result to whoever asked first. Do not call it again.";
  return {
    isError: true,
    content: [textBlock(JSON.stringify({ status: "pending_approval", approval_id, reason, message }))],
  };
}

/**
 * Keeps a call for a person to decide. `asked` is its arguments before the target's rules made them exact.
 * The same call from the same caller joins the request that is already open.
 */
export function hold(call: Call, reason: string, asked: Json): Promise<ToolReply> {
  const { ctx, tool, target, subject, args, key, link, replayKey } = call;
  const { env, principal } = ctx;
  const destination = destinationHashOf(target);
  const fingerprint = sha256(canonicalJson([subject.id, tool.name, args, destination]));
  const open = sql`SELECT id FROM approvals WHERE subject_id IN (SELECT id FROM tool_calls WHERE fingerprint = ${fingerprint}) AND ${hasStatus("pending")}`;
  return retryingRaces(async () => {
    const earlier = await open.as(IdRow).first(env);
    if (earlier) return pendingReply(earlier.id, reason);

    const agent = link.caller?.agent ?? principal.id;
    const held = {
      credential: standingIdOf(principal),
      version: tool.version,
      key,
      agent,
      destination,
      asked: asked === args ? undefined : asked,
      replayKey,
    };
    const facts = { tool: tool.name, status: "held", decision: decisionOf(call), reason, fingerprint } as const;
    const { id, change } = await stageCall(ctx, facts, { subject, args, held });
    const { approval, write } = newApproval({
      workspace_id: principal.workspaceId,
      kind: "tool_call",
      subject_id: id,
      revision: 1,
      title: tool.name,
      asker: identityOf(principal),
      comment: reason,
      expires_at: daysFromNow(HELD_DAYS),
    });
    const audit = { action: "approval.requested", subject: approval.id, detail: { subject_id: id, tool: tool.name } };
    await commit(ctx, { writes: [guard(sql`NOT EXISTS (${open})`), write], audit }, change);
    return pendingReply(approval.id, reason);
  });
}

/** The tool and target that a held call is for. Throws if they are not as they were when it was held. */
export async function unchangedTargetOf(
  env: Env,
  row: CallRow,
  { held }: CallDetails,
): Promise<{ tool: GatewayTool; target: Target }> {
  const tool = await findTool(env, row.workspace_id, row.tool);
  const target = tool && (await readTarget(env, row.workspace_id, tool.target));
  if (!held || !tool || !target || tool.version !== held.version)
    throw new AppError("conflict", "The tool has changed or gone since the call was held. Make the call again.");
  // A stamp sorts by when its target was saved, which is all there is to go by for a call that recorded no destination.
  const isSame = held.destination
    ? held.destination === destinationHashOf(target)
    : target.stamp < idAt("tgt", Date.parse(row.created_at) + 1);
  if (!isSame)
    throw new AppError(
      "conflict",
      "The target's address or credentials have changed since the call was held, so it needs a new approval. Make the call again.",
    );
  return { tool, target };
}
