import type { Change } from "../../platform/commit.ts";
import { sql } from "../../platform/sql.ts";
import { workspaceOf } from "../access/settings.ts";
import type { Outline, SubjectKind } from "../approvals/subject.ts";
import { detailsOf, findCall } from "./call-records.ts";

export const HELD_CALL_JOB = "held_call";

/** Escaped, so that no invisible or reordering character can make a value read as other than it is. */
export function visibleJson(value: unknown = null): string {
  return JSON.stringify(value, null, 2).replace(/\p{Cf}/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);
}

/** A tool call, with its exact arguments, as a thing to approve. */
export const callSubject: SubjectKind = {
  required: async (env, { workspace_id }) => Math.max(1, (await workspaceOf(env, workspace_id)).required_approvals),

  async outline(env, { workspace_id, subject_id: id, title, comment }): Promise<Outline> {
    const call = await findCall(env, workspace_id, id);
    const named = { type: "tool_call", id, revision: 1, notes: comment ? [comment] : [] };
    if (!call) return { ...named, withheld: "The call's record has been removed." };
    const { args } = await detailsOf(env, call);
    return { ...named, title, text: visibleJson(args), arguments: args };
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
