import { z } from "zod";
import type { Scope } from "../../formats/scope.ts";
import type { Env } from "../../platform/env.ts";
import { Id } from "../../platform/fields.ts";
import { Socket } from "../../platform/socket.ts";
import type { Item } from "../content/items.ts";

/** A channel, as an approval sees it. */
export interface Destination {
  id: string;
  /** Changes when the channel comes to send elsewhere or otherwise. */
  stamp: string;
  reader: Scope;
  /** Where it goes and what it adds, in words that hold no secret. */
  description: string;
  /** Throws if the item is too long for it. */
  requireFits(item: Item): void;
}

/** Channel ids and their stamps. */
export type Stamps = Record<string, string>;

/** A workspace's channels: all of them, or those named. Naming one that is not there throws. */
export const DESTINATIONS = new Socket<
  (env: Env, workspaceId: string, ids?: readonly string[] | null) => Promise<Destination[]>
>("the channels");

export const ChannelIds = z
  .array(Id)
  .min(1)
  .max(20)
  .transform((ids) => [...new Set(ids)].sort());

/** A joint item goes out on its host's channels, whichever side is asked. */
export function destinationsOf(env: Env, { host_id }: Item, ids?: readonly string[] | null): Promise<Destination[]> {
  return DESTINATIONS.get()(env, host_id, ids);
}

export function stampsOf(destinations: readonly Destination[]): Stamps {
  return Object.fromEntries(destinations.map(({ id, stamp }) => [id, stamp]));
}

/** Whether a request was made for these channels as they are now. */
export function covers({ stamps }: { stamps: Stamps }, destinations: readonly Destination[]): boolean {
  return destinations.every(({ id, stamp }) => stamps[id] === stamp);
}
