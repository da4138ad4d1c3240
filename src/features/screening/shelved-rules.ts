import { type CheckRequest, runChecks } from "../../checks/check.ts";
import type { Fact } from "../../checks/facts/fact.ts";
import type { Role } from "../../checks/shelves/entry-keys.ts";
import { HiddenShelf } from "../../checks/shelves/hidden-shelf.ts";
import { Shelf, shelvesOf } from "../../checks/shelves/shelf.ts";
import type { HiddenEntry } from "../../checks/shelves/shelved-secrets.ts";
import type { IndexedDocument, SourceIndex } from "../../checks/shelves/source-index.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { CheckResult, Claim } from "../../checks/types.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import { notFound } from "../../platform/errors.ts";
import { lineOf } from "../briefs/load.ts";
import type { InLibrary } from "../library/calls.ts";
import type { Stacks } from "../library/stacks.ts";
import { type Catalog, catalogOf, type Holding, type StandingFact } from "./catalog.ts";
import { otherBriefsOf, otherHeads, rulebookOf } from "./compiled-briefs.ts";
import { couldNotRun } from "./faults.ts";
import { type Purpose, withProposed } from "./purpose.ts";
import { shelveBriefs } from "./shelved-briefs.ts";

/** A purpose as it is sent to the library. */
export interface ShelfOrder extends Omit<Purpose, "reader"> {
  reader: Scope;
  stamp: string;
  hasManyBriefs: boolean;
}

export interface Shelved extends Holding {
  document: IndexedDocument;
}

/** Each holding with its place in the index. */
export async function shelve<Held extends Holding>(
  stacks: Stacks,
  holdings: readonly Held[],
  role: Role,
): Promise<(Held & Shelved)[]> {
  const documents = await stacks.require(holdings.map(({ text }) => ({ text, role })));
  return holdings.map((holding, at) => ({ ...holding, document: documents[at] as IndexedDocument }));
}

type Rules = Pick<CheckRequest, "rulebook" | "sources" | "confirmed" | "overruled" | "hiddenShelf" | "otherBriefs">;

const recent = new BoundedCache<ShelvedRules>(16);

/** The brief, sources and confirmed facts that apply to one purpose, inside the library. */
export class ShelvedRules {
  /** Those that count for it, and that its reader may see. */
  readonly sources: readonly Shelved[];
  readonly #facts: readonly (Shelved & { fact: StandingFact })[];
  readonly #index: SourceIndex;
  readonly #leaks = new Map<string, boolean>();
  #rules: Rules;

  private constructor(
    index: SourceIndex,
    rules: Rules,
    sources: Shelved[],
    facts: (Shelved & { fact: StandingFact })[],
  ) {
    this.sources = sources;
    this.#facts = facts;
    this.#index = index;
    this.#rules = {
      ...rules,
      sources: shelvesOf(
        index,
        sources.map(({ document }) => document),
        rules.overruled,
      ),
    };
    this.#shelveFacts();
  }

  static async of(library: InLibrary, order: ShelfOrder): Promise<ShelvedRules> {
    const key = `${library.workspaceId} ${JSON.stringify(order)}`;
    const cached = await catalogOf(library, order.stamp);
    // The caller finds a new brief or source at once, while its stamp may be seconds old.
    const catalog = lacksAny(cached, order) ? await catalogOf(library) : cached;
    const known = recent.get(`${key} ${catalog.stamp}`);
    if (known && known.#index === library.stacks.index) return known;
    return recent.set(`${key} ${catalog.stamp}`, await ShelvedRules.#load(library, order, catalog));
  }

  static async #load(library: InLibrary, order: ShelfOrder, catalog: Catalog): Promise<ShelvedRules> {
    const { env, stacks } = library;
    const { reader, brandVoiceId, sourceIds = [] } = order;
    const heads = withProposed(catalog.briefs, order.proposed);
    const head = heads.find(({ id }) => id === brandVoiceId);
    if (brandVoiceId !== undefined && !head) throw notFound("brand voice", brandVoiceId);
    const brands = lineOf(head, heads);
    const isOfBrand = ({ brand }: Holding): boolean => brand !== undefined && brands.includes(brand);
    const isVisible = ({ scope }: Holding): boolean => canRead(reader, scope);
    const replaced = catalog.facts.filter(isOfBrand).flatMap(({ fact }) => fact.replaces.map(({ fact_id }) => fact_id));
    const overruled = new Set([...replaced, ...(order.setAside ?? [])]);

    const hidden: HiddenEntry[] = await shelve(
      stacks,
      [...catalog.sources, ...catalog.facts].filter((held) => !isVisible(held)),
      "secrets",
    );
    const counting = catalog.sources.filter((held) => isOfBrand(held) || sourceIds.includes(held.text.origin.id));
    const sources = await shelve(stacks, counting.filter(isVisible), "facts");
    const standing = catalog.facts.filter((held) => isOfBrand(held) && !overruled.has(held.fact.id));
    const facts = await shelve(stacks, standing.filter(isVisible), "facts");

    const others = otherHeads(heads, head, reader);
    const briefs = order.hasManyBriefs
      ? await shelveBriefs(library, others, reader)
      : { otherBriefs: await otherBriefsOf(env, others, reader), hidden: [] };
    hidden.push(...briefs.hidden);
    const rulebook = head && (await rulebookOf(env, head, reader));
    const { index } = stacks;
    const hiddenShelf = hidden.length > 0 ? new HiddenShelf(index, hidden) : undefined;
    return new ShelvedRules(
      index,
      { rulebook, overruled, hiddenShelf, otherBriefs: briefs.otherBriefs },
      sources,
      facts,
    );
  }

  #shelveFacts(): void {
    const documents = this.#facts.filter(({ fact }) => !this.#leaks.get(fact.id)).map(({ document }) => document);
    this.#rules = { ...this.#rules, confirmed: shelvesOf(this.#index, documents) };
  }

  get rules(): Rules {
    return this.#rules;
  }

  /** Whether a confirmed fact repeats something that this reader may not see. It is then neither evidence nor shown. */
  isWithheld({ id, text }: Pick<StandingFact, "id" | "text">): boolean {
    const known = this.#leaks.get(id);
    if (known !== undefined) return known;
    const { findings } = runChecks({ ...this.#rules, text, format: "markdown", families: ["leak"] });
    const leaks = findings.some((finding) => !couldNotRun(finding));
    this.#leaks.set(id, leaks);
    if (leaks) this.#shelveFacts();
    return leaks;
  }

  get facts(): StandingFact[] {
    return this.#facts.map(({ fact }) => fact);
  }

  factWithId(id: string): Fact | undefined {
    const documents = [...this.sources, ...this.#facts].map(({ document }) => document);
    return (
      this.#rules.rulebook?.facts.all.find((fact) => fact.id === id) ?? new Shelf(this.#index, documents).withId(id)
    );
  }

  /** The confirmed facts, then each source from the shortest, each with a check of a text against all other facts. */
  *eachAgainstTheRest(): Generator<{ facts: Iterable<Fact>; againstTheRest(text: string): Claim[] }> {
    const confirmed = this.#facts.filter(({ fact }) => !this.isWithheld(fact)).map(({ document }) => document);
    const sources = this.sources.map(({ document }) => document).sort((a, b) => a.entryCount - b.entryCount);
    const { rulebook, overruled } = this.#rules;
    for (const own of [confirmed, ...sources.map((source) => [source])]) {
      const others = [...sources, ...confirmed].filter((document) => !own.includes(document));
      const rest = { rulebook, overruled, sources: shelvesOf(this.#index, others, overruled) };
      yield {
        facts: this.#factsOf(own),
        againstTheRest: (text) => runChecks({ ...rest, text, format: "markdown", families: ["grounding"] }).claims,
      };
    }
  }

  *#factsOf(documents: readonly IndexedDocument[]): Generator<Fact> {
    for (const document of documents) {
      for (let entry = 0; entry < document.entryCount; entry++) {
        const fact = this.#index.factAt(document, entry);
        if (fact && !this.#rules.overruled?.has(fact.id)) yield fact;
      }
    }
  }

  /** A confirmed fact is searched for leaks when a check first cites it, since what is hidden can change after it is confirmed. */
  check(request: Omit<CheckRequest, keyof Rules>): CheckResult {
    const result = runChecks({ ...request, ...this.#rules });
    const origins = [...result.claims.flatMap(({ evidence }) => evidence), ...result.supported].map(
      ({ origin }) => origin,
    );
    const cited = new Set(origins.filter(({ kind }) => kind === "fact").map(({ id }) => id));
    const withheld = cited.size === 0 ? [] : this.facts.filter((fact) => cited.has(fact.id) && this.isWithheld(fact));
    return withheld.length > 0 ? this.check(request) : result;
  }
}

function lacksAny({ briefs, sources }: Catalog, { brandVoiceId, sourceIds = [] }: ShelfOrder): boolean {
  const lacksBrief = brandVoiceId !== undefined && !briefs.some(({ id }) => id === brandVoiceId);
  return lacksBrief || sourceIds.some((id) => !sources.some(({ text }) => text.origin.id === id));
}
