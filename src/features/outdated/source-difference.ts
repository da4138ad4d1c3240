import {
  type ChangedFact,
  changedFact,
  changedLinks,
  type Difference,
  lostWordsOf,
  MAX_CHANGED_FACTS,
} from "../../checks/changes/difference.ts";
import { Shelf } from "../../checks/shelves/shelf.ts";
import type { IndexedDocument } from "../../checks/shelves/source-index.ts";
import type { Scope } from "../../formats/scope.ts";
import type { DocumentRow } from "../documents/store.ts";
import { defineLibraryCall } from "../library/calls.ts";
import { summaryOf } from "../sources/records.ts";
import { firstRoleOf, textOfSource } from "../sources/texts.ts";

interface Versions {
  before: DocumentRow | undefined;
  after: DocumentRow;
}

/** What sets two versions of a source apart, from their entries in the index. Undefined if that is too much to list. */
export const compareSourceVersions = defineLibraryCall(
  "compare_source_versions",
  async ({ before, after }: Versions, { env, stacks }): Promise<Difference | undefined> => {
    const rows = before ? [after, before] : [after];
    const [newer, older] = await stacks.require(
      rows.map((row) => ({ text: textOfSource(env, row), role: firstRoleOf(row) })),
    );
    if (!newer) return undefined;
    // With another scope or brand, even the same words are other facts.
    const isAlike =
      before?.scope === after.scope && summaryOf(before).brand_voice_id === summaryOf(after).brand_voice_id;
    const onlyIn = (document: IndexedDocument, other: IndexedDocument | undefined): number[] =>
      stacks.store.entriesOnlyIn(document.number, isAlike ? other?.number : undefined, MAX_CHANGED_FACTS + 1);
    const added = onlyIn(newer, older);
    const removed = older ? onlyIn(older, newer) : [];
    if (added.length + removed.length > MAX_CHANGED_FACTS) return undefined;

    const { index } = stacks;
    const describe = (document: IndexedDocument, entry: number, scope: Scope): ChangedFact => {
      const body = index.body(document, entry);
      return body.kind === "link"
        ? changedLinks(body.pages, scope)
        : changedFact(index.fact(document, entry), scope, document === older);
    };
    const facts = added.map((entry) => describe(newer, entry, after.scope));
    if (!before || !older) return { facts, lostWords: [], phrases: [] };
    const removedFacts = removed.flatMap((entry) => index.factAt(older, entry) ?? []);
    const shelf = new Shelf(index, [newer]);
    return {
      facts: [...facts, ...removed.map((entry) => describe(older, entry, before.scope))],
      lostWords: lostWordsOf(removedFacts, (form) => isAlike && shelf.mentions(form)),
      phrases: [],
    };
  },
);
