import { z } from "zod";
import { renderPost } from "../../formats/post.ts";
import { JsonObject, jsonColumn } from "../../platform/columns.ts";
import type { Env } from "../../platform/env.ts";
import { invalidField } from "../../platform/errors.ts";
import { keyOf } from "../../platform/fields.ts";
import { unseal } from "../../platform/secrets.ts";
import { sql } from "../../platform/sql.ts";
import type { Item } from "../content/items.ts";
import { ScopeName } from "../documents/store.ts";
import type { ChannelType, Post } from "./channel.ts";
import { feed } from "./channels/feed.ts";
import { linkedin } from "./channels/linkedin.ts";
import { sendgrid } from "./channels/sendgrid.ts";
import { webhook } from "./channels/webhook.ts";
import { wordpress } from "./channels/wordpress.ts";

export const CHANNEL_TYPES = { feed, webhook, linkedin, sendgrid, wordpress } as const;

export const ChannelTypeName = keyOf(CHANNEL_TYPES);
export const Utm = z.record(z.string(), z.string());

/** The feed with no UTM parameters is the same destination whether or not it is stored. */
export const PLAIN_FEED_STAMP = "plain-feed";

const ChannelRow = z.object({
  workspace_id: z.string(),
  id: z.string(),
  type: ChannelTypeName,
  reader: ScopeName,
  destination: z.string(),
  utm: jsonColumn(Utm),
  sealed: z.string().optional(),
  stamp: z.string(),
  last_change: z.string().nullish(),
});
export type Channel = z.infer<typeof ChannelRow>;

export function channelTypeOf({ type }: Pick<Channel, "type">): ChannelType {
  return CHANNEL_TYPES[type];
}

export function sealOwner({ workspace_id, id }: Pick<Channel, "workspace_id" | "id">): string {
  return `channel ${workspace_id} ${id}`;
}

export async function configOf(env: Env, channel: Channel): Promise<Record<string, unknown>> {
  return channel.sealed ? unseal(env, sealOwner(channel), channel.sealed, JsonObject) : {};
}

/** The feed is always among them. */
export async function channelsOf(env: Env, workspace_id: string): Promise<Channel[]> {
  const stored = await sql`SELECT * FROM channels WHERE workspace_id = ${workspace_id} ORDER BY id`
    .as(ChannelRow)
    .all(env);
  const builtIn: Channel = {
    workspace_id,
    id: "feed",
    type: "feed",
    reader: "public",
    destination: feed.destination({}),
    utm: {},
    stamp: PLAIN_FEED_STAMP,
  };
  return stored.some(({ id }) => id === builtIn.id) ? stored : [builtIn, ...stored];
}

export async function requireChannels(env: Env, workspaceId: string, ids: readonly string[]): Promise<Channel[]> {
  const all = ids.length > 0 ? await channelsOf(env, workspaceId) : [];
  return ids.map((id) => {
    const channel = all.find((candidate) => candidate.id === id);
    if (!channel)
      throw invalidField(
        "channels",
        `There is no channel "${id}". There are: ${all.map((known) => known.id).join(", ")}.`,
      );
    return channel;
  });
}

/** The item as this channel would send it. Throws if it does not fit. */
export function postFor(
  channel: Channel,
  { id: content_id, revision, brand_voice_id, title, text, format }: Item,
): Post {
  const post = { content_id, revision, brand_voice_id, ...renderPost(title, text, channel.utm, format ?? undefined) };
  const problem = channelTypeOf(channel).tooLong?.(post);
  if (problem) throw invalidField("channels", `The text is too long for "${channel.id}". ${problem}`);
  return post;
}
