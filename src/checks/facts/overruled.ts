import type { Fact } from "./fact.ts";
import type { FactStore } from "./fact-store.ts";

/** A store without the facts that a person has ruled against. */
export function withoutOverruled(store: FactStore, ids: ReadonlySet<string>): FactStore {
  if (ids.size === 0) return store;
  const stands = (fact: Fact): boolean => !ids.has(fact.id);
  const having = (key: string): readonly Fact[] => store.having(key).filter(stands);
  return {
    language: store.language,
    hasProse: store.hasProse,
    isFromAuthor: store.isFromAuthor,
    having,
    about: (term) => store.about(term).filter(stands),
    count: (where, key) => (where === "having" ? having(key).length : store.count(where, key)),
    best: (search, limit) => store.best(search, limit).filter(({ fact }) => stands(fact)),
    holdsTogether: (terms) => store.holdsTogether(terms),
    mentions: (form) => store.mentions(form),
    linkTo: (page) => store.linkTo(page),
    publishes: (detail) => store.publishes(detail),
  };
}
