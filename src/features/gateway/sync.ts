import { z } from "zod";
import { FlagColumn } from "../../platform/columns.ts";
import { type Change, commit, guard, ignoreLostRace } from "../../platform/commit.ts";
import { asSystem, type Runtime } from "../../platform/context.ts";
import type { Env } from "../../platform/env.ts";
import { AppError } from "../../platform/errors.ts";
import { canonicalJson } from "../../platform/idempotency.ts";
import { now, sha256 } from "../../platform/ids.ts";
import type { JobKind } from "../../platform/jobs.ts";
import { oneOf, readTogether, type Sql, sql } from "../../platform/sql.ts";
import { OWN_GROUP, OWN_TOOLS } from "./own-tools.ts";
import { findTarget, linkTo, type Target, targetTypeOf } from "./target-records.ts";
import type { OfferedTool } from "./target-type.ts";

const MAX_TOOLS = 1000;
const MAX_DEFINITION_LENGTH = 64 * 1024;
const MAX_NAME_LENGTH = 64;
const TOOLS_PER_STATEMENT = 20;
const SYNC_EVERY_MS = 10 * 60_000;
const SYNC_WHEN_DOWN_MS = 30_000;

type Described = Pick<Target, "workspace_id" | "name" | "stamp" | "type" | "settings" | "config">;

/** It depends on nothing but the two names, so adding a target renames nothing. */
function exposedName({ name: target, settings }: Described, name: string): string {
  const fullName = (settings.unprefixed ? "" : `${target}___`) + name.replace(/[^\w-]+/g, "_");
  return fullName.length <= MAX_NAME_LENGTH
    ? fullName
    : `${fullName.slice(0, MAX_NAME_LENGTH - 7)}_${sha256(name).slice(0, 6)}`;
}

const KnownTool = z.object({
  name: z.string(),
  target: z.string(),
  version: z.int(),
  latest: z.int(),
  latest_hash: z.string(),
  gone: FlagColumn,
});

function storeVersions({ workspace_id, name: target }: Described, rows: readonly object[]): Sql[] {
  const each = sql`FROM json_each(${JSON.stringify(rows)}) WHERE 1`;
  return [
    sql`
      INSERT INTO tools (workspace_id, name, target, version, latest, latest_hash, changed)
      SELECT ${workspace_id}, value ->> 'name', ${target}, value ->> 'version', value ->> 'latest', value ->> 'hash', (value ->> 'latest') > 1 ${each}
      ON CONFLICT DO UPDATE SET version = excluded.version, latest = excluded.latest, latest_hash = excluded.latest_hash, changed = 1`,
    sql`INSERT INTO tool_versions SELECT ${workspace_id}, value ->> 'name', value ->> 'latest', value -> 'definition', value -> 'binding', ${now()} ${each}`,
  ];
}

/**
 * The change that records what a target offers. A tool that differs gets a new version and is flagged.
 * That version is served at once only with `adopt`: a target must not reword a tool that was trusted while nobody is looking.
 */
async function stageTools(
  env: Env,
  target: Described,
  offered: readonly OfferedTool[],
  adopt: boolean,
): Promise<{ change: Change; skipped: string[] }> {
  if (offered.length > MAX_TOOLS)
    throw new AppError("too_large", `The target has ${offered.length} tools, and the limit is ${MAX_TOOLS}.`);
  const inWorkspace = sql`workspace_id = ${target.workspace_id}`;
  const [rows, groups] = await readTogether(
    env,
    sql`SELECT * FROM tools WHERE ${inWorkspace}`.as(KnownTool),
    sql`SELECT name FROM targets WHERE ${inWorkspace}`.as(z.object({ name: z.string() })),
  );
  const known = new Map(rows.filter((row) => row.target === target.name).map((row) => [row.name, row]));
  const taken = new Set([
    OWN_GROUP,
    target.name,
    ...OWN_TOOLS.get().keys(),
    ...[...groups, ...rows.filter((row) => !known.has(row.name))].map(({ name }) => name),
  ]);
  const kept: string[] = [];
  const skipped: string[] = [];
  const fresh: { name: string; latest: number }[] = [];
  for (const { binding = null, ...definition } of offered) {
    const name = exposedName(target, definition.name);
    const text = canonicalJson([definition, binding]);
    const isUsable =
      !taken.has(name) && text.length <= MAX_DEFINITION_LENGTH && definition.inputSchema.type === "object";
    (isUsable ? kept : skipped).push(name);
    taken.add(name);
    const before = known.get(name);
    const hash = sha256(text);
    const latest = (before?.latest ?? 0) + 1;
    const row = { name, hash, latest, version: before && !adopt ? before.version : latest, definition, binding };
    if (isUsable && before?.latest_hash !== hash) fresh.push(row);
  }
  const ofTarget = sql`${inWorkspace} AND target = ${target.name}`;
  const writes = [
    guard(
      sql`(SELECT total(latest) FROM tools WHERE ${inWorkspace}) = ${rows.reduce((sum, row) => sum + row.latest, 0)}`,
    ),
  ];
  for (let from = 0; from < fresh.length; from += TOOLS_PER_STATEMENT)
    writes.push(...storeVersions(target, fresh.slice(from, from + TOOLS_PER_STATEMENT)));
  writes.push(sql`UPDATE tools SET gone = name NOT IN ${oneOf(kept)} WHERE ${ofTarget}`);
  const isKept = new Set(kept);
  const differs = fresh.length > 0 || [...known.values()].some(({ name, gone }) => !gone !== isKept.has(name));
  const detail = {
    tools: kept.length,
    changed: fresh
      .filter(({ latest }) => latest > 1)
      .map(({ name }) => name)
      .slice(0, 50),
  };
  return {
    skipped,
    change: {
      writes,
      audit: differs ? { action: "target.tools_changed", subject: target.name, detail } : [],
      topics: differs ? ["tools"] : [],
    },
  };
}

/** Reads a target's tools, unless its config gave them. One that cannot be reached keeps the tools that it had. */
export async function stageSync(
  runtime: Runtime,
  target: Described,
  adopt: boolean,
  given?: readonly OfferedTool[],
): Promise<{ changes: Change[]; skipped: string[]; error: string | null }> {
  const type = targetTypeOf(target);
  const link = await linkTo(runtime, target);
  const offered =
    given ??
    (await type
      .list?.(target.config, { ...link, timeoutMs: Math.min(link.timeoutMs, 10_000) })
      .catch<AppError>((error: unknown) => (error instanceof AppError ? error : Promise.reject(error))));
  const error = offered instanceof AppError ? offered.message : null;
  const staged =
    offered && !(offered instanceof AppError) ? await stageTools(runtime.env, target, offered, adopt) : undefined;
  const next = type.isLive ? Date.now() + (error ? SYNC_WHEN_DOWN_MS : SYNC_EVERY_MS) : null;
  const isSame = sql`workspace_id = ${target.workspace_id} AND name = ${target.name} AND stamp = ${target.stamp}`;
  const noted = {
    writes: [
      guard(sql`EXISTS (SELECT 1 FROM targets WHERE ${isSame})`),
      sql`UPDATE targets SET error = ${error}, next_sync_at = ${next} WHERE ${isSame}`,
    ],
    audit: [],
  };
  return { changes: staged ? [noted, staged.change] : [noted], skipped: staged?.skipped ?? [], error };
}

export const syncJob: JobKind<{ name: string }> = {
  kind: "target_sync",
  maxAttempts: 1,
  firstRetrySeconds: 30,
  async run(job): Promise<void> {
    const target = await findTarget(job.env, job.workspaceId, job.payload.name);
    if (target)
      await commit(asSystem(job, job.workspaceId), ...(await stageSync(job, target, false)).changes).catch(
        ignoreLostRace,
      );
  },
  async giveUp({ env, workspaceId, payload }, error): Promise<void> {
    await sql`UPDATE targets SET error = ${error?.message} WHERE workspace_id = ${workspaceId} AND name = ${payload.name}`.run(
      env,
    );
  },
};

export async function queueDueSyncs(runtime: Runtime): Promise<void> {
  const due = await sql`
    UPDATE targets SET next_sync_at = ${Date.now() + SYNC_EVERY_MS} WHERE rowid IN (SELECT rowid FROM targets WHERE next_sync_at <= ${Date.now()} LIMIT 100)
    RETURNING workspace_id, name`
    .as(z.object({ workspace_id: z.string(), name: z.string() }))
    .all(runtime.env);
  for (const { workspace_id, name } of due)
    await commit(asSystem(runtime, workspace_id), {
      audit: [],
      jobs: [{ kind: syncJob.kind, payload: { name }, priority: -2 }],
    });
}
