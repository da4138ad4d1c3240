import type { Statement } from "../statements/statement.ts";
import { is, type Term } from "../statements/token.ts";
import type { FoundUrl } from "../text/urls.ts";
import type { Fact } from "./fact.ts";
import { type FactStore, type Link, NO_FACTS } from "./fact-index.ts";
import { columnKey, keysOfTerm } from "./keys.ts";

const MAX_COLUMN_LENGTH = 12;
const GENERIC_WEIGHT = 0.3;
const SURROUNDINGS_WEIGHT = 0.7;
const TOPIC_WEIGHT = 0.2;

/** The facts that one check may use, most trusted first: the brief, stored sources, then sources sent with the draft. */
export class Library {
  readonly stores: readonly FactStore[];

  constructor(stores: readonly FactStore[]) {
    this.stores = stores;
  }

  having(key: string): readonly Fact[] {
    let facts = NO_FACTS;
    for (const store of this.stores) facts = joined(facts, store.having(key));
    return facts;
  }

  about(term: string): readonly Fact[] {
    let facts = NO_FACTS;
    for (const store of this.stores) facts = joined(facts, store.about(term));
    return facts;
  }

  under(term: string): readonly Fact[] {
    let facts = NO_FACTS;
    for (const store of this.stores) facts = joined(facts, store.under(term));
    return facts;
  }

  knows(term: string): boolean {
    return this.stores.some((store) => store.having(term).length > 0);
  }

  mentions(form: string): boolean {
    return this.stores.some((store) => store.mentions(form));
  }

  /** The facts that share most with some terms of a statement, rarer terms counting for more. `topic` breaks ties. */
  nearest(terms: readonly Term[], statement: Statement, limit: number, topic: readonly string[] = []): Fact[] {
    const weights = weightsOf(terms, statement);
    const scores = new Map<Fact, number>();
    for (const { key, weight } of weights) {
      const facts = this.having(key);
      for (const fact of facts) scores.set(fact, (scores.get(fact) ?? 0) + weight * rarityAmong(facts));
    }
    const found = [...scores.keys()];
    if (found.length < 2) return found;
    for (const { key, weight } of weights) raise(scores, this.under(key), weight * SURROUNDINGS_WEIGHT);
    for (const key of topic) raise(scores, this.having(key), TOPIC_WEIGHT);
    return found.sort((a, b) => (scores.get(b) ?? 0) - (scores.get(a) ?? 0)).slice(0, limit);
  }

  /** The other cells under the same column name, if there are only a few. */
  column(cell: Fact): readonly Fact[] {
    const cells = this.having(columnKey(cell));
    return cells.length <= MAX_COLUMN_LENGTH ? cells : [];
  }

  /** Whether any one fact has all of these terms. */
  holdsTogether(terms: readonly string[]): boolean {
    const [rarest = [], ...others] = terms
      .map((term) => joined(this.having(term), this.under(term)))
      .sort((a, b) => a.length - b.length);
    return rarest.some((fact) => others.every((facts) => facts.includes(fact)));
  }

  /** Where an address is given. `ownHosts` are the sites that a relative link can be on. */
  linkTo({ page, host }: Pick<FoundUrl, "page" | "host">, ownHosts: ReadonlySet<string>): Link | undefined {
    const pages = ownHosts.has(host) ? [page, page.slice(host.length)] : [page];
    return this.stores.flatMap((store) => pages.flatMap((each) => store.linkTo(each) ?? []))[0];
  }
}

function joined(facts: readonly Fact[], more: readonly Fact[]): readonly Fact[] {
  if (more.length === 0) return facts;
  return facts.length === 0 ? more : facts.concat(more);
}

/** A term's own key counts in full, and its unit or its compound's ending for half. */
function weightsOf(terms: readonly Term[], statement: Statement): { key: string; weight: number }[] {
  const weights: { key: string; weight: number }[] = [];
  for (const term of terms) {
    const weight = is(term, "generic") && !term.isName ? GENERIC_WEIGHT : 1;
    for (const key of keysOfTerm(term, statement)) {
      if (!weights.some((other) => other.key === key))
        weights.push({ key, weight: key === term.term ? weight : weight / 2 });
    }
  }
  return weights;
}

function rarityAmong(facts: readonly Fact[]): number {
  return 1 / Math.log2(2 + facts.length);
}

/** Adds to the scores of facts that have one already. */
function raise(scores: Map<Fact, number>, facts: readonly Fact[], weight: number): void {
  for (const fact of facts) {
    const score = scores.get(fact);
    if (score !== undefined) scores.set(fact, score + weight * rarityAmong(facts));
  }
}
