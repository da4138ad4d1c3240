import type { Statement } from "../statements/statement.ts";
import { is, type Term } from "../statements/token.ts";
import type { FoundUrl } from "../text/urls.ts";
import type { Fact } from "./fact.ts";
import {
  type FactStore,
  type Link,
  NO_FACTS,
  type Scored,
  type Search,
  type Wanted,
  type Where,
} from "./fact-store.ts";
import { columnKey, keysOfTerm } from "./keys.ts";

const MAX_COLUMN_LENGTH = 12;
const GENERIC_WEIGHT = 0.3;
const SURROUNDINGS_WEIGHT = 0.7;
const TOPIC_WEIGHT = 0.2;

interface Weight {
  key: string;
  weight: number;
}

/** The facts that one check may use, most trusted first: the brief, stored sources, confirmed facts, then sources sent with the draft. */
export class Library {
  readonly stores: readonly FactStore[];

  constructor(stores: readonly FactStore[]) {
    this.stores = stores;
  }

  having(key: string, limit?: number): readonly Fact[] {
    let facts = NO_FACTS;
    for (const store of this.stores) facts = joined(facts, store.having(key, limit));
    return firstOf(facts, limit);
  }

  about(term: string, limit?: number): readonly Fact[] {
    let facts = NO_FACTS;
    for (const store of this.stores) facts = joined(facts, store.about(term, limit));
    return firstOf(facts, limit);
  }

  /** The facts of whichever term fewest have. */
  havingRarest(terms: readonly Term[], limit: number): readonly Fact[] {
    const counted = terms.map(({ term }) => ({ term, count: this.count("having", term) }));
    const [rarest] = counted.sort((a, b) => a.count - b.count);
    return rarest ? this.having(rarest.term, limit) : NO_FACTS;
  }

  count(where: Where, key: string): number {
    let count = 0;
    for (const store of this.stores) count += store.count(where, key);
    return count;
  }

  knows(term: string): boolean {
    return this.stores.some((store) => store.count("having", term) > 0);
  }

  mentions(form: string): boolean {
    return this.stores.some((store) => store.mentions(form));
  }

  /** The facts that share most with some terms of a statement, rarer terms counting for more. `topic` breaks ties. */
  nearest(terms: readonly Term[], statement: Statement, limit: number, topic: readonly string[] = []): Fact[] {
    const weights = weightsOf(terms, statement);
    const finds = this.#wanted("having", weights, 1);
    const topics = topic.map((key) => ({ key, weight: 1 }));
    const raises = this.#wanted("under", weights, SURROUNDINGS_WEIGHT).concat(
      this.#wanted("having", topics, TOPIC_WEIGHT),
    );
    return this.#best({ finds, raises }, limit);
  }

  /** Some facts that have a key. If many do, those that share most with `terms`. */
  havingNear(key: string, terms: readonly Term[], limit: number): readonly Fact[] {
    if (this.count("having", key) <= limit) return this.having(key);
    const weights = terms.map(({ term }) => ({ key: term, weight: 1 }));
    const finds: Wanted[] = [{ where: "having", key, score: 1 }];
    return this.#best({ finds, raises: this.#wanted("having", weights, 1) }, limit);
  }

  #wanted(where: Where, weights: readonly Weight[], factor: number): Wanted[] {
    const wanted: Wanted[] = [];
    for (const { key, weight } of weights) {
      const count = this.count(where, key);
      if (count > 0) wanted.push({ where, key, score: (weight * factor) / Math.log2(2 + count) });
    }
    return wanted;
  }

  #best(search: Search, limit: number): Fact[] {
    if (search.finds.length === 0) return [];
    const found: Scored[] = [];
    for (const store of this.stores) found.push(...store.best(search, limit));
    found.sort((a, b) => b.score - a.score);
    return found.slice(0, limit).map(({ fact }) => fact);
  }

  /** The other cells under the same column name, if there are only a few. */
  column(cell: Fact): readonly Fact[] {
    const cells = this.having(columnKey(cell), MAX_COLUMN_LENGTH + 1);
    return cells.length <= MAX_COLUMN_LENGTH ? cells : [];
  }

  /** Whether any one fact has all of these terms. */
  holdsTogether(terms: readonly string[]): boolean {
    return this.stores.some((store) => store.holdsTogether(terms));
  }

  /** Where an address is given. `ownHosts` are the sites that a relative link can be on. */
  linkTo({ page, host }: Pick<FoundUrl, "page" | "host">, ownHosts: ReadonlySet<string>): Link | undefined {
    const pages = ownHosts.has(host) ? [page, page.slice(host.length)] : [page];
    return this.stores.flatMap((store) => pages.flatMap((each) => store.linkTo(each) ?? []))[0];
  }
}

function firstOf(facts: readonly Fact[], limit = Number.POSITIVE_INFINITY): readonly Fact[] {
  return facts.length > limit ? facts.slice(0, limit) : facts;
}

function joined(facts: readonly Fact[], more: readonly Fact[]): readonly Fact[] {
  if (more.length === 0) return facts;
  return facts.length === 0 ? more : facts.concat(more);
}

/** A term's own key counts in full, and its unit or its compound's ending for half. */
function weightsOf(terms: readonly Term[], statement: Statement): Weight[] {
  const weights: Weight[] = [];
  for (const term of terms) {
    const weight = is(term, "generic") && !term.isName ? GENERIC_WEIGHT : 1;
    for (const key of keysOfTerm(term, statement)) {
      if (!weights.some((other) => other.key === key))
        weights.push({ key, weight: key === term.term ? weight : weight / 2 });
    }
  }
  return weights;
}
