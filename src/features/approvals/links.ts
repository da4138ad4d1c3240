import { z } from "zod";
import { commit, retryingRaces } from "../../platform/commit.ts";
import type { Context, Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { Deleted, Id, Name } from "../../platform/fields.ts";
import { DAY_MS, newId, newSecret, now, sha256 } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { insert, type Sql, sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { Leftover, type LeftoverFinder } from "../access/left-behind.ts";
import { stillHolds } from "../access/makers.ts";
import { type Approver, decide, decisionFields } from "./decide.ts";
import { type Approval, approvalFor, requireApproval } from "./records.ts";
import { subjectKindOf } from "./subject.ts";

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
    const { withheld } = await subjectKindOf(approval).outline(ctx.env, approval);
    if (withheld || approval.status !== "pending")
      throw new AppError("conflict", withheld ?? `This request is already closed: ${approval.status}.`);
    const id = newId("lnk");
    const token = newSecret("a");
    const expires_at = new Date(
      Math.min(Date.now() + expires_in_days * DAY_MS, Date.parse(approval.expires_at)),
    ).toISOString();
    await commit(ctx, {
      writes: [
        insert("approval_links", {
          id,
          approval_id,
          hash: sha256(token),
          label,
          expires_at,
          made_by: ctx.principal.memberId,
        }),
      ],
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

const LinkRow = z.object({
  id: z.string(),
  approval_id: z.string().nullable(),
  party: z.string().nullable(),
  label: z.string(),
  made_by: z.string().nullable(),
});

function deadLink(): AppError {
  return new AppError("not_found", "This link has expired or was withdrawn. Ask its sender for another.");
}

/** A link works only while its maker could make it again. */
async function liveLink(env: Env, token: string): Promise<z.infer<typeof LinkRow> & { approver: Approver }> {
  const link = await sql`
    SELECT * FROM approval_links WHERE hash = ${sha256(token)} AND expires_at > ${now()} AND ${stillHolds(sql`made_by`, "MANAGE_WORKSPACE")}`
    .as(LinkRow)
    .first(env);
  if (!link) throw deadLink();
  return {
    ...link,
    approver: { id: link.id, credential: link.id, memberId: link.made_by, name: link.label, via: "link" },
  };
}

export async function openApprovalLink(env: Env, token: string): Promise<{ approval: Approval; approver: Approver }> {
  const { approval_id, approver } = await liveLink(env, token);
  if (!approval_id) throw deadLink();
  return { approval: await requireApproval(env, approval_id, sql`1`), approver };
}

/** A link for all that a party is asked. */
export async function openPartyLink(env: Env, token: string): Promise<{ party: string; approver: Approver }> {
  const { party, approver } = await liveLink(env, token);
  if (!party) throw deadLink();
  return { party, approver };
}

/** A party has one link, so this replaces any earlier one. */
export function storePartyLink(
  { principal }: Context,
  link: { party: string; token: string; label: string; expires_at: string },
): Sql {
  return sql`
    REPLACE INTO approval_links (id, party, hash, label, expires_at, made_by)
    VALUES (${newId("lnk")}, ${link.party}, ${sha256(link.token)}, ${link.label}, ${link.expires_at}, ${principal.memberId})`;
}

export function deletePartyLink(party: string): Sql {
  return sql`DELETE FROM approval_links WHERE party = ${party}`;
}

export function decideByLink(runtime: Runtime, token: string, input: unknown): Promise<Approval> {
  return retryingRaces(async () => {
    const { approval, approver } = await openApprovalLink(runtime.env, token);
    return decide(runtime, approval, approver, parseInput(z.object(decisionFields), input));
  });
}

export const partyLinksLeft: LeftoverFinder = ({ env }, memberIds) => {
  const advice = "It has ended, with the approvals given through it. Make the partner a new link.";
  return sql`
    SELECT 'partner_link' AS kind, id, label AS title, party AS belongs_to, made_by AS member_id, ${advice} AS advice
    FROM approval_links WHERE party IS NOT NULL AND made_by IN ${memberIds} AND expires_at > ${now()}`
    .as(Leftover)
    .all(env);
};
