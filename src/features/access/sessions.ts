import { z } from "zod";
import { type Change, commit, guard, LostRace, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Acting, Context, Runtime } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Name } from "../../platform/fields.ts";
import { daysFromNow, newId, newSecret, now, sha256 } from "../../platform/ids.ts";
import { type Principal, TEAM_CAPABILITIES } from "../../platform/permissions.ts";
import { release, spend } from "../../platform/rate-limit.ts";
import { daysAgo, type Retention } from "../../platform/retention.ts";
import { type Sql, sql, when } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { loadCredential, principals, requireCurrent } from "./credentials.ts";
import { insertKey } from "./keys.ts";
import { stillHolds } from "./makers.ts";
import { Email, isEmailFree } from "./members.ts";
import { hashPassword, matchesPassword, Password } from "./passwords.ts";

export const SESSION_DAYS = 14;
const QUARTER_HOUR = 15 * 60_000;
/** Each account with the same email costs one scrypt. */
const MAX_ACCOUNTS_TRIED = 5;

const Account = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string().nullable(),
  password_hash: z.string().nullable(),
  workspace_id: z.string(),
  workspace_slug: z.string(),
  workspace_name: z.string(),
});
export type Account = z.infer<typeof Account>;

/** Signed in, or else the workspaces to choose from. */
export type SignIn = { session: string } | { choices: Pick<Account, "workspace_slug" | "workspace_name">[] };

function accounts({ env }: Runtime, match: Sql, workspace?: string): Promise<Account[]> {
  return sql`
    SELECT m.*, w.slug AS workspace_slug, w.name AS workspace_name FROM members m JOIN workspaces w ON w.id = m.workspace_id
    WHERE ${match} AND m.removed_at IS NULL ${when(workspace || undefined, sql`AND w.slug = ${workspace}`)} ORDER BY m.id LIMIT ${MAX_ACCOUNTS_TRIED}`
    .as(Account)
    .all(env);
}

async function openSession(
  runtime: Runtime,
  account: Account,
  method: string,
  ...before: Change[]
): Promise<{ session: string }> {
  const { id: memberId, workspace_id: workspaceId, name } = account;
  const id = newId("ses");
  const session = newSecret("bgs");
  const acting: Acting = { ...runtime, principal: { workspaceId, id: memberId, name } };
  const key = insertKey({
    id,
    kind: "session",
    secret: session,
    name,
    workspaceId,
    memberId,
    lineage: [],
    scopes: ["mcp:full"],
    capabilities: TEAM_CAPABILITIES,
    expiresAt: daysFromNow(SESSION_DAYS),
  });
  await commit(acting, ...before, {
    writes: [key],
    audit: { action: "member.signed_in", subject: memberId, detail: { method } },
  });
  return { session };
}

export async function personOf(runtime: Runtime, session: string | undefined): Promise<Principal> {
  const hash = sha256(session ?? "");
  return requireCurrent(
    session
      ? await principals.get(`session ${hash}`, () =>
          loadCredential(runtime, sql`k.hash = ${hash} AND k.kind = 'session'`),
        )
      : undefined,
  );
}

const Credentials = z.object({
  email: Email,
  password: z.string().min(1).max(256),
  workspace: z.string().max(64).optional(),
});

/** `address` is the caller's network address, which limits guesses across many accounts. */
export async function signInWithPassword(runtime: Runtime, raw: unknown, address: string): Promise<SignIn> {
  const { email, password, workspace } = parseInput(Credentials, raw);
  const byAccount = `sign-in ${sha256(email)}`;
  await spend(runtime.env, `sign-in ${address}`, [{ span: "attempts", ms: QUARTER_HOUR, allowed: 100 }]);
  await spend(runtime.env, byAccount, [{ span: "attempts", ms: QUARTER_HOUR, allowed: 10 }]);
  const candidates = await accounts(runtime, sql`m.email = ${email} AND m.password_hash IS NOT NULL`, workspace);
  // An unknown email takes as long as a wrong password.
  if (candidates.length === 0) hashPassword(password);
  const matches = candidates.filter((account) => matchesPassword(password, account.password_hash ?? ""));
  const [first] = matches;
  if (!first)
    throw new AppError("unauthorized", "That email and password do not match.", {
      errors: [{ field: "password", message: "That email and password do not match." }],
    });
  // Signing in to an account of one's own with someone else's email must not renew the guesses at theirs.
  if (!workspace && matches.length === candidates.length) await release(runtime.env, byAccount);
  return matches.length > 1 ? { choices: matches } : openSession(runtime, first, "password");
}

/** A member is known by the provider's subject. One who was invited by email gets theirs on first signing in. */
export async function signInWithIdentity(
  runtime: Runtime,
  { subject, email }: { subject: string; email: string | undefined },
  workspace?: string,
): Promise<SignIn> {
  const isWelcome = sql`(m.password_hash IS NOT NULL OR ${stillHolds(sql`m.invited_by`, "MANAGE_WORKSPACE")})`;
  const matches = await accounts(
    runtime,
    sql`(m.oidc_subject = ${subject} OR (m.oidc_subject IS NULL AND m.email = ${email} AND ${isWelcome}))`,
    workspace,
  );
  const [first] = matches;
  if (!first) throw new AppError("forbidden", "You are not a member of a workspace here. Ask an owner to invite you.");
  if (new Set(matches.map((account) => account.workspace_id)).size > 1) return { choices: matches };
  return openSession(runtime, first, "oidc", {
    writes: [sql`UPDATE OR IGNORE members SET oidc_subject = ${subject} WHERE id = ${first.id}`],
    audit: [],
  });
}

/** Whose link this is. Looking does not use it up, so a mail scanner that opens it spoils nothing. */
export async function accountOfLink(runtime: Runtime, token: string): Promise<Account> {
  const [account] = await accounts(
    runtime,
    sql`m.id = (SELECT member_id FROM sign_in_links WHERE hash = ${sha256(token)} AND expires_at > ${now()} AND ${stillHolds(sql`made_by`, "MANAGE_WORKSPACE")})`,
  );
  if (!account)
    throw new AppError(
      "not_found",
      'This link has been used or has ended. Ask an owner for a new one, or run "briefgate sign-in-link".',
    );
  return account;
}

const NewPassword = z.object({ name: Name, email: Email, password: Password });

export async function useLink(runtime: Runtime, token: string, raw: unknown): Promise<{ session: string }> {
  const account = await accountOfLink(runtime, token);
  const { name, email: given, password } = parseInput(NewPassword, raw);
  // An invitation is for the address that the owner typed.
  const email = account.email ?? given;
  const isFree = isEmailFree(account.workspace_id, email, account.id);
  if (!(await isFree.isTrue(runtime.env))) throw invalidField("email", "Another member has this email.");
  const writes = [
    sql`DELETE FROM sign_in_links WHERE hash = ${sha256(token)}`,
    MUST_HAVE_CHANGED,
    guard(isFree),
    sql`UPDATE members SET name = ${name}, email = ${email}, password_hash = ${hashPassword(password)} WHERE id = ${account.id}`,
    sql`UPDATE keys SET revoked_at = ${now()} WHERE member_id = ${account.id} AND kind = 'session' AND revoked_at IS NULL`,
  ];
  try {
    const signedIn = await openSession(runtime, { ...account, name }, "link", {
      writes,
      audit: { action: "member.password_set", subject: account.id },
      topics: ["access"],
    });
    await release(runtime.env, `sign-in ${sha256(email)}`);
    return signedIn;
  } catch (error) {
    throw error instanceof LostRace ? new AppError("not_found", "This link has just been used.") : error;
  }
}

export async function signOut(ctx: Context): Promise<void> {
  const { id, memberId } = ctx.principal;
  await commit(ctx, {
    writes: [sql`UPDATE keys SET revoked_at = ${now()} WHERE id = ${id}`],
    audit: { action: "member.signed_out", subject: memberId },
    topics: ["access"],
  });
}

export const sessionRetention: Retention = () => [
  sql`DELETE FROM keys WHERE kind = 'session' AND expires_at < ${daysAgo(1)}`,
  sql`DELETE FROM sign_in_links WHERE expires_at < ${daysAgo(1)}`,
];
