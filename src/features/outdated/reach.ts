import { differenceOfBriefs, secretsInOnlyOne } from "../../checks/changes/brief-difference.ts";
import { changedLinks, type Difference, wholeOf } from "../../checks/changes/difference.ts";
import { type Replacement, replacementsAmong } from "../../checks/changes/echoes.ts";
import { touchTest } from "../../checks/changes/triggers.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import { canRead, type Scope } from "../../formats/scope.ts";
import type { Env } from "../../platform/env.ts";
import { allBriefHeads, type BriefHead, briefIn, lineOf } from "../briefs/load.ts";
import type { FactChange } from "../documents/changes.ts";
import type { DocumentRow } from "../documents/store.ts";
import { getFactRow } from "../facts/records.ts";
import { callLibrary, LONG_PATIENCE_MS } from "../library/calls.ts";
import { documentOfFact } from "../screening/catalog.ts";
import { rulebookOf } from "../screening/compiled-briefs.ts";
import { summaryOf } from "../sources/records.ts";
import { compareSourceVersions } from "./source-difference.ts";
import type { Watched } from "./watched.ts";

export interface Reach {
  /** Whether the change may bear on a revision. */
  touches(revision: Watched): Promise<boolean>;
  /** What it changed among the facts that count for a revision and its reader. Undefined if that is not known. */
  changesFor(revision: Watched, reader: Scope): Changes | undefined;
}

export interface Changes {
  replacements: readonly Replacement[];
  /** The words of the facts that it brought, and of those that it took away. */
  added: ReadonlySet<string>;
  removed: ReadonlySet<string>;
  /** What it brought disputes nothing, as when a person has said which fact stands. */
  isRuled: boolean;
}

const NO_CHANGES: Changes = { replacements: [], added: new Set(), removed: new Set(), isRuled: false };

/** A change, as far as it can be told. */
interface Extent {
  /** The briefs whose facts it is among. */
  briefIds: readonly (string | undefined)[];
  /** Brands with one of these parents inherit it, whether or not that parent is still there. */
  operatorIds?: readonly (string | null | undefined)[];
  /** Some of it is hidden, so any brand's items may leak it. */
  hasSecrets: boolean;
  /** Undefined if it is not known in detail. */
  difference: Difference | undefined;
  /** Its hidden part, where only that is known. */
  secrets?: Difference | undefined;
  isRuled?: boolean;
}

/** In changed facts, over all brands. */
const MAX_TESTS_KEPT = 6000;

export async function reachOf(env: Env, workspaceId: string, change: FactChange): Promise<Reach> {
  switch (change.kind) {
    case "everything":
    case "item":
      return { touches: async () => true, changesFor: () => NO_CHANGES };
    case "arrival":
      return { touches: async ({ sentences }) => sentences === null, changesFor: () => NO_CHANGES };
    case "trusted-site": {
      const difference = { facts: [changedLinks([change.host], "public")], lostWords: [], phrases: [] };
      return reachOfExtent(env, workspaceId, { briefIds: [change.brandVoiceId], hasSecrets: false, difference });
    }
    case "fact":
      return reachOfExtent(env, workspaceId, await extentOfFact(env, workspaceId, change.id));
    case "document": {
      const extentOf = (change.after ?? change.before)?.kind === "brief" ? extentOfBrief : extentOfSource;
      return reachOfExtent(env, workspaceId, await extentOf(env, change.before, change.after));
    }
  }
}

/** For a second look. Later changes may have undone this one by now, so it says nothing of which facts stand. */
export function inHindsight({ touches, changesFor }: Reach): Reach {
  return {
    touches,
    changesFor: (revision, reader) => ({
      ...NO_CHANGES,
      replacements: changesFor(revision, reader)?.replacements ?? [],
      isRuled: true,
    }),
  };
}

/** An older version's file may have been purged since. The change is then not known in detail. */
async function ifFilesRemain<Result>(
  env: Env,
  rows: readonly (DocumentRow | undefined)[],
  read: () => Promise<Result>,
): Promise<Result | undefined> {
  const found = await Promise.all(rows.map((row) => (row ? env.FILES.head(row.file) : undefined)));
  return found.includes(null) ? undefined : read();
}

async function extentOfBrief(
  env: Env,
  before: DocumentRow | undefined,
  after: DocumentRow | undefined,
): Promise<Extent> {
  const extent = { briefIds: [(after ?? before)?.id], operatorIds: [before?.operator_id, after?.operator_id] };
  const briefs = await ifFilesRemain(env, [before, after], () =>
    Promise.all([before, after].map((row) => row && briefIn(env, row.file))),
  );
  const [older, newer] = briefs ?? [];
  const difference = older && newer && differenceOfBriefs(older, newer);
  if (difference) return { ...extent, hasSecrets: true, difference };
  // Its own items are all touched. Other brands' are touched only by its secrets.
  return { ...extent, hasSecrets: true, difference: undefined, secrets: briefs && secretsInOnlyOne(older, newer) };
}

async function extentOfSource(
  env: Env,
  before: DocumentRow | undefined,
  after: DocumentRow | undefined,
): Promise<Extent> {
  const rows = [before, after].filter((row) => row !== undefined);
  const compare = async (): Promise<Difference | undefined> =>
    after && callLibrary(env, after.workspace_id, compareSourceVersions, { before, after }, LONG_PATIENCE_MS);
  return {
    briefIds: rows.map((row) => summaryOf(row).brand_voice_id),
    hasSecrets: rows.some(({ scope }) => scope !== "public"),
    difference: await ifFilesRemain(env, rows, compare),
  };
}

/** A fact bears on what it speaks of, and so do the facts that it sets aside or brings back. */
async function extentOfFact(env: Env, workspaceId: string, id: string): Promise<Extent> {
  const { text, scope, status, brand_voice_id, replaces } = await getFactRow(env, workspaceId, id);
  const stands = status === "confirmed";
  const older = replaces.flatMap((each) =>
    wholeOf(documentOfFact({ id: each.fact_id, text: each.text }), scope, stands),
  );
  // Where a fact that comes back is written is not on record, so it cannot be shown as evidence.
  const facts = [
    ...wholeOf(documentOfFact({ id, text }), scope, !stands),
    ...older.map((fact) => (stands ? fact : { ...fact, evidence: undefined })),
  ];
  const restedOn = replaces.map((each) => ({ text: each.text, scope, terms: [], links: [], isGone: stands }));
  return {
    briefIds: [brand_voice_id],
    hasSecrets: scope !== "public",
    isRuled: true,
    difference: { facts: [...facts, ...restedOn], lostWords: [], phrases: [] },
  };
}

async function reachOfExtent(env: Env, workspaceId: string, extent: Extent): Promise<Reach> {
  const { briefIds, operatorIds = [], hasSecrets, difference, secrets = difference, isRuled = false } = extent;
  const heads = await allBriefHeads(env, workspaceId);
  const inherits = (head: BriefHead): boolean =>
    lineOf(head, heads).some((id) => briefIds.includes(id)) ||
    (!!head.parent_operator_id && operatorIds.includes(head.parent_operator_id));
  const brands = new Set([...briefIds, ...heads.filter(inherits).map(({ id }) => id)].filter((id) => id !== undefined));
  const tests = new BoundedCache<(footprint: string) => boolean>(MAX_TESTS_KEPT);

  const testFor = async (
    brandVoiceId: string,
    countsHere: boolean,
    known: Difference,
  ): Promise<(footprint: string) => boolean> => {
    const head = heads.find(({ id }) => id === brandVoiceId);
    const rulebook = head && (await rulebookOf(env, head, "public"));
    const nameWords = rulebook?.identity.nameWords ?? new Set<string>();
    return touchTest(known, { countsHere, nameWords, isPublic: (form) => rulebook?.facts.mentions(form) ?? false });
  };
  const touches = async ({ brand_voice_id, names_source, sentences }: Watched): Promise<boolean> => {
    const countsHere = names_source || brands.has(brand_voice_id);
    if (!countsHere && !hasSecrets) return false;
    const known = countsHere ? difference : secrets;
    if (!known || sentences === null) return true;
    const key = `${brand_voice_id} ${countsHere}`;
    const test =
      tests.get(key) ?? tests.set(key, await testFor(brand_voice_id, countsHere, known), 1 + known.facts.length);
    return test(sentences);
  };
  const byReader = new Map<Scope, Changes>();
  const changesFor = ({ brand_voice_id, names_source }: Watched, reader: Scope): Changes | undefined => {
    if (!names_source && !brands.has(brand_voice_id)) return NO_CHANGES;
    if (difference && !byReader.has(reader)) byReader.set(reader, changesIn(difference, reader, isRuled));
    return byReader.get(reader);
  };
  return { touches, changesFor };
}

function changesIn({ facts }: Difference, reader: Scope, isRuled: boolean): Changes {
  const readable = facts.filter(({ scope }) => canRead(reader, scope));
  const textsOf = (areGone: boolean): Set<string> =>
    new Set(readable.filter(({ isGone = false }) => isGone === areGone).map(({ text }) => text));
  return { replacements: replacementsAmong(readable), added: textsOf(false), removed: textsOf(true), isRuled };
}
