import type { Env } from "../../platform/env.ts";
import { resolvedJson } from "../briefs/brand-voices.ts";
import { briefHead } from "../briefs/load.ts";
import { fenced, GROUND_RULES } from "../generation/prompts.ts";

/** A chat can be with anyone, so it gets the public brief only. */
export async function brandPrompt(env: Env, workspaceId: string, id: string): Promise<string> {
  const { raw_markdown } = await resolvedJson(env, await briefHead(env, workspaceId, id), "public");
  return `${GROUND_RULES}\n\n${fenced("brief", raw_markdown)}`;
}
