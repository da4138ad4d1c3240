import { z } from "zod";
import { openSite, type StoredSite, writeSite } from "../../formats/source/site.ts";
import {
  type Change,
  commit,
  ignoreLostRace,
  LostRace,
  MUST_HAVE_CHANGED,
  retryingRaces,
} from "../../platform/commit.ts";
import { type Acting, asSystem, type Runtime } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { daysFromNow, now, sha256 } from "../../platform/ids.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { hashOfFile, readFile, shortHash } from "../documents/store.ts";
import { stageSource } from "../sources/sources.ts";
import { Crawl, type Progress } from "./crawl.ts";
import { findSite, isSite, SiteRow, sourceOfSite } from "./records.ts";

/** A site with this many times fewer pages than before is taken to be broken. */
const GUTTED = 3;

type Job = JobRun<{ id: string; round: number }>;

function isThisRound({ workspaceId, payload }: Job): Sql {
  return sql`${isSite(workspaceId, payload.id)} AND round = ${payload.round}`;
}

/** The change that has a site read, in place of any reading that is under way. */
export function stageReading(
  workspaceId: string,
  { id, round, refresh_days }: Pick<SiteRow, "id" | "round" | "refresh_days">,
): Change {
  const nextReadAt = refresh_days ? daysFromNow(refresh_days) : null;
  return {
    writes: [
      sql`
        UPDATE sites SET (round, status, pages_read, pages_found, error, next_read_at) = (${round + 1}, 'queued', 0, 0, NULL, ${nextReadAt})
        WHERE ${isSite(workspaceId, id)} AND round = ${round}`,
      MUST_HAVE_CHANGED,
    ],
    audit: { action: "site.queued", subject: id },
    jobs: [{ kind: siteJob.kind, payload: { id, round: round + 1 }, priority: -1 }],
  };
}

/** Nothing, if the site says what it said last time. */
async function stageSite(ctx: Acting, { id, url, placing }: SiteRow, bytes: Uint8Array): Promise<Change[]> {
  const head = await sourceOfSite(ctx.env, ctx.principal.workspaceId, id);
  const isPlaced = head && (placing?.scope ?? head.scope) === head.scope && placing?.brandVoiceId === undefined;
  if (isPlaced && hashOfFile(head.file) === shortHash(sha256(bytes))) return [];
  const { change } = await stageSource(ctx, { id, bytes, ...placing, summary: { format: "site", imported_from: url } });
  return [change];
}

/** A maintenance page or a bot check answers 200, and would make every post that rests on the site outdated. */
function refuseIfGutted(earlier: StoredSite, read: StoredSite): void {
  const lengthOf = ({ pages }: StoredSite): number => pages.reduce((sum, { markdown }) => sum + markdown.length, 0);
  if (read.pages.length * GUTTED > earlier.pages.length || lengthOf(read) * 2 > lengthOf(earlier)) return;
  throw new AppError(
    "upstream_error",
    `It now has ${read.pages.length} of the ${earlier.pages.length} pages that it had, so it may be down for maintenance. What it said last time is kept. If it really is smaller, add its address again.`,
  );
}

async function readSiteNow(job: Job): Promise<void> {
  const { env, workspaceId, payload } = job;
  const site = await findSite(env, workspaceId, payload.id);
  if (site?.round !== payload.round) return;
  const report = async ({ pages_read, pages_found }: Progress): Promise<void> => {
    const update = sql`UPDATE sites SET (status, pages_read, pages_found) = ('reading', ${pages_read}, ${pages_found}) WHERE ${isThisRound(job)}`;
    if ((await update.run(env)) === 0) throw new LostRace();
  };
  await report({ pages_read: 0, pages_found: 1 });
  const head = await sourceOfSite(env, workspaceId, site.id);
  const earlier = head && openSite(await readFile(env, head.file));
  const {
    site: read,
    notes,
    pages_read,
    pages_found,
  } = await new Crawl(env, site.url, site.max_pages, earlier).run(report);
  if (earlier && !site.placing) refuseIfGutted(earlier, read);

  const ctx = asSystem(job, workspaceId);
  const finish = sql`
    UPDATE sites SET (status, placing, pages_read, pages_found, notes, read_at) =
    ('done', NULL, ${pages_read}, ${pages_found}, ${JSON.stringify(notes)}, ${now()}) WHERE ${isThisRound(job)}`;
  const audit = { action: "site.read", subject: site.id, detail: { pages_read } };
  await commit(ctx, { writes: [finish, MUST_HAVE_CHANGED], audit }, ...(await stageSite(ctx, site, writeSite(read))));
}

/** The source keeps what it had. */
async function recordFailure(job: Job, message: string): Promise<void> {
  await commit(asSystem(job, job.workspaceId), {
    writes: [sql`UPDATE sites SET (status, error) = ('failed', ${message}) WHERE ${isThisRound(job)}`],
    audit: { action: "site.failed", subject: job.payload.id },
  });
}

export const siteJob: JobKind<Job["payload"]> = {
  kind: "read_site",
  maxAttempts: 3,
  firstRetrySeconds: 5,
  async run(job: Job): Promise<void> {
    try {
      await retryingRaces(() => readSiteNow(job));
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      await recordFailure(job, error.message);
    }
  },
  giveUp: (job, error) => recordFailure(job, error?.message ?? "Every attempt was interrupted."),
};

export async function queueDueSites(runtime: Runtime): Promise<void> {
  const due = await sql`SELECT * FROM sites WHERE next_read_at <= ${now()} LIMIT 20`
    .as(SiteRow.extend({ workspace_id: z.string() }))
    .all(runtime.env);
  for (const site of due)
    await commit(asSystem(runtime, site.workspace_id), stageReading(site.workspace_id, site)).catch(ignoreLostRace);
}
