const CAPACITY = 20_000;

/** Remembers a pure function's results for words. When full it starts again, which is cheaper than tracking use. */
export class BoundedMemo<Result> {
  readonly #results = new Map<string, Result>();
  readonly #compute: (word: string) => Result;

  constructor(compute: (word: string) => Result) {
    this.#compute = compute;
  }

  of(word: string): Result {
    let result = this.#results.get(word);
    if (result === undefined) {
      if (this.#results.size >= CAPACITY) this.#results.clear();
      result = this.#compute(word);
      if (word.length <= 40) this.#results.set(word, result);
    }
    return result;
  }
}
