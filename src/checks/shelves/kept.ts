import { releaseStatements } from "../facts/fact.ts";

/** Bytes, roughly, that all indexes of the isolate may keep between them. */
const BUDGET = 12 * 1024 * 1024;

let maps = new WeakMap<object, Map<unknown, unknown>>();
let spent = 0;

/** What has been read from an index. A check tells facts apart by identity, so all of it is dropped together. */
export class Kept<Key, Value> {
  get(key: Key): Value | undefined {
    return maps.get(this)?.get(key) as Value | undefined;
  }

  set(key: Key, value: Value, bytes: number): Value {
    const map = maps.get(this) ?? new Map<unknown, unknown>();
    maps.set(this, map.set(key, value));
    spend(bytes);
    return value;
  }
}

export function spend(bytes: number): void {
  spent += bytes;
}

/** Keeps to the budget. Call it only where no fact that was found earlier will be compared with one found later. */
export function releaseKeptFacts(): void {
  releaseStatements();
  if (spent <= BUDGET) return;
  maps = new WeakMap();
  spent = 0;
}
