import { commit } from "../../platform/commit.ts";
import { asSystem } from "../../platform/context.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { log } from "../../platform/log.ts";
import { sql } from "../../platform/sql.ts";
import { type FactChange, RECHECK_JOB } from "../documents/changes.ts";
import { callLibrary, LONG_PATIENCE_MS } from "../library/calls.ts";
import { freshHoldings } from "../screening/holdings.ts";
import { keyOfSource } from "../sources/texts.ts";
import { inHindsight } from "./reach.ts";
import { recheck, takeFootprints, touchedBy } from "./recheck.ts";
import { indexEverything, tidyLibrary } from "./upkeep.ts";
import type { Sweep } from "./watched.ts";

interface Recheck {
  change: FactChange;
  /** The id of the last item that an earlier job has done. */
  after?: string;
  /** Set on the second look: when the first began. */
  savedSince?: string;
}

/** A job hands on after this many checks, to stay within what one run of a Worker may do. */
const CHECKS_PER_JOB = 200;

/** Another isolate may check a draft against the old facts for a few seconds more, so what is saved meanwhile gets a second look. */
const SECOND_LOOK_MS = 5000;

function endedKeysOf(change: FactChange): string[] {
  if (change.kind === "fact") return [change.id];
  if (change.kind !== "document" || !change.before) return [];
  return [change.before.kind === "source" ? keyOfSource(change.before) : change.before.file];
}

function sweepOf({ change, after, savedSince }: Recheck): Sweep {
  if (change.kind === "item") return { only: sql`c.id = ${change.id}` };
  return { after, only: savedSince ? sql`c.updated_at >= ${savedSince}` : undefined };
}

async function runRecheck(job: JobRun<Recheck>): Promise<void> {
  const { env, workspaceId, payload } = job;
  const { change, savedSince } = payload;
  const ctx = asSystem(job, workspaceId);
  const startedAt = new Date(Date.now() - SECOND_LOOK_MS).toISOString();
  const { groups } = await freshHoldings(env, workspaceId);
  const hasLibrary = groups.some(({ kind }) => kind !== "brief");
  const isFirst = !payload.after && !savedSince;
  if (isFirst && change.kind === "arrival" && hasLibrary)
    await callLibrary(env, workspaceId, indexEverything, null, LONG_PATIENCE_MS);

  const handOn = (next: Recheck, at = Date.now()): Promise<void> =>
    commit(ctx, { audit: [], jobs: [{ kind: RECHECK_JOB, payload: next, at, priority: -1 }] });
  if (isFirst && ["document", "fact", "trusted-site"].includes(change.kind))
    await handOn({ change, savedSince: startedAt }, Date.now() + SECOND_LOOK_MS);
  let checked = 0;
  for await (const touched of touchedBy(env, workspaceId, change, sweepOf(payload))) {
    await (change.kind === "arrival" ? takeFootprints : recheck)(
      ctx,
      savedSince ? { ...touched, reach: inHindsight(touched.reach) } : touched,
    );
    checked += touched.revisions.length;

    if (checked >= CHECKS_PER_JOB) return handOn({ ...payload, after: touched.revisions.at(-1)?.id });
  }
  const isHiddenSource =
    change.kind === "document" && change.after?.kind === "source" && change.after.scope !== "public";
  if (savedSince && isHiddenSource) await callLibrary(env, workspaceId, indexEverything, null, LONG_PATIENCE_MS);
  const ended = endedKeysOf(change);
  if (savedSince && ended.length > 0) await callLibrary(env, workspaceId, tidyLibrary, ended, LONG_PATIENCE_MS);
}

export const recheckJob: JobKind<Recheck> = {
  kind: RECHECK_JOB,
  maxAttempts: 8,
  firstRetrySeconds: 5,
  run: runRecheck,
  giveUp: async ({ workspaceId }, error) =>
    log("error", "items could not be checked again after a change", { workspace: workspaceId, error: error?.message }),
};
