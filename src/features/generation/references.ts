import { AUDIENCE_RULES, audienceGuidance } from "../../formats/audience/guidance.ts";
import { fenced } from "../../models/prompts.ts";
import { notFound } from "../../platform/errors.ts";
import { findAudience } from "../audiences/audiences.ts";
import { resolvedJson } from "../briefs/brand-voices.ts";
import { briefHead } from "../briefs/load.ts";
import { CONFIRMED_FACTS } from "../screening/passages.ts";
import type { Step } from "./capability.ts";

export interface References {
  /** For the system prompt: each document fenced as data. */
  prompt: string;
  /** The same facts as plain text, for judging what the model wrote. */
  facts: string;
  sourceIds: string[];
}

/** The brief, its audience and the most relevant source passages, with nothing above the reader's scope. */
export async function referencesFor(
  { ctx, brandVoiceId, reader, screen }: Step,
  query: string,
  sourceIds: readonly string[] = [],
  audienceId?: string,
): Promise<References> {
  const { env } = ctx;
  const { workspaceId } = ctx.principal;
  const brief =
    brandVoiceId && (await resolvedJson(env, await briefHead(env, workspaceId, brandVoiceId), reader)).raw_markdown;
  const audience = await findAudience(env, workspaceId, audienceId ?? brandVoiceId ?? "");
  if (audienceId && !audience) throw notFound("audience", audienceId);
  const passages = await screen.passagesFor(query, sourceIds);
  const sources = [...Map.groupBy(passages, ({ id }) => id)].map(([id, parts]) => ({
    id,
    text: screen.guardrail.mask(parts.map(({ text }) => text).join("\n")),
  }));
  const parts = [
    brief && fenced("brief", brief),
    audience && `${AUDIENCE_RULES}\n${fenced("audience", audienceGuidance(audience))}`,
    ...sources.map(({ id, text }) => fenced(`source ${id}`, text)),
  ];
  return {
    prompt: parts.filter(Boolean).join("\n\n"),
    facts: [brief, ...sources.map(({ text }) => text)].filter(Boolean).join("\n\n"),
    sourceIds: sources.map(({ id }) => id).filter((id) => id !== CONFIRMED_FACTS),
  };
}
