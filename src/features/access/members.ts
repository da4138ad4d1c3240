import { z } from "zod";
import { FlagColumn } from "../../platform/columns.ts";
import { commit, guard, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, notFound } from "../../platform/errors.ts";
import { Deleted, Id, Name } from "../../platform/fields.ts";
import { daysFromNow, newId, newSecret, now, sha256 } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pageInput, pageOf, readCursor, toPage } from "../../platform/paging.ts";
import { scopesCover } from "../../platform/permissions.ts";
import { insert, type Sql, sql, when } from "../../platform/sql.ts";
import { Leftover, leftBehind } from "./left-behind.ts";
import { IS_ONLY_INVITED } from "./makers.ts";
import { ROLE_NAMES, ROLES, type Role } from "./roles.ts";

export const Email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254)
  .pipe(z.email("Use an email address such as ada@example.com."));
const RoleName = z.enum(ROLE_NAMES);
const OutsideId = z.string().trim().min(1).max(255);
const LINK_DAYS = 7;

const Member = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string().nullable(),
  role: RoleName,
  oidc_subject: z.string().nullable(),
  has_password: z.coerce.boolean(),
  created_at: z.string(),
});
type Member = z.infer<typeof Member>;
const MEMBERS = sql`SELECT *, password_hash IS NOT NULL AS has_password FROM members WHERE removed_at IS NULL`;
const Link = z.object({ id: z.string(), url: z.string(), expires_at: z.string() });

async function readMember({ env, principal }: Context, id: string): Promise<Member> {
  const member = await sql`${MEMBERS} AND workspace_id = ${principal.workspaceId} AND id = ${id}`.as(Member).first(env);
  if (!member) throw notFound("member", id);
  return member;
}

/** Inviting someone, or taking over their account with a link, must not give the caller more than it has. */
function requireAtLeast({ principal }: Context, role: Role): void {
  if (
    ROLES[role].every((capability) => principal.capabilities.includes(capability)) &&
    scopesCover(principal.scopes, ["mcp:full"])
  )
    return;
  throw new AppError(
    "forbidden",
    `This credential holds less than the role ${role}, so it cannot give or change that role.`,
  );
}

export function isEmailFree(workspaceId: string, email: string | undefined, exceptId = ""): Sql {
  return sql`NOT EXISTS (SELECT 1 FROM members WHERE email = ${email} AND workspace_id = ${workspaceId} AND removed_at IS NULL AND id != ${exceptId})`;
}

/** Throws if another member has this email or subject. Returns the guard that keeps it so until the commit. */
async function requireUnique(
  { env, principal }: Context,
  id: string,
  email: string | undefined,
  subject: string | null | undefined,
): Promise<Sql> {
  const isSubjectFree = sql`NOT EXISTS (${MEMBERS} AND oidc_subject = ${subject} AND workspace_id = ${principal.workspaceId} AND id != ${id})`;
  const isFree = isEmailFree(principal.workspaceId, email, id);
  const free = await sql`SELECT ${isFree} AS email, ${isSubjectFree} AS subject`
    .as(z.object({ email: FlagColumn, subject: FlagColumn }))
    .first(env);
  const field = !free?.email ? "email" : !free.subject ? "oidc_subject" : undefined;
  if (field)
    throw new AppError(
      "conflict",
      `Another member has this ${field}. If that is them, send them a new sign-in link instead.`,
      {
        errors: [{ field, message: "Another member has this." }],
      },
    );
  return guard(sql`${isFree} AND ${isSubjectFree}`);
}

/** Throws if this is the only owner. Returns the writes that keep an owner, even if two remove each other at once. */
async function requireAnotherOwner({ env, principal }: Context, member: Member): Promise<Sql[]> {
  if (member.role !== "owner") return [];
  const otherOwners = sql`FROM members WHERE removed_at IS NULL AND workspace_id = ${principal.workspaceId} AND role = 'owner' AND id != ${member.id}`;
  const hasAnother = sql`EXISTS (SELECT 1 ${otherOwners})`;
  if (!(await hasAnother.isTrue(env)))
    throw new AppError("conflict", "This is the workspace's last owner. Make someone else an owner first.");
  // An invitation ends with its maker, unless that would leave no owner who can sign in.
  const heirs = sql`(SELECT id ${otherOwners} AND NOT EXISTS (SELECT 1 ${otherOwners} AND NOT (invited_by IS ${member.id} AND ${IS_ONLY_INVITED})))`;
  return [
    guard(hasAnother),
    sql`UPDATE sign_in_links SET made_by = NULL WHERE member_id IN ${heirs}`,
    sql`UPDATE members SET invited_by = NULL WHERE id IN ${heirs}`,
  ];
}

/** A member has one link at a time: a new one cancels the old. */
export function newLink({ origin, principal }: Context, id: string): { link: z.infer<typeof Link>; write: Sql } {
  const token = newSecret("l");
  const expires_at = daysFromNow(LINK_DAYS);
  return {
    link: { id, url: `${origin}/console/welcome/${token}`, expires_at },
    write: sql`REPLACE INTO sign_in_links (hash, member_id, expires_at, made_by) VALUES (${sha256(token)}, ${id}, ${expires_at}, ${principal.memberId})`,
  };
}

export const listMembers = defineOperation({
  name: "list_members",
  description: "List the workspace's members, oldest first.",
  effect: "read",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "GET", path: "/api/v1/members" },
  input: z.strictObject(pageInput),
  output: pageOf(Member),
  async handler({ limit, cursor }, { env, principal }) {
    const rows =
      await sql`${MEMBERS} AND workspace_id = ${principal.workspaceId} ${when(cursor, sql`AND id > ${readCursor(cursor)}`)} ORDER BY id LIMIT ${limit + 1}`
        .as(Member)
        .all(env);
    return toPage(rows, limit, (row) => row.id);
  },
});

export const inviteMember = defineOperation({
  name: "invite_member",
  description: "Add a member, and get the one-time link with which they set a password. Briefgate sends no email.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "POST", path: "/api/v1/members", status: 201 },
  input: z.strictObject({
    email: Email,
    role: RoleName,
    name: Name.optional(),
    oidc_subject: OutsideId.optional().describe("Their sub at the identity provider."),
  }),
  output: Link,
  async handler({ email, role, name = email, oidc_subject }, ctx) {
    requireAtLeast(ctx, role);
    const id = newId("mem");
    const isUnique = await requireUnique(ctx, id, email, oidc_subject);
    const { link, write } = newLink(ctx, id);
    const { workspaceId: workspace_id, memberId: invited_by } = ctx.principal;
    const row = { id, workspace_id, name, email, role, oidc_subject, invited_by, created_at: now() };
    await commit(ctx, {
      writes: [isUnique, insert("members", row), write],
      audit: { action: "member.invited", subject: id, detail: { role } },
    });
    return link;
  },
});

export const updateMember = defineOperation({
  name: "update_member",
  description: "Change a member. Their keys, clients, links and approvals lose at once whatever their new role lacks.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "PATCH", path: "/api/v1/members/:id" },
  input: z.strictObject({
    id: Id,
    role: RoleName.optional(),
    name: Name.optional(),
    oidc_subject: OutsideId.nullable().optional(),
  }),
  output: Member,
  async handler({ id, ...changes }, ctx) {
    const before = await readMember(ctx, id);
    const after = { ...before, ...changes };
    for (const { role } of [before, after]) requireAtLeast(ctx, role);
    const guards = [
      await requireUnique(ctx, id, undefined, after.oidc_subject),
      ...(after.role === "owner" ? [] : await requireAnotherOwner(ctx, before)),
    ];
    await commit(ctx, {
      writes: [
        ...guards,
        sql`UPDATE members SET role = ${after.role}, name = ${after.name}, oidc_subject = ${after.oidc_subject} WHERE id = ${id} AND role = ${before.role}`,
        MUST_HAVE_CHANGED,
      ],
      audit: { action: "member.updated", subject: id, detail: { role: after.role, changed: Object.keys(changes) } },
      topics: ["access"],
    });
    return after;
  },
});

export const removeMember = defineOperation({
  name: "remove_member",
  description:
    "Remove a member. Their sessions, keys, clients, approvals, approval links, approving webhooks and invitations end. The reply lists what they leave behind.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "DELETE", path: "/api/v1/members/:id" },
  input: z.strictObject({ id: Id }),
  output: Deleted.extend({ left_behind: z.array(Leftover) }),
  async handler({ id }, ctx) {
    const member = await readMember(ctx, id);
    requireAtLeast(ctx, member.role);
    const writes = [
      ...(await requireAnotherOwner(ctx, member)),
      sql`UPDATE members SET removed_at = ${now()}, password_hash = NULL WHERE id = ${id} AND role = ${member.role} AND removed_at IS NULL`,
      MUST_HAVE_CHANGED,
      sql`UPDATE keys SET revoked_at = ${now()} WHERE member_id = ${id} AND revoked_at IS NULL`,
      sql`DELETE FROM sign_in_links WHERE member_id = ${id}`,
    ];
    await commit(ctx, { writes, audit: { action: "member.removed", subject: id }, topics: ["access"] });
    return { id, deleted: true as const, left_behind: await leftBehind(ctx, id) };
  },
});

export const createSignInLink = defineOperation({
  name: "create_sign_in_link",
  description: "Get a one-time link with which a member sets a new password.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "POST", path: "/api/v1/members/:id/sign-in-link", status: 201 },
  input: z.strictObject({ id: Id }),
  output: Link,
  async handler({ id }, ctx) {
    requireAtLeast(ctx, (await readMember(ctx, id)).role);
    const { link, write } = newLink(ctx, id);
    await commit(ctx, {
      writes: [write, sql`UPDATE members SET invited_by = ${ctx.principal.memberId} WHERE id = ${id}`],
      audit: { action: "member.link_issued", subject: id },
    });
    return link;
  },
});

export const whoAmI = defineOperation({
  name: "who_am_i",
  description: "Read what the credential is and what it may do.",
  effect: "read",
  needs: [],
  route: { method: "GET", path: "/api/v1/me" },
  input: z.strictObject({}),
  output: z.object({
    id: z.string(),
    kind: z.string(),
    name: z.string(),
    member_id: z.string(),
    workspace: z.string(),
    scopes: z.array(z.string()),
    team_capabilities: z.array(z.string()),
  }),
  handler: async (_, { principal }) => ({
    ...principal,
    member_id: principal.memberId,
    workspace: principal.workspaceSlug,
    scopes: [...principal.scopes],
    team_capabilities: [...principal.capabilities],
  }),
});
