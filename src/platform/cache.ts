import { BoundedCache } from "../checks/text/bounded-cache.ts";
import type { Topic } from "./hub.ts";

/** Another isolate's write shows within this time. */
const FRESH_MS = 3000;
const generations = new Map<Topic, number>();

/** Drops, in this isolate, all that was cached about these topics. */
export function forget(topics: readonly Topic[]): void {
  for (const topic of topics) generations.set(topic, (generations.get(topic) ?? 0) + 1);
}

/** A cache of rows that can change. It holds values, never promises: workerd may cancel the request that made one. */
export class FreshCache<Value> {
  readonly #entries: BoundedCache<{ value: Value; generation: number; readAt: number }>;
  readonly #topic: Topic;

  constructor(topic: Topic, capacity = 2000) {
    this.#topic = topic;
    this.#entries = new BoundedCache(capacity);
  }

  /** What `load` does not find is not remembered, so a new record works at once everywhere. */
  async get<Loaded extends Value | undefined>(key: string, load: () => Promise<Loaded>): Promise<Value | Loaded> {
    // Both are taken before the read, so that a write during it leaves the entry stale.
    const generation = generations.get(this.#topic) ?? 0;
    const readAt = Date.now();
    const entry = this.#entries.get(key);
    if (entry?.generation === generation && readAt - entry.readAt < FRESH_MS) return entry.value;
    const value = await load();
    if (value === undefined) this.#entries.delete(key);
    else this.#entries.set(key, { value, generation, readAt });
    return value;
  }
}
