import { fenced, GROUND_RULES } from "../../models/prompts.ts";
import type { Env } from "../../platform/env.ts";
import { resolvedJson } from "./brand-voices.ts";
import { briefHead } from "./load.ts";

/** A chat can be with anyone, so it gets the public brief only. */
export async function fencedBrief(env: Env, workspaceId: string, id: string): Promise<string> {
  return fenced("brief", (await resolvedJson(env, await briefHead(env, workspaceId, id), "public")).raw_markdown);
}

export async function brandPrompt(env: Env, workspaceId: string, id: string): Promise<string> {
  return `${GROUND_RULES}\n\n${await fencedBrief(env, workspaceId, id)}`;
}
