import type { Statement } from "../statements/statement.ts";
import type { Term } from "../statements/token.ts";
import type { FoundUrl } from "../text/urls.ts";
import type { Fact } from "./fact.ts";
import { type FactStore, type Link, NO_FACTS } from "./fact-index.ts";
import { columnKey, keysOfTerm } from "./keys.ts";

const MAX_COLUMN_LENGTH = 12;

/** The facts that one check may use, most trusted first: the brief, stored sources, then sources sent with the draft. */
export class Library {
  readonly stores: readonly FactStore[];

  constructor(stores: readonly FactStore[]) {
    this.stores = stores;
  }

  having(key: string): readonly Fact[] {
    let facts = NO_FACTS;
    for (const store of this.stores) {
      const more = store.having(key);
      if (more.length > 0) facts = facts.length > 0 ? facts.concat(more) : more;
    }
    return facts;
  }

  knows(term: string): boolean {
    return this.stores.some((store) => store.having(term).length > 0);
  }

  mentions(form: string): boolean {
    return this.stores.some((store) => store.mentions(form));
  }

  /** The facts that share most with some terms of a statement, rarer terms counting for more. `topic` breaks ties. */
  nearest(terms: readonly Term[], statement: Statement, limit: number, topic: Iterable<string> = []): Fact[] {
    const scores = new Map<Fact, number>();
    const score = (key: string, weight: number, onlyKnown: boolean): void => {
      const facts = this.having(key);
      if (facts.length === 0) return;
      const rarity = weight / Math.log2(2 + facts.length);
      for (const fact of facts) {
        const known = scores.get(fact);
        if (known !== undefined || !onlyKnown) scores.set(fact, (known ?? 0) + rarity);
      }
    };
    const weights = new Map<string, number>();
    for (const term of terms) {
      const weight = term.tags.has("generic") && !term.isName ? 0.3 : 1;
      for (const key of keysOfTerm(term, statement)) weights.set(key, key === term.term ? weight : weight / 2);
    }
    for (const [key, weight] of weights) score(key, weight, false);
    if (scores.size < 2) return [...scores.keys()];
    for (const [key, weight] of weights) score(`near ${key}`, weight * 0.7, true);
    for (const key of topic) score(key, 0.2, true);
    return [...scores.keys()].sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0)).slice(0, limit);
  }

  /** The other cells under the same column name, if there are only a few. */
  column(cell: Fact): readonly Fact[] {
    const cells = this.having(columnKey(cell));
    return cells.length <= MAX_COLUMN_LENGTH ? cells : [];
  }

  /** Whether any one fact has all of these terms. */
  holdsTogether(terms: readonly string[]): boolean {
    const [rarest = [], ...others] = terms
      .map((term) => [...this.having(term), ...this.having(`near ${term}`)])
      .sort((a, b) => a.length - b.length);
    return rarest.some((fact) => others.every((facts) => facts.includes(fact)));
  }

  /** Where an address is given. `ownHosts` are the sites that a relative link can be on. */
  linkTo({ page, host }: Pick<FoundUrl, "page" | "host">, ownHosts: ReadonlySet<string>): Link | undefined {
    const pages = ownHosts.has(host) ? [page, page.slice(host.length)] : [page];
    return this.stores.flatMap((store) => pages.flatMap((each) => store.linkTo(each) ?? []))[0];
  }
}
