import { OtherBrief, type OtherBriefEntry } from "../../checks/leak/other-brief.ts";
import { Rulebook } from "../../checks/rulebook.ts";
import type { Scope } from "../../formats/scope.ts";
import { BoundedCache } from "../../platform/cache.ts";
import type { Env } from "../../platform/env.ts";
import { allBriefHeads, type BriefHead, briefIn, briefsOf, sizeOf } from "../briefs/load.ts";

/** Both are weighed in bytes of source, of which they hold several times as much. */
const rulebooks = new BoundedCache<Rulebook>(1536 * 1024);
const otherBriefs = new BoundedCache<OtherBrief>(3 * 1024 * 1024);

/** A workspace can have hundreds, and each is large until it is compiled. */
const BRIEFS_READ_AT_ONCE = 20;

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
  return otherBriefs.set(key, new OtherBrief(brief, reader), sizeOf(brief));
}

/** Every brief in the workspace but `own` and its parent. A private reader needs none, since nothing is hidden from them. */
export async function otherBriefsOf(
  env: Env,
  workspaceId: string,
  own: BriefHead | undefined,
  reader: Scope,
): Promise<OtherBriefEntry[]> {
  if (reader === "private") return [];
  const all = await allBriefHeads(env, workspaceId);
  const heads = all.filter(({ file }) => file !== own?.file && file !== own?.parent_file);
  const byFile = new Map<string | null, OtherBrief>();
  for (let from = 0; from < heads.length; from += BRIEFS_READ_AT_ONCE) {
    const batch = heads.slice(from, from + BRIEFS_READ_AT_ONCE);
    await Promise.all(batch.map(async ({ file }) => byFile.set(file, await otherBriefIn(env, file, reader))));
  }
  const brandsOf = Map.groupBy(heads, ({ parent_file }) => parent_file);
  return heads.flatMap(({ id, file, parent_file }) => {
    const brandFiles = (brandsOf.get(file) ?? []).map((brand) => brand.file);
    const family = [file, parent_file, ...brandFiles].flatMap((relative) => byFile.get(relative) ?? []);
    const brief = byFile.get(file);
    return brief ? [{ id, brief, family }] : [];
  });
}
