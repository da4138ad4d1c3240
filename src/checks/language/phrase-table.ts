export interface Match<Value> {
  value: Value;
  /** How many words it takes up. */
  length: number;
}

interface Node<Value> {
  value?: Value;
  next?: Map<string, Node<Value>>;
}

/** Words and phrases, found one word at a time. The longest wins. */
export class PhraseTable<Value> {
  readonly #root: Required<Pick<Node<Value>, "next">> = { next: new Map() };

  /** The value of a phrase. `make` gives it one if it has none. */
  entry(forms: readonly string[], make: () => Value): Value {
    let node: Node<Value> = this.#root;
    for (const form of forms) {
      node.next ??= new Map();
      const next: Node<Value> = node.next.get(form) ?? {};
      node.next.set(form, next);
      node = next;
    }
    node.value ??= make();
    return node.value;
  }

  /** The value of one word alone. */
  get(form: string): Value | undefined {
    return this.#root.next.get(form)?.value;
  }

  /** Whether any entry starts with a word. */
  startsWith(form: string): boolean {
    return this.#root.next.has(form);
  }

  /** Whether any phrase starts with these two words. */
  goesOn(first: string, second: string): boolean {
    return this.#root.next.get(first)?.next?.has(second) ?? false;
  }

  /** `formAt(n)` is the word n places on, or nothing once punctuation has come between. */
  match(formAt: (offset: number) => string | undefined): Match<Value> | undefined {
    let found: Match<Value> | undefined;
    let node: Node<Value> | undefined = this.#root;
    for (let length = 1; node?.next; length++) {
      node = node.next.get(formAt(length - 1) ?? "");
      if (node?.value !== undefined) found = { value: node.value, length };
    }
    return found;
  }
}
