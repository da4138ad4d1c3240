import type { Env } from "../../platform/env.ts";
import { canonicalJson } from "../../platform/idempotency.ts";
import { newId } from "../../platform/ids.ts";
import type { Destination } from "../approvals/destinations.ts";
import { mayLeak } from "../screening/faults.ts";
import { Screen } from "../screening/screen.ts";
import {
  type Channel,
  channelsOf,
  channelTypeOf,
  configOf,
  PLAIN_FEED_STAMP,
  postFor,
  requireChannels,
} from "./channel-records.ts";

type Config = Record<string, unknown>;
type Settings = Pick<Channel, "type" | "reader" | "utm">;

/** All that an approval covers of a channel. The order of a list of recipients means nothing. */
function approvedForm({ type, reader, utm }: Settings, config: Config): string {
  const fields = Object.entries(config)
    .filter(([name]) => !channelTypeOf({ type }).renewable.includes(name))
    .map(([name, value]) => [name, Array.isArray(value) ? [...new Set(value)].sort() : value]);
  return canonicalJson([type, reader, utm, Object.fromEntries(fields)]);
}

/** The stamp for a channel that is being saved: the one that it has, unless it comes to send elsewhere or otherwise. */
export async function stampFor(
  env: Env,
  before: Channel | undefined,
  settings: Settings,
  config: Config,
): Promise<string> {
  if (settings.type === "feed" && Object.keys(settings.utm).length === 0) return PLAIN_FEED_STAMP;
  const isSame = before && approvedForm(before, await configOf(env, before)) === approvedForm(settings, config);
  return isSame ? before.stamp : newId("chn");
}

export function asDestination(channel: Channel): Destination {
  const { id, stamp, reader, destination, utm, last_change } = channel;
  const tags = Object.entries(utm).map(([name, value]) => `utm_${name}=${value}`);
  const place = tags.length > 0 ? `${destination}, with ${tags.join(", ")}` : destination;
  // A list of recipients is secret, so an approver is told who changed it instead.
  const description = last_change ? `${place}. ${last_change}` : place;
  return { id, stamp, reader, description, requireFits: (item) => void postFor(channel, item) };
}

export async function channelDestinations(
  env: Env,
  workspaceId: string,
  ids?: readonly string[] | null,
): Promise<Destination[]> {
  const channels = ids ? await requireChannels(env, workspaceId, ids) : await channelsOf(env, workspaceId);
  return channels.map(asDestination);
}

/** The first fault in the words that a channel adds to every post, such as its UTM parameters. They must be public, since a link carries them to other sites. */
export async function faultInAddedText(
  env: Env,
  channel: Settings & Pick<Channel, "workspace_id">,
  config: Config,
  brandVoiceId?: string,
): Promise<{ field: string; message: string } | undefined> {
  const added = [
    ...Object.entries(channel.utm).map(([name, text]) => ({ field: `utm.${name}`, text })),
    ...(channelTypeOf(channel).printed ?? []).map((name) => ({
      field: `config.${name}`,
      text: String(config[name] ?? ""),
    })),
  ].filter(({ text }) => text !== "");
  if (added.length === 0) return undefined;
  const screen = await Screen.forText(env, channel.workspace_id, { brandVoiceId });
  for (const { field, text } of added) {
    // A tag is written with hyphens or underscores where its words have spaces.
    const [fault] = await screen.faultsIn(`${text}\n\n${text.replace(/[-_+.]+/g, " ")}`);
    if (fault)
      return { field, message: mayLeak(fault) ? "It holds wording that is not public. Remove it." : fault.message };
  }
  return undefined;
}
