import { z } from "zod";
import { commit, guard } from "../../platform/commit.ts";
import type { Context } from "../../platform/context.ts";
import { AppError, invalidField, notFound } from "../../platform/errors.ts";
import { Deleted, Id, Name, Slug } from "../../platform/fields.ts";
import { now } from "../../platform/ids.ts";
import { defineOperation } from "../../platform/operation.ts";
import { requireFetchable } from "../../platform/outbound.ts";
import { pageOf } from "../../platform/paging.ts";
import { seal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";
import { parseInput } from "../../platform/validate.ts";
import { voidRequestsFor } from "../approvals/records.ts";
import { READS_CONTENT } from "../content/read.ts";
import { ScopeName } from "../documents/store.ts";
import {
  type Channel,
  ChannelTypeName,
  channelsOf,
  channelTypeOf,
  PLAIN_FEED_STAMP,
  sealOwner,
  Utm,
} from "./channel-records.ts";
import { faultInAddedText, stampFor } from "./destinations.ts";
import { IS_WAITING } from "./records.ts";

const path = "/api/v1/channels";
const Listed = z.object({
  id: z.string(),
  type: z.string(),
  reader: z.string(),
  destination: z.string(),
  utm: z.record(z.string(), z.string()),
});

async function findChannel({ env, principal }: Context, id: string): Promise<Channel | undefined> {
  return (await channelsOf(env, principal.workspaceId)).find((channel) => channel.id === id);
}

export const putChannel = defineOperation({
  name: "put_channel",
  description:
    "Add or replace a place to publish. Its config is encrypted and never returned. Any change but a renewed credential needs new approvals.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "PUT", path: `${path}/:id` },
  input: z.strictObject({
    id: Slug,
    type: ChannelTypeName,
    config: z.record(z.string(), z.unknown()).default({}),
    reader: ScopeName.default("public").describe("The widest scope of fact that may go out on it."),
    utm: z
      .partialRecord(z.enum(["source", "medium", "campaign", "term", "content"]), Name)
      .default({})
      .describe("Added to links that have none of their own."),
  }),
  output: Listed.extend({
    approvals_ended: z
      .boolean()
      .describe("It now sends elsewhere or otherwise, so what was approved for it must be approved again."),
  }),
  async handler({ id, type, reader, utm, config: given }, ctx) {
    const workspace_id = ctx.principal.workspaceId;
    if ((id === "feed") !== (type === "feed"))
      throw invalidField("id", 'The feed is built in, and only it has the id "feed".');
    if (type === "feed" && reader !== "public")
      throw invalidField("reader", "Anyone can read the feed, so its reader is public.");
    const before = await findChannel(ctx, id);
    // Whether a lost reply may be sent again depends on the type.
    if (before && before.type !== type)
      throw new AppError("conflict", `"${id}" is a ${before.type} channel. Delete it, or use another id.`);
    const config = parseInput(channelTypeOf({ type }).config, given, ["config"]);
    if (typeof config.url === "string") requireFetchable(ctx.env, config.url, "config.url");
    const settings = { workspace_id, type, reader, utm: Utm.parse(utm) };
    const fault = await faultInAddedText(ctx.env, settings, config);
    if (fault) throw invalidField(fault.field, `This goes out with every post. ${fault.message}`);

    const destination = channelTypeOf({ type }).destination(config);
    const sealed = await seal(ctx.env, sealOwner({ workspace_id, id }), config);
    const stamp = await stampFor(ctx.env, before, settings, config);
    const approvals_ended = before !== undefined && stamp !== before.stamp;
    const last_change = approvals_ended
      ? `Changed by ${ctx.principal.name} on ${now().slice(0, 10)}.`
      : before?.last_change;
    const storedStamp = sql`(SELECT stamp FROM channels WHERE workspace_id = ${workspace_id} AND id = ${id})`;
    await commit(ctx, {
      writes: [
        // Keeping a stamp is right only against the config that it was compared with.
        guard(sql`${storedStamp} IS ${before?.sealed ? before.stamp : null}`),
        sql`
          REPLACE INTO channels (workspace_id, id, type, reader, destination, utm, sealed, stamp, last_change)
          VALUES (${workspace_id}, ${id}, ${type}, ${reader}, ${destination}, ${JSON.stringify(utm)}, ${sealed}, ${stamp}, ${last_change})`,
        ...(approvals_ended ? [voidRequestsFor(workspace_id, id)] : []),
      ],
      audit: {
        action: before ? "channel.updated" : "channel.created",
        subject: id,
        detail: { type, reader, destination, approvals_ended },
      },
      topics: approvals_ended ? ["content"] : [],
    });
    return { id, type, reader, destination, utm: settings.utm, approvals_ended };
  },
});

export const listChannels = defineOperation({
  name: "list_channels",
  description: "List the places to publish.",
  effect: "read",
  needs: [...READS_CONTENT, "MANAGE_WORKSPACE"],
  route: { method: "GET", path },
  input: z.strictObject({}),
  output: pageOf(Listed),
  handler: async (_, { env, principal }) => ({
    items: await channelsOf(env, principal.workspaceId),
    next_cursor: null,
  }),
});

export const deleteChannel = defineOperation({
  name: "delete_channel",
  description: "Delete a channel that has nothing waiting. The feed only loses its UTM parameters.",
  effect: "write",
  needs: ["MANAGE_WORKSPACE"],
  route: { method: "DELETE", path: `${path}/:id` },
  input: z.strictObject({ id: Id }),
  output: Deleted,
  async handler({ id }, ctx) {
    const { workspaceId } = ctx.principal;
    const channel = await findChannel(ctx, id);
    if (!channel) throw notFound("channel", id);
    const isIdle = sql`NOT EXISTS (SELECT 1 FROM publications WHERE workspace_id = ${workspaceId} AND channel = ${id} AND ${IS_WAITING})`;
    if (!(await isIdle.isTrue(ctx.env)))
      throw new AppError("conflict", "Posts are waiting to go out on this channel. Cancel them first.");
    await commit(ctx, {
      writes: [
        guard(isIdle),
        sql`DELETE FROM channels WHERE workspace_id = ${workspaceId} AND id = ${id}`,
        ...(channel.stamp === PLAIN_FEED_STAMP ? [] : [voidRequestsFor(workspaceId, id)]),
      ],
      audit: { action: "channel.deleted", subject: id },
    });
    return { id, deleted: true as const };
  },
});
