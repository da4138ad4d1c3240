import type { Fact } from "../../checks/facts/fact.ts";
import type { FactIndex } from "../../checks/facts/fact-index.ts";
import type { FactStore } from "../../checks/facts/fact-store.ts";
import { searchFor } from "../../checks/facts/search.ts";
import { releaseKeptFacts } from "../../checks/shelves/kept.ts";
import { shelvesOf } from "../../checks/shelves/shelf.ts";
import type { SourceIndex } from "../../checks/shelves/source-index.ts";
import type { Evidence } from "../../checks/types.ts";
import { resolveBrief } from "../../formats/brief/resolve.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import { briefsOf, lineOf } from "../briefs/load.ts";
import { defineLibraryCall, type InLibrary } from "../library/calls.ts";
import { type Catalog, catalogOf, type Holding, type StandingFact } from "../screening/catalog.ts";
import { rulebookOf } from "../screening/compiled-briefs.ts";
import { type ShelfOrder, type Shelved, ShelvedRules, shelve } from "../screening/shelved-rules.ts";

/** A fact of any origin that counts today. */
export interface FoundFact extends Evidence {
  scope: Scope;
  brand_voice_id: string | undefined;
  /** It repeats something that its own readers may not see. */
  isWithheld?: boolean;
}

export interface Browsing {
  order: ShelfOrder;
  query: string | undefined;
  origin: "section" | "source" | "fact" | undefined;
  position: number;
  limit: number;
}

/** Facts that are listed together. A place without one, such as a heading's, is skipped. */
interface Run {
  length: number;
  at(position: number): Fact | undefined;
}

/** With no brand named, this many briefs are listed. */
const MAX_BRIEFS = 24;
const MAX_MATCHES = 200;
const MAX_TEXT_LENGTH = 1000;

/** What a reader can browse for one brand, or for all. */
class Listing {
  readonly stores: FactStore[] = [];
  readonly runs: Run[] = [];
  readonly #places = new Map<Fact | string, Pick<FoundFact, "scope" | "brand_voice_id">>();

  addBrief(id: string, facts: FactIndex, scopes: ReadonlyMap<string, Scope>): void {
    this.stores.push(facts);
    this.runs.push({ length: facts.all.length, at: (position) => facts.all[position] });
    for (const fact of facts.all)
      this.#places.set(fact, { scope: scopes.get(fact.origin.id) ?? "public", brand_voice_id: id });
  }

  addShelved(index: SourceIndex, shelved: readonly Shelved[]): void {
    this.stores.push(
      ...shelvesOf(
        index,
        shelved.map(({ document }) => document),
      ),
    );
    for (const { document, scope, brand } of shelved) {
      this.#places.set(`${document.origin.kind} ${document.origin.id}`, { scope, brand_voice_id: brand });
      // A confirmed fact of several sentences is listed once.
      const length = document.origin.kind === "fact" ? 1 : document.entryCount;
      this.runs.push({ length, at: (entry) => index.factAt(document, entry) });
    }
  }

  found(fact: Fact): FoundFact {
    const { id, origin, text } = fact;
    const place = this.#places.get(fact) ?? this.#places.get(`${origin.kind} ${origin.id}`);
    return {
      fact_id: id,
      origin,
      text: text.slice(0, MAX_TEXT_LENGTH).toWellFormed(),
      scope: "public",
      brand_voice_id: undefined,
      ...place,
    };
  }
}

async function listingFor(library: InLibrary, catalog: Catalog, { order, origin }: Browsing): Promise<Listing> {
  const { env, stacks } = library;
  const { brandVoiceId, reader } = order;
  const head = catalog.briefs.find(({ id }) => id === brandVoiceId);
  const brands = lineOf(head, catalog.briefs);
  const isListed = ({ scope, brand, text }: Holding): boolean =>
    canRead(reader, scope) &&
    (!head || brand === undefined || brands.includes(brand)) &&
    (!origin || (origin === "fact") === (text.origin.kind === "fact"));
  const listed = (holdings: readonly Holding[]): Holding[] => (origin === "section" ? [] : holdings.filter(isListed));
  const facts = await shelve(stacks, listed(catalog.facts.toReversed()), "facts");
  const sources = await shelve(stacks, listed(catalog.sources), "facts");

  const listing = new Listing();
  listing.addShelved(stacks.index, facts);
  const briefs = head ? [head] : catalog.briefs.slice(0, MAX_BRIEFS);
  for (const each of !origin || origin === "section" ? briefs : []) {
    const [brief, parent] = await briefsOf(env, each);
    const scopes = new Map(resolveBrief(brief, parent, reader).sections.map(({ key, scope }) => [key, scope]));
    listing.addBrief(each.id, (await rulebookOf(env, each, reader)).facts, scopes);
  }
  listing.addShelved(stacks.index, sources);
  return listing;
}

function* factsFrom(runs: readonly Run[], from: number): Generator<{ fact: Fact; position: number }> {
  let offset = 0;
  for (const { length, at } of runs) {
    for (let index = Math.max(0, from - offset); index < length; index++) {
      const fact = at(index);
      if (fact && fact.setting.kind !== "heading") yield { fact, position: offset + index };
    }
    offset += length;
  }
}

/** A page of facts: those that best match a query, or else confirmed ones, then the brief's, then each source's. */
export const browseFacts = defineLibraryCall("browse_facts", async (browsing: Browsing, library) => {
  const { order, query, position: from, limit } = browsing;
  const catalog = await catalogOf(library);
  const listing = await listingFor(library, catalog, browsing);
  releaseKeptFacts();
  const matches = query ? searchFor(query, listing.stores, MAX_MATCHES) : [];
  const runs = query ? [{ length: matches.length, at: (position: number) => matches[position] }] : listing.runs;
  const overruled = new Set(catalog.facts.flatMap(({ fact }) => fact.replaces.map(({ fact_id }) => fact_id)));

  const items = new Map<string, FoundFact>();
  for (const { fact, position } of factsFrom(runs, from)) {
    if (overruled.has(fact.id) || items.has(fact.id)) continue;
    if (items.size === limit) return { items: [...items.values()], next: position };
    const standing = catalog.facts.find((held) => held.fact.id === fact.id)?.fact;
    if (!standing) items.set(fact.id, listing.found(fact));
    else if (!(await leaksTo(order.reader, standing, catalog, order, library)))
      items.set(fact.id, {
        ...listing.found(fact),
        text: standing.text,
        isWithheld: await leaksTo(standing.scope, standing, catalog, order, library),
      });
  }
  return { items: [...items.values()], next: undefined };
});

async function leaksTo(
  reader: Scope,
  fact: StandingFact,
  { briefs, stamp }: Catalog,
  { hasManyBriefs }: ShelfOrder,
  library: InLibrary,
): Promise<boolean> {
  // A fact can outlive its brief.
  const brandVoiceId = briefs.find(({ id }) => id === fact.brand_voice_id)?.id;
  return (await ShelvedRules.of(library, { brandVoiceId, reader, stamp, hasManyBriefs })).isWithheld(fact);
}
