import type { Topic } from "./hub.ts";

/** A least-recently-used cache for values that never change under their key, bounded by their total weight. */
export class BoundedCache<Value> {
  readonly #entries = new Map<string, { value: Value; weight: number }>();
  readonly #capacity: number;
  #weight = 0;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: string): Value | undefined {
    const entry = this.#entries.get(key);
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry);
    return entry?.value;
  }

  set(key: string, value: Value, weight = 1): Value {
    this.delete(key);
    this.#entries.set(key, { value, weight });
    this.#weight += weight;
    for (const oldest of this.#entries.keys()) {
      if (this.#weight <= this.#capacity) break;
      this.delete(oldest);
    }
    return value;
  }

  delete(key: string): void {
    this.#weight -= this.#entries.get(key)?.weight ?? 0;
    this.#entries.delete(key);
  }
}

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
