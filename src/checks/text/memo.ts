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
    let result = this.#results.get(text);
    if (result === undefined) {
      if (this.#results.size >= this.#capacity) this.#results.clear();
      result = this.#compute(text);
      if (text.length <= this.#maxLength) this.#results.set(text, result);
    }
    return result;
  }
}
