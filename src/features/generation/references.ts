import { isContentWord, stemOf, wordsOf } from "../../checks/text/words.ts";
import { AUDIENCE_RULES, audienceGuidance } from "../../formats/audience/guidance.ts";
import { fenced } from "../../models/prompts.ts";
import { notFound } from "../../platform/errors.ts";
import { findAudience } from "../audiences/audiences.ts";
import { resolvedJson } from "../briefs/brand-voices.ts";
import { briefHead } from "../briefs/load.ts";
import { sourceDocument, visibleSources } from "../sources/load.ts";
import type { Step } from "./capability.ts";

const PASSAGE_LENGTH = 1200;
const SOURCE_BUDGET = 24_000;

export interface References {
  /** For the system prompt: each document fenced as data. */
  prompt: string;
  /** The same facts as plain text, for judging what the model wrote. */
  facts: string;
  sourceIds: string[];
}

interface Passage {
  id: string;
  text: string;
}

/** The passages that best match the query by BM25's weighting, within the budget and in their own order. */
export function relevantPassages(documents: readonly Passage[], query: string, budget = SOURCE_BUDGET): Passage[] {
  const cut = new RegExp(
    String.raw`[^]{1,${PASSAGE_LENGTH}}(?:\n|$)|[^]{1,${PASSAGE_LENGTH}}\s|[^]{1,${PASSAGE_LENGTH}}`,
    "gu",
  );
  const passages = documents.flatMap(({ id, text }) => (text.match(cut) ?? []).map((part) => ({ id, text: part })));
  const terms = new Set(
    wordsOf(query)
      .filter(isContentWord)
      .map(({ form }) => stemOf(form)),
  );
  const counts = passages.map(({ text }) => {
    const count = new Map<string, number>();
    for (const stem of wordsOf(text).map(({ form }) => stemOf(form)))
      if (terms.has(stem)) count.set(stem, (count.get(stem) ?? 0) + 1);
    return count;
  });
  const rarity = new Map(
    [...terms].map((term) => [
      term,
      Math.log(1 + passages.length / (0.5 + counts.filter((count) => count.has(term)).length)),
    ]),
  );
  const scores = counts.map((count) =>
    [...count].reduce((sum, [term, times]) => sum + ((rarity.get(term) ?? 0) * times) / (times + 1.2), 0),
  );
  let room = budget;
  const best = new Set(
    [...passages.keys()]
      .sort((a, b) => (scores[b] ?? 0) - (scores[a] ?? 0))
      .filter((index) => {
        room -= passages[index]?.text.length ?? 0;
        return room >= 0;
      }),
  );
  return passages.filter((_, index) => best.has(index));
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
  const rows = await visibleSources(env, workspaceId, sourceIds, reader);
  const documents = await Promise.all(
    rows.map(async (row) => ({ id: row.id, text: (await sourceDocument(env, row)).markdown })),
  );
  const sources = [...Map.groupBy(relevantPassages(documents, query), ({ id }) => id)].map(([id, parts]) => ({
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
    sourceIds: sources.map(({ id }) => id),
  };
}
