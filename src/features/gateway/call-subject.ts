import type { Change } from "../../platform/commit.ts";
import { AppError } from "../../platform/errors.ts";
import { sql } from "../../platform/sql.ts";
import { approversPerRequest } from "../approvals/own-items.ts";
import type { Outline, SubjectKind } from "../approvals/subject.ts";
import { detailsOf, findCall } from "./call-records.ts";
import { unchangedTargetOf } from "./holding.ts";

export const HELD_CALL_JOB = "held_call";

/** Escaped, so that no invisible or reordering character can make a value read as other than it is. */
export function visibleJson(value: unknown = null): string {
  return JSON.stringify(value, null, 2).replace(/\p{Cf}/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
}

/** A tool call, with its exact arguments, as a thing to approve. */
export const callSubject: SubjectKind = {
  required: (env, { workspace_id }) => approversPerRequest(env, workspace_id),

  async outline(env, { workspace_id, subject_id: id, title, comment }): Promise<Outline> {
    const call = await findCall(env, workspace_id, id);
    const named = { type: "tool_call", id, revision: 1, notes: comment ? [comment] : [] };
    if (!call) return { ...named, withheld: "The call's record has been removed." };
    const details = await detailsOf(env, call);
    const { args } = details;
    const shown = { ...named, title, text: visibleJson(args), arguments: args };
    if (call.status !== "held") return shown;
    try {
      const { target } = await unchangedTargetOf(env, call, details);
      return { ...shown, notes: [...named.notes, `It goes to ${target.destination}.`] };
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      return { ...shown, notes: [...named.notes, `Approving this will run nothing. ${error.message}`] };
    }
  },

  async onDecision(_, { id, workspace_id, subject_id, status }): Promise<Change[]> {
    if (status === "pending") return [];
    if (status === "approved")
      return [{ audit: [], jobs: [{ kind: HELD_CALL_JOB, payload: { approval_id: id }, priority: 2 }] }];
    return [
      {
        audit: [],
        writes: [
          sql`UPDATE tool_calls SET status = 'denied', reason = 'A person refused it.' WHERE workspace_id = ${workspace_id} AND id = ${subject_id}`,
        ],
      },
    ];
  },
};
