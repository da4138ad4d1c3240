/** The engine copies a shorter slice of a string, and keeps the whole string alive for a longer one. */
const MIN_SHARED_SLICE = 13;

/** The same text, holding on to nothing that it was cut from. */
export function detached(text: string): string {
  return text.length < MIN_SHARED_SLICE ? text : ` ${text}`.slice(1);
}

/** Remembers a pure function's results for short texts. When full it starts again, which is cheaper than tracking use. */
export class BoundedMemo<Result> {
  readonly #results = new Map<string, Result>();
  readonly #compute: (text: string) => Result;
  readonly #maxLength: number;
  readonly #capacity: number;

  constructor(compute: (text: string) => Result, maxLength = 40, capacity = 20_000) {
    this.#compute = compute;
    this.#maxLength = maxLength;
    this.#capacity = capacity;
  }

  of(text: string): Result {
    const known = this.#results.get(text);
    if (known !== undefined) return known;
    if (text.length > this.#maxLength) return this.#compute(text);
    if (this.#results.size >= this.#capacity) this.#results.clear();
    const key = detached(text);
    const result = this.#compute(key);
    this.#results.set(key, result);
    return result;
  }
}
