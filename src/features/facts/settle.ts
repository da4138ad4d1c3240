import { z } from "zod";
import { areTwins } from "../../checks/facts/twins.ts";
import type { CheckResult, Evidence } from "../../checks/types.ts";
import { commit, guard } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id } from "../../platform/fields.ts";
import { newId, now } from "../../platform/ids.ts";
import { insert, oneOf, type Sql, sql } from "../../platform/sql.ts";
import { requireReader } from "../briefs/brand-voices.ts";
import { FactEvidence } from "../content/check-shape.ts";
import { leakAudit } from "../content/checking.ts";
import { recheckAfter, WITHHOLD_LEAKS } from "../documents/changes.ts";
import { callLibrary } from "../library/calls.ts";
import { disputesOf } from "../screening/disputes.ts";
import { checkDraft } from "../screening/drafts.ts";
import { couldNotRun } from "../screening/faults.ts";
import { factsWithIds } from "../screening/library-calls.ts";
import { shelfOrderFor } from "../screening/screen.ts";
import { type FactRow, FactStatus, readFactRows, statusNow } from "./records.ts";

const LIMITS = { confirmed: 5000, proposed: 500 } as const;

const MAX_REPLACED = 200;

const LEAK_WARNING = {
  code: "fact_leaks",
  message:
    "It repeats something that is hidden from its readers, so it supports nothing for them. A draft that says it is still blocked.",
};

export const rulingFields = {
  replaces: z.array(Id).max(50).optional().describe("The ids of the conflicting facts that this one stands against."),
  keep_both: z.boolean().optional().describe("Confirm it although it conflicts with facts that it does not replace."),
};

type Ruling = z.infer<z.ZodObject<typeof rulingFields>>;

export const Settled = z.object({
  id: z.string(),
  status: FactStatus,
  conflicts: z
    .array(FactEvidence)
    .describe("Older facts that say otherwise. It stays proposed until replaces or keep_both says which stands."),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
});

type Wording = Pick<FactRow, "brand_voice_id" | "text" | "scope">;

/** The facts that say otherwise, among those that its own readers may see. */
async function conflictsOf(
  env: Env,
  workspaceId: string,
  { id, brand_voice_id, text, scope }: FactRow,
): Promise<Evidence[]> {
  const draft = { text, format: "markdown", brand_voice_id, checks: ["grounding"] } as const;
  const check = (setAside: string[]): Promise<CheckResult> =>
    checkDraft(env, workspaceId, draft, { reader: scope, setAside: [id, ...setAside] });
  const first = await check([]);
  const twins = first.claims.flatMap(({ evidence }) => evidence).filter((near) => areTwins(text, near.text));
  const against = [...(await disputesOf(first, check)).flatMap(({ claim }) => claim.evidence), ...twins];
  return [...new Map(against.map((evidence) => [evidence.fact_id, evidence])).values()];
}

/** The facts that a ruling names, whether or not the rules see a conflict with them. */
async function factsReplaced(
  env: Env,
  workspaceId: string,
  fact: FactRow,
  ruling: Ruling | undefined,
): Promise<Evidence[]> {
  const ids = (ruling?.replaces ?? []).filter(
    (id) => id !== fact.id && !fact.replaces.some(({ fact_id }) => fact_id === id),
  );
  if (ids.length === 0) return [];
  const order = await shelfOrderFor(env, workspaceId, { brandVoiceId: fact.brand_voice_id, reader: fact.scope });
  const found = await callLibrary(env, workspaceId, factsWithIds, { order, ids });
  const unknown = ids.find((id) => !found.some(({ fact_id }) => fact_id === id));
  if (unknown) throw invalidField("replaces", `"${unknown}" is not a fact that counts for this brand and scope today.`);
  return found;
}

async function requireRoom(env: Env, workspaceId: string, status: keyof typeof LIMITS): Promise<void> {
  const count = sql`SELECT count(*) FROM facts WHERE workspace_id = ${workspaceId} AND ${statusNow()} = ${status}`;
  if (await sql`(${count}) >= ${LIMITS[status]}`.isTrue(env))
    throw new AppError(
      "too_large",
      `A workspace can hold ${LIMITS[status]} ${status} facts. Withdraw some, or put them in a source.`,
    );
}

/** The older facts that a ruling sets aside. A confirmed one ends for good, and hands on what it had set aside itself. */
async function stageReplacing(
  ctx: Context,
  conflicts: readonly Evidence[],
): Promise<{ replaces: FactRow["replaces"]; writes: Sql[] }> {
  const ids = oneOf(conflicts.map(({ fact_id }) => fact_id));
  const older = await readFactRows(ctx.env, ctx.principal.workspaceId, sql`id IN ${ids}`, conflicts.length);
  return {
    replaces: [
      ...conflicts.map(({ fact_id, text }) => ({ fact_id, text })),
      ...older.flatMap(({ replaces }) => replaces),
    ],
    writes: [
      sql`UPDATE facts SET status = 'replaced', updated_at = ${now()} WHERE workspace_id = ${ctx.principal.workspaceId} AND id IN ${ids}`,
    ],
  };
}

/** Stores a new or proposed fact: as confirmed if there is a `ruling` and it settles every conflict, and otherwise as proposed. */
export async function settleFact(
  ctx: Context,
  fact: FactRow,
  stored: FactRow | undefined,
  ruling: Ruling | undefined,
): Promise<z.infer<typeof Settled>> {
  const { env, principal } = ctx;
  const { workspaceId } = principal;
  const { id, brand_voice_id, text, scope, expires_at } = fact;
  requireReader(principal, scope);
  if (expires_at && expires_at <= now()) throw invalidField("expires_at", "It is in the past.");
  const leakCheck = await checkDraft(
    env,
    workspaceId,
    { text, format: "markdown", brand_voice_id, checks: ["leak"] },
    { reader: scope },
  );
  const replaced = await factsReplaced(env, workspaceId, fact, ruling);
  const all = await conflictsOf(env, workspaceId, fact);
  const conflicts = all.filter(({ fact_id }) => !ruling?.replaces?.includes(fact_id));
  const isSettled = conflicts.length === 0 || ruling?.keep_both === true || stored?.status === "confirmed";
  const isConfirmed = ruling !== undefined && isSettled;
  const status = isConfirmed ? "confirmed" : "proposed";
  if (status !== stored?.status) await requireRoom(env, workspaceId, status);

  const replacing = isConfirmed ? await stageReplacing(ctx, replaced) : { replaces: [], writes: [] };
  const confirmation = isConfirmed && { confirmed_by: principal.name, confirmed_at: now() };
  const row = {
    ...fact,
    ...confirmation,
    workspace_id: workspaceId,
    status,
    replaces: JSON.stringify([...replacing.replaces, ...fact.replaces].slice(0, MAX_REPLACED)),
    updated_at: now(),
  };
  const change = { kind: "fact", id } as const;
  const ending = expires_at ? [recheckAfter(change, Date.parse(expires_at))] : [];
  await commit(ctx, {
    writes: [
      guard(sql`(SELECT updated_at FROM facts WHERE id = ${id}) IS ${stored?.updated_at}`),
      sql`DELETE FROM facts WHERE id = ${id}`,
      insert("facts", row),
      ...replacing.writes,
    ],
    audit: [
      { action: `fact.${status}`, subject: id, detail: { brand_voice_id, scope, expires_at } },
      ...leakAudit(leakCheck, id),
    ],
    jobs: isConfirmed ? [recheckAfter(change), ...ending] : [],
    topics: [isConfirmed ? "documents" : "content"],
  });
  const withheld = isConfirmed && scope !== "public" ? await WITHHOLD_LEAKS.get()(ctx, change) : [];
  const leaks = leakCheck.findings.some((finding) => !couldNotRun(finding));
  return { id, status, conflicts: isConfirmed ? [] : all, warnings: [...(leaks ? [LEAK_WARNING] : []), ...withheld] };
}

/** The same words are stored once, however often they are sent. */
export async function addFact(
  ctx: Context,
  given: Wording & { expires_at?: string | undefined },
  ruling: Ruling | undefined,
): Promise<z.infer<typeof Settled>> {
  const { env, principal } = ctx;
  const { brand_voice_id, text, scope, expires_at } = given;
  requireReader(principal, scope);
  const isSame = sql`brand_voice_id = ${brand_voice_id} AND text = ${text} AND scope = ${scope} AND ${statusNow()} IN ('proposed', 'confirmed')`;
  const [same] = await readFactRows(env, principal.workspaceId, isSame, 1);
  const addsNothing = !ruling || (same?.expires_at === expires_at && !ruling.replaces);
  if (same?.status === "confirmed" && addsNothing)
    return { id: same.id, status: same.status, conflicts: [], warnings: [] };
  const fresh = {
    id: newId("fact"),
    status: "proposed" as const,
    proposed_by: principal.name,
    replaces: [],
    created_at: now(),
    updated_at: now(),
  };
  const unconfirmed = { confirmed_by: undefined, confirmed_at: undefined };
  return settleFact(ctx, { ...fresh, ...same, ...unconfirmed, brand_voice_id, text, scope, expires_at }, same, ruling);
}
