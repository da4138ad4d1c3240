/** A place that a lower feature keeps for something from a higher one, which it may not name. The registry fills it. */
export class Socket<Value> {
  readonly #name: string;
  #value: Value | undefined;

  constructor(name: string) {
    this.#name = name;
  }

  plug(value: Value): void {
    this.#value = value;
  }

  /** An empty socket throws, so that a rule which was not plugged in cannot be skipped. */
  get(): Value {
    if (this.#value === undefined) throw new Error(`The registry has not plugged in ${this.#name}.`);
    return this.#value;
  }
}
