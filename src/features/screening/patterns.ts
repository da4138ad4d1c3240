import { CustomPattern } from "../../checks/pii/custom.ts";
import { BoundedCache } from "../../checks/text/bounded-cache.ts";
import type { Env } from "../../platform/env.ts";
import { workspaceOf } from "../access/settings.ts";
import { Masker } from "./masker.ts";

const compiledPatterns = new BoundedCache<CustomPattern>(200);

export type PatternSource = Pick<CustomPattern, "name" | "pattern">;

export function compiledPattern({ name, pattern }: PatternSource): CustomPattern {
  const key = JSON.stringify([name, pattern]);
  return compiledPatterns.get(key) ?? compiledPatterns.set(key, new CustomPattern(name, pattern));
}

/** `shownAs` stands for every pattern's name, in findings that another workspace reads. */
export async function patternsOf(env: Env, workspaceId: string, shownAs?: string): Promise<CustomPattern[]> {
  const { pii_patterns } = await workspaceOf(env, workspaceId);
  return pii_patterns.map(({ name, pattern }) => compiledPattern({ name: shownAs ?? name, pattern }));
}

/** For text that is only stored, such as a log's: it needs no brief, and is masked whatever the switches say. */
export async function maskerFor(env: Env, workspaceId: string): Promise<Masker> {
  return new Masker({ patterns: await patternsOf(env, workspaceId) });
}
