import { z } from "zod";
import { commit, retryingRaces } from "../../platform/commit.ts";
import type { Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { Deleted, Id, Name } from "../../platform/fields.ts";
import { daysFromNow, newId, newSecret, now, sha256 } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { insert, sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { type Approver, decide, decisionFields } from "./decide.ts";
import { type Approval, approvalFor, requireApproval } from "./records.ts";
import { SUBJECTS } from "./subjects.ts";

const declaration = { effect: "write", needs: ["MANAGE_WORKSPACE"] } as const;
const path = "/api/v1/approvals/:id/links";

export const createApprovalLink = defineOperation({
  ...declaration,
  name: "create_approval_link",
  description:
    "Make a link with which someone who has no account can read and decide one request. It counts as one approver.",
  route: { method: "POST", path, status: 201 },
  input: z.strictObject({
    id: Id,
    label: Name.default("Guest").describe("Who it is for."),
    expires_in_days: z.number().positive().max(90).default(7),
  }),
  output: z.object({ id: z.string(), url: z.string(), expires_at: z.string() }),
  async handler({ id: approval_id, label, expires_in_days }, ctx) {
    const approval = await approvalFor(ctx, approval_id);
    const { withheld } = await SUBJECTS[approval.kind].outline(ctx.env, approval);
    if (withheld || approval.status !== "pending")
      throw new AppError("conflict", withheld ?? `This request is already closed: ${approval.status}.`);
    const id = newId("lnk");
    const token = newSecret("a");
    const [expires_at = ""] = [approval.expires_at, daysFromNow(expires_in_days)].sort();
    await commit(ctx, {
      writes: [insert("approval_links", { id, approval_id, hash: sha256(token), label, expires_at })],
      audit: { action: "approval.link_created", subject: approval_id, detail: { id, label, expires_at } },
    });
    return { id, url: `${ctx.origin}/approve/${token}`, expires_at };
  },
});

export const revokeApprovalLinks = defineOperation({
  ...declaration,
  name: "revoke_approval_links",
  description: "Revoke every link to a request. Decisions that were made stay.",
  route: { method: "DELETE", path },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    await approvalFor(ctx, id);
    await commit(ctx, {
      writes: [sql`DELETE FROM approval_links WHERE approval_id = ${id}`],
      audit: { action: "approval.links_revoked", subject: id },
    });
    return { id, deleted: true as const };
  },
});

export async function openApprovalLink(env: Env, token: string): Promise<{ approval: Approval; approver: Approver }> {
  const link = await sql`SELECT * FROM approval_links WHERE hash = ${sha256(token)} AND expires_at > ${now()}`
    .as(z.object({ id: z.string(), approval_id: z.string(), label: z.string() }))
    .first(env);
  if (!link) throw new AppError("not_found", "This link has expired or was withdrawn. Ask its sender for another.");
  return {
    approval: await requireApproval(env, link.approval_id, sql`1`),
    approver: { id: link.id, credential: link.id, name: link.label, via: "link" },
  };
}

export function decideByLink(runtime: Runtime, token: string, input: unknown): Promise<Approval> {
  return retryingRaces(async () => {
    const { approval, approver } = await openApprovalLink(runtime.env, token);
    return decide(runtime, approval, approver, parseInput(z.object(decisionFields), input));
  });
}
