import type { Env } from "../../platform/env.ts";
import { resolvedJson } from "../briefs/brand-voices.ts";
import { briefHead } from "../briefs/load.ts";
import { fenced, GROUND_RULES } from "../generation/prompts.ts";

/** A chat can be with anyone, so it gets the public brief only. */
export async function fencedBrief(env: Env, workspaceId: string, id: string): Promise<string> {
  return fenced("brief", (await resolvedJson(env, await briefHead(env, workspaceId, id), "public")).raw_markdown);
}

export async function brandPrompt(env: Env, workspaceId: string, id: string): Promise<string> {
  return `${GROUND_RULES}\n\n${await fencedBrief(env, workspaceId, id)}`;
}
