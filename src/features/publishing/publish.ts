import { z } from "zod";
import { type Change, commit, guard, MUST_HAVE_CHANGED } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, invalidField } from "../../platform/errors.ts";
import { Id, Moment } from "../../platform/fields.ts";
import { newId, now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { pollFor } from "../../platform/polling.ts";
import { insert, oneOf, sql } from "../../platform/sql.ts";
import { ChannelIds } from "../approvals/destinations.ts";
import { getItem, historyEntry, type Item, requireRevision } from "../content/items.ts";
import { requireChannels } from "./channel-records.ts";
import { clearFor } from "./clearance.ts";
import { isAsRead, type Publication, PublicationView, readPublications } from "./records.ts";
import { publishJob } from "./send.ts";

const WAIT_SECONDS = 25;
const CLOCK_SLACK_MS = 60_000;

function publicationsOf({ env }: Context, { id, revision }: Item, channels: readonly string[]): Promise<Publication[]> {
  return readPublications(env, sql`content_id = ${id} AND revision = ${revision} AND channel IN ${oneOf(channels)}`);
}

/** What is out, under way or in doubt is never queued again. */
function mayQueue({ status, publish_time }: Publication, at: string | undefined): boolean {
  if (status === "scheduled") return at ? at !== publish_time : publish_time > now();
  return status === "failed" || status === "blocked" || status === "cancelled";
}

/** The changes that queue a revision on each channel, now or at a time. If one channel may not have it, none does. */
export async function stagePublishing(
  ctx: Context,
  item: Item,
  channelIds: readonly string[],
  at?: string,
): Promise<Change[]> {
  if (at && Date.parse(at) < Date.now() - CLOCK_SLACK_MS) throw invalidField("publish_time", "That time has passed.");
  if (item.host_id !== item.workspace_id)
    throw new AppError("conflict", "The side that made the plan publishes its assets.");
  const { id: content_id, workspace_id, revision, brand_voice_id } = item;
  const [channels, existing] = await Promise.all([
    requireChannels(ctx.env, workspace_id, channelIds),
    publicationsOf(ctx, item, channelIds),
  ]);
  const publish_time = at ?? now();
  const scheduled_by = ctx.principal.memberId;
  const changes: Change[] = [];
  for (const channel of channels) {
    const earlier = existing.find((publication) => publication.channel === channel.id);
    if (earlier && !mayQueue(earlier, at)) continue;
    const { guards } = await clearFor(ctx.env, item, channel);
    const id = earlier?.id ?? newId("pub");
    const round = (earlier?.round ?? 0) + 1;
    const queue = earlier
      ? [
          sql`UPDATE publications SET (status, round, attempts, publish_time, error, scheduled_by) = ('scheduled', ${round}, 0, ${publish_time}, NULL, ${scheduled_by}) WHERE ${isAsRead(earlier)}`,
          MUST_HAVE_CHANGED,
        ]
      : [
          guard(
            sql`NOT EXISTS (SELECT 1 FROM publications WHERE content_id = ${content_id} AND revision = ${revision} AND channel = ${channel.id})`,
          ),
          insert("publications", {
            id,
            workspace_id,
            content_id,
            revision,
            brand_voice_id,
            channel: channel.id,
            status: "scheduled",
            round,
            publish_time,
            scheduled_by,
          }),
        ];
    changes.push({
      writes: [...guards, ...queue, historyEntry(ctx, item, "scheduled", channel.id)],
      audit: {
        action: "content.scheduled",
        subject: content_id,
        detail: { publication_id: id, revision, channel: channel.id, publish_time },
      },
      jobs: [{ kind: publishJob.kind, payload: { id, round }, at: Date.parse(publish_time), priority: 2 }],
      topics: ["content"],
    });
  }
  return changes;
}

const fields = {
  id: Id,
  channels: ChannelIds,
  revision: z.int().min(1).optional().describe("Refuse if this is no longer the current revision."),
};

async function queue(
  ctx: Context,
  { id, channels, revision }: z.output<z.ZodObject<typeof fields>>,
  at?: string,
): Promise<() => Promise<Publication[]>> {
  const item = await getItem(ctx, id);
  requireRevision(item, revision);
  const changes = await stagePublishing(ctx, item, channels, at);
  if (changes.length > 0) await commit(ctx, ...changes);
  return async () => (await publicationsOf(ctx, item, channels)).sort((a, b) => a.channel.localeCompare(b.channel));
}

export const publishContent = defineOperation({
  name: "publish_content",
  description:
    "Publish an approved revision now, and wait for each channel's first attempt. A channel that has it is not sent it again.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content/:id/publish" },
  input: z.strictObject(fields),
  output: z.object({ results: z.array(PublicationView) }),
  handler: async (input, ctx) => ({
    results: await pollFor(WAIT_SECONDS, await queue(ctx, input), (results) =>
      results.every(({ status }) => status !== "scheduled" && status !== "sending"),
    ),
  }),
});

export const scheduleContent = defineOperation({
  name: "schedule_content",
  description: "Publish an approved revision at a time, or change that time. It is checked again just before it goes.",
  effect: "write",
  needs: ["MANAGE_CONTENT"],
  route: { method: "POST", path: "/api/v1/content/:id/schedule" },
  input: z.strictObject({ ...fields, publish_time: Moment }),
  output: z.object({ scheduled_jobs: z.array(PublicationView) }),
  async handler(input, ctx) {
    const read = await queue(ctx, input, input.publish_time);
    return { scheduled_jobs: await read() };
  },
});
