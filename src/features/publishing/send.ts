import { type Change, commit, guard, ignoreLostRace, MUST_HAVE_CHANGED, retryingRaces } from "../../platform/commit.ts";
import { type Acting, asSystem } from "../../platform/context.ts";
import { AppError } from "../../platform/errors.ts";
import { now } from "../../platform/ids.ts";
import type { JobKind, JobRun } from "../../platform/jobs.ts";
import { type Sql, sql } from "../../platform/sql.ts";
import { historyEntry, markPublished, readItems } from "../content/items.ts";
import { type Post, SendFailure } from "./channel.ts";
import { type Channel, channelsOf, channelTypeOf, configOf } from "./channel-records.ts";
import { clearFor } from "./clearance.ts";
import { IS_WAITING, isAsRead, type Publication, readPublications } from "./records.ts";

type Job = JobRun<{ id: string; round: number }>;

/** The change that ends a publication. */
export function stageOutcome(
  ctx: Acting,
  publication: Publication,
  status: Publication["status"],
  { url, error }: { url?: string | undefined; error?: string | undefined } = {},
): Change {
  const { id, content_id, revision, channel } = publication;
  const isOut = status === "published";
  const action = isOut ? "published" : status === "cancelled" ? "publish_cancelled" : "publish_failed";
  return {
    writes: [
      sql`
        UPDATE publications SET (status, url, error, published_at, maybe_sent) = (${status}, ${url}, ${error}, ${isOut ? now() : null}, ${status === "outcome_unknown"})
        WHERE ${isAsRead(publication)}`,
      MUST_HAVE_CHANGED,
      historyEntry(ctx, { id: content_id, revision }, action, channel),
      ...(isOut ? [markPublished({ id: content_id, revision })] : []),
    ],
    audit: {
      action: `content.${action}`,
      subject: content_id,
      detail: { publication_id: id, revision, channel, status, url },
    },
    counts:
      status === "cancelled" || status === "blocked" ? [] : [[isOut ? "posts_published" : "posts_failed", channel]],
    topics: ["content"],
  };
}

async function waiting({ env, payload }: Job): Promise<Publication | undefined> {
  return (await readPublications(env, sql`p.id = ${payload.id} AND round = ${payload.round} AND ${IS_WAITING}`))[0];
}

/** Stops trying. If an attempt may have gone through, only a person can say what became of it. */
async function abandon(job: Job, publication: Publication, status: "failed" | "blocked", error: string): Promise<void> {
  const ctx = asSystem(job, job.workspaceId);
  await commit(
    ctx,
    { writes: [guard(job.stillHeld)], audit: [] },
    stageOutcome(ctx, publication, publication.maybe_sent ? "outcome_unknown" : status, { error }),
  );
}

async function clear(
  { env, workspaceId }: Job,
  publication: Publication,
): Promise<{ channel: Channel; post: Post; guards: Sql[] }> {
  const [item] = await readItems(
    env,
    workspaceId,
    sql`c.id = ${publication.content_id} AND c.revision = ${publication.revision}`,
  );
  const channel = (await channelsOf(env, workspaceId)).find(({ id }) => id === publication.channel);
  if (!item) throw new AppError("conflict", "The item was edited after it was approved.");
  if (!channel) throw new AppError("conflict", "The channel was deleted.");
  if (publication.maybe_sent && !channelTypeOf(channel).isRepeatable)
    throw new AppError("conflict", "The server stopped while it was sending.");
  return { channel, ...(await clearFor(env, item, channel)) };
}

async function attempt(job: Job): Promise<void> {
  const before = await waiting(job);
  if (!before) return;
  const cleared = await clear(job, before).catch((error: unknown) =>
    error instanceof AppError && error.status < 500 ? error : Promise.reject(error),
  );
  if (cleared instanceof AppError) return abandon(job, before, "blocked", cleared.message);
  const { channel, post, guards } = cleared;
  const ctx = asSystem(job, job.workspaceId);
  const type = channelTypeOf(channel);
  const config = await configOf(job.env, channel);
  // Written before the call, so that a crash during it is known afterwards.
  const begin = sql`UPDATE publications SET status = 'sending', attempts = attempts + 1, maybe_sent = 1, utm = ${JSON.stringify(channel.utm)} WHERE ${isAsRead(before)} AND ${job.stillHeld}`;
  await commit(ctx, { writes: [...guards, begin, MUST_HAVE_CHANGED], audit: [] });
  const sending: Publication = { ...before, status: "sending", attempts: before.attempts + 1 };
  const result = await type
    .send(post, config, { ...job, key: before.id, maybeSent: before.maybe_sent === 1 })
    .catch((error: unknown) => (error instanceof SendFailure ? error : Promise.reject(error)));
  if (!(result instanceof SendFailure)) return commit(ctx, stageOutcome(ctx, sending, "published", { url: result }));
  const maybe_sent = result.kind === "lost" ? 1 : before.maybe_sent;
  if (result.kind === "refused" || (result.kind === "lost" && !type.isRepeatable))
    return abandon(job, { ...sending, maybe_sent }, "failed", result.message);
  await sql`UPDATE publications SET status = 'retrying', error = ${result.message}, maybe_sent = ${maybe_sent} WHERE ${isAsRead(sending)}`.run(
    job.env,
  );
  throw new AppError("upstream_error", result.message);
}

export const publishJob: JobKind<Job["payload"]> = {
  kind: "publish",
  maxAttempts: 5,
  firstRetrySeconds: 60,
  run: (job) => retryingRaces(() => attempt(job)),
  async giveUp(job, error): Promise<void> {
    const publication = await waiting(job);
    if (publication)
      await abandon(job, publication, "failed", error?.message ?? "Every attempt was interrupted.").catch(
        ignoreLostRace,
      );
  },
};
