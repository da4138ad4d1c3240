import { type OtherBrief, type OtherBriefEntry, OtherBriefInMemory } from "../../checks/leak/other-brief.ts";
import { Rulebook } from "../../checks/rulebook.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { Scope } from "../../formats/scope.ts";
import type { Env } from "../../platform/env.ts";
import { type BriefHead, briefIn, briefsOf, sizeOf } from "../briefs/load.ts";

/** Both are weighed in bytes of source, of which they hold several times as much. */
const rulebooks = new BoundedCache<Rulebook>(1536 * 1024);
const otherBriefs = new BoundedCache<OtherBrief>(3 * 1024 * 1024);

export async function rulebookOf(env: Env, head: BriefHead, reader: Scope): Promise<Rulebook> {
  const key = `${head.file} ${head.parent_file} ${reader}`;
  const cached = rulebooks.get(key);
  if (cached) return cached;
  const [brief, parent] = await briefsOf(env, head);
  return rulebooks.set(key, new Rulebook(brief, parent, reader), sizeOf(brief) + sizeOf(parent));
}

async function otherBriefIn(env: Env, file: string, reader: Scope): Promise<OtherBrief> {
  const key = `${file} ${reader}`;
  const cached = otherBriefs.get(key);
  if (cached) return cached;
  const brief = await briefIn(env, file);
  return otherBriefs.set(key, new OtherBriefInMemory(brief, reader), sizeOf(brief));
}

/** Every brief in the workspace but `own` and its parent. A private reader needs none, since nothing is hidden from them. */
export function otherHeads(all: readonly BriefHead[], own: BriefHead | undefined, reader: Scope): BriefHead[] {
  return reader === "private" ? [] : all.filter(({ file }) => file !== own?.file && file !== own?.parent_file);
}

export async function otherBriefsOf(env: Env, heads: readonly BriefHead[], reader: Scope): Promise<OtherBriefEntry[]> {
  const compiled = await Promise.all(
    heads.map(async ({ file }) => [file, await otherBriefIn(env, file, reader)] as const),
  );
  return withFamilies(heads, new Map(compiled));
}

export function withFamilies(
  heads: readonly BriefHead[],
  byFile: ReadonlyMap<string | null, OtherBrief>,
): OtherBriefEntry[] {
  const brandsOf = Map.groupBy(heads, ({ parent_file }) => parent_file);
  return heads.flatMap(({ id, file, parent_file }) => {
    const brandFiles = (brandsOf.get(file) ?? []).map((brand) => brand.file);
    const family = [file, parent_file, ...brandFiles].flatMap((relative) => byFile.get(relative) ?? []);
    const brief = byFile.get(file);
    return brief ? [{ id, brief, family }] : [];
  });
}
